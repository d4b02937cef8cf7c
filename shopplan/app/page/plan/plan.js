// A schedule: what matters first, then the chart, then the lists.

import { Gantt } from "../gantt/gantt.js";
import { Switch, Table, Warnings, html, useMemo, useState } from "../ui.js";
import { Clock, number, whyLate } from "../words.js";
import { loadsOf } from "./batches.js";
import { Changes } from "./changes.js";
import { DispatchLists, WorkLists } from "./dispatch-lists.js";
import { dutiesOf } from "./duties.js";
import { MachineLoads, ResourceLoads } from "./loads.js";
import { OrderTrail } from "./order-trail.js";
import { Summary } from "./summary.js";

/** The machine, or all the people and tools that answer to the bottleneck's name. */
function bottlenecksOf({ bottleneck: name, bottleneck_kind: kind, machines, resources }) {
  if (kind !== "resource") return machines.filter(({ id }) => id === name);
  return resources.filter(({ id, group, skills }) => [id, group, ...skills].includes(name));
}

function indexed(whole) {
  const schedule = { resources: [], ...whole, jobs: whole.jobs.filter((job) => job.status !== "done") };
  const loads = loadsOf(schedule);
  const inTime = d3.sort(
    [...schedule.operations.filter((row) => !row.load), ...loads.values()],
    (row) => row.start,
    (row) => row.end,
  );
  const duties = new Map(inTime.filter((row) => row.resources?.length).map((row) => [row, dutiesOf(row)]));
  return {
    schedule,
    clock: new Clock(schedule),
    jobs: d3.index(schedule.jobs, (job) => job.id),
    byJob: d3.group(schedule.operations, (row) => row.job),
    byMachine: d3.group(inTime, (row) => row.machine),
    loads,
    duties,
    byResource: d3.group(
      d3.sort([...duties.values()].flat(), (duty) => duty.from),
      (duty) => duty.use.id,
    ),
    bottlenecks: bottlenecksOf(schedule),
  };
}

function LateOrders({ plan: { schedule, clock }, onPick }) {
  const late = d3.sort(
    schedule.jobs.filter((job) => job.tardiness),
    (job) => -job.tardiness,
  );
  const hasDues = schedule.jobs.some((job) => "due" in job);
  if (!late.length)
    return html`<p class="quiet">${hasDues ? "Every order is on time." : "No order has a due date."}</p>`;
  const link = (job) =>
    html`<button class="link" onClick=${() => onPick(job.id)}>${job.id}</button>${" "}<span class="quiet"
        >${job.name}</span
      >`;
  return html`<${Table}
    rows=${late}
    columns=${[
      ["Order", link, "unbroken"],
      ["Due", (job) => clock.due(job.due), "unbroken"],
      ["Complete", (job) => clock.moment(job.completion), "unbroken"],
      ["Late by", (job) => clock.span(job.tardiness), "number"],
      ["Weight", (job) => number(job.weight), "number"],
      ["Why", (job) => whyLate(job, clock)],
    ]}
  />`;
}

export function Plan({ schedule, name, search }) {
  const plan = useMemo(() => indexed(schedule), [schedule]);
  // By ids, so that the choice outlives a better plan arriving. `reveal` asks the chart to bring it into view.
  const [pick, setPick] = useState(null);
  const [tab, setTab] = useState(schedule.changes ? "changes" : schedule.late_jobs ? "late" : "dispatch");
  const steps = plan.byJob.get(pick?.job);
  const selected = steps?.find((row) => row.operation === pick.operation) ?? steps?.[0];
  const pickOrder = (job, operation) => setPick({ job, operation, reveal: "page" });
  const hasResources = plan.schedule.resources.length > 0;
  const tabs = [
    [
      "late",
      `Late orders (${number(schedule.late_jobs)})`,
      () => html`<${LateOrders} plan=${plan} onPick=${pickOrder} />`,
    ],
    schedule.changes && [
      "changes",
      "What moved",
      () => html`<${Changes} changes=${schedule.changes} clock=${plan.clock} />`,
    ],
    ["dispatch", "Dispatch lists", () => html`<${DispatchLists} plan=${plan} name=${name} />`],
    hasResources && ["work", "Work lists", () => html`<${WorkLists} plan=${plan} name=${name} />`],
    ["machines", "Machines", () => html`<${MachineLoads} plan=${plan} />`],
    hasResources && ["resources", "People and tools", () => html`<${ResourceLoads} plan=${plan} />`],
    search && ["search", "Progress", () => search],
  ].filter(Boolean);
  return html`
    <${Warnings} warnings=${schedule.warnings} />
    <${Summary} plan=${plan} />
    <section class="card chart">
      <${Gantt} plan=${plan} selected=${selected} pick=${pick} onPick=${setPick} />
      ${selected && html`<${OrderTrail} plan=${plan} selected=${selected} onPick=${pickOrder} onClose=${() => setPick(null)} />`}
    </section>
    <section class="card lists">
      <${Switch} label="Lists" value=${tab} choices=${tabs} onPick=${setTab} />
      ${tabs.find(([id]) => id === tab)[2]()}
    </section>
  `;
}
