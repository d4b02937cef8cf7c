// The chart's rows, by machine, by order, or by person and tool. A bar is an operation, or a duty in one.

import { busyShare, sideBySide } from "../plan/duties.js";

const PALETTE = [
  "#a9c8f0",
  "#a5dcc8",
  "#f3d28b",
  "#cdbdf0",
  "#9fd6e6",
  "#c9dd9c",
  "#f2bfa0",
  "#e6b9d8",
  "#b9c3d6",
  "#dccaa8",
];

/** The spans in which every machine that ever closes is closed. */
function closedEverywhere(machines) {
  const closing = machines.filter((machine) => machine.closed.length);
  const edges = closing.flatMap((machine) =>
    machine.closed.flatMap(([from, to]) => [
      [from, 1],
      [to, -1],
    ]),
  );
  const spans = [];
  let closed = 0;
  for (const [time, step] of d3.sort(
    edges,
    (edge) => edge[0],
    (edge) => edge[1],
  )) {
    if (closed === closing.length) spans.at(-1).push(time);
    closed += step;
    if (closed === closing.length) spans.push([time]);
  }
  return spans;
}

const loadLane = ({ id, closed }, share, rows) => ({
  id,
  note: `${Math.round(100 * share)}%`,
  closed,
  rows,
});

/** Each view's lanes, in bands of one name. A person who tends several machines at once has several lanes. */
const BANDS = {
  machine: ({ schedule, byMachine }) =>
    schedule.machines.map((one) => [loadLane(one, one.utilization, byMachine.get(one.id) ?? [])]),
  order({ schedule, byJob }) {
    const closed = closedEverywhere(schedule.machines);
    return d3
      .sort(schedule.jobs, (job) => job.completion)
      .map((job) => [{ id: job.id, job, closed, rows: byJob.get(job.id) ?? [] }]);
  },
  resource: ({ schedule, byResource }) =>
    schedule.resources.map((one) =>
      sideBySide(byResource.get(one.id) ?? []).map((rows, place, all) => ({
        ...loadLane(one, busyShare(one), rows),
        isFurther: place > 0,
        hasFurther: place < all.length - 1,
      })),
    ),
};

/** A search keeps the lanes with a match, and `matches` says which work it is. */
export function layOut(plan, view, search) {
  const { schedule, jobs, duties } = plan;
  const wanted = search.trim().toLowerCase();
  const has = (text) => text?.toLowerCase().includes(wanted);
  const usesOf = (bar) => (bar.use ? [bar.use] : (bar.resources ?? []));
  const matches = (bar) =>
    !wanted ||
    [bar.job, jobs.get(bar.job).name, bar.name, bar.machine].some(has) ||
    usesOf(bar).some(({ id, need }) => has(id) || has(need));
  const lanes = BANDS[view](plan)
    .filter((band) => !wanted || band.some((lane) => lane.rows.some(matches)))
    .flat();
  const places = new Map(
    lanes.flatMap((lane, place) => (view === "resource" ? lane.rows.map((bar) => [bar, place]) : [[lane.id, place]])),
  );
  const laneOf = (bar) => places.get({ machine: bar.machine, order: bar.job, resource: bar }[view]);
  const [coloured, field] = view === "order" ? [schedule.machines, "machine"] : [schedule.jobs, "job"];
  const colour = d3.scaleOrdinal(
    coloured.map(({ id }) => id),
    PALETTE,
  );
  return {
    lanes,
    matches,
    laneOf,
    /** An operation's bars that are in the chart. */
    barsOf: (row) => (view === "resource" ? (duties.get(row) ?? []) : [row]).filter((bar) => laneOf(bar) !== undefined),
    colourOf: (bar) => colour(bar[field]),
    /** The first that fits is shown. */
    labelsOf: (bar) => (bar.use ? [`${bar.job} · ${bar.machine}`, bar.job] : [bar[field]]),
  };
}

/** The lane's operation that is nearest to `time`, if one is within `reach` of it. */
export function nearest(lane, time, reach = Infinity) {
  const distance = (row) => Math.max(0, (row.from ?? row.start) - time, time - row.end);
  const found = d3.least(lane?.rows ?? [], distance);
  return found && distance(found) <= reach ? found : undefined;
}
