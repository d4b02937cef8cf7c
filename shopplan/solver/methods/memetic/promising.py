"""The course of a run under promises. Somebody is waiting for the date, so it ends early if every promise holds."""

from collections.abc import Iterator

from ...problem.arrays import NEVER
from ..search import Search
from .annealing.cooling import Cooling
from .pacing import Stage

_SHARE_AN_ORDER, _LEAST_SECONDS = 0.07, 0.7  # of the time limit, for each new order
_ATTEMPTS, _CALM_SHARE = 2, 0.2


def promising(search: Search, cooling: Cooling) -> Iterator[None]:
    """Yields after each generation."""
    new_orders = max(1, int((search.problem.promise == NEVER).sum()))
    share = min(1.0, new_orders * max(_SHARE_AN_ORDER, _LEAST_SECONDS / search.options.time_limit))
    for until in (1.0,) if search.planned_generations else (share, 1.0):
        assert search.best
        searching = until - _CALM_SHARE * (until - search.progress())
        for left in range(_ATTEMPTS, 0, -1):
            now = search.progress()
            yield from cooling.fit_in(Stage(search, now + (searching - now) / left, cooling.longest))
        yield from cooling.calm(Stage(search, until, _CALM_SHARE * cooling.longest))
        if not search.best.score.broken_promises and search.valid_best:
            return
