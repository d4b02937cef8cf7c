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
from shopplan.solver.model.validation import checked_shop

from .peer_shop import PeerShop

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


def _shopplan(document: dict[str, Any], budget: Budget, **request: Any) -> Outcome:
    from shopplan.solver.solving import Solving

    shop = checked_shop(document, Limits())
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


def _recorder(outcome: Outcome, began: float) -> Any:
    from ortools.sat.python import cp_model

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            outcome.note(time.monotonic() - began, self.objective_value)

    return Recorder()


def _cp_sat(document: dict[str, Any], budget: Budget) -> Outcome:
    """The textbook model: one interval an operation, and no overlap on each machine."""
    from ortools.sat.python import cp_model

    peer, outcome, began = PeerShop(document), Outcome(), time.monotonic()
    if peer.pools or len(peer.modes) > len(peer.job_of) or any(due is not None for due in peer.dues):
        raise SystemExit("cp-sat is not modelled for resources, alternatives or due dates; use pyjobshop here.")
    model, horizon = cp_model.CpModel(), sum(mode.duration for mode in peer.modes)
    starts = [model.new_int_var(0, horizon, "") for _ in peer.modes]
    makespan, queues = model.new_int_var(0, horizon, ""), defaultdict(list)
    for step, way, duration, _ in peer.modes:
        if duration:
            queues[way.machine].append(model.new_fixed_size_interval_var(starts[step], duration, ""))
    ends = [start + mode.duration for start, mode in zip(starts, peer.modes, strict=True)]
    for earlier, later in peer.links:
        model.add(starts[later] >= ends[earlier])
    for step in peer.last_steps:
        model.add(makespan >= ends[step])
    for intervals in queues.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = budget.seconds
    solver.parameters.num_workers, solver.parameters.random_seed = budget.threads, budget.seed
    status = solver.solve(model, _recorder(outcome, began))
    outcome.seconds, outcome.optimal = time.monotonic() - began, status == cp_model.OPTIMAL
    if outcome.curve:
        outcome.value = peer.verified_value([(mode, solver.value(starts[mode.step])) for mode in peer.modes])
    return outcome


def _pyjobshop(document: dict[str, Any], budget: Budget) -> Outcome:
    from pyjobshop import Model, SolveStatus

    peer, outcome, began, model = PeerShop(document), Outcome(), time.monotonic(), Model()
    machines = {name: model.add_machine() for name in peer.machines}
    pools = {pool: model.add_renewable(len(pool)) for pool in peer.pools}
    jobs = [model.add_job(weight=weight, due_date=due) for weight, due in zip(peer.weights, peer.dues, strict=True)]
    tasks = [model.add_task(jobs[job]) for job in peer.job_of]
    for step, way, duration, demands in peer.modes:
        resources = [machines[way.machine], *(pools[pool] for pool in demands)]
        model.add_mode(tasks[step], resources, duration, [0, *demands.values()])
    for earlier, later in peer.links:
        model.add_end_before_start(tasks[earlier], tasks[later])
    model.set_objective(**{"weight_makespan" if None in peer.dues else "weight_total_tardiness": 1})
    result = model.solve(time_limit=budget.seconds, display=False, num_workers=budget.threads, random_seed=budget.seed)
    outcome.seconds, outcome.optimal = time.monotonic() - began, result.status == SolveStatus.OPTIMAL
    if result.best.tasks:
        outcome.value = peer.verified_value([(peer.modes[task.mode], task.start) for task in result.best.tasks])
        outcome.note(outcome.seconds, outcome.value)  # it reports only its last schedule
    return outcome


CONTENDERS: dict[str, Callable[[dict[str, Any], Budget], Outcome]] = {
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
    outcome = CONTENDERS[name](document, budget)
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
