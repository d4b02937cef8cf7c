// A shop, entered once.

import { download, get, post, remove } from "../api.js";
import { machinesOf } from "../day/entries.js";
import { merged } from "../day/merge.js";
import { loadInstance, loadPlan, useCurrentRun } from "../day/plans.js";
import { openWhatIf } from "../day/what-if.js";
import { Failure, Pending, Zones, html, leaving, useAction, useLeavingGuard, useLoad, useState } from "../ui.js";
import { count } from "../words.js";
import { Calendars, Holidays, dayShift } from "./hours.js";
import { Machines, People, Periods, isBetweenAny } from "./owners.js";
import { changeToShop } from "./replanning.js";
import { Text } from "./rows.js";
import { changeShop } from "./saving.js";

const withLists = (shop) => ({ calendars: [], machines: [], resources: [], ...shop });

/** A space after a name is not seen, and would keep orders from finding it. */
function tidied(draft) {
  const shop = JSON.parse(JSON.stringify(draft));
  for (const entry of [...shop.machines, ...shop.resources])
    Object.assign(entry, { id: entry.id.trim(), group: entry.group?.trim() });
  return shop;
}

async function load({ id, instanceId }, signal) {
  if (id) {
    const { shop, name } = await get(`v1/shops/${id}`, signal);
    return withLists({ ...shop, name });
  }
  const timezone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (!instanceId)
    return withLists({
      timezone,
      calendars: [{ id: "day", shifts: [dayShift()] }],
      machines: [{ id: "", calendar: "day" }],
    });
  const instance = await loadInstance(instanceId);
  return withLists({ timezone, ...instance, machines: machinesOf(instance), jobs: [] });
}

const Part = ({ title, children }) =>
  html`<section class="card" aria-label=${title}>
    <h2>${title}</h2>
    ${children}
  </section>`;

function NextSteps({ id }) {
  const { value: current } = useCurrentRun();
  const [replan, { busy, error }] = useAction(async () => {
    const plan = await loadPlan(current.id);
    await openWhatIf(plan, await changeToShop(plan, id));
  });
  const isItsPlan = current && [id, null].includes(current.shop_id);
  return html`
    ${isItsPlan && html`<button type="button" disabled=${busy} onClick=${replan}>Replan with it</button>`}
    <a class="button primary" href=${current?.shop_id === id ? `#/runs/${current.id}/replan` : `#/new/${id}`}
      >Upload orders</a
    >
    <${Failure} title="The current plan's orders do not fit this shop." error=${error} />
  `;
}

function Form({ id, loaded }) {
  const [saved, setSaved] = useState(loaded);
  const [{ shop, isChanged }, setDraft] = useState(() => ({ shop: structuredClone(loaded), isChanged: !id }));
  const change = (alter) => (alter(), setDraft({ shop, isChanged: true }));
  const hasLosses = isChanged && JSON.stringify(shop) !== JSON.stringify(saved);
  useLeavingGuard(hasLosses);
  const [save, saving] = useAction(async (event) => {
    event.preventDefault();
    const holiday = event.target.elements.holiday?.value; // typed, but not added
    for (const one of holiday ? shop.calendars : [])
      one.holidays = d3.sort(new Set([...(one.holidays ?? []), holiday]));
    if (!shop.machines.length) throw new Error("A shop needs a machine.");
    if (!id) {
      const added = await post("v1/shops", tidied(shop));
      leaving.loses = false;
      return location.replace(`#/shops/${added.id}`);
    }
    await changeShop(id, (latest) => merged(saved, tidied(shop), withLists(latest)));
    const stored = await load({ id });
    setSaved(stored);
    setDraft({ shop: structuredClone(stored), isChanged: false });
  });
  const [act, acting] = useAction((action) => action());
  async function discard() {
    if (!confirm(`Delete the shop ${saved.name}? Its plans stay.`)) return;
    await remove(`v1/shops/${id}`);
    leaving.loses = false;
    location.hash = "#/shops";
  }
  const parts = { shop, change };
  const kept = [
    shop.routings?.length && `the routings of ${count(shop.routings.length, "item")}`,
    shop.machines.some((machine) => machine.changeovers?.some((row) => !isBetweenAny(row))) &&
      "changeovers between named families",
    shop.mappings?.length && "how your files are read",
  ].filter(Boolean);
  return html`
    <div class="heading title">
      <h1>${id ? saved.name : "A new shop"}</h1>
      ${id && html`<button onClick=${() => act(() => download(`v1/shops/${id}?format=xlsx`))}>Download as a workbook</button>`}
      ${id && html`<button onClick=${() => act(discard)}>Delete</button>`}
    </div>
    <${Failure} title="That did not work." error=${acting.error} />
    <form class="shop" onSubmit=${save}>
      <section class="card">
        <div class="fields">
          <${Text}
            label="Name of the shop"
            required
            value=${shop.name}
            onValue=${(name) => change(() => (shop.name = name))}
          />
          <${Text}
            label="Time zone"
            list="zones"
            placeholder="UTC"
            value=${shop.timezone}
            onValue=${(zone) => change(() => (shop.timezone = zone || undefined))}
          />
        </div>
        <${Zones} />
        ${kept.length > 0 && html`<p class="quiet">It also keeps ${new Intl.ListFormat("en-GB").format(kept)}.</p>`}
      </section>
      <${Part} title="Shifts"><${Calendars} ...${parts} /><//>
      <${Part} title="Holidays"><${Holidays} ...${parts} /><//>
      <${Part} title="People and skills"><${People} ...${parts} /><//>
      <${Part} title="Machines"><${Machines} ...${parts} /><//>
      <${Part} title="Absences and breakdowns"><${Periods} ...${parts} field="downtime" noun="Absence" /><//>
      <${Part} title="Extra shifts"><${Periods} ...${parts} field="overtime" noun="Extra shift" /><//>
      <section class="card solve">
        <div class="heading">
          <p role="status">${isChanged ? "Not saved yet." : "Saved. An order list is now all that it needs."}</p>
          ${isChanged ? html`<button class="primary" disabled=${saving.busy}>Save the shop</button>` : html`<${NextSteps} id=${id} />`}
        </div>
        <${Failure} title="The shop was not saved." error=${saving.error} />
      </section>
    </form>
  `;
}

export function ShopEditor(source) {
  const { value, error } = useLoad((signal) => load(source, signal), []);
  if (!value) return html`<${Pending} title="This shop cannot be shown." error=${error} />`;
  return html`<${Form} id=${source.id} loaded=${value} />`;
}
