// The lines that join the chosen order's steps.

import { firstLotAt, lotsOf, stepsBefore } from "../plan/routing.js";

/** Each is {from, time, to, inLots}: it leaves one bar at that time for the start of another. */
export function linksOf(steps, layout) {
  const before = stepsBefore(steps);
  const bars = new Map(steps.map((row) => [row, layout.barsOf(row)]));
  const links = [];
  for (const row of steps.filter((step) => bars.get(step).length)) {
    const to = d3.least(bars.get(row), (bar) => bar.start);
    const sources = new Set(before.get(row));
    for (const source of sources) {
      const from = d3.greatest(bars.get(source), (bar) => bar.end);
      // A step that has no bar in this view is passed over.
      if (!from) for (const earlier of before.get(source)) sources.add(earlier);
      else {
        const inLots = lotsOf(source) > 1 && !row.load;
        links.push({ from, time: inLots ? Math.min(from.end, firstLotAt(source)) : from.end, to, inLots });
      }
    }
  }
  return links;
}
