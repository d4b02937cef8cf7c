// The chart's rows, by machine or by order.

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

/** Gives {lanes, laneOf, colourOf, labelOf}. A search keeps the lanes with a match, and `matches` says which work it is. */
export function layOut({ schedule, jobs, byJob, byMachine }, view, search) {
  const wanted = search.trim().toLowerCase();
  const has = (text) => text?.toLowerCase().includes(wanted);
  const matches = (row) => !wanted || [row.job, jobs.get(row.job).name, row.name, row.machine].some(has);
  const [laneField, otherField] = view === "machine" ? ["machine", "job"] : ["job", "machine"];
  const closed = view === "order" && closedEverywhere(schedule.machines);
  const all =
    view === "machine"
      ? schedule.machines.map((machine) => ({
          id: machine.id,
          note: `${Math.round(100 * machine.utilization)}%`,
          closed: machine.closed,
          rows: byMachine.get(machine.id) ?? [],
        }))
      : d3
          .sort(schedule.jobs, (job) => job.completion)
          .map((job) => ({ id: job.id, job, closed, rows: byJob.get(job.id) ?? [] }));
  const lanes = wanted ? all.filter((lane) => lane.rows.some(matches)) : all;
  const places = new Map(lanes.map((lane, place) => [lane.id, place]));
  const colour = d3.scaleOrdinal(
    (view === "machine" ? schedule.jobs : schedule.machines).map(({ id }) => id),
    PALETTE,
  );
  return {
    lanes,
    matches,
    laneOf: (row) => places.get(row[laneField]),
    colourOf: (row) => colour(row[otherField]),
    labelOf: (row) => row[otherField],
  };
}

/** The lane's operation that is nearest to `time`, if one is within `reach` of it. */
export function nearest(lane, time, reach = Infinity) {
  const distance = (row) => Math.max(0, row.start - time, time - row.end);
  const found = d3.least(lane?.rows ?? [], distance);
  return found && distance(found) <= reach ? found : undefined;
}
