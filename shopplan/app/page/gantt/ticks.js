// The marks on the time axis, at round times on the shop's own clocks.

import { number } from "../words.js";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const FIRST_MONDAY = 4 * DAY;
const STEPS = [1, 5, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 10_080, 20_160, 40_320].map(
  (minutes) => minutes * MINUTE,
);
const LEAST_GAP = 84;

/** Gives [{time, label, isDay}] for the scale `x`. */
export function ticksFor(x, clock) {
  const [left, right] = x.range();
  const most = (right - left) / LEAST_GAP;
  if (!clock.isDated) return x.ticks(most / 1.3).map((time) => ({ time, label: number(time) }));
  const [from, to] = x.domain().map((time) => clock.ms(time));
  const least = (to - from) / most;
  const step = STEPS.find((size) => size >= least) ?? Math.ceil(least / (7 * DAY)) * 7 * DAY;
  const ticks = [];
  let shown = FIRST_MONDAY + Math.floor((from + clock.offsetMs(from) - FIRST_MONDAY) / step) * step;
  for (; ; shown += step) {
    const ms = shown - clock.offsetMs(shown - clock.offsetMs(shown));
    if (ms > to) return ticks;
    const time = (ms - clock.origin) / clock.unitMs;
    if (ms < from || time === ticks.at(-1)?.time) continue;
    const isDay = shown % DAY === 0;
    const needsDay = !isDay && !ticks.length && to - from < DAY;
    const style = step > 14 * DAY ? "date" : isDay ? "day" : "time";
    ticks.push({
      time,
      isDay,
      label: (needsDay ? `${clock.moment(time, "day").slice(0, 3)} ` : "") + clock.moment(time, style),
    });
  }
}
