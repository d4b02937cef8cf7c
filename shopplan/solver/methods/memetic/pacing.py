"""Work is counted, not timed, so that a run can be repeated. A unit is about a nanosecond on a current core."""

import math

from ..search import Search

WORK_A_GENERATION = 20_000_000
WORK_A_SECOND = 1_000_000_000


def planned_generations(search: Search) -> float:
    """What the whole run can expect."""
    return search.planned_generations or search.options.time_limit * WORK_A_SECOND / WORK_A_GENERATION


class Stage:
    """A part of the run, from now until its progress reaches `until`, and for at most so many generations.

    With `leaves_room`, it also ends halfway to the run's stall limit, so that the stages after it get their turn.
    """

    def __init__(
        self, search: Search, until: float, most_generations: float = math.inf, *, leaves_room: bool = False
    ) -> None:
        self._search, self._most = search, max(1.0, most_generations)
        self._began, self._first_generation = search.progress(), search.generation
        self._most_stalled = (search.options.stall_limit or math.inf) / 2 if leaves_room else math.inf
        self._share = max(1e-9, until - self._began)
        self.generations = max(1.0, min(self._most, self._share * planned_generations(search)))  # as expected

    @property
    def fraction(self) -> float:
        """From 0 to 1. Every stage gets its first generation."""
        count = self._search.generation - self._first_generation
        if count == 0:
            return 0.0
        if self._search.stalled_generations >= self._most_stalled:
            return 1.0
        return min(1.0, max(count / self._most, (self._search.progress() - self._began) / self._share))
