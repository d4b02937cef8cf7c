// Numbers, times and a schedule's facts as a planner would say them.

export const UNIT_SECONDS = { second: 1, minute: 60, hour: 3600 };
export const UNIT_SYMBOLS = { second: "s", minute: "min", hour: "h" };
export const OBJECTIVES = {
  tardiness: "Weighted tardiness",
  late_jobs: "Late orders",
  makespan: "Makespan",
  flow_time: "Weighted flow time",
  promise: "Flow time of new orders",
};
export const STOPS = {
  optimal: "nothing can improve",
  time_limit: "time limit reached",
  max_generations: "generation limit reached",
  target: "target reached",
  stall_limit: "no more progress",
  cancelled: "stopped early",
  completed: "method finished",
};
export const TASKS = { setup: "Set up", run: "Run", all: "Throughout" };
export const hasEnded = (run) => run.finished_at !== null;

const numberStyle = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
export const number = (value) => (value === null || value === undefined ? "–" : numberStyle.format(value));
export const percent = (share) => (share > 0 && share < 0.001 ? "0.1%" : `${number(100 * share)}%`);
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const DAY = { weekday: "short", day: "numeric", month: "short" };
export const TIME = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
/** In the browser's zone, unless the shop's is known. */
export const stamp = (text, zone) =>
  new Date(text).toLocaleString("en-GB", { ...DAY, ...TIME, timeZone: zone ?? undefined });

const localStyles = [DAY, { ...DAY, ...TIME }].map(
  (one) => new Intl.DateTimeFormat("en-GB", { ...one, timeZone: "UTC" }),
);
/** Of a local date or time such as 2027-03-15T06:00. */
export const localWords = (text) =>
  text.length > 10
    ? localStyles[1].format(new Date(`${text.slice(0, 16).replace(" ", "T")}Z`))
    : localStyles[0].format(new Date(text));
export const nameOf = (run) => run.shop_name ?? run.instance_name ?? "Unnamed orders";
export const stemOf = (file) => file.name.replace(/\.\w+$/, "");
export const orderWords = ({ id, name }) => [id, name].filter(Boolean).join(" ");
export const stepWords = ({ operation, name }) => [operation, name].filter(Boolean).join(" ");
export const pieces = (quantity) => (quantity === undefined ? "" : `${number(quantity)}\u00a0pcs`);
export const wholePercent = (share) => `${Math.round(100 * share)}%`;
export function listing(names, most = 5) {
  const more = names.length > most ? [`${number(names.length - most)} more`] : [];
  return new Intl.ListFormat("en-GB").format([...names.slice(0, most), ...more]);
}

const sizeStyle = new Intl.NumberFormat("en", { maximumSignificantDigits: 10 });
const size = (amount) => sizeStyle.format(amount);
export const spaceOf = (row) => `space\u00a0${size(row.size)}`;
/** Such as "70% full (35 of 50)". */
export const fullness = ({ filled, batchSize }) =>
  `${percent(filled / batchSize)} full (${size(filled)} of ${size(batchSize)})`;

/** Such as "Ana (setup), Ben (run, 50%), MOULD-7". */
export const crew = (uses = []) =>
  d3
    .sort(uses, ({ during }) => Object.keys(TASKS).indexOf(during))
    .map(({ id, during, share }) => {
      const remarks = [during !== "all" && during, share < 1 && percent(share)].filter(Boolean);
      return remarks.length ? `${id} (${remarks.join(", ")})` : id;
    })
    .join(", ");
