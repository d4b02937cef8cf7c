// The work of each machine, person and tool in order, for the shop floor. On paper, each gets a page of its own.

import { Field, Select, Table, html, useEffect, useState } from "../ui.js";
import { TASKS, crew, percent } from "../words.js";

/** `rows` are operations or duties. `more` are the columns that tell the two apart. */
function List({ plan: { clock, jobs }, owner, rows, more, name, whole }) {
  const note = (row) =>
    [
      row.changeover > 0 && `Change over${row.segments.length ? " first" : ""} (${clock.work(row.changeover)})`,
      row.segments.length > 1 && (row.resources?.length ? "Pauses" : "Pauses while closed"),
      row.status ? "Running" : row.pinned && "Pinned",
      jobs.get(row.job).tardiness > 0 && "▲ Late order",
    ].filter(Boolean);
  return html`
    <article class="dispatch-list">
      <h3>${owner} <span class="quiet">${[name, clock.zone].filter(Boolean).join(" · ")}</span></h3>
      <${Table}
        whole=${whole}
        rows=${rows}
        columns=${[
          ["Start", (row) => clock.moment(row.from ?? row.start), "unbroken"],
          ["End", (row) => clock.moment(row.end), "unbroken"],
          ["Order", (row) => html`${row.job} <span class="quiet">${jobs.get(row.job).name}</span>`],
          ["Step", (row) => `${row.operation} ${row.name ?? ""}`],
          ...more,
          ["Work", (row) => clock.work(row.duration), "number"],
          ["Notes", (row) => note(row).join(". ")],
          ["Done", () => "☐", "on-paper"],
        ]}
      />
    </article>
  `;
}

function Lists({ plan, owners, rowsOf, label, printAll, ...rest }) {
  const [owner, setOwner] = useState((owners.find((one) => plan.bottlenecks.includes(one)) ?? owners[0]).id);
  const [printing, setPrinting] = useState(null);
  const all = owners.map(({ id }) => id);
  useEffect(() => {
    if (!printing) return;
    addEventListener("afterprint", () => setPrinting(null), { once: true });
    print();
  }, [printing]);
  const list = (id) =>
    html`<${List}
      key=${id}
      plan=${plan}
      owner=${id}
      rows=${rowsOf.get(id) ?? []}
      whole=${Boolean(printing)}
      ...${rest}
    />`;
  return html`
    <div class="actions">
      <${Field} label=${label}><${Select} value=${owner} choices=${all.map((id) => [id, id])} onPick=${setOwner} /><//>
      <button onClick=${() => setPrinting([owner])}>Print this list</button>
      <button onClick=${() => setPrinting(all.filter((id) => rowsOf.has(id)))}>${printAll}</button>
    </div>
    ${(printing ?? [owner]).map(list)}
  `;
}

export const DispatchLists = ({ plan, name }) =>
  html`<${Lists}
    plan=${plan}
    name=${name}
    owners=${plan.schedule.machines}
    rowsOf=${plan.byMachine}
    label="Machine"
    printAll="Print all machines"
    more=${plan.schedule.resources.length ? [["With", (row) => crew(row.resources), "crew"]] : []}
  />`;

export const WorkLists = ({ plan, name }) =>
  html`<${Lists}
    plan=${plan}
    name=${name}
    owners=${plan.schedule.resources}
    rowsOf=${plan.byResource}
    label="Person or tool"
    printAll="Print all work lists"
    more=${[
      ["Machine", (duty) => duty.machine, "unbroken"],
      ["Task", ({ use }) => TASKS[use.during] + (use.share < 1 ? `, ${percent(use.share)}` : ""), "unbroken"],
      ["With", ({ resources, use }) => crew(resources.filter(({ id }) => id !== use.id)), "crew"],
    ]}
  />`;
