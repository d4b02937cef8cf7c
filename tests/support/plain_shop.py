"""An instance document read by the contract alone, with times in seconds. It shares nothing with the solver."""

from bisect import bisect_left, bisect_right
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import ceil
from typing import NamedTuple
from zoneinfo import ZoneInfo

NEVER = 10**12
_DAYS = range(-14, 180)  # that calendars are laid out for
_WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class Hours:
    """Working time. What does not fit into it happens at NEVER."""

    def __init__(self, spans):
        self.spans = []
        for begin, finish in sorted(spans):
            if self.spans and begin <= self.spans[-1][1]:
                self.spans[-1] = self.spans[-1][0], max(finish, self.spans[-1][1])
            elif begin < finish:
                self.spans.append((begin, finish))
        self._closings = [finish for _, finish in self.spans]
        self._worked = list(accumulate(finish - begin for begin, finish in self.spans))  # by each closing

    def __and__(self, other):
        return Hours(part for span in self.spans for part in other.between(*span))

    def __invert__(self):
        openings = [begin for begin, _ in self.spans]
        return Hours(zip([-NEVER, *self._closings], [*openings, NEVER], strict=True))

    def between(self, begin, finish):
        spans = self.spans[bisect_right(self._closings, begin) : bisect_left(self._closings, finish) + 1]
        return [(max(low, begin), min(high, finish)) for low, high in spans if max(low, begin) < min(high, finish)]

    def fit(self, ready, seconds, unbroken=False):
        """The earliest start and end of so much work."""
        if not seconds:
            return ready, ready
        for place in range(bisect_right(self._closings, ready), len(self.spans)):
            start, closing = max(ready, self.spans[place][0]), self._closings[place]
            if start + seconds <= closing:
                return start, start + seconds
            if not unbroken:
                worked = self._worked[place] - (closing - start) + seconds
                if (last := bisect_left(self._worked, worked)) == len(self.spans):
                    break
                return start, self._closings[last] - (self._worked[last] - worked)
        return NEVER, NEVER


ALWAYS = Hours([(-NEVER, NEVER)])


class Need(NamedTuple):
    name: str
    during: str
    share: float
    count: int


class Way(NamedTuple):
    machine: str
    setup: int
    run: int
    needs: tuple[Need, ...]


class Step(NamedTuple):
    job: str
    id: str
    source: dict
    status: str
    ways: list[Way]


