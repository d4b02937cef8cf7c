"""The verifier's rule of transfer lots: a step never outruns its supply."""

from bisect import bisect_left
from itertools import accumulate

from .verifier_time import Edges, OpenTime


class Run:
    """The working time of an operation after its set-up, which may be none."""

    def __init__(self, start: int, end: int, edges: Edges) -> None:
        self.start, self.end, self._closings = start, end, edges[1::2]
        self._worked = list(accumulate(high - low for low, high in zip(edges[::2], edges[1::2], strict=True)))
        self.seconds = self._worked[-1] if edges else 0

    def share(self, taken: int, lots: int) -> int:
        """The seconds of work in the first so many lots."""
        return -(-self.seconds * taken // lots)

    def reaches(self, work: int) -> int:
        piece = bisect_left(self._worked, work)
        return self._closings[piece] - (self._worked[piece] - work)

    def goes_on_from(self, work: int) -> int:
        return self.reaches(work + 1) - 1 if work < self.seconds else self.end


class Supply:
    """The lots that come off a run, numbered from 0."""

    def __init__(self, run: Run, lots: int, lag: int, lag_time: OpenTime | None) -> None:
        self._run, self._lots, self._lag, self._lag_time = run, lots, lag, lag_time if lag else None

    def first_missed(self, follower: Run) -> int | None:
        """The first lot that has not arrived when the follower begins on it."""
        if self._arrival(self._run.reaches(self._run.share(1, self._lots))) > follower.start:
            return 0
        return self._first_missed(follower, 1, self._lots - 1)

    def _first_missed(self, follower: Run, first: int, last: int) -> int | None:
        """Halves the range, unless its two ends show that all of it is in time."""
        run, lots = self._run, self._lots
        made, taken = run.share(first + 1, lots), follower.share(first, lots)
        all_made, all_taken = run.share(last + 1, lots), follower.share(last, lots)
        off, last_off, begin = run.reaches(made), run.reaches(all_made), follower.goes_on_from(taken)
        arrival, last_arrival = self._arrival(off), self._arrival(last_off)
        if arrival > begin:
            return first
        if last_arrival <= begin:
            return None
        nothing_pauses = (
            last_arrival - arrival == last_off - off == all_made - made
            and follower.goes_on_from(all_taken) - begin == all_taken - taken
            and (not self._lag_time or self._lag_time.within(off, last_off) == last_off - off)
        )
        # Both are then straight lines, rounded up, and rounding cannot make them cross.
        lead = (begin - taken) - (arrival - made)
        if nothing_pauses and all(run.seconds * (n + 1) - follower.seconds * n <= lead * lots for n in (first, last)):
            return None
        middle = (first + last) // 2
        return self._first_missed(follower, first, middle) or self._first_missed(follower, middle + 1, last)

    def _arrival(self, off: int) -> int:
        return self._lag_time.after(off, self._lag) if self._lag_time else off + self._lag
