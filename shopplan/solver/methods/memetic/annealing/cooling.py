"""Cooling on several lanes. At intervals the worse half continues from the plans of the better half."""

from collections.abc import Callable, Generator
from functools import cached_property, partial
from itertools import count, cycle
from typing import Any

import numpy as np

from ....problem.holds import holds_begin_at_starts
from ....problem.timing import by_start
from ....proofs.empty_shop import empty_shop_times
from ....runtime.lanes import Lanes
from ...search import Candidate, Search, by_score
from ..pacing import WORK_A_GENERATION, Stage
from .lane import Lane
from .steps import Goal

Cooled = Generator[None, None, Candidate]  # yields after each generation, and ends with its best plan

WALL = 1e6  # the weight of whatever must not get worse while a tie is being broken
_SELECTION_GENERATIONS = 5
_LAST_PUSH = 0.3  # what a new job weighs against a promise in the end
_SHIFT_SHARE = 0.1  # what a mere shift in time weighs against a change of machine, order or day
_COLD, _MILD = 0.04, 0.1  # temperatures are in typical durations, times the mean weight for a summed objective


class Cooling:
    def __init__(self, search: Search, lanes: Lanes) -> None:
        self.search, self.problem, self.lanes = search, search.problem, lanes
        self.typical = max(1.0, float(search.dispatcher.duration.mean() + self.problem.changeovers.mean() / 4))
        self._sorts_pools = holds_begin_at_starts(self.problem)
        # The most generations that one cooling can make use of
        self.longest = min(max(3, len(self.problem.job) ** 2 / 100), (search.options.stall_limit or np.inf) / 3)

    def polish(self, starts: list[Candidate], stage: Stage, heat: float) -> Cooled:
        """Works on the objective, or once that is settled on the makespan.

        A `heat` of 1 is as hot as there is time to cool down from. The lanes take `starts` in turn.
        """
        search = self.search
        sweeps = 1000 * stage.generations / len(self.problem.job) ** 1.5
        heat *= min(4, 0.7 * sweeps**0.5)
        if search.objective_is_settled or not search.has_summed_objective:
            return self.shorten(starts, stage, heat / 4)
        scale = self.typical * max(1.0, float(self.problem.weight.mean()))

        def goal(hot: float, cold: float) -> Goal:
            return self._goal(hot, cold, objective_weight=1.0)

        return self._cool(
            starts, stage, goal, max(_MILD, heat) * scale, _COLD * scale, lambda: search.objective_is_settled
        )

    def fit_in(self, stage: Stage) -> Cooled:
        """New jobs first push ahead, and then weigh ever less against the promises that this breaks."""
        search, weight = self.search, self.problem.weight
        unit = 1 / max(1e-9, float(weight.sum()) / max(1, int(np.count_nonzero(weight))))
        promise_weight = 1 / max(1.0, float(self.problem.own_weight.mean()))

        def goal(hot: float, cold: float) -> Goal:
            push = unit * _LAST_PUSH**stage.fraction
            return self._goal(hot, cold, pull=0.1, promise_weight=promise_weight, objective_weight=push)

        assert search.best
        # Much colder than elsewhere: with many tight promises, a warmer walk hardly ever keeps them all at once.
        hot, cold = 0.005 * self.typical, 0.001 * self.typical
        # A lane that breaks more promises is often the one that is about to find an early date.
        return self._cool([search.best], stage, goal, hot, cold, lambda: search.objective_is_settled, selects=False)

    def shorten(self, starts: list[Candidate], stage: Stage, heat: float) -> Cooled:
        def goal(hot: float, cold: float) -> Goal:
            wall, squeeze = WALL * self.typical, 1 + int(4 * hot)
            return self._goal(
                hot, cold, promise_weight=wall, objective_weight=wall, overrun_weight=1.0, squeeze=squeeze
            )

        hot, cold = max(_MILD, heat) * self.typical, _COLD * self.typical
        return self._cool(starts, stage, goal, hot, cold, lambda: self.search.makespan_is_settled)

    def calm(self, stage: Stage) -> Cooled:
        """Brings the best plan closer to the previous run's."""
        walls = Goal(0.0, 0.0, self.typical, promise_weight=WALL, objective_weight=WALL, overrun_weight=WALL)

        def goal(hot: float, cold: float) -> Goal:
            return walls._replace(temperature=hot, final_temperature=cold, change_weight=1.0, shift_weight=_SHIFT_SHARE)

        assert self.search.best
        return self._cool([self.search.best], stage, goal, 1.0, 0.1, lambda: False)

    def _goal(self, hot: float, cold: float, pull: float = 1.0, **weights: Any) -> Goal:
        """`pull` is what a change from the previous run costs, in temperatures."""
        pull *= cold
        return Goal(
            hot,
            cold,
            self.typical,
            change_weight=pull,
            shift_weight=_SHIFT_SHARE * pull,
            sorts_pools=self._sorts_pools,
            **weights,
        )

    @cached_property
    def workers(self) -> list[Lane]:
        self.search.require("annealing")
        head = empty_shop_times(self.problem)[0]
        return [Lane(self.problem, head, rng) for rng in self.search.rng.spawn(self.search.threads)]

    def _cool(
        self,
        starts: list[Candidate],
        stage: Stage,
        goal_for: Callable[[float, float], Goal],
        hot: float,
        cold: float,
        is_done: Callable[[], bool],
        *,
        selects: bool = True,
    ) -> Cooled:
        """`goal_for` gives a generation's goal from its first and last temperature."""
        best = starts[0]
        if is_done():
            return best
        workers = self.workers
        for lane, start in zip(workers, cycle(starts)):
            lane.restart(by_start(self.problem, start.plan))
        offered = workers[0].best_score()
        for number in count(1):
            fraction = stage.fraction
            if fraction >= 1 or is_done():
                break
            goal = goal_for(*(hot * (cold / hot) ** min(1, at) for at in (fraction, fraction + 1 / stage.generations)))
            self.lanes.run([partial(lane.anneal, goal, WORK_A_GENERATION) for lane in workers])
            leader = min(workers, key=Lane.best_score)
            if leader.best_score() < offered:
                offered, best = leader.best_score(), min(best, self.search.offer(leader.best()), key=by_score)
            if selects and number % _SELECTION_GENERATIONS == 0:
                ranked = sorted(workers, key=Lane.standing)
                for better, worse in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
                    worse.follow(better)
            yield
        return best
