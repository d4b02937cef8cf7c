"""A population of tabu-searched solutions. Children start between two parents, and near twins compete."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array, Plan
from ....runtime.lanes import Lanes
from ...search import Search
from ..pacing import WORK_A_GENERATION
from .founders import founders
from .graph import Graph, GraphView, Solution
from .moves import Tuning, advance
from .relinking import distance, queue_places, relink
from .walk import BEST, begin, new_walk

_FIRST_DISTANCE = 0.3  # as a share of the distance between the founders
_LAST_DISTANCE = 4


class _Member(NamedTuple):
    solution: Solution
    places: Array

    def distance_to(self, other: "_Member") -> int:
        return distance(self.places, self.solution.option, other.places, other.solution.option)


class _Population:
    def __init__(self, graph: Graph, size: int) -> None:
        self.graph, self.size = graph, size
        self.members: list[_Member] = []
        self._first_spread = 0.0
        self._distances = np.zeros((0, 0))

    @property
    def is_full(self) -> bool:
        return len(self.members) == self.size

    def admit(self, solution: Solution, progress: float) -> None:
        """Members should lie a distance apart that shrinks to almost nothing as the run ends."""
        child = _Member(solution, queue_places(self.graph, solution.order, solution.option))
        place = sum(member.solution.makespan < solution.makespan for member in self.members)
        row = [child.distance_to(member) for member in self.members]
        self.members.insert(place, child)
        self._distances = np.insert(np.insert(self._distances, place, row, 0), place, np.insert(row, place, 0), 1)
        if len(self.members) <= self.size:
            self._first_spread = float(self._distances.sum()) / max(1, len(row) * len(self.members))
            return
        apart = max(_LAST_DISTANCE, _FIRST_DISTANCE * self._first_spread * (1 - progress))
        leaving = self._least_useful(apart)
        del self.members[leaving]
        self._distances = np.delete(np.delete(self._distances, leaving, 0), leaving, 1)

    def _least_useful(self, apart: float) -> int:
        """The member that is nearest to a better one, if any is too near; else the worst."""
        nearest, crowded = np.full(len(self.members), np.inf), {}
        for place, distances in enumerate(self._distances):
            if nearest[place] < apart:
                crowded[place] = nearest[place]
            else:
                nearest = np.minimum(nearest, distances)
        return min(crowded, key=crowded.__getitem__, default=len(self.members) - 1)


class _Lane:
    def __init__(self, graph: Graph, starts: Iterator[Solution], rng: np.random.Generator) -> None:
        self.graph, self.starts, self.rng = graph, starts, rng
        self.walk = new_walk(graph, rng)
        self.walking = False

    def work(self, population: _Population, tuning: Tuning) -> list[Solution]:
        """The children that it finished in one generation. An unfinished one goes on in the next."""
        work, children = WORK_A_GENERATION, []
        while work > 0:
            if not self.walking:
                begin(self.graph, self.walk, *self._next_start(population))
                work -= 300_000 + 200 * self.graph.size
            work, ended = advance(self.graph, self.walk, tuning, max(work, 1))
            self.walking = not ended
            if ended:
                children.append(self.best())
                if children[-1].makespan <= tuning.good_enough:
                    break
        return children

    def best(self) -> Solution:
        return Solution(self.walk.best_order.copy(), self.walk.best_option.copy(), int(self.walk.counters[BEST]))

    def _next_start(self, population: _Population) -> tuple[Array, Array]:
        if not population.is_full:
            return next(self.starts)[:2]
        one, other = (population.members[n].solution for n in self.rng.choice(population.size, 2, replace=False))
        return relink(self.graph, one.order, one.option, other.order, other.option, 0.5, self.walk.rng)


def evolve(
    search: Search, view: GraphView, starts: list[Plan], tuning: Tuning, iterations: float, lanes: Lanes
) -> Iterator[None]:
    """Yields after each generation. `starts` has the best first; `iterations` is what the whole run can expect."""
    graph = view.graph
    size = int(np.clip((iterations / graph.size**1.5) ** 0.4, 2, 60))
    patience = int(np.clip(iterations / size**2 / 15, 2 * graph.size, 200_000))
    population = _Population(graph, size)
    workers = [
        _Lane(graph, map(view.solution, founders(search.dispatcher, starts[number : number + 1], rng)), rng)
        for number, rng in enumerate(search.rng.spawn(search.threads))
    ]
    best = NEVER
    while True:
        # Long bans roam and short ones polish, so they shorten as the run goes on.
        spread = round(tuning.arc_spread * (1.15 - 0.7 * search.progress()))
        now = Tuning(tuning.arc_tenure, spread, patience, int(max(search.bounds.makespan, search.target or 0)))
        broods = lanes.run([partial(lane.work, population, now) for lane in workers])
        children = [child for brood in broods for child in brood]
        for child in children:
            population.admit(child, search.progress())
        leader = min([*children, *(lane.best() for lane in workers if lane.walking)], key=lambda one: one.makespan)
        if leader.makespan < best:
            best = leader.makespan
            search.offer(view.plan(leader))
        yield
