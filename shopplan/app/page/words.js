// Numbers, times and a schedule's facts as a planner would say them.

export const UNIT_SECONDS = { second: 1, minute: 60, hour: 3600 };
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

const DAY = { weekday: "short", day: "numeric", month: "short" };
const TIME = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
const stampStyle = new Intl.DateTimeFormat("en-GB", { ...DAY, ...TIME });
export const stamp = (text) => stampStyle.format(new Date(text));

/** A schedule's times. Dates are those of the shop's zone, wherever the browser is. */
export class Clock {
  constructor(schedule) {
    this.unit = schedule.time_unit;
    this.unitMs = 1000 * UNIT_SECONDS[this.unit];
    this.zone = schedule.timezone;
    this.origin = schedule.start_at ? Date.parse(schedule.start_at) : null;
    const style = (options) => new Intl.DateTimeFormat("en-GB", { ...options, timeZone: this.zone ?? "UTC" });
    this.styles = {
      moment: style({ ...DAY, ...TIME }),
      day: style(DAY),
      date: style({ day: "numeric", month: "short", year: "numeric" }),
      time: style(TIME),
      parts: style({ year: "numeric", month: "numeric", day: "numeric", ...TIME, second: "numeric" }),
    };
  }

  get isDated() {
    return this.origin !== null;
  }

  ms(time) {
    return (this.origin ?? 0) + Math.round(time * this.unitMs);
  }

  moment(time, style = "moment") {
    return this.isDated ? this.styles[style].format(this.ms(time)) : number(time);
  }

  /** Midnight reads as the end of the day before, which is how a due date was meant. */
  due(time) {
    const isMidnight = this.isDated && this.moment(time, "time") === "00:00";
    return isMidnight ? `${this.styles.day.format(this.ms(time) - 1)}, end of day` : this.moment(time);
  }

  /** How far the shop's clocks are ahead of UTC at that instant. */
  offsetMs(ms) {
    const part = Object.fromEntries(this.styles.parts.formatToParts(ms).map(({ type, value }) => [type, +value]));
    const shown = Date.UTC(part.year, part.month - 1, part.day, part.hour, part.minute, part.second);
    return shown - Math.floor(ms / 1000) * 1000;
  }

  /** Working time is never given in days, whose length would be unclear. */
  span(amount, { inDays = true } = {}) {
    if (!this.isDated) return `${number(amount)} ${{ second: "s", minute: "min", hour: "h" }[this.unit]}`;
    const seconds = Math.round((amount * this.unitMs) / 1000);
    const minutes = Math.round(seconds / 60);
    if (seconds > 0 && seconds < 60) return `${seconds} s`;
    if (minutes < 60) return `${minutes} min`;
    const pair = (large, unit, small, smallUnit) => `${number(large)} ${unit}${small ? ` ${small} ${smallUnit}` : ""}`;
    if (minutes < 1440 || !inDays) return pair(Math.floor(minutes / 60), "h", minutes % 60, "min");
    const hours = Math.round(minutes / 60);
    return pair(Math.floor(hours / 24), "d", hours % 24, "h");
  }

  work(amount) {
    return this.span(amount, { inDays: false });
  }
}

export function waitedFor(row) {
  const { reason, job, operation, resource, need = resource, lots } = row.waited_for;
  const who = need === resource ? resource : `${resource} (${need})`;
  const holder = `${job} / ${operation}`;
  const step = lots ? `The lots of its step ${operation}` : row.after ? `Its step ${operation}` : "Its previous step";
  return {
    nothing: "Nothing",
    release: "Its release",
    previous_step: row.earlier_lag?.until === row.start ? `The lag after its step ${operation}` : step,
    assembly: `Its part ${job}`,
    machine: `${row.machine}, busy with ${holder}`,
    changeover: job ? `A changeover, after ${holder}` : "A changeover",
    closed: job ? `${row.machine} to open, after ${holder}` : `${row.machine} to open`,
    resource: job ? `${who}, busy with ${holder}` : `${who} to be there`,
    pin: "Its pinned start",
    freeze: "Its frozen start",
    timing: "Its time, so as not to be early",
    load: `${holder}, which shares its load`,
  }[reason];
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

export function whyLate(job, clock) {
  const waits = Object.entries(job.waiting_by_machine).map(([machine, time]) => [`at ${machine}`, time]);
  for (const [need, time] of Object.entries(job.waiting_by_resource ?? {})) waits.push([`for ${need}`, time]);
  if (job.waiting_for_parts) waits.push(["for its parts", job.waiting_for_parts]);
  const longest = waits.sort((one, other) => other[1] - one[1]).slice(0, 3);
  const waiting = longest.length
    ? `Waits ${longest.map(([where, time]) => `${clock.span(time)} ${where}`).join(", ")}.`
    : "";
  const hopeless = `Late even in an empty shop: ${clock.moment(job.earliest_completion)} at best. `;
  return (job.late_in_empty_shop ? hopeless : "") + waiting;
}

/** The API's errors name its options; here those are controls. */
export const inPageWords = (detail) =>
  detail
    .replace("set the option 'date_order'", "choose the order under Dates")
    .replace("set the option 'decimal' to '.' or ','", "choose the Decimal mark")
    .replace("Name it with the option 'column', as in Header=field", "Choose it under Read as")
    .replace("Name one with the option 'sheet'", "Name one under Sheet of operations");
