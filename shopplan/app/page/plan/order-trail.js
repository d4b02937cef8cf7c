// One order's way through the shop, and what each step waited for.

import { Table, html } from "../ui.js";
import { crew, fullness, number, pieces } from "../words.js";
import { endsAsEarlyAsItCan, waitedFor, whyLate } from "./reasons.js";
import { lotsOf } from "./routing.js";

const MOST_MATES = 8;

function Load({ load, row, onPick }) {
  const mates = load.members.filter((member) => member !== row);
  const link = (mate, place) =>
    html`${place ? ", " : ", with "}<button class="link" onClick=${() => onPick(mate.job, mate.operation)}>
        ${mate.job === row.job ? `its step ${mate.operation}` : mate.job}
      </button>`;
  const more = mates.length > MOST_MATES && ` and ${number(mates.length - MOST_MATES)} more`;
  return html`<div class="remark">
    Load ${load.load}, ${fullness(load)}${mates.slice(0, MOST_MATES).map(link)}${more}
  </div>`;
}

export function OrderTrail({
  plan: { schedule, clock, jobs, byJob, loads },
  selected,
  onPick,
  onClose,
  onMove,
  onUnpin,
  onRush,
}) {
  const job = jobs.get(selected.job);
  const steps = byJob.get(job.id);
  const branches = steps.some((row) => row.after);
  const isPrompt = endsAsEarlyAsItCan(job);
  const verdict = job.tardiness
    ? html`<strong class="late">▲ ${clock.span(job.tardiness)} late.</strong> ${whyLate(job, clock)}`
    : ["due" in job && "On time.", isPrompt && "It ends as early as it can."].filter(Boolean).join(" ");
  const step = (row) => html`
    <button
      class="link"
      aria-current=${row === selected ? "step" : null}
      onClick=${() => onPick(row.job, row.operation)}
    >
      ${row.operation} ${row.name}
    </button>
    ${row.status ? " (running)" : row.pinned ? " (pinned)" : row.frozen && " (frozen)"}
    ${lotsOf(row) > 1 && html`<div class="remark">Passed on in ${number(row.transfer_lots)} lots</div>`}
  `;
  const machine = (row) =>
    html`${row.machine}${row.load && html`<${Load} load=${loads.get(row.load)} row=${row} onPick=${onPick} />`}`;
  return html`
    <section class="trail" aria-label="The chosen order">
      <div class="heading">
        <h2>${job.id} <span class="quiet">${[job.name, pieces(job.quantity)].filter(Boolean).join(", ")}</span></h2>
        ${onRush && html`<button onClick=${onRush}>Rush this order</button>`}
        ${onMove && !selected.status && html`<button onClick=${onMove}>Move step ${selected.operation}</button>`}
        ${onUnpin && selected.pinned && !selected.status && html`<button onClick=${onUnpin}>Unpin</button>`}
        <button onClick=${onClose}>Show all orders</button>
      </div>
      <p>Complete ${clock.moment(job.completion)}${"due" in job && `; due ${clock.due(job.due)}`}. ${verdict}</p>
      <${Table}
        rows=${branches ? d3.sort(steps, (row) => row.start) : steps}
        columns=${[
          ["Step", step],
          branches && ["Follows", (row) => row.after?.join(", ") || "–"],
          ["Machine", machine],
          schedule.resources.length > 0 && ["With", (row) => crew(row.resources) || "–"],
          ["Start", (row) => clock.moment(row.start), "unbroken"],
          ["End", (row) => clock.moment(row.end), "unbroken"],
          ["Latest start", (row) => ("latest_start" in row ? clock.moment(row.latest_start) : "–"), "unbroken"],
          ["Work", (row) => clock.work(row.duration), "number"],
          !isPrompt && ["Queued", (row) => (row.waiting ? clock.span(row.waiting) : "–"), "number"],
          [isPrompt ? "Comes after" : "Waited for", waitedFor, "reason whole"],
        ].filter(Boolean)}
      />
    </section>
  `;
}
