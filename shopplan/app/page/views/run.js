// One run: its progress while it lasts, and its best plan.

import { download, followGenerations, get, pause, post } from "../api.js";
import { Curve, pointsOf } from "../curve.js";
import { Plan } from "../plan/plan.js";
import { Failure, Loading, Notice, Status, html, useAction, useLoad, useState } from "../ui.js";
import { OBJECTIVES, STOPS, count, hasEnded, number, stamp } from "../words.js";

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

function SearchCurve({ run }) {
  const [generations, setGenerations] = useState([]);
  useLoad((signal) => followGenerations(run.id, (more) => setGenerations((all) => all.concat(more)), signal), []);
  const lines = [
    {
      label: `Best ${OBJECTIVES[run.objective].toLowerCase()}`,
      kind: "first",
      points: pointsOf(generations, "best_objective"),
    },
    { label: "Lower bound", kind: "bound", points: pointsOf(generations, "lower_bound") },
  ];
  return html`<${Curve} lines=${lines} seconds=${hasEnded(run) ? 0 : run.time_limit} />`;
}

function Progress({ run }) {
  const [stop, { busy, error }] = useAction(() => post(`v1/runs/${run.id}/cancel`));
  const isQueued = run.status === "queued";
  const figures = `${number(run.elapsed)} of ${number(run.time_limit)} s · ${count(run.generation, "generation")}`;
  return html`
    <section class="card progress">
      <div class="heading">
        <h2>${isQueued ? "Waiting for a worker" : "Searching for a better plan"}</h2>
        ${!isQueued && html`<span class="quiet">${figures}</span>`}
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
              <${SearchCurve} run=${run} />
            `
      }
      <${Failure} title="It could not be stopped." error=${error} />
    </section>
  `;
}

function Actions({ run, schedule }) {
  const [save, { busy, error }] = useAction((format, rows) =>
    download(
      `v1/runs/${run.id}/schedule?format=${format}${rows ? `&rows=${rows}` : ""}`,
      `schedule-${run.id}${rows ? `-by-${rows}` : ""}.${format}`,
    ),
  );
  const formats = FORMATS.filter(([, , rows]) => !rows || schedule?.resources?.length);
  const button = ([format, words, rows]) =>
    html`<button disabled=${busy} onClick=${() => save(format, rows)}>${words}</button>`;
  return html`
    <div class="actions">
      ${run.has_schedule && html`<div class="switch" role="group" aria-label="Download"><span>Download</span>${formats.map(button)}</div>`}
      ${run.previous_run && html`<a class="button" href="#/compare/${run.previous_run}/${run.id}">Compare with previous</a>`}
      <a class="button" href="#/instances/${run.instance_id}">Solve again</a>
      ${run.has_schedule && html`<a class="button primary" href="#/runs/${run.id}/replan">Replan</a>`}
    </div>
    <${Failure} title="The download failed." error=${error} />
  `;
}

export function RunView({ id }) {
  const { run, schedule, error } = useRun(id);
  if (error) {
    return html`<${Notice} kind="error" title="This run cannot be shown.">
      <p>${error.message} <a href="#/runs">See the stored runs.</a></p>
    <//>`;
  }
  if (!run) return html`<${Loading} />`;
  const ending = run.stop_reason && `${STOPS[run.stop_reason]} after ${number(run.elapsed)} s`;
  const facts = [stamp(run.created_at), run.method, OBJECTIVES[run.objective].toLowerCase(), ending];
  const again = html`<a href="#/instances/${run.instance_id}">Solve again with other settings</a>`;
  return html`
    <div class="heading title">
      <div>
        <h1>${run.instance_name ?? "Unnamed orders"}</h1>
        <p class="quiet"><${Status} run=${run} /> ${facts.filter(Boolean).join(" · ")}</p>
      </div>
      ${hasEnded(run) && html`<${Actions} run=${run} schedule=${schedule} />`}
    </div>
    ${!hasEnded(run) && html`<${Progress} run=${run} />`}
    ${
      run.status === "failed" &&
      html`<${Notice} kind="error" title="The run failed.">
        <p>${run.error} ${schedule && "The best plan until then is below."}</p>
        <p>${again}, or <a href="#/">start from another file</a>.</p>
      <//>`
    }
    ${run.status === "cancelled" && !schedule && html`<${Notice} title="It was stopped before there was a plan."><p>${again}.</p><//>`}
    ${schedule && html`<${Plan} schedule=${schedule} name=${run.instance_name} search=${hasEnded(run) && html`<${SearchCurve} run=${run} />`} />`}
  `;
}
