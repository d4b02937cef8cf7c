// What a step waited for, and why an order is late.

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

/** Then its nights and weekends are no waiting. */
export const endsAsEarlyAsItCan = (job) => job.completion <= job.earliest_completion;

export function whyLate(job, clock) {
  if (endsAsEarlyAsItCan(job)) return "It ends as early as it can, even in an empty shop.";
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
