"""The verifier's own reading of amounts, moments and calendars."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate

from ..model.instance import UNIT_SECONDS, WEEKDAYS, Downtime, Instance, Machine, Resource
from ..model.zones import time_zone

_Spans = list[tuple[int, int]]
Edges = list[int]  # the beginning and the end of each span in turn, of spans that do not touch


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

    def edges(self, begin: int, finish: int) -> Edges:
        """Its working time between two moments, of which the first is the earlier."""
        first, last = bisect_right(self._flips, begin), bisect_left(self._flips, finish)
        if first == last:
            return [begin, finish] if first % 2 else []
        return [begin] * (first % 2) + self._flips[first:last] + [finish] * (last % 2)

    @cached_property
    def _flips(self) -> Edges:
        pieces = zip(self._moments[1:], self._is_open, self._is_open[1:], strict=False)
        return [moment for moment, was_open, is_open in pieces if was_open != is_open]

    def _by(self, moment: int) -> int:
        piece = bisect_left(self._moments, moment) - 1
        return self._worked[piece] + (moment - self._moments[piece]) * self._is_open[piece]


def together(open_times: Iterable[OpenTime], begin: int, finish: int) -> Edges:
    """When all of them work, between two moments."""
    edges = [begin, finish] if begin < finish else []
    for open_time in open_times:
        outer, edges = edges, []
        for place in range(0, len(outer), 2):
            edges += open_time.edges(outer[place], outer[place + 1])
    return edges


def length(edges: Edges) -> int:
    return sum(edges[1::2]) - sum(edges[::2])


def first_seconds(edges: Edges, seconds: int) -> Edges:
    for place in range(0, len(edges), 2):
        if (seconds := seconds - (edges[place + 1] - edges[place])) <= 0:
            return [*edges[: place + 1], edges[place + 1] + seconds]
    return edges


def last_seconds(edges: Edges, seconds: int) -> Edges:
    for place in range(len(edges) - 2, -1, -2):
        if (seconds := seconds - (edges[place + 1] - edges[place])) <= 0:
            return [edges[place] - seconds, *edges[place + 1 :]]
    return edges


def joined(earlier: Edges, later: Edges) -> Edges:
    return earlier[:-1] + later[1:] if earlier and later and earlier[-1] == later[0] else earlier + later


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
        # Calendars go by their content, since thousands may be equal.
        self._contents = {one.id: one.model_dump_json(exclude={"id"}) for one in instance.calendars or ()}
        self._calendars = {self._contents[calendar.id]: calendar for calendar in instance.calendars or ()}
        self._shifts, self._wall_time = cache(self._spans_of), cache(self.moment)
        self._open_time = cache(lambda content: OpenTime(self._shifts(content), []))

    def calendar(self, name: str) -> OpenTime:
        return self._open_time(self._contents[name])

    def moment(self, value: float | str, day_end: bool = False) -> int:
        if not isinstance(value, str):
            return int(self.seconds(value))
        if day_end and ":" not in value:
            value = str(date.fromisoformat(value) + timedelta(days=1))
        return self._epoch(value) - self._zero

    def open_time(self, owner: Machine | Resource) -> OpenTime | None:
        """None if it is always open."""
        if not (owner.calendar or owner.downtime):
            return None
        if owner.calendar and not (owner.downtime or owner.overtime):
            return self.calendar(owner.calendar)
        shifts = self._shifts(self._contents[owner.calendar]) if owner.calendar else [(0, self._until)]
        return OpenTime(shifts + self._periods(owner.overtime), self._periods(owner.downtime))

    def _periods(self, periods: Iterable[Downtime] | None) -> _Spans:
        return [(self.moment(period.from_), self.moment(period.to, day_end=True)) for period in periods or ()]

    def _epoch(self, text: str) -> int:
        moment = datetime.fromisoformat(text)
        return int((moment if moment.tzinfo else moment.replace(tzinfo=self._zone)).timestamp())

    def _spans_of(self, content: str) -> _Spans:
        calendar = self._calendars[content]
        pattern = [(shift.days, shift.from_, shift.to) for shift in calendar.shifts or ()]
        day = datetime.fromtimestamp(self._zero + self._since, self._zone).date() - timedelta(days=1)
        last = datetime.fromtimestamp(self._zero + self._until, self._zone).date()
        holidays, spans = set(calendar.holidays or ()), self._periods(calendar.overtime)
        while day <= last:
            today, weekday, day = str(day), WEEKDAYS[day.weekday()], day + timedelta(days=1)
            tomorrow = str(day)
            for days, opens, closes in pattern or [(list(WEEKDAYS), "00:00", "24:00")]:
                if weekday in days and today not in holidays:
                    closing = tomorrow if closes == "24:00" else f"{today if closes > opens else tomorrow}T{closes}"
                    spans.append((self._wall_time(f"{today}T{opens}"), self._wall_time(closing)))
        return [(begin, finish) for begin, finish in spans if begin < finish]
