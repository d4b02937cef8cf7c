// The figures that decide whether to believe a plan, in orders and days.

import { lateOrders, totalLateness } from "../day/plans.js";
import { html } from "../ui.js";
import { count, number, wholePercent } from "../words.js";
import { busyShare } from "./duties.js";

const TELLING_GAP = 0.05; // a weaker bound says more about the proof than about the plan
const GOALS = {
  tardiness: "has less lateness",
  late_jobs: "has fewer late orders",
  makespan: "finishes earlier",
  flow_time: "gets orders through faster",
};

const Figure = ({ label, value, note, kind }) => html`
  <div class="figure ${kind ?? ""}">
    <dt>${label}</dt>
    <dd><strong>${value}</strong><span>${note}</span></dd>
  </div>
`;

export const Figures = ({ figures }) => html`<dl class="summary">${figures.map(Figure)}</dl>`;

function finish({ schedule, clock }) {
  const length = clock.span(schedule.makespan);
  if (!clock.isDated) return { label: "Finish", value: length, note: "From the start" };
  return { label: "Finish", value: clock.moment(schedule.makespan), note: `${length} from the start` };
}

function late(plan) {
  const [label, orders, lateOnes] = ["Late orders", plan.schedule.jobs, lateOrders(plan)];
  const dated = orders.filter((job) => "due" in job);
  if (!dated.length) return { label, value: "–", note: "No order has a due date" };
  if (!lateOnes.length) return { label, value: "None", note: `${count(dated.length, "order")} on time`, kind: "good" };
  const hopeless = lateOnes.filter((job) => job.late_in_empty_shop).length;
  const note = hopeless
    ? `${number(hopeless)} even in an empty shop`
    : `${number(dated.length - lateOnes.length)} on time`;
  return { label, value: `${number(lateOnes.length)} of ${number(orders.length)}`, note, kind: "bad" };
}

function lateness(plan) {
  const [worst] = lateOrders(plan);
  const note = worst && `The worst is ${worst.id}, by ${plan.clock.span(worst.tardiness)}`;
  return worst && { label: "Late in all", value: plan.clock.days(totalLateness(plan)), note };
}

function bottleneck({ schedule, bottlenecks }) {
  if (!bottlenecks.length) return null;
  const [{ id }] = bottlenecks;
  const who =
    bottlenecks.length > 1
      ? `${number(bottlenecks.length)} share it, busy`
      : id === schedule.bottleneck
        ? "Busy"
        : `${id} is busy`;
  const time = schedule.bottleneck_kind === "resource" ? "working hours" : "its open time";
  const note = `${who} ${wholePercent(busyShare(...bottlenecks))} of ${time}`;
  return { label: "Bottleneck", value: schedule.bottleneck, note };
}

function room({ run, schedule: { jobs, objective, optimal, objective_value: value, lower_bound: bound } }) {
  const label = "Could it be better?";
  // A rush's weight would swamp the bound.
  if (!value || !GOALS[objective] || run.freeze || jobs.some((job) => job.metadata?.rush)) return null;
  if (optimal) return { label, value: "No", note: `Proven: no plan ${GOALS[objective]}`, kind: "good" };
  const gap = 1 - bound / value;
  return gap <= TELLING_GAP && { label, value: "Hardly", note: `Proven: by ${Math.ceil(100 * gap)}% at most` };
}

export const Summary = ({ plan }) =>
  html`<${Figures}
    figures=${[finish, late, lateness, bottleneck, room].map((figure) => figure(plan)).filter(Boolean)}
  />`;

/** Of two plans side by side: [heading, what is shown, what is compared]. */
export const LATENESS = [
  ["Late orders", ({ schedule }) => number(schedule.late_jobs), ({ schedule }) => schedule.late_jobs],
  ["Late in all", (plan) => plan.clock.days(totalLateness(plan)), (plan) => totalLateness(plan) * plan.clock.unitMs],
];
