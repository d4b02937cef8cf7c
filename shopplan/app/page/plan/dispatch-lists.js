// Each machine's work in order, for the shop floor. On paper, every machine gets a page of its own.

import { Field, Select, Table, html, useEffect, useState } from "../ui.js";

function List({ plan: { clock, jobs, byMachine }, machine, name, whole }) {
  const note = (row) =>
    [
      row.changeover > 0 && `Change over first (${clock.work(row.changeover)})`,
      row.segments.length > 1 && "Pauses while closed",
      row.status ? "Running" : row.pinned && "Pinned",
      jobs.get(row.job).tardiness > 0 && "▲ Late order",
    ].filter(Boolean);
  return html`
    <article class="dispatch-list">
      <h3>${machine} <span class="quiet">${[name, clock.zone].filter(Boolean).join(" · ")}</span></h3>
      <${Table}
        whole=${whole}
        rows=${byMachine.get(machine) ?? []}
        columns=${[
          ["Start", (row) => clock.moment(row.start), "unbroken"],
          ["End", (row) => clock.moment(row.end), "unbroken"],
          ["Order", (row) => html`${row.job} <span class="quiet">${jobs.get(row.job).name}</span>`],
          ["Step", (row) => `${row.operation} ${row.name ?? ""}`],
          ["Work", (row) => clock.work(row.duration), "number"],
          ["Notes", (row) => note(row).join(". ")],
          ["Done", () => "☐", "on-paper"],
        ]}
      />
    </article>
  `;
}

export function DispatchLists({ plan, name }) {
  const [machine, setMachine] = useState(plan.schedule.bottleneck ?? plan.schedule.machines[0].id);
  const [printing, setPrinting] = useState(null);
  const all = plan.schedule.machines.map(({ id }) => id);
  useEffect(() => {
    if (!printing) return;
    addEventListener("afterprint", () => setPrinting(null), { once: true });
    print();
  }, [printing]);
  return html`
    <div class="actions">
      <${Field} label="Machine"
        ><${Select} value=${machine} choices=${all.map((id) => [id, id])} onPick=${setMachine}
      /><//>
      <button onClick=${() => setPrinting([machine])}>Print this list</button>
      <button onClick=${() => setPrinting(all.filter((id) => plan.byMachine.has(id)))}>Print all machines</button>
    </div>
    ${(printing ?? [machine]).map((id) => html`<${List} key=${id} plan=${plan} machine=${id} name=${name} whole=${Boolean(printing)} />`)}
  `;
}
