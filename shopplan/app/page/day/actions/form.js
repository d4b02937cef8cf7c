// What the actions' forms share.

import { Failure, html, useAction, useState } from "../../ui.js";
import { openWhatIf } from "../what-if.js";

/** Gives the values, the attributes that tie a control to one of them, and a way to set several. */
export function useValues(initial) {
  const [values, setValues] = useState(initial);
  const set = (more) => setValues((old) => ({ ...old, ...more }));
  return [values, (name) => ({ value: values[name], onValue: (value) => set({ [name]: value }) }), set];
}

/** `change()` gives what is to be tried, or throws why it cannot be. */
export function TryForm({ plan, change, verb = "Try it", children }) {
  const [submit, { busy, error }] = useAction(async (event) => {
    event.preventDefault();
    await openWhatIf(plan, await change());
  });
  return html`
    <form onSubmit=${submit}>
      ${children}
      <${Failure} title="That cannot be tried." error=${error} />
      <button class="primary" disabled=${busy}>${verb}</button>
    </form>
  `;
}

/** Machines, people and tools as a list's choices. No name is both a machine's and a resource's. */
export const ownersOf = ({ machines, resources = [] }) =>
  new Map([...machines.map(({ id }) => [id, "machines"]), ...resources.map(({ id }) => [id, "resources"])]);
