// The morning: tick what has been done, and replan from now.

import { answersTo, stepsOf } from "../day/entries.js";
import { loadPlan } from "../day/plans.js";
import { asItWas, asPlanned, progressEdit, wholeRun } from "../day/progress.js";
import { startWhatIf } from "../day/what-if.js";
import { stepsBefore } from "../plan/routing.js";
import {
  Check,
  Failure,
  Field,
  Input,
  MomentField,
  Pending,
  Table,
  html,
  leaving,
  useAction,
  useLeavingGuard,
  useLoad,
  useMemo,
  useState,
} from "../ui.js";
import { count, number, pieces, stepWords } from "../words.js";

const LEAST_SHARE_LEFT = 0.001;

/** In pieces where it has a quantity, and else in percent. */
function PartDone({ row, state, run, name, onState }) {
  const whole = row.quantity || 100;
  const shown =
    state.status === "running" ? Math.max(0, Math.floor(whole * (1 - state.remaining / run) + 1e-6) || 0) : "";
  function change({ target: { value } }) {
    const left = 1 - value / whole;
    if (value === "" || left > 1) onState({ status: "open" });
    else
      onState(
        left <= 0
          ? { status: "done" }
          : { status: "running", remaining: (run || row.duration) * Math.max(left, LEAST_SHARE_LEFT) },
      );
  }
  return html`<span class="part">
    <input
      type="number"
      min="0"
      step="any"
      aria-label="${row.quantity ? "Pieces" : "Percent"} done of ${name}"
      value=${shown}
      disabled=${state.status === "done" || !row.duration}
      onChange=${change}
    />
    ${row.quantity ? `of ${pieces(row.quantity)}` : "%"}
  </span>`;
}

/** Steps that an earlier morning ticked, of the orders that are searched for, so that a slip can be taken back. */
function DoneEarlier({ instance, wanted, reopened, onChange }) {
  const isFound = (job) => wanted && [job.id, job.name].some((text) => text?.toLowerCase().includes(wanted));
  const rows = instance.jobs.flatMap((job) =>
    job.operations
      .filter((step) => step.status === "done" && (isFound(job) || reopened.some((row) => row.step === step)))
      .map((step) => ({ job: job.id, operation: step.id, name: step.name, step })),
  );
  if (!rows.length) return null;
  const others = (row) => reopened.filter(({ step }) => step !== row.step);
  const done = (row) =>
    html`<${Check}
      aria-label="Done: ${row.job}, step ${row.operation}"
      checked=${others(row).length === reopened.length}
      onTick=${(isDone) => onChange(isDone ? others(row) : [...reopened, row])}
      >Done<//
    >`;
  const columns = [
    ["Order", (row) => row.job],
    ["Step", stepWords],
    ["Finished", done, "bare"],
  ];
  return html`<h2>Ticked earlier</h2>
    <${Table} rows=${rows} columns=${columns} />`;
}

