"""Rounds of cooling on several lanes. At intervals the worse half continues from the plans of the better half."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....problem.arrays import MAKESPAN, Plan, Problem, Score
from ....problem.timing import by_start
from ....runtime.lanes import Lanes
from ...search import Search
from ..pacing import WORK_A_GENERATION, planned_work
from .state import VIOLATION, load, new_state
from .steps import Goal, anneal, take_stock

_WALL = 1e6  # the weight of whatever must not get worse while a tie is being broken
_MAKESPAN_SHARE, _CHANGES_SHARE = 0.04, 0.15  # of a round, for each tie-break
_SELECTION_GENERATIONS = 5
_COLD = 0.03  # temperatures are in typical durations, times the mean weight for a summed objective


class _Lane:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.state = problem, new_state(problem, rng)

    def restart(self, plan: Plan) -> None:
        load(self.problem, self.state, *plan)
        take_stock(self.problem, self.state)

    def follow(self, other: "_Lane") -> None:
        for name, values in other.state._asdict().items():
            if name != "rng":
                getattr(self.state, name)[:] = values

    def best_score(self) -> tuple[float, ...]:
        violation, makespan, changes = self.state.best_score.tolist()
        return violation, self.state.objective[1], makespan, changes

    def standing(self) -> tuple[float, ...]:
        return self.state.counters[VIOLATION], self.state.objective[0], *self.best_score()

    def best(self) -> Plan:
        count = len(self.problem.job)
        return Plan(np.argsort(self.state.best_slot[:count]).astype(np.uint32), self.state.best_option.copy())


class _Phase(NamedTuple):
    goal: Callable[[float, float], Goal]  # for a generation, from its first and last temperature
    hot: float
    cold: float
    generations: float
    share: float  # of the run that remains; the phase ends at whichever of the two comes first
    is_done: Callable[[], bool]


class Cooling:
    def __init__(self, search: Search, lanes: Lanes) -> None:
        self.search, self.problem, self.lanes = search, search.problem, lanes
        self.workers = [_Lane(self.problem, rng) for rng in search.rng.spawn(search.threads)]
        self.typical = max(1.0, float(search.dispatcher.duration.mean() + self.problem.changeovers.mean() / 4))
        self.replanning = len(self.problem.previous_start) > 0
        self.planned = planned_work(search) / WORK_A_GENERATION
        self._generations = 0

    def rounds(self) -> Iterator[None]:
        """A short round for an early good plan, then rounds as long as the problem's size can make use of.

        Yields after each generation. A replan begins cool, to look for a plan that is close to the old one.
        """
        longest = min(max(3, len(self.problem.job) ** 2 / 100), self.search.options.stall_limit or np.inf)
        if self.replanning:
            yield from self._round(min(longest, max(2, self.planned / 8)), heat=0.1)
        elif self.planned > 100:
            yield from self._round(min(longest, self.planned / 20, 100))
        while True:
            yield from self._round(longest)

    def _round(self, generations: float, heat: float | None = None) -> Iterator[None]:
        """Works on the objective, then on the makespan, then on the changes, each while it can still improve."""
        began = self._generations
        if heat is None:  # only as hot as there is time to cool down from
            sweeps = 1000 * min(generations, self.planned) / len(self.problem.job) ** 1.5
            heat = float(np.clip(0.7 * sweeps**0.5, 0.1, 4))
        for_changes = _CHANGES_SHARE * self.replanning
        is_tie_break = False
        if self.problem.objective != MAKESPAN:
            scale = self.typical * max(1.0, float(self.problem.weight.mean()))
            share = 1 - for_changes - _MAKESPAN_SHARE
            yield from self._cool(_Phase(self._sum, heat * scale, _COLD * scale, generations, share, self._at_bound))
            is_tie_break = not self._at_bound()
        hot, length = (0.1, generations * _MAKESPAN_SHARE) if is_tie_break else (max(0.1, heat * 0.25), generations)
        yield from self._cool(
            _Phase(self._span, hot * self.typical, _COLD * self.typical, length, 1 - for_changes, self._shortest)
        )
        if self.replanning or self._generations == began:
            yield from self._cool(_Phase(self._changes, 2, 0.2, generations * _CHANGES_SHARE, 1, lambda: False))

    def _sum(self, hot: float, cold: float) -> Goal:
        return Goal(hot, cold, 1.0, 0.0, 0, 0.1 * cold, self.typical)

    def _span(self, hot: float, cold: float) -> Goal:
        squeeze = 1 + int(4 * hot)
        return Goal(hot, cold, _WALL * self.typical, 1.0, squeeze, 0.1 * cold, self.typical)

    def _changes(self, hot: float, cold: float) -> Goal:
        return Goal(hot, cold, _WALL, _WALL, 0, 1.0, self.typical)

    @property
    def _score(self) -> Score:
        assert self.search.best
        return self.search.best.score

    def _at_bound(self) -> bool:
        return self._score.violation == 0 and self._score.objective <= self.search.bounds.objective

    def _shortest(self) -> bool:
        return (
            self._score.violation == 0 and self._score.makespan <= (self.search.proven or self.search.bounds).makespan
        )

    def _cool(self, phase: _Phase) -> Iterator[None]:
        search = self.search
        if phase.is_done():
            return
        assert search.best
        self.workers[0].restart(by_start(self.problem, search.best.plan))
        for lane in self.workers[1:]:
            lane.follow(self.workers[0])
        began, offered, count, fraction = search.progress(), self.workers[0].best_score(), 0, 0.0
        pace = 1 / min(phase.generations, phase.share * self.planned)
        while fraction < 1 and not phase.is_done():
            goal = phase.goal(
                *(phase.hot * (phase.cold / phase.hot) ** min(1, at) for at in (fraction, fraction + pace))
            )
            self.lanes.run(
                [partial(anneal, self.problem, lane.state, goal, WORK_A_GENERATION) for lane in self.workers]
            )
            leader, count = min(self.workers, key=_Lane.best_score), count + 1
            if leader.best_score() < offered:
                offered = leader.best_score()
                search.offer(leader.best())
            if count % _SELECTION_GENERATIONS == 0:
                ranked = sorted(self.workers, key=_Lane.standing)
                for better, worse in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
                    worse.follow(better)
            self._generations += 1
            yield
            fraction = max(
                count / phase.generations, (search.progress() - began) / max(1e-9, phase.share * (1 - began))
            )
