// One run: its progress while it lasts, its best plan, and what it changes if it is not the current plan.

import { download, get, pause, post } from "../api.js";
import { Answer } from "../day/answer.js";
import { planOf, useCurrentRun } from "../day/plans.js";
import { inPageWords } from "../messages.js";
import { indexed } from "../plan/indexed.js";
import { Plan } from "../plan/plan.js";
import { Failure, Loading, Notice, Pending, Status, html, lazy, useAction, useLoad, useMemo, useState } from "../ui.js";
import { count, hasEnded, nameOf, number, stamp } from "../words.js";

const POLL_MS = 400;
const FORMATS = [
  ["xlsx", "Excel"],
  ["csv", "CSV"],
  ["svg", "SVG"],
  ["svg", "SVG by person", "resource"],
  ["json", "JSON"],
];

/** The run and its schedule change together, so a finished run never shows an earlier plan. */
function useRun(id) {
  const [state, setState] = useState({});
  const { error } = useLoad(async (signal) => {
    let schedule;
    let nextFetch = 0;
    while (!signal.aborted) {
      const run = await get(`v1/runs/${id}`, signal);
      const isBehind = schedule?.objective_value !== run.best_objective || schedule?.makespan !== run.best_cmax;
      if (run.has_schedule && (hasEnded(run) || (isBehind && Date.now() > nextFetch))) {
        schedule = await get(`v1/runs/${id}/schedule`, signal);
        nextFetch = Date.now() + 1000 + schedule.operations.length / 4;
      }
      setState({ run, schedule });
      if (hasEnded(run)) return;
      await pause(POLL_MS);
    }
  }, []);
  return { ...state, error };
}

function Progress({ run }) {
  const [stop, { busy, error }] = useAction(() => post(`v1/runs/${run.id}/cancel`));
  const [showsDetails, setShowsDetails] = useState(false);
  const isQueued = run.status === "queued";
  return html`
    <section class="card progress">
      <div class="heading">
        <h2>${isQueued ? "Waiting for a worker" : "Searching for a better plan"}</h2>
        ${!isQueued && html`<span class="quiet">${number(run.elapsed)} of ${number(run.time_limit)} s</span>`}
        <button onClick=${stop} disabled=${busy || run.cancel_requested}>
          ${run.has_schedule ? "Stop and keep" : "Cancel"}
        </button>
      </div>
      ${
        isQueued
          ? html`<p class="quiet">
              It starts by itself when one is free, and you can close this page. After the very first start, the worker
              needs about a minute. If it waits much longer, check that a worker is running.
            </p>`
          : html`
              <progress aria-label="Time used" max=${run.time_limit} value=${run.elapsed}></progress>
              <details onToggle=${({ target }) => setShowsDetails(target.open)}>
                <summary>Details of the search</summary>
                ${
                  showsDetails &&
                  html`<p class="quiet">${run.method}, ${count(run.generation, "generation")}</p>
                    ${lazy("./plan/details.js", "SearchCurve", { run })}`
                }
              </details>
            `
      }
      <${Failure} title="It could not be stopped." error=${error} />
    </section>
  `;
}

function Downloads({ run, schedule }) {
  const [save, { busy, error }] = useAction((path) => {
    const day = (schedule?.start_at ?? run.created_at).slice(0, 10);
    return download(
      path,
      `${
        nameOf(run)
          .match(/[\p{L}\p{N}]+/gu)
          ?.join("-") ?? "shop"
      }-${day}-plan.json`,
    );
  });
  const formats = schedule ? FORMATS.filter(([, , rows]) => !rows || schedule.resources?.length) : [];
  const button = (words, path) => html`<button disabled=${busy} onClick=${() => save(path)}>${words}</button>`;
  return html`
    <div class="switch downloads" role="group" aria-label="Download">
      <span>Download</span>
      ${formats.map(([format, words, rows]) => button(words, `v1/runs/${run.id}/schedule?format=${format}${rows ? `&rows=${rows}` : ""}`))}
      ${button("Orders as a workbook", `v1/instances/${run.instance_id}?format=xlsx`)}
    </div>
    <${Failure} title="The download failed." error=${error} />
  `;
}

function Ending({ run, hasPlan }) {
  const again = html`<a href="#/instances/${run.instance_id}">Solve again with other settings</a>`;
  const back = run.made_from && html`<a href="#/runs/${run.made_from}">Go back to the plan before</a>`;
  if (run.status === "failed") {
    return html`<${Notice}
      kind="error"
      title=${run.previous_run && !hasPlan ? "No plan was found for that." : "The run failed."}
    >
      <p>${inPageWords(run.error)} ${hasPlan && "The best plan until then is below."}</p>
      <p>${back || again}, or <a href="#/new">start from another file</a>.</p>
    <//>`;
  }
  return !hasPlan && html`<${Notice} title="It was stopped before there was a plan."><p>${back || again}.</p><//>`;
}

/** `current` is the current plan's run, null if there is none, and undefined until that is known. */
function Run({ id, current }) {
  const { run: polled, schedule, error } = useRun(id);
  const isCurrent = current === undefined ? polled?.is_current : current?.id === id;
  const run = polled && {
    ...polled,
    is_current: isCurrent,
    adopted_at: (isCurrent && current?.adopted_at) || polled.adopted_at,
  };
  const plan = useMemo(() => schedule && indexed(planOf(run, schedule)), [schedule, isCurrent]);
  if (error) {
    return html`<${Notice} kind="error" title="This run cannot be shown.">
      <p>${error.message} <a href="#/runs">See the stored runs.</a></p>
    <//>`;
  }
  if (!run) return html`<${Loading} />`;
  const standing = isCurrent
    ? html`<span class="badge">★ Current plan</span> Adopted ${stamp(run.adopted_at, schedule?.timezone)}`
    : html`<${Status} run=${run} /> Asked ${stamp(run.created_at, schedule?.timezone)}`;
  const isCompared = !isCurrent && Boolean(current ?? run.made_from);
  return html`
    <div class="heading title">
      <div>
        <h1>${(!isCurrent && run.label) || nameOf(run)}</h1>
        <p class="quiet">${standing}${run.label && ` · ${isCurrent ? run.label : nameOf(run)}`}</p>
      </div>
    </div>
    ${hasEnded(run) ? html`<${Ending} run=${run} hasPlan=${Boolean(plan)} />` : html`<${Progress} run=${run} />`}
    ${plan && !isCurrent && current !== undefined && html`<${Answer} plan=${plan} current=${current} />`}
    ${plan && html`<${Plan} plan=${plan} hasFigures=${!isCompared} />`}
    ${hasEnded(run) && html`<section class="card"><${Downloads} run=${run} schedule=${schedule} /></section>`}
  `;
}

export const RunView = ({ id }) => html`<${Run} id=${id} current=${useCurrentRun().value} />`;

/** The current plan, or the way to a first one. */
export function Home() {
  const { value: current, error } = useCurrentRun();
  const [isUploading, setUploading] = useState(false); // then another's adoption must not sweep the file away
  if (current === undefined) return html`<${Pending} title="The current plan cannot be shown." error=${error} />`;
  if (!current || isUploading) return lazy("./views/new-plan.js", "NewPlan", { onFile: () => setUploading(true) });
  return html`<${Run} key=${current.id} id=${current.id} current=${current} />`;
}
