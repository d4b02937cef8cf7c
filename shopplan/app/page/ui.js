// Small pieces that every view uses.

import { html, useEffect, useState } from "./vendor/htm-preact.js";
import { count, inPageWords } from "./words.js";

export * from "./vendor/htm-preact.js";

const ROWS_A_PAGE = 50;
const STATUSES = {
  queued: "◷ Queued",
  running: "▶ Solving",
  succeeded: "✓ Done",
  failed: "✕ Failed",
  cancelled: "■ Stopped",
};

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

export const Switch = ({ label, value, choices, onPick }) => html`
  <div class="switch" role="group" aria-label=${label}>
    ${choices.map(
      ([choice, words]) =>
        html`<button aria-pressed=${choice === value} onClick=${() => onPick(choice)}>${words}</button>`,
    )}
  </div>
`;

/** Each column is [heading, row => cell, class]. Long tables come a page at a time, unless `whole`. */
export function Table({ columns, rows, whole }) {
  const [shown, setShown] = useState(ROWS_A_PAGE);
  const visible = whole ? rows : rows.slice(0, shown);
  const line = (row) =>
    html`<tr>
      ${columns.map(([, cell, kind]) => html`<td class=${kind}>${cell(row)}</td>`)}
    </tr>`;
  return html`
    <div class="table">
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
