"""The disjunctive model in Pyomo, indexed by operation so that a job may return to a machine."""

from collections.abc import Callable, Iterable, Iterator
from io import StringIO
from itertools import combinations, pairwise
from typing import Any

import pyomo.core as pyo
from pyomo.repn.plugins.lp_writer import LPWriter

from ...problem.arrays import Array, Problem, owners
from .solvers.process import StoppedError

Pair = tuple[int, int]


def binaries(queues: Array, first: Array) -> Iterator[tuple[Pair, int]]:
    """z for each pair j < k on a machine: 1 where j goes first."""
    for begin, end in pairwise(first.tolist()):
        for one, other in combinations(queues[begin:end].tolist(), 2):
            yield ((one, other), 1) if one < other else ((other, one), 0)


class Disjunctive:
    """Every operation has one option here, so options and operations share their numbers."""

    def __init__(self, problem: Problem, interrupted: Callable[[], bool]) -> None:
        self._interrupted = interrupted
        # The model counts from the first release, because a solver's tolerances grow with its numbers.
        self.origin = int(problem.earliest.min())
        self._duration, self._earliest = problem.duration.tolist(), (problem.earliest - self.origin).tolist()
        self._span = (problem.duration + problem.lag).tolist()
        following = owners(problem.predecessor_first)
        self._arcs = list(zip(problem.predecessors.tolist(), following.tolist(), strict=True))
        self._last = (problem.job_first[1:] - 1).tolist()
        # V: the paper's sum of all durations, and whatever else can stretch a schedule.
        self.big: int = sum(self._span) + max(self._earliest)

    def routings(self) -> Any:
        """The model without its machines."""
        model = pyo.ConcreteModel()
        model.x = x = pyo.Var(pyo.NonNegativeIntegers, dense=False)
        model.cmax = pyo.Var(bounds=(0, None))
        model.objective = pyo.Objective(expr=model.cmax)
        model.routing = pyo.ConstraintList()
        for operation, earliest in self._watched(enumerate(self._earliest)):
            x[operation].setlb(earliest)
        for before, after in self._watched(self._arcs):
            model.routing.add(x[after] - x[before] >= self._span[before])
        for last in self._watched(self._last):
            model.routing.add(model.cmax - x[last] >= self._span[last])
        return model

    def mixed_integer(self, pairs: Iterable[Pair]) -> Any:
        model = self.routings()
        model.z, model.either = pyo.VarList(domain=pyo.Binary), pyo.ConstraintList()
        x, p, big = model.x, self._duration, self.big
        for j, k in self._watched(pairs):
            z = model.z.add()
            model.either.add(x[j] >= x[k] + p[k] - big * z)
            model.either.add(x[k] >= x[j] + p[j] - big * (1 - z))
        return model

    def fix_orders(self, model: Any, pairs: Iterable[Pair]) -> None:
        """Replaces the rows of the fixed binaries: in each (j, k), j goes first. V makes a pair's other row void."""
        model.del_component("order")
        model.order, x = pyo.Constraint(pyo.Any), model.x
        for j, k in self._watched(pairs):
            model.order[j, k] = x[k] - x[j] >= self._duration[j]

    def lp_text(self, model: Any, suffix: str = "") -> str:
        """In the LP format. Names are the model's own, such as x12, with `suffix` at their ends."""

        def label(part: Any) -> str:
            place = part.index()
            numbers = "_".join(map(str, place)) if isinstance(place, tuple) else "" if place is None else place
            return f"{part.parent_component().local_name}{numbers}{suffix}"

        text = _StoppableText(self._interrupted)
        LPWriter().write(model, text, labeler=label)
        return text.getvalue()

    def _watched(self, items: Iterable[Any]) -> Iterator[Any]:
        for count, item in enumerate(items):
            if count % 1000 == 0 and self._interrupted():
                raise StoppedError
            yield item


class _StoppableText(StringIO):
    def __init__(self, interrupted: Callable[[], bool]) -> None:
        super().__init__()
        self._interrupted, self._writes = interrupted, 0

    def write(self, text: str) -> int:
        self._writes += 1
        if self._writes % 2000 == 0 and self._interrupted():
            raise StoppedError
        return super().write(text)
