// From a file, or the example, to a queued run.

import { download, get, upload } from "../api.js";
import { instanceOf, loadInstance } from "../day/plans.js";
import { keepRoutings, listShops } from "../shop/saving.js";
import {
  Failure,
  Field,
  Loading,
  Pending,
  Select,
  Warnings,
  html,
  useAction,
  useKept,
  useLoad,
  useRef,
  useState,
} from "../ui.js";
import { count, stamp, stemOf } from "../words.js";
import { Corrections } from "./corrections.js";
import { Guesses } from "./guesses.js";
import { SolveForm } from "./solve-form.js";

function DropZone({ onFiles, onExample }) {
  const input = useRef();
  const [isOver, setOver] = useState(false);
  const [getTemplate, template] = useAction(() => download("v1/template", "shopplan-template.xlsx"));
  function drag(event) {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop" && event.dataTransfer.files.length) onFiles(...event.dataTransfer.files);
  }
  function choose({ target }) {
    onFiles(...target.files);
    target.value = ""; // so that the same file can be chosen again once it is mended
  }
  return html`
    <section class="drop ${isOver ? "over" : ""}" onDragOver=${drag} onDragLeave=${drag} onDrop=${drag}>
      <h2>Drop your orders here</h2>
      <p class="quiet">
        Excel, CSV or JSON, as your ERP or your spreadsheet has them. If the routings are a file of their own, drop
        both.
      </p>
      <input ref=${input} type="file" multiple hidden onChange=${choose} />
      <div class="actions">
        <button class="primary" onClick=${() => input.current.click()}>Choose a file</button>
        ${onExample && html`<button onClick=${onExample}>Use the example shop</button>`}
      </div>
      <button class="link" onClick=${getTemplate}>Download the Excel template</button>
      <${Failure} title="The template could not be fetched." error=${template.error} />
    </section>
  `;
}

const Contents = ({ instance }) => html`
  <p class="contents">
    ${count(instance.job_count, "order")} · ${count(instance.operation_count, "operation")} ·${" "}
    ${count(instance.machine_count, "machine")}
  </p>
  <${Warnings} warnings=${instance.warnings} />
`;

function Keeping({ instance }) {
  const [isKept, setKept] = useState(false);
  const [keep, { busy, error }] = useAction(async () => {
    const { routings } = await loadInstance(instance.id);
    if (!routings) throw new Error("These steps belong to orders, and only those of items can be kept.");
    await keepRoutings(instance.shop_id, routings);
    setKept(true);
  });
  const [save, saving] = useAction(() => download(`v1/instances/${instance.id}?format=xlsx`));
  const hasRoutings = instance.reading.sheets.length > 1;
  return html`
    <div class="actions">
      ${!instance.shop_id && html`<a href="#/shops/new/${instance.id}">Save its machines${hasRoutings && " and routings"} as a shop</a>`}
      ${instance.shop_id && hasRoutings && !isKept && html`<button disabled=${busy} onClick=${keep}>Keep these routings with ${instance.shop_name}</button>`}
      ${isKept && html`<span role="status">The routings are kept. From now on the order list is enough.</span>`}
      <button class="link" onClick=${save}>Download as a workbook</button>
    </div>
    <${Failure} title="That did not work." error=${error ?? saving.error} />
  `;
}

async function loadStart(previousId, signal) {
  const run = previousId && (await get(`v1/runs/${previousId}`, signal));
  const [shops, instance] = await Promise.all([listShops(signal), run && instanceOf(run)]);
  const choices = shops.map(({ id, name }) => [id, name]);
  const describesShop = ["machines", "resources", "routings", "mappings"].some((field) => instance?.[field]);
  if (describesShop && !run.shop_id) choices.push([run.instance_id, "As in the plan before"]);
  return { previous: run && { run, instance }, choices };
}

export function NewPlan({ previousId, ...rest }) {
  const { value, error } = useLoad((signal) => loadStart(previousId, signal), []);
  if (!value) return html`<${Pending} title="There is nothing to plan from." error=${error} />`;
  return html`<${Upload} ...${value} ...${rest} />`;
}

