// "What would help?": tries the remedies one after the other, and ranks them.

import { remove } from "../api.js";
import { loadPlan, totalLateness, whenEnded } from "../day/plans.js";
import { remediesFor, worstPlaces } from "../day/remedies.js";
import { startWhatIf } from "../day/what-if.js";
import { Failure, Pending, Table, html, useLoad, useState } from "../ui.js";
import { count, listing, number } from "../words.js";

const LEAST_GAIN = 0.01; // of all lateness; the search alone varies by as much
const SEARCH_ONLY = { label: "No change, only a longer search", edit: {} };
const finished = new Map(); // by run, so that coming back from a what-if does not start anew

async function tried(plan, remedy, signal) {
  try {
    const run = await whenEnded(await startWhatIf(plan, remedy), signal);
    if (!run.has_schedule) return { ...remedy, error: run.error ?? "It was stopped." };
    const result = await loadPlan(run.id, signal);
    return { ...remedy, run, late: result.schedule.late_jobs, lateness: totalLateness(result) };
  } catch (error) {
    if (error.status !== 422) throw error;
    return { ...remedy, error: error.message };
  }
}

const isBetter = (one, other) => one.late < other.late || one.lateness < other.lateness * (1 - LEAST_GAIN);

function useTrials(id) {
  const [state, setState] = useState(finished.get(id) ?? {});
  const { error } = useLoad(async (signal) => {
    if (finished.has(id)) return;
    const plan = await loadPlan(id, signal);
    const remedies = plan.schedule.late_jobs ? [SEARCH_ONLY, ...remediesFor(plan, await plan.instance())] : [];
    // A remedy must beat the longer search, which it gets as well.
    let toBeat = { late: plan.schedule.late_jobs, lateness: totalLateness(plan) };
    let latest = { plan, total: remedies.length, trials: [] };
    setState(latest);
    for (const remedy of remedies) {
      if (signal.aborted) return;
      const trial = await tried(plan, remedy, signal);
      trial.helps = !trial.error && isBetter(trial, toBeat);
      if (remedy === SEARCH_ONLY && trial.helps) toBeat = trial;
      if (trial.run && !trial.helps) await remove(`v1/runs/${trial.run.id}`);
      setState((latest = { ...latest, trials: [...latest.trials, trial] }));
    }
    finished.set(id, latest);
  }, []);
  return { ...state, error };
}

function Ranking({ plan, trials }) {
  const saved = (amount, words) => (amount > 0 ? words(amount) : amount < 0 ? `${words(-amount)} more` : "None");
  return html`<${Table}
    rows=${d3.sort(
      trials,
      (trial) => trial.late,
      (trial) => trial.lateness,
    )}
    columns=${[
      ["What if", ({ run, label }) => html`<a href="#/runs/${run.id}">${label}</a>`],
      ["Late orders saved", ({ late }) => saved(plan.schedule.late_jobs - late, number), "number"],
      [
        "Lateness saved",
        ({ lateness }) => saved(totalLateness(plan) - lateness, (time) => plan.clock.days(time)),
        "number",
      ],
      ["Still late", ({ late }) => number(late), "number"],
    ]}
  />`;
}

export function Help({ id }) {
  const { plan, total, trials, error } = useTrials(id);
  if (!plan) return html`<${Pending} title="This plan cannot be shown." error=${error} />`;
  const helping = trials.filter((trial) => trial.helps);
  const useless = trials.filter((trial) => !trial.helps && !trial.error && trial.label !== SEARCH_ONLY.label);
  const places = worstPlaces(plan).map(({ name }) => name);
  const isOver = trials.length === total;
  const lateness = `${count(plan.schedule.late_jobs, "late order")}, by ${plan.clock.days(totalLateness(plan))} in all.`;
  return html`
    <div class="narrow">
      <h1>What would help?</h1>
      <p class="lead">
        <a href="#/runs/${id}">This plan</a> has ${total ? lateness : "no late orders."}${" "}
        ${places.length > 0 && `They wait most for ${listing(places)}.`}
      </p>
      <section class="card">
        <p role="status">
          ${isOver ? (helping.length ? "Open one to see its orders, and to adopt it." : "Nothing that was tried helps.") : `Trying ${trials.length + 1} of ${total}…`}
        </p>
        ${!isOver && html`<progress aria-label="What-ifs tried" max=${total} value=${trials.length} />`}
        ${helping.length > 0 && html`<${Ranking} plan=${plan} trials=${helping} />`}
        ${useless.length > 0 && html`<p class="quiet">No help: ${useless.map(({ label }) => label).join("; ")}.</p>`}
        ${trials.filter((trial) => trial.error).map(({ label, error }) => html`<p class="quiet">Not possible: ${label}. ${error}</p>`)}
        <${Failure} title="The trying has stopped." error=${error} />
      </section>
    </div>
  `;
}
