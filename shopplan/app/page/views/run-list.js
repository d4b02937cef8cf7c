// Past runs, of which two can be picked to compare.

import { get, pause } from "../api.js";
import { Empty, Pending, Status, Table, html, useLoad, useState } from "../ui.js";
import { hasEnded, nameOf, number, stamp } from "../words.js";

const REFRESH_MS = 2000;

function useRuns(pages) {
  const [list, setList] = useState(null);
  const { error } = useLoad(
    async (signal) => {
      while (!signal.aborted) {
        let { items, next } = await get("v1/runs", signal);
        for (let page = 1; page < pages && next; page++) {
          const more = await get(`v1/runs?cursor=${next}`, signal);
          [items, next] = [items.concat(more.items), more.next];
        }
        setList({ items, next });
        if (items.every(hasEnded)) return;
        await pause(REFRESH_MS);
      }
    },
    [pages],
  );
  return { ...list, error };
}

const title = (run) =>
  html`<a href="#/runs/${run.id}">${run.label ?? nameOf(run)}</a>${" "}
    <span class="quiet">${run.label && nameOf(run)}</span>`;

function standing(run) {
  if (run.is_current) return html`<span class="badge">★ Current plan</span>`;
  if (run.adopted_at) return "Earlier plan";
  return run.status === "succeeded" ? "What-if" : html`<${Status} run=${run} />`;
}

export function RunList() {
  const [pages, setPages] = useState(1);
  const [picked, setPicked] = useState([]);
  const { items, next, error } = useRuns(pages);
  if (!items) return html`<${Pending} title="The runs cannot be shown." error=${error} />`;
  if (!items.length) {
    const advice = "Every plan that you or your ERP ask for will be kept here.";
    return html`<${Empty} title="No runs yet" advice=${advice} to="#/new" action="Make the first plan" />`;
  }
  const toggle = (id) =>
    setPicked(picked.includes(id) ? picked.filter((other) => other !== id) : [...picked.slice(-1), id]);
  const tick = (run) =>
    html`<input
      type="checkbox"
      aria-label="Compare ${nameOf(run)}, ${stamp(run.created_at)}"
      disabled=${!run.has_schedule || !hasEnded(run)}
      checked=${picked.includes(run.id)}
      onChange=${() => toggle(run.id)}
    />`;
  const olderFirst = items
    .map((run) => run.id)
    .filter((id) => picked.includes(id))
    .reverse();
  return html`
    <div class="heading title">
      <h1>Runs</h1>
      <button
        class="primary"
        disabled=${picked.length < 2}
        onClick=${() => (location.hash = `#/compare/${olderFirst.join("/")}`)}
      >
        ${picked.length < 2 ? "Tick two to compare" : "Compare"}
      </button>
    </div>
    <section class="card">
      <${Table}
        whole
        rows=${items}
        columns=${[
          ["Run", title],
          ["Plan", standing, "bare"],
          ["Late orders", (run) => number(run.late_jobs), "number"],
          ["Asked", (run) => stamp(run.created_at), "unbroken"],
          ["Compare", tick],
        ]}
      />
      ${next && html`<button class="more" onClick=${() => setPages(pages + 1)}>Show older runs</button>`}
    </section>
  `;
}
