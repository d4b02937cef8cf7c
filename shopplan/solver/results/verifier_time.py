"""The verifier's own reading of amounts, moments and calendars."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import accumulate

from ..model.instance import UNIT_SECONDS, WEEKDAYS, Calendar, Downtime, Instance, Machine
from ..model.zones import time_zone

_Spans = list[tuple[int, int]]


class OpenTime:
    """Working seconds, from a sweep over the moments at which shifts and stops begin and end."""

    def __init__(self, shifts: _Spans, stops: _Spans) -> None:
        changes: dict[int, int] = defaultdict(int)
        for spans, weight in ((shifts, 1), (stops, -len(shifts) - 1)):
            for begin, finish in spans:
                changes[begin] += weight
                changes[finish] -= weight
        self._moments = sorted({-(2**62), *changes})
        self._is_open = [level > 0 for level in accumulate(changes[moment] for moment in self._moments)]
        pieces = zip(self._moments, self._moments[1:], self._is_open, strict=False)
        self._worked = [0, *accumulate((finish - begin) * is_open for begin, finish, is_open in pieces)]

    def within(self, begin: int, finish: int) -> int:
        return self._by(finish) - self._by(begin)

    def after(self, begin: int, seconds: int) -> int:
        """When so many working seconds have passed, or far in the future if that is past all that it knows."""
        wanted = self._by(begin) + seconds
        piece = bisect_left(self._worked, wanted)
        return self._moments[piece] - (self._worked[piece] - wanted) if piece < len(self._worked) else 2**62

    def _by(self, moment: int) -> int:
        piece = bisect_left(self._moments, moment) - 1
        return self._worked[piece] + (moment - self._moments[piece]) * self._is_open[piece]


class TimeReader:
    """Knows the calendars up to `until`, in the user's unit, and back to the first lag that counts in one."""

    def __init__(self, instance: Instance, until: float) -> None:
        self.unit = unit = UNIT_SECONDS[instance.time_unit]
        self._zone = time_zone(instance.timezone)
        self._zero = self._epoch(instance.start) if instance.start else 0
        self.seconds = cache(
            lambda value: value * unit if type(value) is int else math.ceil(Fraction(str(value)) * unit)
        )
        operations = (operation for job in instance.jobs for operation in job.operations if operation.lag_calendar)
        self._since = min([0, *(self.moment(operation.finished_at or 0) for operation in operations)])
        self._until = round(until * unit) + 1
        self._shifts = {calendar.id: self._spans_of(calendar) for calendar in instance.calendars or ()}
        self.calendars = {name: OpenTime(shifts, []) for name, shifts in self._shifts.items()}

    def moment(self, value: float | str, day_end: bool = False) -> int:
        if not isinstance(value, str):
            return int(self.seconds(value))
        if day_end and ":" not in value:
            value = str(date.fromisoformat(value) + timedelta(days=1))
        return self._epoch(value) - self._zero

    def open_time(self, machine: Machine) -> OpenTime | None:
        """None if it is always open."""
        if not (machine.calendar or machine.downtime):
            return None
        shifts = self._shifts[machine.calendar] if machine.calendar else [(0, self._until)]
        return OpenTime(shifts + self._periods(machine.overtime), self._periods(machine.downtime))

    def _periods(self, periods: Iterable[Downtime] | None) -> _Spans:
        return [(self.moment(period.from_), self.moment(period.to, day_end=True)) for period in periods or ()]

    def _epoch(self, text: str) -> int:
        moment = datetime.fromisoformat(text)
        return int((moment if moment.tzinfo else moment.replace(tzinfo=self._zone)).timestamp())

    def _spans_of(self, calendar: Calendar) -> _Spans:
        pattern = [(shift.days, shift.from_, shift.to) for shift in calendar.shifts or ()]
        day = datetime.fromtimestamp(self._zero + self._since, self._zone).date() - timedelta(days=1)
        last = datetime.fromtimestamp(self._zero + self._until, self._zone).date()
        holidays, spans = set(calendar.holidays or ()), self._periods(calendar.overtime)
        while day <= last:
            next_day = day + timedelta(days=1)
            for days, opens, closes in pattern or [(list(WEEKDAYS), "00:00", "24:00")]:
                if WEEKDAYS[day.weekday()] in days and str(day) not in holidays:
                    closing = f"{next_day}" if closes == "24:00" else f"{day if closes > opens else next_day}T{closes}"
                    spans.append((self.moment(f"{day}T{opens}"), self.moment(closing)))
            day = next_day
        return [(begin, finish) for begin, finish in spans if begin < finish]
