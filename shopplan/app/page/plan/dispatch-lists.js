// The work of each machine, person and tool in order, for the shop floor. On paper, each gets a page of its own.

import { Field, Select, Table, html, useEffect, useState } from "../ui.js";
import { TASKS, crew, fullness, percent, spaceOf } from "../words.js";
import { membersOf } from "./batches.js";
import { lotsOf } from "./routing.js";

/** `rows` are operations and loads, or duties in them. `more` are the columns that tell the two apart. */
function List({ plan: { clock, jobs }, owner, rows, more, name, whole }) {
  const isLate = (row) => jobs.get(row.job).tardiness > 0;
  const note = (row) =>
    [
      row.members && `Load ${row.load}, ${fullness(row)}`,
      lotsOf(row.row ?? row) > 1 && `Pass on in ${row.transfer_lots} lots`,
      row.changeover > 0 && `Change over${row.segments.length ? " first" : ""} (${clock.work(row.changeover)})`,
      row.segments.length > 1 && (row.resources?.length ? "Pauses" : "Pauses while closed"),
      row.status ? "Running" : row.pinned && "Pinned",
      membersOf(row).some(isLate) && "▲ Late order",
    ].filter(Boolean);
  const stepOf = ({ operation, name }) => [operation, name].filter(Boolean).join(" ");
  // Steps that differ stand beside their orders, since two columns would wrap at different places.
  const isMixed = (entry) => new Set(membersOf(entry).map(stepOf)).size > 1;
  const orders = (entry) => {
    const [members, namesSteps] = [membersOf(entry), isMixed(entry)];
    return members.map((row) => {
      const remarks = [jobs.get(row.job).name, namesSteps && `step ${stepOf(row)}`, row.load && spaceOf(row)];
      const mark = members.length > 1 && isLate(row) && " ▲";
      return html`<div class=${row.load && "member"}>
        ${row.job}${mark} <span class="quiet">${remarks.filter(Boolean).join(" · ")}</span>
      </div>`;
    });
  };
  return html`
    <article class="dispatch-list">
      <h3>${owner} <span class="quiet">${[name, clock.zone].filter(Boolean).join(" · ")}</span></h3>
      <${Table}
        whole=${whole}
        rows=${rows}
        columns=${[
          ["Start", (row) => clock.moment(row.from ?? row.start), "unbroken"],
          ["End", (row) => clock.moment(row.end), "unbroken"],
          ["Order", orders],
          ["Step", (row) => (isMixed(row) ? null : stepOf(row))],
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
