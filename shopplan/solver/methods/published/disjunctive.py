"""The disjunctive model in Pyomo, indexed by operation so that a job may return to a machine."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import pyomo.core as pyo

from ...problem.arrays import Array, Problem
from .cbc import StoppedError

Pair = tuple[int, int]


def binaries(queues: Array, first: Array, *, adjacent_only: bool = False) -> Iterator[tuple[Pair, int]]:
    """z for each pair j < k on a machine: 1 where j goes first. The adjacent pairs imply all the others."""
    for begin, end in pairwise(first.tolist()):
        queue = queues[begin:end].tolist()
        for one, other in pairwise(queue) if adjacent_only else combinations(queue, 2):
            yield ((one, other), 1) if one < other else ((other, one), 0)


class Disjunctive:
    """Every operation has one option here, so options and operations share their numbers."""

    def __init__(self, problem: Problem, interrupted: Callable[[], bool]) -> None:
        self._interrupted = interrupted
        self._duration, self._earliest = problem.duration.tolist(), problem.earliest.tolist()
        self._span = (problem.duration + problem.lag).tolist()
        following = np.repeat(np.arange(len(problem.job)), np.diff(problem.predecessor_first))
        self._arcs = list(zip(problem.predecessors.tolist(), following.tolist(), strict=True))
        self._last = (problem.job_first[1:] - 1).tolist()
        # V: the paper's sum of all durations, and whatever else can stretch a schedule.
        self._big = sum(self._span) + max(self._earliest)

    def mixed_integer(self, pairs: Iterable[Pair]) -> Any:
        model = self._routings(pyo.ConcreteModel())
        model.z = pyo.VarList(domain=pyo.Binary)
        x, p, big = model.x, self._duration, self._big
        for j, k in self._watched(pairs):
            z = model.z.add()
            model.rows.add(x[j] >= x[k] + p[k] - big * z)
            model.rows.add(x[k] >= x[j] + p[j] - big * (1 - z))
        model.objective = pyo.Objective(expr=model.cmax)
        return model

    def linear(self, fixings: list[Iterable[tuple[Pair, int]]]) -> Any:
        """One independent block for each set of fixed binaries. Of a pair's two rows, V makes one void."""
        model, p = pyo.ConcreteModel(), self._duration
        model.individual = pyo.Block(range(len(fixings)))
        for block, fixed in zip(model.individual.values(), fixings, strict=True):
            x = self._routings(block).x
            for (j, k), z in self._watched(fixed):
                block.rows.add(x[k] - x[j] >= p[j] if z else x[j] - x[k] >= p[k])
        model.objective = pyo.Objective(expr=sum(block.cmax for block in model.individual.values()))
        return model

    def _routings(self, block: Any) -> Any:
        block.x = x = pyo.Var(pyo.NonNegativeIntegers, dense=False)
        block.cmax = pyo.Var(bounds=(0, None))
        block.rows = pyo.ConstraintList()
        for operation, earliest in self._watched(enumerate(self._earliest)):
            x[operation].setlb(earliest)
        for before, after in self._watched(self._arcs):
            block.rows.add(x[after] - x[before] >= self._span[before])
        for last in self._watched(self._last):
            block.rows.add(block.cmax - x[last] >= self._span[last])
        return block

    def _watched(self, items: Iterable[Any]) -> Iterator[Any]:
        for count, item in enumerate(items):
            if count % 1000 == 0 and self._interrupted():
                raise StoppedError
            yield item
