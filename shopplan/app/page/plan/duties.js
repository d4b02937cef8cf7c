// When each person and tool is busy. `formats/writers/duties.py` does the same for the files.

const DUST = 1e-5; // times are rounded to six decimals, and a second is 0.000278 hours

function setupAndRun({ segments, setup: left = 0 }) {
  const parts = { setup: [], run: [] };
  for (const { start, end } of segments) {
    const cut = Math.min(end, start + left);
    left = Math.max(0, left - (end - start));
    if (cut - start > DUST) parts.setup.push({ start, end: cut });
    if (end - cut > DUST) parts.run.push({ start: cut, end });
  }
  return parts;
}

/** Of their open time. Unlike `utilization` it counts changeovers, which are most of a setter's work. */
export const busyShare = (...rows) =>
  d3.sum(rows, (row) => row.load + row.changeover) / (d3.sum(rows, (row) => row.open_time) || 1);

const lengthOf = (segments) => d3.sum(segments, ({ start, end }) => end - start);

/**
 * Each duty is the operation or load cut down to the part for which a resource is held, so it is drawn and listed as one.
 * It adds `row`, `use`, the use's `place` in the row, and `from`, which is its start with the changeover.
 */
export function dutiesOf(row) {
  const parts = { all: row.segments, ...setupAndRun(row) };
  return row.resources.flatMap((use, place) => {
    const segments = parts[use.during];
    const changeover = use.during === "run" ? [] : (row.changeover_segments ?? []);
    if (!segments.length && !changeover.length) return [];
    const end = (segments.at(-1) ?? changeover.at(-1)).end;
    const times = { from: (changeover[0] ?? segments[0]).start, start: segments[0]?.start ?? end, end };
    const amounts = { duration: lengthOf(segments), changeover: lengthOf(changeover) };
    return { ...row, ...times, ...amounts, segments, changeover_segments: changeover, row, use, place };
  });
}

/** As few lanes as keep them from overlapping, and at least one. */
export function sideBySide(bars) {
  const lanes = [[]];
  for (const bar of bars) {
    const free = lanes.find((lane) => !lane.length || lane.at(-1).end <= (bar.from ?? bar.start) + DUST);
    if (free) free.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}
