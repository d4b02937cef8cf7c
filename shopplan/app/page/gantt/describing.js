// A bar in words, for its tip and for screen readers.

import { lastReady } from "../plan/batches.js";
import { endsAsEarlyAsItCan, waitedFor } from "../plan/reasons.js";
import { lotsOf } from "../plan/routing.js";
import { TASKS, crew, fullness, number, pieces, spaceOf, stepWords } from "../words.js";

const MOST_MEMBERS_SHOWN = 8;
const WAITS_OF_A_WHOLE_LOAD = ["nothing", "machine", "changeover", "closed", "resource"];

function orderWithLateness({ job }, { clock, jobs }) {
  const { name, tardiness } = jobs.get(job);
  return `${job} ${name ?? ""}${tardiness ? ` (${clock.span(tardiness)} late)` : ""}`;
}

function describeLoad(load, plan) {
  const shown = load.members.slice(0, MOST_MEMBERS_SHOWN);
  return [
    `Load ${load.load} on ${load.machine}, ${fullness(load)}`,
    ...shown.map((row) => `• ${orderWithLateness(row, plan).trim()}: ${stepWords(row)}, ${spaceOf(row)}`),
    shown.length < load.members.length && `and ${number(load.members.length - shown.length)} more`,
  ];
}

function describeOperation(row, plan) {
  return [
    orderWithLateness(row, plan),
    `${row.operation} ${row.name ?? ""} on ${row.machine}, ${plan.clock.work(row.duration)}`,
    pieces(row.quantity),
    row.load && `In load ${row.load}, ${fullness(plan.loads.get(row.load))}`,
    row.after?.length && `Follows: ${row.after.join(", ")}`,
    lotsOf(row) > 1 && `Passed on in ${number(row.transfer_lots)} lots`,
  ];
}

export function describe(bar, plan) {
  const { clock } = plan;
  const { row = bar, use } = bar;
  const waiter = row.members ? lastReady(row) : row;
  const isOnesWait = row.members?.length > 1 && !WAITS_OF_A_WHOLE_LOAD.includes(waiter.waited_for.reason);
  return [
    ...(row.members ? describeLoad : describeOperation)(row, plan),
    `${clock.moment(row.start)} to ${clock.moment(row.end)}`,
    row.resources?.length && `With: ${crew(row.resources)}`,
    use &&
      use.during !== "all" &&
      `${TASKS[use.during]} by ${use.id}: ${clock.moment(bar.from)} to ${clock.moment(bar.end)}`,
    (row.members || !endsAsEarlyAsItCan(plan.jobs.get(row.job))) &&
      `${isOnesWait ? `${waiter.job} waited` : "Waited"} for: ${waitedFor(waiter)}`,
  ].filter(Boolean);
}
