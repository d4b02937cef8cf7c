// One order's way through the shop, and what each step waited for.

import { Table, html } from "../ui.js";
import { crew, waitedFor, whyLate } from "../words.js";

export function OrderTrail({ plan: { schedule, clock, jobs, byJob }, selected, onPick, onClose }) {
  const job = jobs.get(selected.job);
  const verdict = job.tardiness
    ? html`<strong class="late">▲ ${clock.span(job.tardiness)} late.</strong> ${whyLate(job, clock)}`
    : "due" in job && "On time.";
  const step = (row) => html`
    <button
      class="link"
      aria-current=${row === selected ? "step" : null}
      onClick=${() => onPick(row.job, row.operation)}
    >
      ${row.operation} ${row.name}
    </button>
    ${row.status ? " (running)" : row.pinned ? " (pinned)" : row.frozen && " (frozen)"}
  `;
  return html`
    <section class="trail" aria-label="The chosen order">
      <div class="heading">
        <h3>${job.id} <span class="quiet">${job.name}</span></h3>
        <button onClick=${onClose}>Show all orders</button>
      </div>
      <p>Complete ${clock.moment(job.completion)}${"due" in job && `; due ${clock.due(job.due)}`}. ${verdict}</p>
      <${Table}
        rows=${byJob.get(job.id)}
        columns=${[
          ["Step", step],
          ["Machine", (row) => row.machine],
          schedule.resources.length > 0 && ["With", (row) => crew(row.resources) || "–"],
          ["Start", (row) => clock.moment(row.start), "unbroken"],
          ["End", (row) => clock.moment(row.end), "unbroken"],
          ["Latest start", (row) => ("latest_start" in row ? clock.moment(row.latest_start) : "–"), "unbroken"],
          ["Work", (row) => clock.work(row.duration), "number"],
          ["Queued", (row) => (row.waiting ? clock.span(row.waiting) : "–"), "number"],
          ["Waited for", waitedFor],
        ].filter(Boolean)}
      />
    </section>
  `;
}