function Ticking({ plan, instance }) {
  const { schedule, clock } = plan;
  const [nowText, setNowText] = useState(clock.local(Math.max(0, clock.now)));
  const [ticks, setTicks] = useState(new Map());
  const [isAsPlanned, setAsPlanned] = useState(false);
  const [reopened, setReopened] = useState([]);
  const [search, setSearch] = useState("");
  const { jobs, byJob, machines, stepOf, inOrder } = useMemo(
    () => ({
      jobs: d3.index(schedule.jobs, (job) => job.id),
      byJob: d3.group(schedule.operations, (row) => row.job),
      machines: d3.index(schedule.machines, (machine) => machine.id),
      stepOf: stepsOf(instance),
      inOrder: d3.sort(
        schedule.operations,
        (row) => row.machine,
        (row) => row.start,
      ),
    }),
    [],
  );
  const now = Math.max(0, (nowText && clock.timeOf(nowText)) || 0);
  const stateOf = (row) => ticks.get(row) ?? (isAsPlanned ? asPlanned(row, now) : asItWas(row));

  /** Work that is done had its earlier steps done, and what follows unfinished work was not done as planned. */
  function tick(row, state) {
    const [changed, before] = [new Map(ticks).set(row, state), stepsBefore(byJob.get(row.job))];
    const isEarlier = state.status === "done";
    const reached = new Set([row]);
    for (const one of reached) {
      const next = isEarlier ? before.get(one) : [...before.keys()].filter((later) => before.get(later).includes(one));
      for (const other of next) reached.add(other);
      if (one !== row && (isEarlier || !ticks.has(one))) changed.set(one, isEarlier ? state : asItWas(one));
    }
    setTicks(changed);
  }

  const byStatus = d3.rollup(
    schedule.operations,
    (rows) => rows.length,
    (row) => stateOf(row).status,
  );
  const tally = `${count(byStatus.get("done") ?? 0, "step")} done, ${number(byStatus.get("running") ?? 0)} part done`;
  const hasLosses = ticks.size + reopened.length > 0;
  useLeavingGuard(hasLosses);
  const [replan, { busy, error }] = useAction(async () => {
    const edit = progressEdit(plan, instance, stateOf, now, reopened);
    const run = await startWhatIf(plan, { label: `From ${clock.moment(now)}: ${tally}`, edit });
    leaving.loses = false;
    location.hash = `#/runs/${run.id}`;
  });
  const wanted = search.trim().toLowerCase();
  const isFound = (row) =>
    [row.job, jobs.get(row.job).name, row.machine].some((text) => text?.toLowerCase().includes(wanted));
  const rows = inOrder.filter(
    wanted ? isFound : (row) => row.start < now || row.status || ticks.get(row)?.status.match(/done|running/),
  );
  const nameOf = (row) => `${row.job}, step ${row.operation}`;
  const done = (row) =>
    html`<${Check}
      aria-label="Done: ${nameOf(row)}"
      checked=${stateOf(row).status === "done"}
      onTick=${(isDone) => tick(row, isDone ? { status: "done" } : asItWas(row))}
      >Done<//
    >`;
  const part = (row) => {
    const run = wholeRun(row, stepOf(row), (name) => answersTo(instance, machines.get(row.machine), name));
    return html`<${PartDone}
      row=${row}
      state=${stateOf(row)}
      run=${run}
      name=${nameOf(row)}
      onState=${(state) => tick(row, state)}
    />`;
  };
  return html`
    <section class="card">
      <div class="actions ends">
        <${MomentField} label="Now" clock=${clock} min=${clock.local(0)} value=${nowText} onValue=${setNowText} />
        <button onClick=${() => (setAsPlanned(true), setTicks(new Map()))}>All as planned until now</button>
        <button onClick=${() => (setAsPlanned(false), setTicks(new Map()))}>Clear the ticks</button>
        <${Field} label="Find an order or machine, also other days"
          ><${Input} type="search" value=${search} onValue=${setSearch}
        /><//>
      </div>
      ${
        rows.length
          ? html`<${Table}
              rows=${rows}
              firstRows=${200}
              columns=${[
                ["Order", (row) => html`${row.job} <span class="quiet">${jobs.get(row.job).name}</span>`],
                ["Step", stepWords],
                ["Machine", (row) => row.machine],
                [
                  "Planned",
                  (row) =>
                    `${clock.moment(row.start)} to ${clock.moment(row.end, clock.day(row.start) === clock.day(row.end) ? "time" : "moment")}`,
                ],
                ["Finished", done, "bare"],
                ["Or part done", part, "unbroken bare"],
              ]}
            />`
          : html`<p class="quiet">${wanted ? "Nothing matches." : "No work was planned before then."}</p>`
      }
      <${DoneEarlier} instance=${instance} wanted=${wanted} reopened=${reopened} onChange=${setReopened} />
    </section>
    <section class="card solve">
      <div class="heading">
        <p role="status">${tally}</p>
        <button class="primary" disabled=${busy || !nowText} onClick=${replan}>Replan from now</button>
      </div>
      <${Failure} title="It cannot be replanned so." error=${error} />
    </section>
  `;
}

export function Morning({ id }) {
  const { value, error } = useLoad(async (signal) => {
    const plan = await loadPlan(id, signal);
    if (!plan.clock.isDated) throw new Error("It has no dates. Give its orders a start.");
    return { plan, instance: await plan.instance() };
  }, []);
  if (!value) return html`<${Pending} title="This plan cannot be ticked off." error=${error} />`;
  return html`
    <h1>Tick off work</h1>
    <p class="lead">
      What has happened since <a href="#/runs/${id}">the plan of ${value.plan.clock.moment(0)}</a>? Work that you leave
      is planned again.
    </p>
    <${Ticking} ...${value} />
  `;
}
