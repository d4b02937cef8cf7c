// How the steps of one order follow each other.

/** Whether its steps can overlap in time. */
export const canOverlap = (steps) => steps.some((row) => row.after || row.transfer_lots);

/** For each row, the rows that it follows directly. */
export function stepsBefore(steps) {
  const byId = d3.index(steps, (row) => row.operation);
  const before = (row, place) => (row.after?.map((id) => byId.get(id)) ?? [steps[place - 1]]).filter(Boolean);
  return new Map(steps.map((row, place) => [row, before(row, place)]));
}

/** Running work and loads pass everything on at their end. */
export const lotsOf = (row) => (row.status || row.load || !row.duration ? 1 : (row.transfer_lots ?? 1));

/** When the first lot comes off, counted in working time. */
export function firstLotAt(row) {
  const { setup = 0, duration, segments } = row;
  let left = setup + (duration - setup) / lotsOf(row);
  for (const { start, end } of segments) {
    if (left <= end - start) return start + left;
    left -= end - start;
  }
  return row.end;
}
