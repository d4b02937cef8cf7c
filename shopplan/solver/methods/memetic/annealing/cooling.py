"""Cooling on several lanes. At intervals the worse half continues from the plans of the better half."""

from collections.abc import Callable, Generator
from functools import cached_property, partial
from itertools import count, cycle

import numpy as np

from ....problem.arrays import Array, Plan, Problem
from ....problem.timing import by_start
from ....proofs.bounds import empty_shop_times
from ....runtime.lanes import Lanes
from ...search import Candidate, Search, by_score
from ..pacing import WORK_A_GENERATION, Stage
from .state import VIOLATION, load, new_state
from .steps import Goal, anneal, take_stock

Cooled = Generator[None, None, Candidate]  # yields after each generation, and ends with its best plan

_WALL = 1e6  # the weight of whatever must not get worse while a tie is being broken
_SELECTION_GENERATIONS = 5
_COLD, _MILD = 0.04, 0.1  # temperatures are in typical durations, times the mean weight for a summed objective


class _Lane:
    def __init__(self, problem: Problem, head: Array, rng: np.random.Generator) -> None:
        self.problem, self.state = problem, new_state(problem, head, rng)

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


class Cooling:
    def __init__(self, search: Search, lanes: Lanes) -> None:
        self.search, self.problem, self.lanes = search, search.problem, lanes
        self.typical = max(1.0, float(search.dispatcher.duration.mean() + self.problem.changeovers.mean() / 4))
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
            return Goal(hot, cold, 1.0, 0.0, 0, 0.1 * cold, self.typical)

        return self._cool(
            starts, stage, goal, max(_MILD, heat) * scale, _COLD * scale, lambda: search.objective_is_settled
        )

    def shorten(self, starts: list[Candidate], stage: Stage, heat: float) -> Cooled:
        def goal(hot: float, cold: float) -> Goal:
            return Goal(hot, cold, _WALL * self.typical, 1.0, 1 + int(4 * hot), 0.1 * cold, self.typical)

        hot, cold = max(_MILD, heat) * self.typical, _COLD * self.typical
        return self._cool(starts, stage, goal, hot, cold, lambda: self.search.makespan_is_settled)

    def calm(self, stage: Stage) -> Cooled:
        """Brings the best plan closer to the previous run's."""

        def goal(hot: float, cold: float) -> Goal:
            return Goal(hot, cold, _WALL, _WALL, 0, 1.0, self.typical)

        assert self.search.best
        return self._cool([self.search.best], stage, goal, 2.0, 0.2, lambda: False)

    @cached_property
    def _workers(self) -> list[_Lane]:
        self.search.require("annealing")
        head = empty_shop_times(self.problem)[0]
        return [_Lane(self.problem, head, rng) for rng in self.search.rng.spawn(self.search.threads)]

    def _cool(
        self,
        starts: list[Candidate],
        stage: Stage,
        goal_for: Callable[[float, float], Goal],
        hot: float,
        cold: float,
        is_done: Callable[[], bool],
    ) -> Cooled:
        """`goal_for` gives a generation's goal from its first and last temperature."""
        best = starts[0]
        if is_done():
            return best
        workers = self._workers
        for lane, start in zip(workers, cycle(starts)):
            lane.restart(by_start(self.problem, start.plan))
        offered = workers[0].best_score()
        for number in count(1):
            fraction = stage.fraction
            if fraction >= 1 or is_done():
                break
            goal = goal_for(*(hot * (cold / hot) ** min(1, at) for at in (fraction, fraction + 1 / stage.generations)))
            self.lanes.run([partial(anneal, self.problem, lane.state, goal, WORK_A_GENERATION) for lane in workers])
            leader = min(workers, key=_Lane.best_score)
            if leader.best_score() < offered:
                offered, best = leader.best_score(), min(best, self.search.offer(leader.best()), key=by_score)
            if number % _SELECTION_GENERATIONS == 0:
                ranked = sorted(workers, key=_Lane.standing)
                for better, worse in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
                    worse.follow(better)
            yield
        return best
