// How busy the machines are, and the people and tools.

import { Table, html } from "../ui.js";
import { percent } from "../words.js";

const Loads = ({ plan: { clock, bottlenecks }, rows, heading, more = [] }) =>
  html`<${Table}
    rows=${d3.sort(rows, (row) => -row.utilization)}
    columns=${[
      [heading, (row) => row.id + (bottlenecks.includes(row) ? " (bottleneck)" : "")],
      ...more,
      ["Work", (row) => clock.work(row.load), "number"],
      ["Changeovers", (row) => clock.work(row.changeover), "number"],
      ["Open", (row) => clock.work(row.open_time), "number"],
      [
        "Utilisation",
        (row) => html`<progress aria-hidden="true" value=${row.utilization} /> ${percent(row.utilization)}`,
        "load",
      ],
    ]}
  />`;

export const MachineLoads = ({ plan }) =>
  html`<${Loads} plan=${plan} rows=${plan.schedule.machines} heading="Machine" />`;

export const ResourceLoads = ({ plan }) =>
  html`<${Loads}
    plan=${plan}
    rows=${plan.schedule.resources}
    heading="Person or tool"
    more=${[["Skills", (row) => row.skills.join(", ")]]}
  />`;
