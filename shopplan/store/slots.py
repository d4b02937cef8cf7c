"""How many runs a host takes at once, and which short ones may start beside longer ones."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

_LONGEST_SHORT_RUN = 20  # seconds; the page's what-ifs and quotes take up to that
_TIMES_LONGER = 2
_MOST_ALIKE = 2  # short runs of about one length, so that a still shorter one finds a spare slot


class Slots(NamedTuple):
    ordinary: int
    spare: int = 0

    @property
    def total(self) -> int:
        return self.ordinary + self.spare

    def longest_to_start(self, running: Sequence[float], *, is_oldest: bool) -> float:
        """The longest time limit that may start beside runs with these; 0 if none may.

        Short runs pass older ones only while longer runs fill every ordinary slot. So when one of those ends, the
        spare slots drain and the oldest queued run starts, however many short ones keep coming.
        """
        if len(running) < self.ordinary:
            return inf
        if len(running) >= self.total:
            return 0
        must_be_longer = max(1 if is_oldest else self.ordinary, len(running) + 1 - _MOST_ALIKE)
        return min(_LONGEST_SHORT_RUN, sorted(running, reverse=True)[must_be_longer - 1] / _TIMES_LONGER)
