// The current plan's lists for the day, and nothing else.

import { loadPlan, useCurrentRun } from "../day/plans.js";
import { DispatchLists, WorkLists } from "../plan/dispatch-lists.js";
import { indexed } from "../plan/indexed.js";
import { Empty, Pending, Switch, html, useKept, useLoad } from "../ui.js";
import { nameOf } from "../words.js";

export function Today() {
  const { value: run, error } = useCurrentRun();
  const loaded = useLoad(async (signal) => run && indexed(await loadPlan(run.id, signal)), [run?.id]);
  const [kind, setKind] = useKept("lists", "machines");
  const plan = loaded.value;
  if (run === null) {
    const advice = "Once one is adopted, each machine's and each person's work for the day is here.";
    return html`<${Empty} title="There is no current plan" advice=${advice} to="#/runs" action="See the runs" />`;
  }
  if (!plan) return html`<${Pending} title="The lists cannot be shown." error=${error ?? loaded.error} />`;
  const hasPeople = plan.schedule.resources.length > 0;
  const choices = [
    ["machines", "Machines"],
    ["people", "People"],
  ];
  return html`
    <div class="heading title">
      <h1>Today at ${nameOf(plan.run)}</h1>
      ${hasPeople && html`<${Switch} label="Lists" value=${kind} choices=${choices} onPick=${setKind} />`}
    </div>
    ${plan.now > plan.schedule.makespan && html`<p class="behind">This plan has run out. <a href="#/">Tick off its work, or upload new orders.</a></p>`}
    <section class="card lists">
      <${hasPeople && kind === "people" ? WorkLists : DispatchLists} key=${plan.run.id} plan=${plan} opensOnToday />
    </section>
  `;
}
