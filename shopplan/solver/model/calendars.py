"""When machines work: shifts less holidays and downtime, laid out as far ahead as is asked for."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import timedelta

from .clock import DAY, WEEK, Clock
from .instance import WEEKDAYS, Calendar

FOREVER = 2**60
Span = tuple[int, int]
_MINUTES_A_DAY = 1440


def merged(spans: Iterable[Span]) -> list[Span]:
    """Sorted, with touching and overlapping spans joined and empty ones left out."""
    result: list[Span] = []
    for low, high in sorted(spans):
        if low >= high:
            continue
        if result and low <= result[-1][1]:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append((low, high))
    return result


def _without(spans: list[Span], holes: list[Span]) -> list[Span]:
    result, first = [], 0
    for low, high in spans:
        while first < len(holes) and holes[first][1] <= low:
            first += 1
        hole, begin = first, low
        while hole < len(holes) and holes[hole][0] < high:
            result.append((begin, holes[hole][0]))
            begin = holes[hole][1]
            hole += 1
        result.append((begin, high))
    return [(low, high) for low, high in result if low < high]


def _minutes(text: str) -> int:
    return int(text[:2]) * 60 + int(text[3:])


class Shifts:
    """One calendar's stretches of working time."""

    def __init__(self, calendar: Calendar, clock: Clock) -> None:
        self._clock = clock
        self._holidays = set(calendar.holidays or ())
        self._weekdays = [
            merged(
                (_minutes(shift.from_), _minutes(shift.to) + _MINUTES_A_DAY * (shift.to <= shift.from_))
                for shift in calendar.shifts
                if weekday in shift.days
            )
            if calendar.shifts
            else [(0, _MINUTES_A_DAY)]
            for weekday in WEEKDAYS
        ]
        self._stretches: list[Span] = []
        self._known_until = 0
        three_weeks = merged(
            (day * DAY + low * 60, day * DAY + high * 60) for day in range(21) for low, high in self._weekdays[day % 7]
        )
        longest = max((high - low for low, high in three_weeks), default=0)
        self.longest_stretch = FOREVER if longest > WEEK else longest
        self.never_closes = self.longest_stretch == FOREVER and not self._holidays

    def stretches(self, until: int) -> list[Span]:
        if until > self._known_until:
            self._stretches, self._known_until = merged(self._shifts(until)), until
        return [(low, min(high, until)) for low, high in self._stretches if low < until]

    def _shifts(self, until: int) -> Iterator[Span]:
        # From the day before, whose night shift may still be running.
        first = self._clock.local(0).date() - timedelta(days=1)
        for offset in range(until // DAY + 4):
            day = first + timedelta(days=offset)
            if day.isoformat() not in self._holidays:
                for low, high in self._weekdays[day.weekday()]:
                    yield max(0, self._clock.wall_time(day, low)), self._clock.wall_time(day, high)


class WorkingTime:
    """One machine's stretches. They are laid out on demand, so questions may reach any distance ahead."""

    def __init__(self, shifts: Shifts | None, downtime: list[Span], last_second: int) -> None:
        self._shifts = shifts
        self._downtime = downtime
        self._last_second = last_second
        self._known_until = 0 if shifts else FOREVER
        self._known = [] if shifts else self.stretches(FOREVER)
        self.has_shifts = shifts is not None
        self.always_open = self._known == [(0, FOREVER)]
        self.longest_stretch = shifts.longest_stretch if shifts else FOREVER

    def stretches(self, horizon: int) -> list[Span]:
        """Exact up to `horizon`. Past it the machine counts as open, which can only flatter a plan."""
        spans = merged([*self._shifts.stretches(horizon), (horizon, FOREVER)]) if self._shifts else [(0, FOREVER)]
        return _without(spans, self._downtime) if self._downtime else spans

    def segments(self, ready: int, work: int) -> list[Span]:
        """The earliest working time from `ready` on that adds up to `work`."""
        while True:
            self._reach(ready + work)
            found = self._take(ready, work)
            if found[-1][1] <= self._known_until or self._known_until >= self._last_second:
                return found
            self._reach(found[-1][1])

    def between(self, start: int, end: int) -> int:
        """Seconds of working time."""
        self._reach(end)
        total = 0
        for low, high in self._from(start):
            if low >= end:
                break
            total += min(high, end) - low
        return total

    def closed(self, until: int) -> list[Span]:
        self._reach(until)
        return _without([(0, until)], self._known)

    def _reach(self, moment: int) -> None:
        if moment > self._known_until and self._known_until < self._last_second:
            self._known_until = min(max(2 * moment, 4 * WEEK), self._last_second)
            self._known = self.stretches(self._known_until)

    def _from(self, moment: int) -> Iterator[Span]:
        known = self._known
        for index in range(bisect_right(known, moment, key=lambda span: span[1]), len(known)):
            yield max(moment, known[index][0]), known[index][1]

    def _take(self, ready: int, work: int) -> list[Span]:
        taken = []
        for low, high in self._from(ready):
            if high - low >= work:
                taken.append((low, low + work))
                break
            taken.append((low, high))
            work -= high - low
        return taken
