"""Judges a finished schedule against the instance as the user gave it.

It shares the data classes with the rest of the solver and nothing else: it has its own reading of times, calendars
and changeovers, so that a mistake there cannot hide itself.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import accumulate, islice

from ..model.instance import UNIT_SECONDS, WEEKDAYS, Calendar, Instance, Job, Machine, Operation
from ..model.schedule import OperationRow, Schedule
from ..model.zones import time_zone


class InvalidScheduleError(Exception):
    """A fault in Shopplan itself: it made a schedule that breaks a rule."""


def verify(instance: Instance, schedule: Schedule) -> None:
    if faults := list(islice(_Verifier(instance, schedule).faults(), 5)):
        raise InvalidScheduleError("; ".join(faults))


class _OpenTime:
    """Working seconds since time 0, from a sweep over the moments at which shifts and stops begin and end."""

    def __init__(self, shifts: list[tuple[int, int]], stops: list[tuple[int, int]]) -> None:
        changes: dict[int, int] = defaultdict(int)
        for spans, weight in ((shifts, 1), (stops, -len(shifts) - 1)):
            for begin, finish in spans:
                changes[max(0, begin)] += weight
                changes[max(0, finish)] -= weight
        self.moments = sorted({0, *changes})
        self.is_open = [level > 0 for level in accumulate(changes[moment] for moment in self.moments)]
        pieces = zip(self.moments, self.moments[1:], self.is_open, strict=False)
        self.worked = [0, *accumulate((finish - begin) * is_open for begin, finish, is_open in pieces)]

    def by(self, moment: int) -> int:
        piece = max(0, bisect_left(self.moments, moment) - 1)
        return self.worked[piece] + (moment - self.moments[piece]) * self.is_open[piece]

    def within(self, begin: int, finish: int) -> int:
        return self.by(finish) - self.by(begin)


class _Verifier:
    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self.instance, self.schedule = instance, schedule
        self.unit = unit = UNIT_SECONDS[instance.time_unit]
        self.zone = time_zone(instance.timezone)
        self.zero = self._epoch(instance.start) if instance.start else 0
        self.seconds = cache(
            lambda value: value * unit if type(value) is int else math.ceil(Fraction(str(value)) * unit)
        )
        self.until = round(max((row["end"] for row in schedule["operations"]), default=0) * unit) + 1
        self.machines = {machine.id: machine for machine in instance.machines or ()}
        shifts = {calendar.id: self._shifts(calendar) for calendar in instance.calendars or ()}
        self.open_time = {
            machine.id: _OpenTime(
                shifts[machine.calendar] if machine.calendar else [(0, self.until)],
                [(self._moment(stop.from_), self._moment(stop.to, day_end=True)) for stop in machine.downtime or ()],
            )
            for machine in self.machines.values()
            if machine.calendar or machine.downtime
        }
        self.rows = {(row["job"], row["operation"]): row for row in schedule["operations"]}
        self.queues: dict[str, list[tuple[int, int, str, str, str | None]]] = defaultdict(list)
        self.first_start: dict[str, int] = {}
        self.complete: dict[str, int] = {}

    def faults(self) -> Iterator[str]:
        jobs = self.instance.jobs
        wanted = [(job.id, step) for job in jobs for step, _ in job.steps()]
        if len(wanted) != len(self.schedule["operations"]) or any(key not in self.rows for key in wanted):
            yield "the operations are not those of the instance"
            return
        for job in jobs:
            yield from self._job_faults(job)
        for job in jobs:
            for part in job.after or ():
                if self.first_start[job.id] < self.complete[part]:
                    yield f"{job.id} starts before {part} is complete"
        for machine, queue in self.queues.items():
            yield from self._machine_faults(self.machines.get(machine) or Machine(id=machine), queue)
        yield from self._figure_faults()

    def _job_faults(self, job: Job) -> Iterator[str]:
        ready = max(0, self._moment(job.release or 0))
        for step, operation in job.steps():
            row = self.rows[job.id, step]
            start, end = round(row["start"] * self.unit), round(row["end"] * self.unit)
            fault = "starts too early for its job" if start < ready else self._row_fault(operation, row, start, end)
            if fault:
                yield f"{job.id}/{step} {fault}"
            if end > start:
                self.queues[row["machine"]].append((start, end, job.id, step, operation.family))
            self.first_start.setdefault(job.id, start)
            ready = end + self.seconds(operation.lag or 0)
        self.complete[job.id] = ready

    def _row_fault(self, operation: Operation, row: OperationRow, start: int, end: int) -> str | None:
        machine = row["machine"]
        group = self.machines[machine].group if machine in self.machines else None
        durations = [duration for name, duration in operation.choices() if name in (machine, group)]
        if not durations or (self.machines and machine not in self.machines):
            return f"cannot run on {machine}"
        needed = self.seconds(durations[-1])
        if end - start != needed and (needed == 0 or operation.interruptible is False):
            return "does not take its duration in one piece"
        if self._working(machine, start, end) != needed:
            return "does not get its duration in working time"
        if needed and machine in self.open_time:
            at_both_ends = self._working(machine, start, start + 1) and self._working(machine, end - 1, end)
            if not at_both_ends:
                return "starts or ends outside working time"
        if operation.pinned_start is not None and start != self._moment(operation.pinned_start):
            return "is not at its pin"
        if self.instance.start and (self._moment(row["start_at"]), self._moment(row["end_at"])) != (start, end):
            return "has dates that disagree with its times"
        return None

    def _machine_faults(self, machine: Machine, queue: list[tuple[int, int, str, str, str | None]]) -> Iterator[str]:
        table = {(row.from_, row.to): row.duration for row in machine.changeovers or ()}
        free, old = 0, machine.initial_family
        for start, end, job, step, new in sorted(queue):
            if start < free:
                yield f"{job}/{step} overlaps other work on {machine.id}"
            elif table and old is not None and new is not None:
                patterns = [(old, new)] if old == new else [(old, new), (old, "*"), ("*", new), ("*", "*")]
                needed = next((table[pattern] for pattern in patterns if pattern in table), 0)
                if self._working(machine.id, free, start) < self.seconds(needed):
                    yield f"{job}/{step} has no time for its changeover"
            free, old = end, new

    def _figure_faults(self) -> Iterator[str]:
        schedule, tardiness, flow, late = self.schedule, 0.0, 0.0, 0
        for job in self.instance.jobs:
            weight, complete = 1 if job.weight is None else job.weight, self.complete[job.id]
            overdue = 0 if job.due is None else max(0, complete - self._moment(job.due, day_end=True))
            tardiness, late = tardiness + weight * overdue / self.unit, late + (overdue > 0)
            flow += weight * (complete - max(0, self._moment(job.release or 0))) / self.unit
        figures = {
            "makespan": (schedule["makespan"], max(self.complete.values()) / self.unit),
            "tardiness": (schedule["weighted_tardiness"], tardiness),
            "late_jobs": (schedule["late_jobs"], late),
            "flow_time": (schedule["weighted_flow_time"], flow),
        }
        value = figures[schedule["objective"]][1]
        figures["objective_value"] = schedule["objective_value"], value
        figures["lower_bound"] = schedule["lower_bound"], min(value, schedule["lower_bound"])
        for name, (given, found) in figures.items():
            if not math.isclose(given, found, abs_tol=1e-5):
                yield f"{name} is given as {given}, against {found}"

    def _working(self, machine: str, begin: int, finish: int) -> int:
        return self.open_time[machine].within(begin, finish) if machine in self.open_time else finish - begin

    def _epoch(self, text: str) -> int:
        moment = datetime.fromisoformat(text)
        return int((moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp())

    def _moment(self, value: float | str, day_end: bool = False) -> int:
        if not isinstance(value, str):
            return int(self.seconds(value))
        if day_end and ":" not in value:
            value = str(date.fromisoformat(value) + timedelta(days=1))
        return self._epoch(value) - self.zero

    def _shifts(self, calendar: Calendar) -> list[tuple[int, int]]:
        pattern = [(shift.days, shift.from_, shift.to) for shift in calendar.shifts or ()]
        day = datetime.fromtimestamp(self.zero, self.zone).date() - timedelta(days=1)
        last = datetime.fromtimestamp(self.zero + self.until, self.zone).date()
        holidays, spans = set(calendar.holidays or ()), []
        while day <= last:
            next_day = day + timedelta(days=1)
            for days, opens, closes in pattern or [(list(WEEKDAYS), "00:00", "24:00")]:
                if WEEKDAYS[day.weekday()] in days and str(day) not in holidays:
                    closing = f"{next_day}" if closes == "24:00" else f"{day if closes > opens else next_day}T{closes}"
                    spans.append((self._moment(f"{day}T{opens}"), self._moment(closing)))
            day = next_day
        return [(begin, finish) for begin, finish in spans if begin < finish]
