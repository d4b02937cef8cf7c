// The five figures that decide whether to believe a plan.

import { html } from "../ui.js";
import { OBJECTIVES, count, number, percent } from "../words.js";
import { busyShare } from "./duties.js";

const Figure = ({ label, value, note, kind }) => html`
  <div class="figure ${kind ?? ""}">
    <dt>${label}</dt>
    <dd><strong>${value}</strong><span>${note}</span></dd>
  </div>
`;

function lateness({ schedule, clock }) {
  const dated = schedule.jobs.filter((job) => "due" in job);
  if (!dated.length) return { value: "–", note: "No order has a due date" };
  if (!schedule.late_jobs) return { value: "None", note: `${count(dated.length, "order")} on time`, kind: "good" };
  const worst = clock.span(d3.max(dated, (job) => job.tardiness));
  return {
    value: `${number(schedule.late_jobs)} of ${number(schedule.jobs.length)}`,
    note: `The worst by ${worst}`,
    kind: "bad",
  };
}

function bottleneck({ schedule, bottlenecks }) {
  if (!bottlenecks.length) return { value: "–" };
  const [{ id }] = bottlenecks;
  const share = percent(busyShare(...bottlenecks));
  const who =
    bottlenecks.length > 1
      ? `${number(bottlenecks.length)} share it, busy`
      : id === schedule.bottleneck
        ? "Busy"
        : `${id} is busy`;
  const time = schedule.bottleneck_kind === "resource" ? "working hours" : "its open time";
  return { value: schedule.bottleneck, note: `${who} ${share} of ${time}` };
}

function gain({ objective, objective_value: value, dispatch_value: plain }) {
  if (plain === undefined)
    return { value: "–", note: `Dispatching cannot keep the ${objective === "promise" ? "promises" : "pins"}` };
  const note = `${OBJECTIVES[objective]} ${number(value)}, against ${number(plain)}`;
  if (value === plain) return { value: "The same", note };
  return { value: value < plain ? `${percent(1 - value / plain)} better` : "Worse", note };
}

function distance({ optimal, objective_value: value, lower_bound: bound }) {
  if (optimal) return { value: "Optimal", note: "Proven: no plan is better", kind: "good" };
  return { value: `At most ${percent(1 - bound / value)}`, note: `No plan can get below ${number(bound)}` };
}

export function Summary({ plan }) {
  const { schedule, clock } = plan;
  const length = clock.span(schedule.makespan);
  return html`
    <dl class="summary">
      <${Figure}
        label="Finish"
        value=${clock.isDated ? clock.moment(schedule.makespan) : length}
        note=${clock.isDated ? `${length} from the start` : "From the start"}
      />
      <${Figure} label="Late orders" ...${lateness(plan)} />
      <${Figure} label="Bottleneck" ...${bottleneck(plan)} />
      <${Figure} label="Against plain dispatching" ...${gain(schedule)} />
      <${Figure} label="Distance from optimal" ...${distance(schedule)} />
    </dl>
  `;
}