function Upload({ previous, choices, shopId, onFile }) {
  const [lastShop, keepShop] = useKept("shop", null);
  const likely = [shopId, previous?.run.shop_id, previous?.run.instance_id, lastShop, choices[0]?.[0]];
  const [shop, setShop] = useState(likely.find((id) => id === "" || choices.some(([one]) => one === id)) ?? "");
  const [source, setSource] = useState(null);
  const isChosen = useRef(Boolean(shopId));
  const [areTooMany, setTooMany] = useState(false);
  const read = useLoad(async () => {
    if (!source) return null;
    const { column, status, assume, routings, ...options } = source.options;
    // JSON and workbooks can name their own zone, and a shop does.
    if (!options.shop && !/\.json$/i.test(source.file.name))
      options.timezone ||=
        previous?.instance.timezone ??
        (!/\.(xlsx?|ods)$/i.test(source.file.name) && Intl.DateTimeFormat().resolvedOptions().timeZone);
    const pairs = (option, meanings) => Object.entries(meanings).map((entry) => [option, entry.join("=")]);
    const lists = [...pairs("column", column), ...pairs("status", status), ...assume.map((one) => ["assume", one])];
    return upload(source.file, [...Object.entries(options), ...lists], routings).then(
      (instance) => ({ source, instance, reading: instance.reading }),
      (error) => ({ source, error, reading: error.problem?.reading }),
    );
  }, [source]).value;

  function open(file, routings, ...further) {
    setTooMany(further.length > 0);
    if (further.length) return;
    const options = { column: {}, status: {}, assume: [], routings, replanning: Boolean(previous) };
    const isWhole = /\.json$/i.test(file.name);
    options.shop = isWhole && !isChosen.current ? "" : shop;
    if (!isWhole) options.name = stemOf(file);
    setSource({ file, options });
    onFile?.();
  }
  function pickShop(id) {
    isChosen.current = true;
    setShop(id);
    keepShop(id);
    if (source) change({ shop: id });
  }
  const change = (options) => setSource({ ...source, options: { ...source.options, ...options } });
  const openExample = async () =>
    open(new File([JSON.stringify(await get("v1/template?format=json"))], "example.json"));

  const earlier = previous?.run;
  const isCurrent = read?.source === source;
  return html`
    <div class="narrow">
      <h1>${earlier ? "Replan with today's orders" : "Plan your shop"}</h1>
      <p class="lead">
        ${
          earlier
            ? html`The new plan starts from <a href="#/runs/${earlier.id}">the run of ${stamp(earlier.created_at)}</a>,
                and says what moved.`
            : "Give it orders and routings. Get back who does what and when, and which orders will be late."
        }
      </p>
      <div class="actions ends shop-choice">
        ${choices.length > 0 && html`<${Field} label="Shop"><${Select} value=${source?.options.shop ?? shop} choices=${[...choices, ["", "As the file describes it"]]} onPick=${pickShop} /><//>`}
        ${!choices.length && !source && html`<p>For shifts, holidays and people, <a href="#/shops/new">enter your shop</a> first.</p>`}
      </div>
      ${!source && html`<${DropZone} onFiles=${open} onExample=${!earlier && openExample} />`}
      ${areTooMany && html`<p role="alert">Choose one file, or two: the orders and their routings.</p>`}
      ${
        source &&
        html`<section class="card">
          <div class="heading">
            <h2>${read?.instance?.name ?? source.file.name}</h2>
            <button onClick=${() => setSource(null)}>Choose another file</button>
          </div>
          ${!read ? html`<${Loading}>Reading the file…<//>` : read.instance && html`<${Contents} instance=${read.instance} /><${Keeping} key=${read.instance.id} instance=${read.instance} />`}
          <${Failure}
            title="This file cannot be planned yet. Mend it, or correct how it is read below."
            error=${read?.error}
          />
          ${
            read?.error &&
            isCurrent &&
            html`<${Guesses} reading=${read.reading} options=${source.options} onChange=${change} />`
          }
          ${
            read &&
            html`<${Corrections}
              reading=${read.reading}
              hasFailed=${Boolean(read.error)}
              options=${source.options}
              onChange=${change}
            />`
          }
        </section>`
      }
      ${source && read?.instance && html`<${SolveForm} instance=${read.instance} previous=${previous} disabled=${!isCurrent} />`}
    </div>
  `;
}

export function SolveAgain({ id }) {
  const { value: instance, error } = useLoad((signal) => get(`v1/instances/${id}`, signal), []);
  const [save, saving] = useAction(() => download(`v1/instances/${id}?format=xlsx`));
  if (!instance) return html`<${Pending} title="These orders are gone." error=${error} />`;
  return html`
    <div class="narrow">
      <h1>Solve again</h1>
      <p class="lead">The same orders with other settings. Afterwards, tick both under Runs to compare them.</p>
      <section class="card">
        <h2>${instance.name ?? "Unnamed orders"}</h2>
        <${Contents} instance=${instance} />
        <button onClick=${save}>Download as a workbook</button>
        <${Failure} title="The download failed." error=${saving.error} />
      </section>
      <${SolveForm} instance=${instance} />
    </div>
  `;
}
