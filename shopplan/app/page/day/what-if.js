// Trying a change on a plan, and adopting what comes of it.

import { post, put, upload } from "../api.js";
import { stepsBefore } from "../plan/routing.js";
import { followAdoption } from "../shop/following.js";
import { listing } from "../words.js";
import { stepEdits, stepsOf } from "./entries.js";
import { merged } from "./merge.js";
import { withoutRefusedPins } from "./pins.js";
import { earlierRun, instanceOf, lookAgainAtCurrent, openOrders, whenEnded } from "./plans.js";

const MOST_TRIES = 10;
const LONGEST_LABEL = 300;

const secondsFor = ({ schedule: { operations } }) => (operations.length < 200 ? 2 : operations.length < 2000 ? 5 : 15);

/** A quoted date becomes the due date, or the next replan would push that order to the back. */
function quotedDates(plan) {
  const { schedule, clock } = plan;
  const quotes = schedule.objective === "promise" ? openOrders(plan).filter((job) => job.metadata?.quote) : [];
  return quotes
    .filter((job) => !("due" in job))
    .map(({ id, completion }) => ({ id, due: clock.isDated ? clock.lastDay(completion) : completion }));
}

/** A freeze holds what has begun, but would let other work use the idle time before now. */
function notBeforeNow({ schedule, clock, present }, instance) {
  const stepOf = stepsOf(instance);
  const comesNext = (row, before) => row.start >= present && before.every((earlier) => earlier.start < present);
  return [...d3.group(present ? schedule.operations : [], (row) => row.job).values()]
    .flatMap((steps) => [...stepsBefore(steps)].filter(([row, before]) => comesNext(row, before)))
    .map(([row]) => [row, stepOf(row)])
    .filter(([, step]) => step && !step.status && clock.timeOf(step.release ?? 0) < present)
    .map(([row, step]) => ({ row, step, change: { release: clock.written(present) } }));
}

/** An instance that is read with a shop belongs to it. */
async function stored(instance, shop) {
  const file = new File([JSON.stringify(instance)], "orders.json");
  return (await upload(file, Object.entries({ shop, replanning: true }))).id;
}

async function objectiveOf(run) {
  const isOwn = ({ objective }) => objective !== "promise";
  const own = isOwn(run) ? run : await earlierRun(run, isOwn);
  return own && isOwn(own) ? own.objective : null;
}

/**
 * `change` has a `label`, and an `edit`, a whole `instance` or an `instanceId`. Its `options` are the run's. An instance
 * that `isUpload` is read with `shop`.
 */
async function submit(plan, { label, freed, edit, instance, instanceId, isUpload, shop, options }) {
  const { run, present } = plan;
  const [start, earlier] = [(edit ?? instance)?.start, await plan.instance()];
  const startsAnew = start && start !== earlier.start;
  const held = startsAnew || instanceId ? [] : notBeforeNow(plan, instance ?? earlier);
  if (instance) for (const { step, change } of held) Object.assign(step, change);
  const jobs = edit && [
    ...quotedDates(plan),
    ...stepEdits(held.map(({ row, change }) => [row, change])),
    ...(edit.jobs ?? []),
  ];
  const words = [label, freed && `unpinned ${listing(freed)}`].filter(Boolean).join("; ");
  return post("v1/runs", {
    label: [...words].slice(0, LONGEST_LABEL).join("") || null,
    previous_run: run.id,
    edit: edit && { ...edit, jobs },
    ...(isUpload ? { instance_id: await stored(instance, shop) } : { instance, instance_id: instanceId }),
    objective: await objectiveOf(run),
    timing: run.timing,
    buffer: run.buffer,
    time_limit: secondsFor(plan),
    freeze: startsAnew ? null : present || null, // what has been is not planned anew
    ...options,
  });
}

/** Gives the new run. Pins that the change makes impossible are taken out, and its label says so. */
export async function startWhatIf(plan, change) {
  for (let tries = 1; ; tries++) {
    try {
      return await submit(plan, change);
    } catch (error) {
      const mayUnpin = error.status === 422 && !change.keepsPins && !change.instanceId && tries < MOST_TRIES;
      change = mayUnpin && withoutRefusedPins(change, await plan.instance(), error);
      if (!change) throw error;
    }
  }
}

export async function openWhatIf(plan, change) {
  location.hash = `#/runs/${(await startWhatIf(plan, change)).id}`;
}

/** The what-if's changes of `base`, made on the plan that has replaced that. */
export async function changeOnCurrent(plan, base, current) {
  const [mine, theirs] = await Promise.all([plan.instance(), current.instance()]);
  const instance = merged(await instanceOf(base), mine, theirs);
  instance.start = (current.clock.origin > plan.clock.origin ? theirs : mine).start;
  return { label: plan.run.label, instance, options: { objective: plan.run.objective } };
}

async function withQuotedDates(plan) {
  if (!quotedDates(plan).length) return plan.run;
  const options = { objective: "promise", target: 0 }; // which the plan itself meets, as no order is new
  return whenEnded(await startWhatIf(plan, { label: plan.run.label, edit: {}, options }));
}

/** In place of `current`, the run that the planner saw as the current plan, or null. */
export async function adopt(plan, current) {
  try {
    const run = await withQuotedDates(plan);
    await put("v1/plan", { run_id: run.id, replaces: current?.id ?? null });
    await followAdoption(run, current);
  } finally {
    lookAgainAtCurrent();
  }
}
