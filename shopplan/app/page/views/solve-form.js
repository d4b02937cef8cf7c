// The choices of a run, and the button that starts it.

import { post } from "../api.js";
import { carriedOver } from "../day/carry-over.js";
import { loadInstance, loadPlan } from "../day/plans.js";
import { startWhatIf } from "../day/what-if.js";
import { Check, Failure, Field, Select, html, useAction, useLoad, useState } from "../ui.js";
import { UNIT_SECONDS, count } from "../words.js";

const GOALS = [
  ["", "Automatic: due dates, else finish"],
  ["tardiness", "Least lateness, by weight"],
  ["late_jobs", "Fewest late orders"],
  ["makespan", "Earliest finish"],
  ["flow_time", "Shortest time in the shop"],
];
const PROMISE = ["promise", "Fit new orders in, keep all promises"];
const METHODS = [
  ["memetic", "Memetic (recommended)"],
  ["dispatch", "Priority rules"],
  ["ga-lp", "GA-LP, as published"],
  ["milp", "MILP on CBC"],
];
const TIME_LIMITS = [
  ["1", "1 second"],
  ["5", "5 seconds"],
  ["10", "10 seconds"],
  ["60", "1 minute"],
  ["600", "10 minutes"],
];
const FREEZES = [
  ["0", "Nothing"],
  ["2", "The next 2 hours"],
  ["8", "The next 8 hours"],
  ["24", "The next 24 hours"],
];

/** `previous` is the run to replan from, with its instance. */
export function SolveForm({ instance, previous, disabled }) {
  const { value: read } = useLoad(async () => {
    const uploaded = previous && (await loadInstance(instance.id));
    return uploaded && { id: instance.id, uploaded, counts: carriedOver(uploaded, previous.instance).counts };
  }, [instance.id]);
  const [dropped, setDropped] = useState([]);
  function orders() {
    const carried = carriedOver(read.uploaded, previous.instance, dropped);
    if (!carried.counts.length) return { instanceId: instance.id };
    return { instance: carried.instance, isUpload: true, shop: instance.shop_id };
  }
  const keeping = ([kind, kept]) => html`
    <${Check}
      checked=${!dropped.includes(kind)}
      onTick=${(keeps) => setDropped(keeps ? dropped.filter((one) => one !== kind) : [...dropped, kind])}
      >Keep ${count(kept, kind)}<//
    >
  `;
  const [choice, setChoice] = useState({
    objective: previous && previous.run.objective !== "promise" ? previous.run.objective : "",
    method: "memetic",
    seconds: instance.operation_count < 200 ? "5" : instance.operation_count < 2000 ? "10" : "60",
    freezeHours: "0",
  });
  const [solve, { busy, error }] = useAction(async (event) => {
    event.preventDefault();
    const options = { objective: choice.objective || null, time_limit: Number(choice.seconds) };
    const freeze = (choice.freezeHours * 3600) / UNIT_SECONDS[instance.reading?.time_unit];
    const run = previous
      ? await startWhatIf(await loadPlan(previous.run.id), {
          label: `New orders${instance.name ? ` from ${instance.name}` : ""}`,
          ...orders(),
          options: { ...options, freeze },
        })
      : await post("v1/runs", { instance_id: instance.id, method: choice.method, ...options });
    location.hash = `#/runs/${run.id}`;
  });
  const pick = (name, label, choices) => html`
    <${Field} label=${label}>
      <${Select}
        value=${choice[name]}
        choices=${choices}
        onPick=${(value) => setChoice({ ...choice, [name]: value })}
      />
    <//>
  `;
  return html`
    <form class="card solve" onSubmit=${solve}>
      <div class="fields">
        ${pick("objective", "Aim for", previous ? [...GOALS, PROMISE] : GOALS)}
        ${pick("seconds", "Time limit", TIME_LIMITS)} ${previous && pick("freezeHours", "Keep as planned", FREEZES)}
        <button class="primary" disabled=${busy || disabled || (previous && read?.id !== instance.id)}>Solve</button>
      </div>
      ${read?.counts.length > 0 && html`<div class="actions">From the plan before: ${read.counts.map(keeping)}</div>`}
      ${
        !previous &&
        html`<details>
          <summary>Details</summary>
          <div class="fields">${pick("method", "Method", METHODS)}</div>
        </details>`
      }
      <${Failure} title="The run was not started." error=${error} />
    </form>
  `;
}
