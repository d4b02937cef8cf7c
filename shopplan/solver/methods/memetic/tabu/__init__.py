"""Makespan without calendars, changeovers or pins: tabu search on critical paths."""

from collections.abc import Iterator

from ....runtime.lanes import Lanes
from ...search import Candidate, Search, by_score
from ..pacing import planned_work
from .graph import GraphView
from .moves import Tuning
from .population import evolve
from .squeezing import squeeze
from .windows import slide

_WORK_A_NODE = 2.5  # in one iteration
_LARGE, _HUGE = 2000, 6000  # nodes
_DEEP = 30  # iterations / nodes ** 1.5, from which a population beats windows


def tabu_generations(search: Search, starts: list[Candidate], lanes: Lanes) -> Iterator[None]:
    view = GraphView(search.problem)
    graph = view.graph
    crowding = min(4, len(search.problem.release) // graph.real_machines)  # more jobs a machine make longer blocks
    tuning = Tuning(arc_tenure=1 + max(1, crowding), arc_spread=10 + 8 * crowding)
    iterations = planned_work(search) * search.threads / (_WORK_A_NODE * graph.size)
    if graph.size >= _LARGE:
        starts = [*starts, *squeeze(search)]
        yield
    plans = [start.plan for start in sorted(starts, key=by_score)]
    if graph.size >= _HUGE or (graph.size >= _LARGE and iterations < _DEEP * graph.size**1.5):
        yield from slide(search, view, plans[0], tuning, lanes)
    else:
        yield from evolve(search, view, plans, tuning, iterations, lanes)
