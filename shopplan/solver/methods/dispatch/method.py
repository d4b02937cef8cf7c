"""The `dispatch` method: one priority rule, or the best of all 16."""

from ...model.options import RULES, DispatchParameters
from ...runtime.lanes import Lanes
from ..memetic.annealing.cooling import Cooling
from ..memetic.pacing import Stage
from ..search import Search

_REPAIR_GENERATIONS = 25


def solve(search: Search) -> None:
    rule = DispatchParameters(**search.options.parameters).rule
    search.try_rules([rule] if rule else RULES)
    if search.valid_best is None:
        # The work before the pins has to be sequenced just so, and no rule did it.
        with Lanes(search) as lanes:
            _repair(search, Cooling(search, lanes))
    search.end_generation()


def _repair(search: Search, cooling: Cooling) -> None:
    for _ in range(_REPAIR_GENERATIONS):
        assert search.best
        next(cooling.polish([search.best], Stage(search, 1, 1), heat=1), None)
        if search.valid_best or search.interrupted():
            break
