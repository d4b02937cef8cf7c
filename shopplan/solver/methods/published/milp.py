"""The `milp` method: the whole disjunctive model, solved by CBC or SCIP alone."""

import math

import numpy as np

from ...model.errors import SolveError
from ...model.options import MilpParameters
from ...problem.arrays import NEVER, Plan, Score
from ..dispatch.rules import machine_queues, order_by
from ..search import Search
from .disjunctive import Disjunctive, binaries
from .solvers import Answer, Effort, Incumbent, Values
from .solvers.choice import SOLVERS
from .solvers.process import StoppedError

_MOST_OVERLAP = 0.01  # ticks; a binary that is only nearly whole lets work overlap by V times its error
# With a larger V, a tick is lost in the solvers' rounding, and all of them have called plans optimal that were not.
_LARGEST_EXACT_V = 10**7
# CBC 2.10 heeds an interruption only between LPs. A worker's shutdown waits 9 s, and a stuck run is ended after 120.
_LEAST_PATIENCE, _MOST_PATIENCE, _PATIENCE_A_BINARY = 6.0, 90.0, 0.002


class _Milp:
    def __init__(self, search: Search) -> None:
        self._search, self._operations = search, np.arange(len(search.problem.job), dtype=np.uint32)
        self._solver = SOLVERS[MilpParameters(**search.options.parameters).solver]()
        self._disjunctive = Disjunctive(search.problem, search.interrupted)
        self._is_exact = self._disjunctive.big <= _LARGEST_EXACT_V
        self._shortest = self._reported = search.best.score.makespan if search.best else NEVER
        # A solver's first solutions are very poor, so `max_generations` limits the reports and not the search.
        self._last_generation = search.options.max_generations or NEVER
        search.options = search.options.model_copy(update={"max_generations": None, "stall_limit": None})

    def solve(self) -> None:
        search = self._search
        try:
            answer = self._ask_solver()
        except StoppedError:
            answer = Answer("stopped", False, True, None)
        if answer.values is not None:
            self._offer(answer.values)
        best = search.valid_best
        if best is not None and answer.values is not None and answer.is_optimal and self._is_exact:
            search.raise_bounds(min(best.score.objective, self._ticks(answer.values.get("cmax", 0))))
        if best is not None and best.score.makespan != self._reported:
            search.end_generation()
        if best is None and not search.supervisor.cancelled():
            raise SolveError(self._why_nothing(answer))
        if answer.is_out_of_time:
            search.deadline = -math.inf

    def _ask_solver(self) -> Answer:
        search, disjunctive = self._search, self._disjunctive
        pairs = (pair for pair, _ in binaries(*machine_queues(search.problem, self._operations)))
        model = disjunctive.mixed_integer(pairs)
        text = disjunctive.lp_text(model)
        tolerance = min(1e-6, _MOST_OVERLAP / min(disjunctive.big + 1, _LARGEST_EXACT_V))
        patience = min(_LEAST_PATIENCE + _PATIENCE_A_BINARY * len(model.z), _MOST_PATIENCE)
        seed = int(search.rng.integers(1, 2**31))
        effort = Effort(
            search.seconds_left, seed, tolerance, lambda: _LEAST_PATIENCE if search.in_a_hurry() else patience
        )
        return self._solver.solve_milp(text, ("x", "cmax"), self._has_to_stop, effort, self._report)

    def _has_to_stop(self) -> bool:
        search = self._search
        return search.interrupted() or self._shortest <= max(search.bounds.makespan, search.target or 0)

    def _report(self, incumbent: Incumbent) -> None:
        search = self._search
        makespan = self._ticks(incumbent.objective) if incumbent.values is None else self._offer(incumbent.values)
        if makespan < self._shortest:
            self._shortest = makespan
            if (self._is_exact or incumbent.values is not None) and search.generation + 1 < self._last_generation:
                self._reported = makespan
                search.end_generation(Score(0, 0.0, float(makespan), makespan))

    def _offer(self, values: Values) -> int:
        """A solver's times are only nearly whole, so they give the order and the timing routine gives the times."""
        starts = np.array([values.get(f"x{operation}", 0) for operation in range(len(self._operations))])
        return self._search.offer(Plan(order_by(self._search.problem, starts), self._operations)).score.makespan

    def _ticks(self, cmax: float) -> int:
        return math.ceil(cmax - 0.1) + self._disjunctive.origin

    def _why_nothing(self, answer: Answer) -> str:
        name, limit = self._solver.name, self._search.options.time_limit
        if not answer.is_out_of_time:
            return f"{name} found no schedule, and reports: {answer.status}."
        if self._shortest < NEVER:
            return f"{name} found a schedule, but did not stop to hand it over. Use the method 'memetic'."
        return (
            f"{name} found no schedule within the time limit of {limit:g} s. "
            "Allow more time, or use the method 'memetic'."
        )


def solve(search: Search) -> None:
    _Milp(search).solve()
