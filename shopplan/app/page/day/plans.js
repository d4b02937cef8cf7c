// Runs with their schedules, and which of them is the current plan.

import { get, pause } from "../api.js";
import { Clock } from "../clock.js";
import { useEffect, useLoad, useState } from "../ui.js";
import { hasEnded } from "../words.js";

const POLL_MS = 300;
const CURRENT_POLL_MS = 5000;
const adoptions = new EventTarget();

/** `instance()` fetches it when first asked. `present` is now, while that lies within the plan, and else its start. */
export function planOf(run, schedule) {
  const clock = new Clock(schedule);
  let fetched;
  return {
    run,
    schedule,
    clock,
    instance: async () => (fetched ??= await instanceOf(run)),
    get now() {
      return clock.isDated ? Math.max(0, clock.timeOf(clock.local(clock.now))) : 0;
    },
    get present() {
      return this.now < schedule.makespan ? this.now : 0;
    },
  };
}

export async function loadInstance(id) {
  const { instance } = await get(`v1/instances/${id}`);
  for (const { operations } of instance.jobs) operations.forEach((step, place) => (step.id ??= String(place + 1)));
  return instance;
}

export const instanceOf = (run) => loadInstance(run.instance_id);

export async function loadPlan(id, signal) {
  const [run, schedule] = await Promise.all([get(`v1/runs/${id}`, signal), get(`v1/runs/${id}/schedule`, signal)]);
  return planOf(run, schedule);
}

export async function whenEnded(run, signal) {
  while (!hasEnded(run)) run = await pause(POLL_MS).then(() => get(`v1/runs/${run.id}`, signal));
  return run;
}

/** The first of the runs before it for which `isWanted` holds, or else the first of all. Null if that is gone. */
export async function earlierRun(run, isWanted, signal) {
  let earlier = null;
  for (let id = run.made_from; id; id = earlier.made_from) {
    earlier = await get(`v1/runs/${id}`, signal).catch(() => null);
    if (!earlier || (await isWanted(earlier))) break;
  }
  return earlier;
}

/** The plan that a what-if was made from, through any what-ifs between. */
export const baseOf = (run, signal) => earlierRun(run, (earlier) => earlier.adopted_at, signal);

export const lookAgainAtCurrent = () => adoptions.dispatchEvent(new Event("change"));

/** Gives {value} with the current plan's run or null, and follows what others adopt. */
export function useCurrentRun() {
  const [looks, setLooks] = useState(0);
  useEffect(() => {
    const look = () => setLooks((count) => count + 1);
    // A form that is open must not be swept away.
    const timer = setInterval(
      () => document.hidden || document.querySelector("dialog[open]") || look(),
      CURRENT_POLL_MS,
    );
    adoptions.addEventListener("change", look);
    return () => (clearInterval(timer), adoptions.removeEventListener("change", look));
  }, []);
  return useLoad(async (signal) => (await get("v1/plan", signal)).run, [looks]);
}

export const lateOrders = ({ schedule }) =>
  d3.sort(
    schedule.jobs.filter((job) => job.tardiness),
    (job) => -job.tardiness,
  );
export const openOrders = ({ schedule }) => schedule.jobs.filter((job) => job.status !== "done");
/** Unweighted, since a planner counts days. */
export const totalLateness = ({ schedule }) => d3.sum(schedule.jobs, (job) => job.tardiness);
