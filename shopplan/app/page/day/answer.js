// What a what-if does to the orders, beside the current plan, with the offer to adopt it.

import { chartMemory } from "../gantt/memory.js";
import { Figures, LATENESS } from "../plan/summary.js";
import { Failure, Notice, Table, html, useAction, useLoad } from "../ui.js";
import { count, hasEnded, listing, stamp } from "../words.js";
import { baseOf, loadPlan, openOrders } from "./plans.js";

const FIRST_ORDERS = 6;
const FATES = ["Quoted", "Rushed", "Becomes late", "Now on time", "New and late"];

function fateOf(job, was) {
  if (!was) return job.metadata?.quote ? "Quoted" : job.tardiness > 0 && "New and late";
  if (job.metadata?.rush && (job.weight !== was.weight || job.due_at !== was.due_at)) return "Rushed";
  return job.tardiness > 0 !== was.tardiness > 0 && (job.tardiness ? "Becomes late" : "Now on time");
}

function Completion({ job, clock }) {
  if (!job) return "–";
  const lateness = job.tardiness > 0 && html`${" "}<span class="late">▲ ${clock.span(job.tardiness)} late</span>`;
  return html`${clock.moment(job.completion)}${lateness}`;
}

function Orders({ plan, other, otherName }) {
  const before = d3.index(other.schedule.jobs, (job) => job.id);
  const now = new Set(plan.schedule.jobs.map((job) => job.id));
  const rows = openOrders(plan).map((job) => ({ job, was: before.get(job.id), fate: fateOf(job, before.get(job.id)) }));
  const changed = d3.sort(
    rows.filter(({ fate }) => fate),
    ({ fate }) => FATES.indexOf(fate),
  );
  const gone = openOrders(other).filter(({ id }) => !now.has(id));
  const quotes = changed.filter(({ fate }) => fate === "Quoted");
  const flips = changed.filter(({ job, was }) => was && job.tardiness > 0 !== was.tardiness > 0);
  const [later, saved] = [true, false].map((isLate) => flips.filter(({ job }) => job.tardiness > 0 === isLate).length);
  const newAndLate = changed.filter(({ fate }) => fate === "New and late").length;
  const verdict = [
    later
      ? `${count(later, "order")} ${later > 1 ? "become" : "becomes"} late.`
      : `No order${newAndLate ? " that was planned" : ""} becomes late.`,
    saved && `${count(saved, "late order")} ${saved > 1 ? "are" : "is"} now on time.`,
    newAndLate && `${count(newAndLate, "new order")} ${newAndLate > 1 ? "are" : "is"} late.`,
  ];
  return html`
    ${quotes.map(({ job }) => html`<p class="verdict">${job.id} can be complete on ${plan.clock.moment(job.completion)}.</p>`)}
    <p>${verdict.filter(Boolean).join(" ")}</p>
    ${
      changed.length > 0 &&
      html`<${Table}
        rows=${changed}
        firstRows=${FIRST_ORDERS}
        columns=${[
          ["Order", ({ job }) => html`${job.id} <span class="quiet">${job.name}</span>`],
          [
            "Change",
            ({ job, fate }) => html`<strong class=${job.tardiness ? "late" : "good"}>${fate}</strong>`,
            "bare",
          ],
          ["Due", ({ job }) => plan.clock.due(job.due) || "–"],
          [otherName, ({ was }) => html`<${Completion} job=${was} clock=${other.clock} />`],
          ["This one", ({ job }) => html`<${Completion} job=${job} clock=${plan.clock} />`],
        ]}
      />`
    }
    ${gone.length > 0 && html`<p class="quiet">Finished, or no longer listed: ${listing(gone.map(({ id }) => id))}.</p>`}
  `;
}

const FINISH = [
  "Finish",
  ({ clock, schedule }) => clock.moment(schedule.makespan),
  ({ clock, schedule }) => clock.ms(schedule.makespan),
];

function ComparedFigures({ plan, other, otherName }) {
  const figure = ([label, wordsOf, valueOf]) => ({
    label,
    value: wordsOf(plan),
    note: `${otherName}: ${wordsOf(other)}`,
    kind: ["good", "", "bad"][1 + Math.sign(valueOf(plan) - valueOf(other))],
  });
  return html`<${Figures} figures=${[...LATENESS, FINISH].map(figure)} />`;
}

const Replaced = ({ current, zone }) => html`
  <${Notice} kind="warning" title="The current plan has changed since this was tried.">
    <p>
      ${current.label ? `“${current.label}”` : "Another plan"} was adopted on ${stamp(current.adopted_at, zone)}. Make
      this change on top of it to keep both.
    </p>
  <//>
`;

/** `current` is the current plan's run, or null. Without one, the run before this is compared. */
export function Answer({ plan, current }) {
  const { run } = plan;
  const otherId = current?.id ?? run.made_from;
  const { value: found } = useLoad(
    async (signal) => ({
      current,
      other: otherId && (await loadPlan(otherId, signal).catch(() => null)),
      base: current && !run.adopted_at && (await baseOf(run, signal)),
    }),
    [otherId, current?.id],
  );
  const { other, base, current: seen } = found ?? {};
  const [take, taking] = useAction(async () => {
    await (await import("./what-if.js")).adopt(plan, seen);
    location.hash = "#/";
  });
  const [again, retrying] = useAction(async () => {
    const { changeOnCurrent, openWhatIf } = await import("./what-if.js");
    await openWhatIf(other, await changeOnCurrent(plan, base, other));
  });
  const isNewer = (one) => !one || one.adopted_at || Date.parse(seen.adopted_at) > Date.parse(one.created_at);
  const isReplaced = seen && !run.adopted_at && run.made_from && base?.id !== seen.id && isNewer(base);
  const isReady = found && hasEnded(run) && !taking.busy && !retrying.busy;
  const shown = { plan, other, otherName: seen ? "Current plan" : "Before" };
  const title = run.adopted_at ? "An earlier plan" : other ? "A what-if" : "Not yet the current plan";
  const adopting = run.adopted_at
    ? "Go back to this plan"
    : isReplaced
      ? "Adopt, and drop the other"
      : "Adopt this plan";
  return html`
    <section class="card answer" aria-label="The answer" aria-busy=${!isReady}>
      <div class="heading">
        <h2>
          ${title} <span class="quiet">${hasEnded(run) ? "Nothing changes until you adopt it." : "So far:"}</span>
        </h2>
        ${run.made_from && !run.adopted_at && html`<a class="button" href="#/runs/${run.made_from}" onClick=${chartMemory.keep}>Undo</a>`}
        ${isReplaced && base && html`<button class="primary" disabled=${!isReady || !other} onClick=${again}>Try it on the current plan</button>`}
        <button class=${isReplaced ? "" : "primary"} disabled=${!isReady} onClick=${take}>${adopting}</button>
      </div>
      ${isReplaced && html`<${Replaced} current=${seen} zone=${plan.clock.zone} />`}
      ${
        taking.error?.status === 409
          ? !isReplaced &&
            html`<${Notice}
              kind="warning"
              title="Someone has just adopted another plan. Look at it, and adopt again."
            />`
          : html`<${Failure} title="It was not adopted whole." error=${taking.error} />`
      }
      <${Failure} title="It does not fit the current plan." error=${retrying.error} />
      ${other && html`<${ComparedFigures} ...${shown} /><${Orders} ...${shown} />`}
    </section>
  `;
}
