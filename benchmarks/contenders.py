"""The solvers that are compared. Each runs in a process of its own, and each schedule goes through the verifier."""

import multiprocessing
import resource
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from shopplan.solver.model.errors import SolveError
from shopplan.solver.model.limits import Limits
from shopplan.solver.model.options import Options, checked_options, traits_of
from shopplan.solver.model.shop import Shop
from shopplan.solver.model.validation import checked_shop
from shopplan.solver.results.verifier import verify

_OVERRUN_SECONDS = 120  # with room for compiling


@dataclass(frozen=True)
class Budget:
    seconds: float
    threads: int
    seed: int


@dataclass
class Outcome:
    value: float | None = None
    optimal: bool = False
    seconds: float = 0
    megabytes: float = 0
    generations: int = 0
    curve: list[tuple[float, float]] = field(default_factory=list)  # (seconds, value) at each improvement

    def note(self, seconds: float, value: float) -> None:
        if not self.curve or value < self.curve[-1][1]:
            self.curve.append((seconds, value))


def _shopplan(shop: Shop, budget: Budget, **request: Any) -> Outcome:
    from shopplan.solver.solving import Solving

    options = Options(time_limit=budget.seconds, threads=budget.threads, seed=budget.seed, **request)
    options, outcome = checked_options(options, traits_of(shop), Limits()), Outcome()
    solving = Solving(shop, options, on_generation=lambda entry: outcome.note(entry.elapsed, entry.best_objective))
    try:
        solving.run()
    except SolveError:
        return outcome
    outcome.seconds, outcome.generations = solving.elapsed, solving.search.generation
    schedule = solving.schedule()
    outcome.value, outcome.optimal = schedule["objective_value"], schedule["optimal"]
    return outcome


def _whole_units(shop: Shop) -> list[list[tuple[int, int]]]:
    """Each operation's (machine, duration) choices, for the peers, which are given plain and flexible shops only."""
    beyond = set(traits_of(shop).features) - {"machine groups or alternatives"}
    if beyond or any(shop.release) or any(shop.after) or any(step.lag for step in shop.steps):
        raise SystemExit("The peers are only modelled for shops without calendars, changeovers, releases and lags.")
    return [[(machine, seconds // shop.clock.unit) for machine, seconds in step.options] for step in shop.steps]


def _recorder(outcome: Outcome, began: float) -> Any:
    from ortools.sat.python import cp_model

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            outcome.note(time.monotonic() - began, self.objective_value)

    return Recorder()


def _cp_sat(shop: Shop, budget: Budget) -> Outcome:
    """The textbook model: one interval an operation, and no overlap on each machine."""
    from ortools.sat.python import cp_model

    options, outcome, began = _whole_units(shop), Outcome(), time.monotonic()
    if any(len(choices) > 1 for choices in options) or any(due is not None for due in shop.due):
        raise SystemExit("cp-sat is modelled for the plain makespan; use pyjobshop here.")
    model, horizon = cp_model.CpModel(), sum(choices[0][1] for choices in options)
    starts = [model.new_int_var(0, horizon, "") for _ in options]
    makespan, queues = model.new_int_var(0, horizon, ""), defaultdict(list)
    for step, [(machine, duration)] in enumerate(options):
        if duration:
            queues[machine].append(model.new_fixed_size_interval_var(starts[step], duration, ""))
        is_last = step + 1 == shop.job_first[shop.steps[step].job + 1]
        model.add((makespan if is_last else starts[step + 1]) >= starts[step] + duration)
    for intervals in queues.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = budget.seconds
    solver.parameters.num_workers, solver.parameters.random_seed = budget.threads, budget.seed
    status = solver.solve(model, _recorder(outcome, began))
    outcome.seconds, outcome.optimal = time.monotonic() - began, status == cp_model.OPTIMAL
    if outcome.curve:
        places = [(m, solver.value(s), solver.value(s) + d) for s, [(m, d)] in zip(starts, options, strict=True)]
        outcome.value = _verified_value(shop, places)
    return outcome


def _pyjobshop(shop: Shop, budget: Budget) -> Outcome:
    from pyjobshop import Model, SolveStatus

    options, outcome, began, model = _whole_units(shop), Outcome(), time.monotonic(), Model()
    machines = [model.add_machine() for _ in shop.machines]
    dues = [None if due is None else due // shop.clock.unit for due in shop.due]
    jobs = [model.add_job(weight=weight, due_date=due) for weight, due in zip(shop.weight, dues, strict=True)]
    tasks = [model.add_task(jobs[step.job]) for step in shop.steps]
    for step, choices in enumerate(options):
        for machine, duration in choices:
            model.add_mode(tasks[step], machines[machine], duration)
        for earlier in shop.predecessors(step):
            model.add_end_before_start(tasks[earlier], tasks[step])
    model.set_objective(**{"weight_makespan" if None in dues else "weight_total_tardiness": 1})
    result = model.solve(time_limit=budget.seconds, display=False, num_workers=budget.threads, random_seed=budget.seed)
    outcome.seconds, outcome.optimal = time.monotonic() - began, result.status == SolveStatus.OPTIMAL
    if result.best.tasks:
        outcome.value = _verified_value(shop, [(task.resources[0], task.start, task.end) for task in result.best.tasks])
        outcome.note(outcome.seconds, outcome.value)  # it reports only its last schedule
    return outcome


def _verified_value(shop: Shop, places: list[tuple[int, int, int]]) -> float:
    """`places` holds each operation's machine, start and end."""
    rows = [
        {"job": shop.key(step)[0], "operation": shop.key(step)[1], "machine": shop.machines[m].id, "start": s, "end": e}
        for step, (m, s, e) in enumerate(places)
    ]
    ends = [places[first - 1][2] for first in shop.job_first[1:]]
    late = [0 if due is None else max(0, end - due / shop.clock.unit) for end, due in zip(ends, shop.due, strict=True)]
    tardiness, flow = (sum(w * t for w, t in zip(shop.weight, times, strict=True)) for times in (late, ends))
    objective, value = ("makespan", max(ends)) if None in shop.due else ("tardiness", tardiness)
    figures = {"makespan": max(ends), "weighted_tardiness": tardiness, "late_jobs": sum(map(bool, late))}
    figures |= {"weighted_flow_time": flow, "objective": objective, "objective_value": value, "lower_bound": 0}
    verify(shop.instance, {"operations": rows, **figures})
    return value


CONTENDERS: dict[str, Callable[[Shop, Budget], Outcome]] = {
    "memetic": _shopplan,
    "dispatch": partial(_shopplan, method="dispatch"),
    "ga-lp": partial(_shopplan, method="ga-lp"),
    "ga-lp-graph": partial(_shopplan, method="ga-lp", parameters={"fitness": "graph"}),
    "milp": partial(_shopplan, method="milp"),
    "milp-scip": partial(_shopplan, method="milp", parameters={"solver": "scip"}),
    "cp-sat": _cp_sat,
    "pyjobshop": _pyjobshop,
}


def _child(name: str, document: dict[str, Any], budget: Budget, answer: Connection) -> None:
    outcome = CONTENDERS[name](checked_shop(document, Limits()), budget)
    outcome.megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    answer.send(outcome)


def measure(name: str, document: dict[str, Any], budget: Budget) -> Outcome:
    """A solver that runs far past its limit is killed, and counts as having found nothing."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(name, document, budget, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(budget.seconds + _OVERRUN_SECONDS) else Outcome()
    except EOFError:
        raise SystemExit(f"{name} failed.") from None
    finally:
        process.kill()
        process.join()
