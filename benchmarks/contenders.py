"""The solvers that are compared. Each runs in a process of its own, and each schedule goes through the verifier."""

import multiprocessing
import resource
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from shopplan.solver.model.errors import SolveError
from shopplan.solver.model.limits import Limits
from shopplan.solver.model.options import Options, checked_options, traits_of
from shopplan.solver.model.validation import checked_shop

from .outcome import Budget, Outcome
from .peers import cp_sat, pyjobshop

_OVERRUN_SECONDS = 120  # with room for compiling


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


CONTENDERS: dict[str, Callable[[dict[str, Any], Budget], Outcome]] = {
    "memetic": _shopplan,
    "dispatch": partial(_shopplan, method="dispatch"),
    "ga-lp": partial(_shopplan, method="ga-lp"),
    "ga-lp-scip": partial(_shopplan, method="ga-lp", parameters={"solver": "scip"}),
    "ga-lp-graph": partial(_shopplan, method="ga-lp", parameters={"fitness": "graph"}),
    "milp": partial(_shopplan, method="milp"),
    "milp-scip": partial(_shopplan, method="milp", parameters={"solver": "scip"}),
    "cp-sat": cp_sat,
    "pyjobshop": pyjobshop,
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
