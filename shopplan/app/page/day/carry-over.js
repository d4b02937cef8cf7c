// Keeps what the planner has told the page when a new order list arrives that does not know of it.

import { dueAndWeight, waysOf, withParts } from "./entries.js";
import { isSame } from "./merge.js";
import { unpinned, wayFieldsOf } from "./pins.js";

const isBegun = (step) => ["running", "done"].includes(step.status);
const ableMachines = (step) => waysOf(unpinned(step)).map((way) => way.machine);
const isByPlace = (steps) => steps.every((step, place) => step.id === String(place + 1));

/** Steps without ids of their own are counted from the end, since an ERP leaves out those that are done. */
function earlierStep(steps, place, oldSteps) {
  const step = steps[place];
  const isShifted = isByPlace(steps) && isByPlace(oldSteps);
  const old = isShifted ? oldSteps[place + oldSteps.length - steps.length] : oldSteps.find(({ id }) => id === step.id);
  return old && old.name === step.name && !d3.disjoint(ableMachines(old), ableMachines(step)) && old;
}

function keepChoice(step, old) {
  if (hasSameWays(step, old) && old.metadata?.before_pin)
    Object.assign(step, wayFieldsOf(old), { metadata: { ...step.metadata, before_pin: old.metadata.before_pin } });
}

const hasSameWays = (step, old) => isSame(wayFieldsOf(unpinned(old)), wayFieldsOf(step));

/** Pairs of an uploaded order and the earlier one. */
function sameOrders(instance, earlier) {
  const before = d3.index(earlier.jobs, (job) => job.id);
  return instance.jobs.filter(({ id }) => before.has(id)).map((job) => [job, before.get(job.id)]);
}

/** Likewise of steps, but for those on which the upload has progress or a pin of its own. */
const sameSteps = (instance, earlier) =>
  sameOrders(instance, earlier)
    .flatMap(([{ operations }, old]) =>
      operations.map((step, place) => [step, earlierStep(operations, place, old.operations)]),
    )
    .filter(([step, old]) => old && !isBegun(step) && step.pinned_start === undefined);

/** Each changes the instance, and gives how many things it kept. */
const KEEPERS = {
  "ticked step"(instance, earlier) {
    const pairs = sameSteps(instance, earlier).filter(([, old]) => isBegun(old));
    for (const [step, old] of pairs) {
      Object.assign(step, { status: old.status, remaining: old.remaining, finished_at: old.finished_at });
      keepChoice(step, old);
    }
    if (pairs.length) keepFamilies(instance, earlier);
    return pairs.length;
  },
  pin(instance, earlier) {
    const pairs = sameSteps(instance, earlier).filter(([step, old]) => old.pinned_start && hasSameWays(step, old));
    for (const [step, old] of pairs) keepChoice(Object.assign(step, { pinned_start: old.pinned_start }), old);
    return pairs.length;
  },
  "rushed order"(instance, earlier) {
    // A due date that has changed since is newer than the rush.
    const stands = (job, { metadata }) =>
      metadata?.rush && !job.metadata?.rush && metadata.rush.due === (job.due ?? null);
    const pairs = sameOrders(instance, earlier).filter(([job, old]) => stands(job, old));
    for (const [job, old] of pairs)
      Object.assign(job, dueAndWeight(old), { metadata: { ...job.metadata, rush: dueAndWeight(job) } });
    return pairs.length;
  },
  quote(instance, earlier) {
    const listed = new Set(instance.jobs.map(({ id }) => id));
    const isOpen = (job) => !listed.has(job.id) && job.operations.some((step) => step.status !== "done");
    const quotes = earlier.jobs.filter((job) => job.metadata?.quote && isOpen(job));
    instance.jobs.push(...structuredClone(withParts(earlier, quotes).filter(({ id }) => !listed.has(id))));
    return quotes.length;
  },
};

/** Gives a copy of `uploaded`, and pairs of a kind of thing and how many were kept. `dropped` kinds are not. */
export function carriedOver(uploaded, earlier, dropped = []) {
  const instance = structuredClone(uploaded);
  const isComparable = (uploaded.time_unit ?? "minute") === (earlier.time_unit ?? "minute");
  const kinds = Object.entries(KEEPERS).filter(([kind]) => isComparable && !dropped.includes(kind));
  const counts = kinds.map(([kind, keep]) => [kind, keep(instance, earlier)]);
  return { instance, counts: counts.filter(([, kept]) => kept) };
}

export function keepFamilies(instance, earlier) {
  const families = new Map(earlier.machines?.map(({ id, initial_family: family }) => [id, family]));
  for (const machine of instance.machines ?? [])
    machine.initial_family = families.get(machine.id) ?? machine.initial_family;
}
