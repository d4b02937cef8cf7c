"""The `dispatch` method: one priority rule, or the best of all 16."""

from itertools import islice

from ...model.options import RULES, DispatchParameters
from ...runtime.lanes import Lanes
from ..memetic.annealing.cooling import Cooling
from ..search import Search

_REPAIR_GENERATIONS = 25


def solve(search: Search) -> None:
    rule = DispatchParameters(**search.options.parameters).rule
    search.try_rules([rule] if rule else RULES)
    if search.valid_best is None:
        # The work before the pins has to be sequenced just so, and no rule did it.
        with Lanes(search) as lanes:
            for _ in islice(Cooling(search, lanes).rounds(), _REPAIR_GENERATIONS):
                if search.valid_best or search.interrupted():
                    break
    search.end_generation()
