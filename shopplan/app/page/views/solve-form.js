// The choices of a run, and the button that starts it.

import { post } from "../api.js";
import { Failure, Field, Select, html, useAction, useState } from "../ui.js";
import { UNIT_SECONDS } from "../words.js";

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

export function SolveForm({ instance, previous, disabled }) {
  const [choice, setChoice] = useState({
    objective: previous && previous.objective !== "promise" ? previous.objective : "",
    method: "memetic",
    seconds: instance.operation_count < 200 ? "5" : instance.operation_count < 2000 ? "10" : "60",
    freezeHours: "0",
  });
  const [solve, { busy, error }] = useAction(async (event) => {
    event.preventDefault();
    const run = await post("v1/runs", {
      instance_id: instance.id,
      method: choice.method,
      objective: choice.objective || null,
      time_limit: Number(choice.seconds),
      ...(previous && {
        previous_run: previous.id,
        timing: previous.timing,
        buffer: previous.buffer,
        freeze: (choice.freezeHours * 3600) / UNIT_SECONDS[instance.reading.time_unit],
      }),
    });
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
        ${pick("objective", "Objective", previous ? [...GOALS, PROMISE] : GOALS)}
        ${pick("seconds", "Time limit", TIME_LIMITS)}
        ${previous ? pick("freezeHours", "Keep as planned", FREEZES) : pick("method", "Method", METHODS)}
        <button class="primary" disabled=${busy || disabled}>Solve</button>
      </div>
      <${Failure} title="The run was not started." error=${error} />
    </form>
  `;
}
