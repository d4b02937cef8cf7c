"""The `milp` method: the whole disjunctive model, solved by CBC alone."""

import math

import numpy as np

from ...model.errors import SolveError
from ...problem.arrays import Plan
from ..dispatch.rules import machine_queues, order_by
from ..search import Search
from .cbc import StoppedError, solve_with_cbc
from .disjunctive import Disjunctive, binaries

_GRACE_SECONDS = 0.35


def solve(search: Search) -> None:
    problem = search.problem
    operations = np.arange(len(problem.job), dtype=np.uint32)

    def commands() -> list[str]:
        # A little early, because CBC looks at its clock seldom and has yet to write its answer.
        seconds = max(0.05, 0.95 * search.seconds_left - 0.1)
        seed = search.rng.integers(1, 2**31)
        return ["-timeMode", "elapsed", "-seconds", f"{seconds:.2f}", "-randomCbcSeed", str(seed), "-solve"]

    try:
        pairs = (pair for pair, _ in binaries(*machine_queues(problem, operations)))
        model = Disjunctive(problem, search.interrupted).mixed_integer(pairs)
        answer = solve_with_cbc(model, commands, search.interrupted, _GRACE_SECONDS)
    except StoppedError:
        answer = None
    if answer is None or not answer.has_solution:
        if search.supervisor.cancelled() or search.valid_best:  # the latter from an earlier attempt
            search.deadline = -math.inf
            return
        if answer is not None and not answer.status.startswith("Stopped"):
            raise SolveError(f"CBC found no schedule, and reports: {answer.status}.")
        raise SolveError(
            f"CBC found no schedule within the time limit of {search.options.time_limit:g} s. "
            "Allow more time, or use the method 'memetic'."
        )
    # CBC's times are only nearly whole, so they give the order and the timing routine gives the times.
    starts = np.array([answer.value(model.x[operation]) for operation in range(len(operations))])
    found = search.offer(Plan(order_by(problem, starts), operations))
    if answer.is_optimal:
        search.raise_bounds(min(found.score.objective, math.ceil(answer.value(model.cmax) * (1 - 1e-9) - 1e-4)))
    else:
        search.deadline = -math.inf
    search.end_generation()
