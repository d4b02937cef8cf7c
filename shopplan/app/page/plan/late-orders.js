// The late orders, the latest first, and why each is late.

import { lateOrders } from "../day/plans.js";
import { Table, html } from "../ui.js";
import { whyLate } from "./reasons.js";

export function LateOrders({ plan, onPick, onRush }) {
  const { schedule, clock } = plan;
  const late = lateOrders(plan);
  const hasDues = schedule.jobs.some((job) => "due" in job);
  if (!late.length)
    return html`<p class="quiet">${hasDues ? "Every order is on time." : "No order has a due date."}</p>`;
  const link = (job) =>
    html`<button class="link" onClick=${() => onPick(job.id)}>${job.id}</button>${" "}<span class="quiet"
        >${[job.name, job.metadata?.rush && "rushed"].filter(Boolean).join(", ")}</span
      >`;
  const rush = (job) =>
    html`<button class="link" aria-label="Rush ${job.id}" onClick=${() => onRush(job.id)}>Rush</button>`;
  return html`<${Table}
    rows=${late}
    columns=${[
      ["Order", link],
      ["Due", (job) => clock.due(job.due), "unbroken"],
      ["Complete", (job) => clock.moment(job.completion), "unbroken"],
      ["Late by", (job) => clock.span(job.tardiness), "number"],
      ["Why", (job) => whyLate(job, clock), "bare whole"],
      onRush && ["Change", rush, "bare"],
    ].filter(Boolean)}
  />`;
}
