"""Packs a plan by tabu walks: in a population where there is time for one, and else along one course."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ....problem.arrays import FLOW_TIME, LATE_JOBS, NEVER, Array, Problem
from ....problem.timing import time_plan
from ....runtime.kernel_cache import KernelSet
from ....runtime.lanes import Lanes
from ...search import Candidate, Search, by_score
from ..pacing import WORK_A_GENERATION, Stage
from .founders import by_finishing_times, founders
from .graph import Solution
from .population import evolve
from .squeezing import squeeze
from .tuning import Tuner
from .view import GraphView
from .windows import slide

_LARGE, _HUGE = 2000, 6000  # nodes
_DEEP, _DEEP_FOR_SUMS = 30, 300  # iterations / nodes ** 1.5, from which a population beats one course
_MOST_FIRST_PLANS, _FIRST_PLANS_WORK = 16, 100_000  # the latter in operations


class Packing:
    """With `shortens`, the objective is as good as it can be and must stay so, and the makespan is minimised."""

    def __init__(self, search: Search, lanes: Lanes, starts: list[Candidate], *, shortens: bool) -> None:
        self._search, self._lanes, self.shortens = search, lanes, shortens
        self._starts = sorted(starts, key=by_score)
        self.best = self._starts[0]  # of its own, before any polishing
        limits = _completion_limits(search.problem, self.best) if shortens and search.has_summed_objective else None
        self._view = view = GraphView(search.problem, self.best.score.makespan, limits)
        self._tuner = Tuner(search, view)
        self.needs_no_polish = view.is_exact and view.conditions is None and not self._tuner.floats
        self._prepared = False

    @property
    def is_done(self) -> bool:
        return self._search.objective_is_settled if self._tuner.floats else self._search.makespan_is_settled

    def gain(self, before: Candidate, after: Candidate) -> float:
        """As a ratio, on a scale on which gains add up."""
        field = "objective" if self._tuner.floats else "makespan"
        old, new = (getattr(candidate.score, field) + 1 for candidate in (before, after))
        return max(0.0, math.log(old / new))

    def prepare(self) -> Iterator[None]:
        """Looks, once, for a better start than the rules gave."""
        if self._prepared:
            return
        search, self._prepared = self._search, True
        if self._tuner.floats:
            count = min(_MOST_FIRST_PLANS, 1 + _FIRST_PLANS_WORK // len(search.problem.job))
            tasks = [partial(by_finishing_times, search.dispatcher, rng) for rng in search.rng.spawn(count)]
            found = [search.offer(plan) for plan in self._lanes.run(tasks)]
        elif self._view.graph.size >= _LARGE and self.needs_no_polish:
            found = squeeze(search)
        else:
            return
        self._starts = sorted([*self._starts, *found], key=by_score)
        self.best = self._starts[0]
        if self._view.graph.size >= _LARGE:
            yield

    def pack(self, stage: Stage) -> Iterator[None]:
        """Yields after each generation."""
        yield from self.prepare()
        walks: KernelSet = "plain_walks" if self._view.conditions is None else "detailed_walks"
        self._search.require(walks, "annealing")  # to compile side by side
        leaders, least = self._leaders(stage), math.inf
        while stage.fraction < 1 and not self.is_done and (leader := next(leaders, None)):
            if leader.cost < least:
                least = leader.cost
                self.best = min(self.best, self._search.offer(self._view.plan(leader)), key=by_score)
            yield

    def _leaders(self, stage: Stage) -> Iterator[Solution]:
        search, view, tuner = self._search, self._view, self._tuner
        iterations = stage.generations * WORK_A_GENERATION * search.threads / tuner.work_an_iteration
        if not self._has_time_for_a_population(iterations):
            return slide(view, tuner, self.best.plan, stage, self._lanes, search.rng.spawn(search.threads + 1))
        given = [self.best.plan, *(start.plan for start in self._starts if start is not self.best)]
        sources = [
            (founders(search.dispatcher, given[lane : lane + 1], tuner.floats, rng), rng)
            for lane, rng in enumerate(search.rng.spawn(search.threads))
        ]
        return evolve(view, tuner, sources, stage, iterations, self._lanes)

    def _has_time_for_a_population(self, iterations: float) -> bool:
        size = self._view.graph.size
        depth = iterations / size**1.5
        if size < _LARGE:
            return self.needs_no_polish or depth >= _DEEP
        return size < _HUGE and depth >= (_DEEP_FOR_SUMS if self._tuner.floats else _DEEP)


def _completion_limits(problem: Problem, best: Candidate) -> Array:
    """By job: how late it may end without making the objective worse."""
    completion = time_plan(problem, best.plan).completion
    if problem.objective == LATE_JOBS:
        return np.where(completion > problem.due, NEVER, problem.due)
    limits = completion if problem.objective == FLOW_TIME else np.maximum(completion, problem.due)
    return np.where(problem.weight > 0, limits, NEVER)
