"""The course of a run. In each round tabu walks pack, annealing polishes, and then ties are broken.

Short rounds come first. They give a good plan early, and what each search gains in one sets its share of the next.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, repeat

from ...runtime.lanes import Lanes
from ..search import Candidate, Search, by_score
from .annealing.cooling import Cooled, Cooling
from .pacing import Stage, planned_generations
from .sweeping.cooling import cool_by_sweeps
from .sweeping.view import LaneView, lane_view
from .tabu.packing import Packing

_GROWTH = 10  # from one round to the next
_SHORTEST_ROUND = 30  # generations, unless the run has room for only two rounds
_FIRST_SHARE, _LEAST_SHARE, _MOST_SHARE = 0.6, 0.25, 0.97  # of a round, for packing
_MAKESPAN_SHARE, _CHANGES_SHARE = 0.03, 0.15  # for each tie-break
_AFTER_SWEEPS = 0.02  # of a round, for polishing
_SWEEPS_LONGER = 10  # than the longest cooling of the same problem by annealing


class Rounds:
    def __init__(self, search: Search, lanes: Lanes, cooling: Cooling, starts: list[Candidate]) -> None:
        self._search, self._lanes, self._cooling, self._starts = search, lanes, cooling, starts
        self._replanning = len(search.problem.previous_start) > 0
        self._packing: Packing | None = None
        self._share, self._walks_help = _FIRST_SHARE, not search.problem.is_staffed

    def generations(self) -> Iterator[None]:
        """Yields after each, without end."""
        search, planned = self._search, planned_generations(self._search)
        if self._replanning:  # it begins cool, to look for a plan that is close to the old one
            yield from self._polish([self._best], 1 / _GROWTH, heat=0.1)
            yield from self._break_ties(1 / _GROWTH)
        early_rounds = max(1, int(math.log(max(1, planned / _SHORTEST_ROUND), _GROWTH)))
        for until in chain((_GROWTH**-number for number in range(early_rounds, 0, -1)), repeat(1)):
            generation = search.generation
            yield from self._round(search.progress() + until * (1 - search.progress()))
            if search.generation == generation:  # nothing is left but to wait for a proof
                yield from self._cooling.calm(Stage(search, 1, 1))

    @property
    def _best(self) -> Candidate:
        assert self._search.best
        return self._search.best

    def _round(self, until: float) -> Iterator[None]:
        search, shortens = self._search, self._search.objective_is_settled
        if not self._walks_help:
            until = 1 if self._lane_view else until  # sweeps gain nothing from a short round
            yield from self._without_walks(self._before_ties(until))
        elif not search.makespan_is_settled:
            if self._packing is None or self._packing.shortens != shortens:
                self._packing = Packing(search, self._lanes, [*self._starts, self._best], shortens=shortens)
            if self._packing.needs_no_polish:
                until = 1  # with nothing to share out, one long round is best
                yield from self._packing.pack(Stage(search, self._before_ties(until), leaves_room=self._replanning))
            else:
                yield from self._pack_and_polish(self._packing, self._before_ties(until))
        # If the objective has just been settled, the makespan gets a round of its own first.
        if search.objective_is_settled == shortens or search.makespan_is_settled:
            yield from self._break_ties(until)

    def _before_ties(self, until: float) -> float:
        for_ties = _CHANGES_SHARE * self._replanning + _MAKESPAN_SHARE * self._search.has_summed_objective
        return until - for_ties * (until - self._search.progress())

    def _without_walks(self, until: float) -> Iterator[None]:
        """Tabu walks know no people or tools. Sweeps take their place where they can."""
        search, view = self._search, self._lane_view
        if view and not search.makespan_is_settled:
            sweeping_until = until - _AFTER_SWEEPS * (until - search.progress())
            stage = Stage(search, sweeping_until, _SWEEPS_LONGER * self._cooling.longest, leaves_room=True)
            yield from cool_by_sweeps(search, self._lanes, view, stage)
        yield from self._polish([self._best], until, heat=0 if view else 1)

    @cached_property
    def _lane_view(self) -> LaneView | None:
        return lane_view(self._search.problem)

    def _pack_and_polish(self, packing: Packing, until: float) -> Iterator[None]:
        search, began = self._search, self._search.progress()
        yield from packing.prepare()
        first = packing.best
        longest = search.options.stall_limit or math.inf
        yield from packing.pack(Stage(search, began + self._share * (until - began), longest, leaves_room=True))
        if packing.is_done:
            return
        if search.problem.has_loads and packing.best is first:
            # To a walk each operation is a load of its own, so a busy batch machine defeats it.
            self._walks_help = False
            yield from self._polish([self._best], until, heat=1)
            return
        # The first lane takes the packed plan, unless packing has had little time.
        starts = sorted([packing.best, self._best], key=by_score, reverse=self._share > 0.5)
        polished = yield from self._polish(starts, until, heat=1 - self._share)
        by_packing, by_polishing = packing.gain(first, packing.best), packing.gain(packing.best, polished)
        if by_packing + by_polishing > 0:
            self._share = _packing_share(by_packing, by_polishing)

    def _polish(self, starts: list[Candidate], until: float, heat: float) -> Cooled:
        return self._cooling.polish(starts, Stage(self._search, until, self._cooling.longest), heat)

    def _break_ties(self, until: float) -> Iterator[None]:
        search, longest = self._search, self._cooling.longest
        if search.has_summed_objective and not search.objective_is_settled:
            share = _MAKESPAN_SHARE / (_MAKESPAN_SHARE + _CHANGES_SHARE * self._replanning)
            stage = Stage(search, search.progress() + share * (until - search.progress()), _MAKESPAN_SHARE * longest)
            yield from self._cooling.shorten([self._best], stage, heat=0)
        if self._replanning:
            yield from self._cooling.calm(Stage(search, until, _CHANGES_SHARE * longest))


def _packing_share(by_packing: float, by_polishing: float) -> float:
    """Packing comes first and finds the easy gains, so those of polishing count for more."""
    by_merit = by_packing**2 / (by_packing**2 + 6 * by_polishing**2)
    return min(max(by_merit, _LEAST_SHARE), 1 - min(5 * by_polishing, 0.3), _MOST_SHARE)
