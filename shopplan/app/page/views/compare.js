// Two runs side by side: figures, curves, and what moved.

import { followGenerations, get } from "../api.js";
import { Curve, pointsOf } from "../curve.js";
import { Changes, changesBetween } from "../plan/changes.js";
import { Failure, Loading, Table, html, useLoad, useState } from "../ui.js";
import { Clock, OBJECTIVES, number, percent, stamp } from "../words.js";

const inSeconds = (field) => (side) => (side.schedule[field] * side.clock.unitMs) / 1000;
// [heading, what is shown, what is compared]
const FIGURES = [
  ["Method", ({ run }) => `${run.method}, ${OBJECTIVES[run.objective].toLowerCase()}`],
  ["Finish", ({ schedule, clock }) => clock.moment(schedule.makespan)],
  ["Makespan", ({ schedule, clock }) => clock.span(schedule.makespan), inSeconds("makespan")],
  ["Late orders", ({ schedule }) => number(schedule.late_jobs), ({ schedule }) => schedule.late_jobs],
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
  ["Bottleneck", ({ schedule }) => schedule.bottleneck],
  ["From optimal, at most", ({ run }) => (run.optimal ? "Proven optimal" : percent(run.gap))],
  ["Solving time", ({ run }) => `${number(run.elapsed)} s`],
];

async function loadSide(id, signal) {
  const [run, schedule] = await Promise.all([get(`v1/runs/${id}`, signal), get(`v1/runs/${id}/schedule`, signal)]);
  return { run, schedule, clock: new Clock(schedule) };
}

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
  const { value: sides, error } = useLoad((signal) => Promise.all(ids.map((id) => loadSide(id, signal))), []);
  if (!sides)
    return error ? html`<${Failure} title="These runs cannot be compared." error=${error} />` : html`<${Loading} />`;
  const heading = ({ run }, side) =>
    html`<a href="#/runs/${run.id}"
      >${"AB"[side]}: ${run.instance_name ?? "Unnamed orders"}, ${stamp(run.created_at)}</a
    >`;
  const columns = [
    ["Figure", ([name]) => name, "quiet"],
    ...sides.map((side, place) => [heading(side, place), ([, show]) => show(side)]),
    ["B against A", ([, , value]) => value && difference(...sides.map(value))],
  ];
  return html`
    <div class="heading title"><h1>Two runs compared</h1></div>
    <section class="card"><${Table} rows=${FIGURES} columns=${columns} /></section>
    <section class="card"><${Curves} runs=${sides.map((side) => side.run)} /></section>
    <section class="card">
      <h2>What moved from A to B</h2>
      <${Changes} changes=${changesBetween(...sides)} clock=${sides[1].clock} />
    </section>
  `;
}
