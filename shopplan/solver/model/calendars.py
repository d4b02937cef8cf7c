"""When machines and people work: shifts less holidays, with overtime and less downtime."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import cached_property
from operator import itemgetter

from .clock import DAY, WEEK, Clock
from .errors import Fault, TooCostlyError
from .instance import WEEKDAYS, Calendar, Downtime
from .limits import MOST_STRETCHES

FOREVER = 2**60
Span = tuple[int, int]
_MINUTES_A_DAY = 1440
_ALWAYS = [(0, FOREVER)]


def merged(spans: Iterable[Span]) -> list[Span]:
    """Sorted, with touching and overlapping spans joined and empty ones left out."""
    result: list[Span] = []
    for span in sorted(spans):
        low, high = span
        if low >= high:
            continue
        if result and low <= result[-1][1]:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append(span)
    return result


def spans_of(periods: Iterable[Downtime] | None, clock: Clock) -> list[Span]:
    return merged((clock.moment(period.from_), clock.moment(period.to, end_of_day=True)) for period in periods or ())


def clipped(spans: list[Span], since: int, until: int) -> list[Span]:
    """Of sorted spans that do not overlap."""
    kept = spans[bisect_right(spans, since, key=itemgetter(1)) : bisect_left(spans, until, key=itemgetter(0))]
    for place in (0, -1) if kept else ():
        kept[place] = max(kept[place][0], since), min(kept[place][1], until)
    return kept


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
        self.overtime = spans_of(calendar.overtime, clock)
        self._stretches: list[Span] = []
        self._known_until = 0
        self._past: list[Span] = []
        self._known_since = 0
        weeks = merged(
            (day * DAY + low * 60, day * DAY + high * 60) for day in range(21) for low, high in self._weekdays[day % 7]
        )
        self.weeks = _ALWAYS if any(high - low > WEEK for low, high in weeks) else weeks  # three, from a Monday
        self.never_closes = self.weeks == _ALWAYS and not self._holidays

    def stretches(self, until: int) -> list[Span]:
        if until > self._known_until:
            self._stretches, self._known_until = self._lay_out(0, until), until
        return clipped(self._stretches, 0, until)

    def left_at_start(self, since: int, work: int) -> int:
        """How much is left at time 0 of `work` that began at `since`, before it."""
        if since < self._known_since:
            self._past, self._known_since = self._lay_out(2 * since, 0), 2 * since
        for low, high in reversed(self._past):
            if high <= since or work <= 0:
                break
            work -= high - max(low, since)
        return max(0, work)

    def _lay_out(self, since: int, until: int) -> list[Span]:
        # From the day before, whose night shift may still be running.
        first, spans = self._clock.local(since).date() - timedelta(days=1), list(self.overtime)
        for offset in range((until - since) // DAY + 4):
            day = first + timedelta(days=offset)
            if (shifts := self._weekdays[day.weekday()]) and day.isoformat() not in self._holidays:
                spans += self._clock.wall_times(day, shifts)
        return clipped(merged(spans), since, until)


class StretchBudget:
    """One for a shop. Running work, pins and lags may ask about distant times, which no earlier check foresees."""

    def __init__(self) -> None:
        self._total = 0
        self._by_time: dict[WorkingTime, int] = {}

    def charge(self, time: "WorkingTime", horizon: int) -> None:
        if (more := time.count_stretches(horizon) - self._by_time.get(time, 0)) <= 0:
            return
        if self._total + more > MOST_STRETCHES:
            detail = (
                f"The calendars are needed for {horizon // WEEK:,} weeks, which takes more than {MOST_STRETCHES:,} "
                "stretches of working time, the limit. Check the durations, lags and pins, and the time unit."
            )
            raise TooCostlyError([Fault(detail, "/calendars")])
        self._total, self._by_time[time] = self._total + more, self._by_time.get(time, 0) + more


class WorkingTime:
    """A machine's or a resource's stretches. They are laid out on demand, so questions may reach any distance ahead."""

    def __init__(
        self, shifts: Shifts | None, overtime: list[Span], downtime: list[Span], last_second: int, budget: StretchBudget
    ) -> None:
        self._shifts, self._budget = shifts, budget
        self._overtime, self._downtime = clipped(overtime, 0, FOREVER), clipped(downtime, 0, FOREVER)
        self.last_second = last_second
        self.last_overtime = max([0, *(high for _, high in (*overtime, *(shifts.overtime if shifts else ())))])
        self._begin(shifts is not None, shifts.weeks if shifts else _ALWAYS)

    def _begin(self, has_shifts: bool, weeks: list[Span]) -> None:
        self.has_shifts, self.weeks = has_shifts, weeks  # ordinary ones
        self.longest_stretch = max((high - low for low, high in weeks), default=0)
        self._known_until = 0 if has_shifts else FOREVER
        self._known = [] if has_shifts else self.stretches(FOREVER)
        self.always_open = self._known == _ALWAYS

    def stretches(self, horizon: int) -> list[Span]:
        """Exact up to `horizon`. Past it the machine counts as open, which can only flatter a plan."""
        spans = self._but_for_downtime(horizon)
        return _without(spans, self._downtime) if self._downtime else spans

    def count_stretches(self, seconds: int) -> int:
        """About how many there are in the first so many seconds, without laying them out."""
        shifts = self._shifts
        exceptions = len(self._overtime) + len(self._downtime) + (len(shifts.overtime) if shifts else 0)
        return exceptions + (len(self.weeks) * seconds // (3 * WEEK) if shifts else 0)

    def last_unbroken_start(self, work: int) -> int | None:
        """FOREVER if it fits into an ordinary week, and None if not even overtime makes room for it."""
        if work <= self.longest_stretch:
            return FOREVER
        return max((high - work for low, high in self._stretches_by_overtime if high - low >= work), default=None)

    def is_down_until(self, moment: int) -> bool:
        """Whether downtime, and not only the calendar, keeps it closed from time 0 until then."""
        if not self._downtime or self.between(0, moment):
            return False
        return self._but_for_downtime(moment)[0][0] < moment or not _without([(0, moment)], self._downtime)

    def end_of(self, ready: int, work: int) -> int:
        """When `work` that may pause is done, if it begins as soon as it can."""
        if ready < 0:
            ready, work = 0, self._shifts.left_at_start(ready, work) if self._shifts else max(0, ready + work)
        return self.segments(ready, work)[-1][1] if work else ready

    def latest_start(self, end: int, work: int, unbroken: bool = False) -> int:
        """The last start that gets `work` done by `end`. There must be one."""
        if self.always_open or not work:
            return end - work
        self._reach(end)
        index = bisect_left(self._known, (end, 0))
        while True:
            index -= 1
            low, high = self._known[index]
            if (room := min(high, end) - low) >= work:
                return low + room - work
            work -= 0 if unbroken else room

    def segments(self, ready: int, work: int) -> list[Span]:
        """The earliest working time from `ready` on that adds up to `work`."""
        while True:
            self._reach(ready + work)
            found = self._take(ready, work)
            if found[-1][1] <= self._known_until or self._known_until >= self.last_second:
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

    def down(self, until: int) -> list[Span]:
        """The working time that downtime takes away."""
        if not self._downtime:
            return []
        return clipped(_without(self._but_for_downtime(until), self.stretches(until)), 0, until)

    def _but_for_downtime(self, horizon: int) -> list[Span]:
        if self._shifts is None:
            return [(0, FOREVER)]
        self._budget.charge(self, horizon)
        return merged([*self._shifts.stretches(horizon), *self._overtime, (horizon, FOREVER)])

    @cached_property
    def _stretches_by_overtime(self) -> list[Span]:
        last = self.last_overtime
        return [(low, high) for low, high in self.stretches(last + 2 * WEEK) if low < last]

    def _reach(self, moment: int) -> None:
        if moment > self._known_until and self._known_until < self.last_second:
            self._known_until = min(max(2 * moment, 4 * WEEK), self.last_second)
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