class PlainShop:
    def __init__(self, document):
        self.unit = {"second": 1, "minute": 60, "hour": 3600}[document.get("time_unit", "minute")]
        self._zone = ZoneInfo(document.get("timezone", "UTC"))
        self.zero = self._epoch(document["start"]) if "start" in document else None
        self.seconds = cache(lambda amount: ceil(Fraction(str(amount)) * self.unit))
        self.hours, self._calendar = cache(self._hours), cache(self._calendar_hours)
        self._calendars = {calendar["id"]: calendar for calendar in document.get("calendars", ())}
        self.jobs = {job["id"]: job for job in document["jobs"]}
        operations = [operation for job in document["jobs"] for operation in job["operations"]]
        named = [{"id": way["machine"]} for each in operations for way in each.get("alternatives", [each])]
        self.machines = _by_copy(document.get("machines") or named)
        self.resources = _by_copy(document.get("resources", ()))
        self.steps = [
            self.step(job["id"], str(operation.get("id", position)), operation)
            for job in document["jobs"]
            for position, operation in enumerate(job["operations"], 1)
        ]

    def moment(self, value, day_end=False):
        if not isinstance(value, str):
            return self.seconds(value)
        return self._epoch(value, days=day_end and ":" not in value) - self.zero

    def date(self, seconds):
        return datetime.fromtimestamp(self.zero + seconds, self._zone).isoformat()

    def able(self, name):
        """The resources that meet a need for it."""
        return [copy for copy, entry in self.resources.items() if name in (copy, entry["id"], *entry.get("skills", ()))]

    def changeover(self, machine, old, new):
        table = {(row["from"], row["to"]): row["duration"] for row in self.machines[machine].get("changeovers", ())}
        keys = [(old, new)] if old == new else [(old, new), (old, "*"), ("*", new), ("*", "*")]
        return 0 if None in (old, new) else self.seconds(next((table[key] for key in keys if key in table), 0))

    def lag(self, step):
        """Its seconds, and the hours in which they count."""
        calendar = step.source.get("lag_calendar")
        return self.seconds(step.source.get("lag", 0)), self._calendar(calendar) if calendar else ALWAYS

    def step(self, job, name, operation):
        status = operation.get("status", "open")
        if status == "open" and self.moment(operation.get("pinned_start", 1)) == 0:
            status = "running"
        if status == "running" and operation.get("remaining") == 0:
            status = "done"
        ways = {}
        for choice in operation.get("alternatives") or [operation | {"needs": []}]:
            seconds = self.seconds(choice["duration"])
            setup = min(seconds, self.seconds(choice.get("setup", operation.get("setup", 0))))
            if status == "running":
                seconds, setup = self.seconds(operation.get("remaining", choice["duration"])), 0
            for machine, entry in self.machines.items():
                fits = status != "open" or not seconds or operation.get("size", 1) <= entry.get("batch_size", NEVER)
                if fits and choice["machine"] in (machine, entry["id"], entry.get("group")):
                    needs = (*_needs(entry), *_needs(operation), *_needs(choice))
                    ways[machine, _needs(choice)] = Way(machine, setup, seconds - setup, needs if seconds else ())
        return Step(job, name, operation, status, list(ways.values()))

    def _hours(self, names):
        """In which all of these machines and resources work."""
        if len(names) > 1:
            return self.hours(names - {max(names)}) & self.hours(frozenset([max(names)]))
        if not names:
            return ALWAYS
        entry = self.machines.get(max(names)) or self.resources[max(names)]
        usual = self._calendar(entry["calendar"]) if "calendar" in entry else ALWAYS
        return Hours(usual.spans + self._periods(entry, "overtime")) & ~Hours(self._periods(entry, "downtime"))

    def _calendar_hours(self, name):
        calendar, today = self._calendars[name], date.fromisoformat(self.date(0)[:10])
        spans = self._periods(calendar, "overtime")
        for day in (today + timedelta(number) for number in _DAYS):
            for shift in calendar.get("shifts") or [{"days": _WEEK, "from": "00:00", "to": "24:00"}]:
                if _WEEK[day.weekday()] in shift["days"] and str(day) not in calendar.get("holidays", ()):
                    closes = shift["to"].replace("24:", "00:")
                    finish = self._epoch(f"{day}T{closes}", days=closes <= shift["from"])
                    spans.append((self._epoch(f"{day}T{shift['from']}") - self.zero, finish - self.zero))
        return Hours(spans)

    def _periods(self, entry, field):
        return [(self.moment(period["from"]), self.moment(period["to"], True)) for period in entry.get(field, ())]

    def _epoch(self, text, days=0):
        moment = datetime.fromisoformat(text) + timedelta(days)
        return int(moment.replace(tzinfo=moment.tzinfo or self._zone).timestamp())


def links(job):
    """By step: the ids of those that it follows directly."""
    names = [str(operation.get("id", position)) for position, operation in enumerate(job["operations"], 1)]
    return {
        name: [str(other) for other in operation.get("after", names[:place][-1:])]
        for place, (name, operation) in enumerate(zip(names, job["operations"], strict=True))
    }


def _by_copy(entries):
    return {
        f"{entry['id']}#{number}" if entry.get("count", 1) > 1 else entry["id"]: entry
        for entry in entries
        for number in range(1, entry.get("count", 1) + 1)
    }


def _needs(owner):
    return tuple(
        sorted(
            Need(need["resource"], need.get("during", "all"), need.get("share", 1), need.get("count", 1))
            for need in owner.get("needs", ())
        )
    )
