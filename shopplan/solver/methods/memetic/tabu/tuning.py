"""How long bans last and how far deadlines move, from the graph's size and the time at hand."""

import numpy as np

from ....problem.arrays import LATE_JOBS, MAKESPAN
from ...search import Search
from .steps import Tuning
from .view import GraphView

# In typical durations
_COOLEST_START, _HOTTEST_START, _LAST_STEP = 0.1, 1.0, 0.07
_BLUR_OF_LATE_JOBS, _BLUR_OF_NIGHTS = 2, 6
_STEP_OVER_NIGHTS = 1.8  # costs jump at the ends of shifts, and longer steps get across


class Tuner:
    def __init__(self, search: Search, view: GraphView) -> None:
        graph, problem = view.graph, search.problem
        self._search, self._view = search, view
        self.floats = graph.objective != MAKESPAN
        self._has_calendars = view.conditions is not None and view.conditions.has_calendars
        self.work_an_iteration = graph.size * (10 if self._has_calendars else 4.5 if view.conditions else 2.5)
        self._typical = max(1.0, float(search.dispatcher.wall_duration.mean()) / view.scale)
        if self.floats or self._has_calendars:  # moving deadlines and nights stir a walk already
            spread = int(np.clip(graph.size / (160 if self._has_calendars else 60), 8, 42))
            tenure = spread // 2 - 3
        else:
            crowding = min(4, len(problem.release) // graph.real_machines)  # more jobs a machine make longer blocks
            tenure, spread = 1 + max(1, crowding), 10 + 8 * crowding
        self._tuning = Tuning(
            arc_tenure=tenure,
            arc_spread=spread,
            option_tenure=int(np.clip(graph.size / 100, 5, 25)),
            blur=self._typical * (_BLUR_OF_LATE_JOBS if graph.objective == LATE_JOBS else _BLUR_OF_NIGHTS),
        )

    def tuning(self, fraction: float) -> Tuning:
        """Long bans roam and short ones polish, so they shorten as the stage goes on."""
        search = self._search
        target = 0 if search.has_summed_objective else search.target or 0
        return self._tuning._replace(
            arc_spread=round(self._tuning.arc_spread * (1.05 - 0.6 * fraction)),
            good_enough=0.0 if self.floats else self._view.cost_of_makespan(max(search.bounds.makespan, target)),
        )

    def steps(self, iterations: float) -> tuple[float, float]:
        """The deadlines' first and last step in a walk of that length. It is only as hot as it can cool down from."""
        first = float(np.clip(2 * iterations**0.5 / self._view.graph.size, _COOLEST_START, _HOTTEST_START))
        unit = self._typical * (_STEP_OVER_NIGHTS if self._has_calendars else 1)
        return unit * first, unit * min(first / 5, _LAST_STEP)
