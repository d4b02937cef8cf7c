// Two runs side by side: figures, curves, and what moved.

import { followGenerations } from "../api.js";
import { Curve, pointsOf } from "../curve.js";
import { loadPlan } from "../day/plans.js";
import { Changes, changesBetween } from "../plan/changes.js";
import { LATENESS } from "../plan/summary.js";
import { Pending, Table, html, useLoad, useState } from "../ui.js";
import { OBJECTIVES, nameOf, number, percent, stamp } from "../words.js";

const inSeconds = (field) => (side) => (side.schedule[field] * side.clock.unitMs) / 1000;
// [heading, what is shown, what is compared]
const FIGURES = [
  ...LATENESS,
  ["Finish", ({ schedule, clock }) => clock.moment(schedule.makespan)],
  ["From start to finish", ({ schedule, clock }) => clock.span(schedule.makespan), inSeconds("makespan")],
  ["Bottleneck", ({ schedule }) => schedule.bottleneck],
];
const DETAILS = [
  ["Method", ({ run }) => `${run.method}, ${OBJECTIVES[run.objective].toLowerCase()}`],
  [
    "Weighted tardiness",
    ({ schedule, clock }) => clock.work(schedule.weighted_tardiness),
    inSeconds("weighted_tardiness"),
  ],
  [
    "Weighted flow time",
    ({ schedule, clock }) => clock.work(schedule.weighted_flow_time),
    inSeconds("weighted_flow_time"),
  ],
  ["From optimal, at most", ({ run }) => (run.optimal ? "Proven optimal" : percent(run.gap))],
  ["Solving time", ({ run }) => `${number(run.elapsed)} s`],
];

function difference(one, other) {
  if (one === other) return "Same";
  return `${other < one ? "▼" : "▲"} ${one ? percent(Math.abs(other - one) / one) : ""} ${other < one ? "less" : "more"}`;
}

function Curves({ runs }) {
  const [curves, setCurves] = useState([[], []]);
  const extend = (side) => (more) => setCurves((both) => both.with(side, both[side].concat(more)));
  useLoad((signal) => Promise.all(runs.map((run, side) => followGenerations(run.id, extend(side), signal))), []);
  const objective = runs[0].objective === runs[1].objective ? runs[0].objective : "makespan";
  const lines = runs.map((run, side) => ({
    label: `${"AB"[side]}, ${run.method}`,
    kind: side ? "first" : "second",
    points: pointsOf(curves[side], objective === "makespan" ? "best_cmax" : "best_objective"),
  }));
  return html`<h2>${OBJECTIVES[objective]} during the search</h2>
    <${Curve} lines=${lines} />`;
}

export function Compare({ ids }) {
  const { value: sides, error } = useLoad((signal) => Promise.all(ids.map((id) => loadPlan(id, signal))), []);
  if (!sides) return html`<${Pending} title="These runs cannot be compared." error=${error} />`;
  const heading = ({ run }, side) =>
    html`<a href="#/runs/${run.id}">${"AB"[side]}: ${run.label ?? nameOf(run)}, ${stamp(run.created_at)}</a>`;
  const columns = [
    ["Figure", ([name]) => name, "quiet"],
    ...sides.map((side, place) => [heading(side, place), ([, show]) => show(side)]),
    ["B against A", ([, , value]) => value && difference(...sides.map(value))],
  ];
  return html`
    <div class="heading title"><h1>Two runs compared</h1></div>
    <section class="card"><${Table} kind="facts" rows=${FIGURES} columns=${columns} /></section>
    <details class="card">
      <summary>Details of the searches</summary>
      <${Table} kind="facts" rows=${DETAILS} columns=${columns} />
      <${Curves} runs=${sides.map((side) => side.run)} />
    </details>
    <section class="card">
      <h2>What moved from A to B</h2>
      <${Changes} changes=${changesBetween(...sides)} clock=${sides[1].clock} />
    </section>
  `;
}
