// Small pieces that every view uses.

import { html, useEffect, useRef, useState } from "./vendor/htm-preact.js";
import { inPageWords } from "./messages.js";
import { count } from "./words.js";

export * from "./vendor/htm-preact.js";

const ROWS_A_PAGE = 50;
const STATUSES = {
  queued: "◷ Queued",
  running: "▶ Solving",
  succeeded: "✓ Solved",
  failed: "✕ Failed",
  cancelled: "■ Stopped",
};

/** A view says here whether leaving it would lose what was typed. */
export const leaving = { loses: false };
export const useLeavingGuard = (hasLosses) =>
  useEffect(() => ((leaving.loses = hasLosses), () => (leaving.loses = false)), [hasLosses]);

/** Runs `task(signal)` whenever `inputs` change. Gives {value} or {error}, and {} until then. */
export function useLoad(task, inputs) {
  const [state, setState] = useState({});
  useEffect(() => {
    const control = new AbortController();
    const settle = (outcome) => control.signal.aborted || setState(outcome);
    task(control.signal).then(
      (value) => settle({ value }),
      (error) => settle({ error }),
    );
    return () => control.abort();
  }, inputs);
  return state;
}

/** For buttons: gives [start, {busy, error}]. */
export function useAction(action) {
  const [state, setState] = useState({});
  async function start(...inputs) {
    setState({ busy: true });
    try {
      await action(...inputs);
      setState({});
    } catch (error) {
      setState({ error });
    }
  }
  return [start, state];
}

/** A choice that this browser keeps. */
export function useKept(name, fallback) {
  const [value, setValue] = useState(() => JSON.parse(localStorage.getItem(`shopplan-${name}`)) ?? fallback);
  return [value, (chosen) => (localStorage.setItem(`shopplan-${name}`, JSON.stringify(chosen)), setValue(chosen))];
}

export function useWidth(ref) {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return width;
}

export const Status = ({ run }) => html`<span class="status ${run.status}">${STATUSES[run.status]}</span>`;

export const Loading = ({ children }) => html`<p class="loading" role="status">${children ?? "Loading…"}</p>`;

export const Notice = ({ kind, title, children }) => html`
  <div class="notice ${kind}" role=${kind === "error" ? "alert" : "status"}>
    <strong>${title}</strong>
    ${children}
  </div>
`;

export function Failure({ title, error }) {
  if (!error) return null;
  const details = error.problem?.errors?.map((entry) => inPageWords(entry.detail)) ?? [error.message];
  return html`
    <${Notice} kind="error" title=${title}>
      <ul>
        ${details.map((detail) => html`<li>${detail}</li>`)}
      </ul>
    <//>
  `;
}

/** In place of a view that is not loaded. `title` is for when it cannot be. */
export const Pending = ({ title, error }) =>
  error ? html`<${Failure} title=${title} error=${error} />` : html`<${Loading} />`;

export const Empty = ({ title, advice, to, action }) => html`
  <div class="narrow">
    <section class="drop">
      <h1>${title}</h1>
      <p class="quiet">${advice}</p>
      <a class="button primary" href=${to}>${action}</a>
    </section>
  </div>
`;

export function Warnings({ warnings }) {
  if (!warnings?.length) return null;
  return html`
    <${Notice} kind="warning" title=${count(warnings.length, "warning")}>
      <ul>
        ${warnings.map((warning) => html`<li>${warning}</li>`)}
      </ul>
    <//>
  `;
}

export const Field = ({ label, children }) => html`<label class="field"><span>${label}</span>${children}</label>`;

/** `choices` is a list of [value, words]. */
export const Select = ({ value, choices, onPick, ...rest }) => html`
  <select ...${rest} onChange=${(event) => onPick(event.target.value)}>
    ${choices.map(([choice, words]) => html`<option value=${choice} selected=${choice === value}>${words}</option>`)}
  </select>
`;

/** A text, number or date that `onValue` follows. */
export const Input = ({ onValue, ...rest }) =>
  html`<input ...${rest} onInput=${({ target }) => onValue(target.value)} />`;

export const Check = ({ checked, onTick, children, ...rest }) => html`
  <label class="check">
    <input type="checkbox" ...${rest} checked=${checked} onChange=${({ target }) => onTick(target.checked)} />
    <span>${children}</span>
  </label>
`;

/** Its value is what `Clock.local` gives. */
export const MomentField = ({ label, clock, ...rest }) =>
  html`<${Field} label=${clock.isDated ? label : `${label} (${clock.unit}s from the start)`}>
    <${Input}
      required
      ...${clock.isDated ? { type: "datetime-local", max: "9999-12-31T23:59" } : { type: "number", min: 0, step: "any" }}
      ...${rest}
    />
  <//>`;

export function Dialog({ title, onClose, children }) {
  const dialog = useRef();
  useEffect(() => dialog.current.showModal(), []);
  return html`
    <dialog ref=${dialog} class="wide" aria-labelledby="dialog-title" onclose=${onClose}>
      <div class="heading">
        <h2 id="dialog-title">${title}</h2>
        <button onClick=${() => dialog.current.close()}>Close</button>
      </div>
      ${children}
    </dialog>
  `;
}

export const Zones = () =>
  html`<datalist id="zones">
    ${Intl.supportedValuesOf("timeZone").map((zone) => html`<option value=${zone} />`)}
  </datalist>`;

export const Switch = ({ label, value, choices, onPick }) => html`
  <div class="switch" role="group" aria-label=${label}>
    ${choices.map(
      ([choice, words]) =>
        html`<button aria-pressed=${choice === value} onClick=${() => onPick(choice)}>${words}</button>`,
    )}
  </div>
`;

/** Each column is [heading, row => cell, class]. Long tables come a page at a time, unless `whole`. */
export function Table({ columns, rows, whole, firstRows = ROWS_A_PAGE, kind = "stacked" }) {
  const [shown, setShown] = useState(firstRows);
  const labelOf = (heading) => (typeof heading === "string" ? heading : null);
  const visible = whole ? rows : rows.slice(0, shown);
  const line = (row) =>
    html`<tr>
      ${columns.map(([heading, cell, kind]) => html`<td class=${kind} data-label=${labelOf(heading)}>${cell(row)}</td>`)}
    </tr>`;
  return html`
    <div class="table ${kind}">
      <table>
        <thead>
          <tr>
            ${columns.map(([heading, , kind]) => html`<th scope="col" class=${kind}>${heading}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${visible.map(line)}
        </tbody>
      </table>
    </div>
    ${
      visible.length < rows.length &&
      html`<button class="more" onClick=${() => setShown(shown * 4)}>
        Show more of the ${count(rows.length, "row")}
      </button>`
    }
  `;
}

/** A view whose code is fetched only when it is opened, so that the plan draws sooner. */
function Lazy({ file, name, ...props }) {
  const { value: module, error } = useLoad(() => import(file), []);
  if (error) return html`<${Failure} title="This view could not be fetched. Reload the page." error=${error} />`;
  return module ? html`<${module[name]} ...${props} />` : null;
}

export const lazy = (file, name, props) => html`<${Lazy} file=${file} name=${name} ...${props} />`;
