"""A population of tabu-searched solutions. Children start between two parents, and near twins compete."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....problem.arrays import Array, Plan
from ....runtime.lanes import Lanes
from ..pacing import WORK_A_GENERATION, Stage
from .graph import Graph, Solution
from .relinking import distance, queue_places, relink
from .steps import Tuning, Walker
from .tuning import Tuner
from .view import GraphView

_FIRST_DISTANCE = 0.45  # as a share of the distance between the founders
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
        place = sum(member.solution.cost < solution.cost for member in self.members)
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
    def __init__(self, view: GraphView, founders: Iterator[Plan], rng: np.random.Generator) -> None:
        self.graph, self.founders, self.rng = view.graph, map(view.start, founders), rng
        self.walker = Walker(view.graph, view.conditions, rng)
        self.walking = False

    def work(self, population: _Population, tuning: Tuning, step: float) -> list[Solution]:
        """The children that it finished in one generation. An unfinished one goes on in the next."""
        work, children = WORK_A_GENERATION, []
        while work > 0:
            if not self.walking:
                self.walker.begin(*self._next_start(population), step)
                work -= 300_000 + 200 * self.graph.size
            work, ended = self.walker.advance(tuning, work)
            self.walking = not ended
            if ended:
                children.append(self.walker.best())
                if children[-1].cost <= tuning.good_enough:
                    break
        return children

    def _next_start(self, population: _Population) -> tuple[Array, Array]:
        if not population.is_full:
            return next(self.founders)
        one, other = (population.members[n].solution for n in self.rng.choice(population.size, 2, replace=False))
        return relink(self.graph, one.order, one.option, other.order, other.option, 0.5, self.walker.walk.rng)


def evolve(
    view: GraphView,
    tuner: Tuner,
    sources: list[tuple[Iterator[Plan], np.random.Generator]],
    stage: Stage,
    iterations: float,
    lanes: Lanes,
) -> Iterator[Solution]:
    """Yields each generation's best. Each lane has a source of founders; `iterations` is what the stage can expect."""
    graph = view.graph
    # A walk with floating deadlines has a set length, over which it cools; the others go on while they improve.
    breadth, walks_a_pair = (0.5, 5) if tuner.floats else (1, 15)
    size = int(np.clip(breadth * (iterations / graph.size**1.5) ** 0.4, 2, 60))
    depth = int(np.clip(iterations / size**2 / walks_a_pair, 2 * graph.size, 200_000))
    first_step, last_step = tuner.steps(depth)
    population, workers = _Population(graph, size), [_Lane(view, *source) for source in sources]
    while True:
        tuning = tuner.tuning(stage.fraction)
        if tuner.floats:
            tuning = tuning._replace(length=depth, cooling=(last_step / first_step) ** (1 / depth))
        else:
            tuning = tuning._replace(patience=depth)
        broods = lanes.run([partial(lane.work, population, tuning, first_step) for lane in workers])
        children = [child for brood in broods for child in brood]
        for child in children:
            population.admit(child, stage.fraction)
        yield min([*children, *(lane.walker.best() for lane in workers if lane.walking)], key=lambda one: one.cost)
