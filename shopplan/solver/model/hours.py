"""When a machine and the resources that work with it are all there."""

from collections.abc import Collection
from functools import reduce
from typing import NamedTuple

from .calendars import FOREVER, Span, WorkingTime, clipped
from .clock import WEEK


class JointTime(WorkingTime):
    """It may never open again, so ask it to finish only work that `Hours.last_start` allows."""

    def __init__(self, parts: Collection[WorkingTime]) -> None:
        self._parts = parts
        self.last_second = min(part.last_second for part in parts)
        self.last_overtime = max(part.last_overtime for part in parts)
        self._begin(any(part.has_shifts for part in parts), reduce(_common, (part.weeks for part in parts)))

    def stretches(self, horizon: int) -> list[Span]:
        return reduce(_common, (part.stretches(horizon) for part in self._parts))


class Work(NamedTuple):
    """In seconds."""

    setup: int
    run: int
    unbroken: bool


class Hours(NamedTuple):
    preparing: WorkingTime  # for the changeover and the set-up
    running: WorkingTime

    def last_start(self, work: Work) -> int | None:
        """FOREVER if ordinary weeks have time for it, and None if not even overtime has."""
        setup, run, unbroken = work
        weeks = self.preparing.weeks, self.running.weeks
        if unbroken:
            if _unbroken_starts(*weeks, work, setup % WEEK):
                return FOREVER
            preparing, running = (_until(time, self.last_overtime + setup + run) for time in self)
            starts = _unbroken_starts(preparing, running, work, setup)
            return max((high - 1 for low, high in starts if low < self.last_overtime), default=None)
        latest: int | None = FOREVER
        for time, seconds in ((self.running, run), (self.preparing, setup)):
            if latest is not None and seconds and (latest < FOREVER or not time.weeks):
                end = min(latest, self.last_overtime + 2 * WEEK)
                latest = time.latest_start(end, seconds) if time.between(0, end) >= seconds else None
        return latest

    def can_prepare(self) -> bool:
        """Whether there is ever time for a changeover."""
        return bool(self.preparing.weeks or self.preparing.between(0, self.last_overtime))

    def can_start_at(self, start: int, work: Work) -> bool:
        setup, run, unbroken = work
        if unbroken:
            set_up = start + setup
            return (self.preparing.between(start, set_up), self.running.between(set_up, set_up + run)) == (setup, run)
        return (self.preparing if setup else self.running).between(start, start + 1) == 1

    def latest_unbroken_start(self, end: int, work: Work) -> int:
        """The last start from which work that may not pause is done by `end`. There must be one."""
        setup, run, _ = work
        while True:
            run_start = self.running.latest_start(end, run, unbroken=True)
            start = self.preparing.latest_start(run_start, setup, unbroken=True)
            if start + setup == run_start:
                return start
            end = start + setup + run

    @property
    def last_overtime(self) -> int:
        return max(self.preparing.last_overtime, self.running.last_overtime)


def _common(one: list[Span], other: list[Span]) -> list[Span]:
    both, first, second = [], 0, 0
    while first < len(one) and second < len(other):
        low, high = max(one[first][0], other[second][0]), min(one[first][1], other[second][1])
        if low < high:
            both.append((low, high))
        first, second = (first + 1, second) if one[first][1] == high else (first, second + 1)
    return both


def _until(time: WorkingTime, moment: int) -> list[Span]:
    return clipped(time.stretches(moment + 2 * WEEK), 0, moment + 2 * WEEK)


def _unbroken_starts(preparing: list[Span], running: list[Span], work: Work, offset: int) -> list[Span]:
    """The moments from which both parts fit, if the run begins `offset` later."""

    def starts(spans: list[Span], seconds: int, shift: int) -> list[Span]:
        fitting = [(low - shift, high - seconds + 1 - shift) for low, high in spans if high - low >= seconds]
        return fitting if seconds else [(0, FOREVER)]

    return _common(starts(preparing, work.setup, 0), starts(running, work.run, offset))
