// How a plan was found, in the solver's own terms.

import { followGenerations } from "../api.js";
import { Curve, pointsOf } from "../curve.js";
import { Table, html, useLoad, useState } from "../ui.js";
import { OBJECTIVES, STOPS, hasEnded, number, percent } from "../words.js";

export function SearchCurve({ run }) {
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

function gain({ objective, objective_value: value, dispatch_value: plain }) {
  if (plain === undefined) return `It cannot keep the ${objective === "promise" ? "promises" : "pins"}`;
  const verdict = value === plain ? "The same" : value < plain ? `${percent(1 - value / plain)} better` : "Worse";
  return `${verdict}: it has ${number(plain)}`;
}

export function Details({ plan: { run, schedule } }) {
  const { objective_value: value, lower_bound: bound } = schedule;
  const facts = [
    ["Method", run.method],
    [OBJECTIVES[run.objective], number(value)],
    ["Against plain dispatching", gain(schedule)],
    [
      "From optimal",
      schedule.optimal
        ? "Proven optimal"
        : `At most ${percent(1 - bound / value)}: no plan gets below ${number(bound)}`,
    ],
    run.stop_reason && ["The search ended", `After ${number(run.elapsed)} s: ${STOPS[run.stop_reason]}`],
  ];
  return html`
    <${Table}
      kind="facts"
      rows=${facts.filter(Boolean)}
      columns=${[
        ["Figure", ([name]) => name, "quiet"],
        ["Value", ([, words]) => words],
      ]}
    />
    ${hasEnded(run) && html`<${SearchCurve} run=${run} />`}
    <div class="actions">
      <a class="button" href="#/instances/${run.instance_id}">Solve again</a>
      ${run.made_from && html`<a class="button" href="#/compare/${run.made_from}/${run.id}">Compare with previous</a>`}
      ${!run.shop_id && html`<a class="button" href="#/shops/new/${run.instance_id}">Save its machines as a shop</a>`}
    </div>
  `;
}
