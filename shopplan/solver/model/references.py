"""Checks that an instance's names, dates and amounts make sense together."""

import json
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import date
from typing import Any, TypeVar

from .clock import Clock
from .errors import Fault, listing, quoted
from .floor import status_of
from .instance import Downtime, Instance, Job, Machine, Operation, Resource, Status
from .limits import Limits
from .machines import entries_of, members_by_name
from .need_checks import NeedChecks, too_many_skills, way_key
from .routes import circle_in
from .routing_checks import RoutingChecks
from .shape import ITEM_WORDS, suggestion
from .zones import time_zone

_Key = TypeVar("_Key", bound=Hashable)
_MAX_METADATA_DEPTH = 16


def reference_faults(instance: Instance, limits: Limits, replanning: bool) -> Iterator[Fault]:
    field = "timezone"
    try:
        time_zone(instance.timezone)
        field = "start"
        clock = Clock(instance)
    except ValueError as error:
        yield Fault(f"'{field}': {error}.", f"/{field}")
        return
    machines = entries_of(instance)
    if (count := sum(entry.count or 1 for entry in machines)) > limits.max_machines:
        yield Fault(f"There are {count:,} machines; the limit is {limits.max_machines:,}.", "/machines")
        return
    if (count := sum(entry.count or 1 for entry in instance.resources or ())) > limits.max_resources:
        yield Fault(f"There are {count:,} resources; the limit is {limits.max_resources:,}.", "/resources")
        return
    if fault := too_many_skills(instance, limits):
        yield fault
        return
    checks = _Checks(instance, members_by_name(machines), clock, limits, replanning)
    yield from checks.calendars()
    yield from checks.machines(machines)
    yield from checks.resources()
    yield from checks.jobs()


def _repeats(keys: Iterable[_Key]) -> Iterator[tuple[int, _Key]]:
    seen: set[_Key] = set()
    for index, key in enumerate(keys):
        if key in seen:
            yield index, key
        seen.add(key)


def _listed_twice(field: str, entries: Sequence[Machine | Resource]) -> Iterator[Fault]:
    names = [(index, name) for index, e in enumerate(entries) for name in dict.fromkeys([e.id, *e.copy_ids()])]
    for place, name in _repeats(name for _, name in names):
        detail = f"{ITEM_WORDS[field].capitalize()} {quoted(name)} is listed twice."
        yield Fault(detail, f"/{field}/{names[place][0]}/id")


def _nested_deeper(value: Any, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_nested_deeper(item, depth - 1) for item in items)


def _long_setups(operation: Operation) -> Iterator[tuple[str, str]]:
    ways = [(f"alternatives/{n}/", way.setup, way.duration) for n, way in enumerate(operation.alternatives or ())]
    for within, own, duration in ways or [("", None, operation.duration or 0)]:
        setup = operation.setup if own is None else own
        if setup and setup > duration:
            complaint = f"'setup' is {setup:g}, but it is part of 'duration', which is only {duration:g}"
            yield f"{'' if own is None else within}setup", complaint


class _Checks:
    """The private methods yield (field, complaint), and their callers add whose field it is."""

    def __init__(
        self, instance: Instance, members: dict[str, list[int]], clock: Clock, limits: Limits, replanning: bool
    ) -> None:
        self.instance, self.clock, self.limits, self.replanning = instance, clock, limits, replanning
        self.members = members
        self.needs = NeedChecks(instance, self.members, limits)
        self.routings = RoutingChecks(instance, self.members, replanning)
        self.calendar_ids = dict.fromkeys(calendar.id for calendar in instance.calendars or ())
        self.job_numbers = {job.id: number for number, job in enumerate(instance.jobs)}
        self.max_amount = limits.max_seconds / clock.unit
        self.machine_choices = 0

    def calendars(self) -> Iterator[Fault]:
        calendars = self.instance.calendars or []
        if calendars and self.instance.start is None:
            yield Fault(f"Calendar {quoted(calendars[0].id)} needs the instance to have 'start'.", "/start")
        for index, name in _repeats(calendar.id for calendar in calendars):
            yield Fault(f"Calendar {quoted(name)} is listed twice.", f"/calendars/{index}/id")
        for index, calendar in enumerate(calendars):
            owner, pointer = f"Calendar {quoted(calendar.id)}", f"/calendars/{index}"
            if calendar.shifts and not any(shift.days for shift in calendar.shifts):
                yield Fault(f"{owner} never opens: none of its shifts has a day.", f"{pointer}/shifts")
            for number, holiday in enumerate(calendar.holidays or ()):
                try:
                    date.fromisoformat(holiday)
                except ValueError:
                    yield Fault(f"{owner}: {quoted(holiday)} is not a real date.", f"{pointer}/holidays/{number}")
            for field, complaint in self._periods("overtime", calendar.overtime):
                yield Fault(f"{owner}: {complaint}.", f"{pointer}/{field}")

    def machines(self, machines: list[Machine]) -> Iterator[Fault]:
        yield from _listed_twice("machines", machines)
        ids = {name for machine in machines for name in (machine.id, *machine.copy_ids())}
        for index, machine in enumerate(machines):
            for field, complaint in self._machine(machine, ids):
                yield Fault(f"Machine {quoted(machine.id)}: {complaint}.", f"/machines/{index}/{field}")
        used = {operation.family for job in self.instance.jobs for operation in job.operations}
        used |= {machine.initial_family for machine in machines}
        tables = {frozenset((row.from_, row.to, row.duration) for row in m.changeovers or ()) for m in machines}
        pairs = sum(len({family for row in table for family in row[:2]} & used) ** 2 for table in tables)
        most = self.limits.max_changeover_pairs
        if pairs > most:
            detail = f"The changeover tables span {pairs:,} pairs of families; the limit is {most:,}."
            yield Fault(detail, "/machines")

    def resources(self) -> Iterator[Fault]:
        resources = self.instance.resources or []
        yield from _listed_twice("resources", resources)
        for index, resource in enumerate(resources):
            complaints = [*self._working_time(resource)]
            if shared := [name for name in (resource.id, *resource.copy_ids()) if name in self.members]:
                complaints.append(("id", f"{quoted(shared[0])} names both a resource and a machine or group"))
            for field, complaint in complaints:
                yield Fault(f"Resource {quoted(resource.id)}: {complaint}.", f"/resources/{index}/{field}")

    def jobs(self) -> Iterator[Fault]:
        jobs = self.instance.jobs
        if not jobs:
            yield Fault("The instance has no jobs.", "/jobs")
        for index, name in _repeats(job.id for job in jobs):
            yield Fault(f"Job {quoted(name)} is listed twice; job ids must be unique.", f"/jobs/{index}/id")
        for index, job in enumerate(jobs):
            for field, complaint in self._job(job):
                yield Fault(f"Job {quoted(job.id)}: {complaint}.", f"/jobs/{index}/{field}")
            for position, (step, operation) in enumerate(job.steps()):
                for field, complaint in self._operation(operation):
                    detail = f"Job {quoted(job.id)}, operation {quoted(step)}: {complaint}."
                    yield Fault(detail, f"/jobs/{index}/operations/{position}/{field}")
        if self.machine_choices > (most := self.limits.max_machine_choices):
            yield Fault(
                f"The operations have {self.machine_choices:,} machine choices; the limit is {most:,}.", "/jobs"
            )
        yield from self.needs.of_the_shop()
        yield from self.routings.of_the_shop(self.limits)
        if circle := circle_in({job.id: job.after for job in jobs if job.after}):
            names = listing([quoted(name) for name in circle], most=30)
            detail = f"Jobs {names} wait for each other" if len(circle) > 1 else f"Job {names} waits for itself"
            yield Fault(f"{detail} through 'after'.", f"/jobs/{self.job_numbers[circle[0]]}/after")

    def _machine(self, machine: Machine, ids: set[str]) -> Iterator[tuple[str, str]]:
        if machine.group in ids:
            yield "group", f"{quoted(machine.group)} names both a group and a machine"
        yield from self._working_time(machine)
        yield from self.needs.of_machine(machine)
        rows = machine.changeovers or []
        for index, (before, after) in _repeats((row.from_, row.to) for row in rows):
            yield f"changeovers/{index}", f"the changeover from {quoted(before)} to {quoted(after)} is listed twice"
        for index, row in enumerate(rows):
            yield from self._amount(f"changeovers/{index}/duration", row.duration)

    def _working_time(self, owner: Machine | Resource) -> Iterator[tuple[str, str]]:
        yield from self._calendar("calendar", owner.calendar)
        yield from self._periods("downtime", owner.downtime)
        yield from self._periods("overtime", owner.overtime)

    def _job(self, job: Job) -> Iterator[tuple[str, str]]:
        if not job.operations:
            yield "operations", "it has no operations"
        repeats = list(_repeats(step for step, _ in job.steps()))
        for position, step in repeats:
            yield f"operations/{position}/id", f"two operations have the id {quoted(step)}"
        if not repeats:
            yield from self.routings.of_job(job)
        for index, other in enumerate(job.after or ()):
            if other not in self.job_numbers and not self.replanning:
                advice = "only a replan may name an order that has been left out"
                yield f"after/{index}", f"'after' names {quoted(other)}, and there is no such job; {advice}"
        yield from self._moment("release", job.release)
        yield from self._moment("due", job.due)
        yield from self._metadata(job.metadata)

    def _operation(self, operation: Operation) -> Iterator[tuple[str, str]]:
        if operation.alternatives:
            if operation.machine is not None or operation.duration is not None:
                yield "alternatives", "give either 'machine' and 'duration', or 'alternatives'"
            for index, (name, _) in _repeats(map(way_key, operation.alternatives)):
                yield f"alternatives/{index}/machine", f"{quoted(name)} is among its alternatives twice"
        elif operation.machine is None:
            yield "machine", "it needs 'machine' and 'duration', or 'alternatives'"
        elif operation.duration is None:
            yield "duration", "'duration' is missing"
        choices = 0
        for index, (name, duration) in enumerate(operation.choices()):
            within = f"alternatives/{index}/" if operation.alternatives else ""
            if name in self.members:
                choices += len(self.members[name])
            elif not self._is(operation, "done"):  # its machine may be gone by now
                hint = suggestion(name, list(self.members))
                yield f"{within}machine", f"there is no machine or group {quoted(name)}{hint}"
            if duration > self.max_amount:
                yield from self._amount(f"{within}duration", duration)
        self.machine_choices += choices
        if operation.setup or operation.needs or operation.alternatives or self.instance.resources:
            if self._is(operation, "open"):
                yield from _long_setups(operation)
            if not self._is(operation, "done"):
                yield from self.needs.of_operation(operation)
        if self.routings.has_batch_machines and not self._is(operation, "done"):
            yield from self.routings.of_operation(operation, is_open=self._is(operation, "open"))
        if operation.lag:
            yield from self._amount("lag", operation.lag)
        if operation.remaining:
            yield from self._amount("remaining", operation.remaining)
        if operation.lag_calendar is not None:
            yield from self._calendar("lag_calendar", operation.lag_calendar)
        if operation.release is not None:
            yield from self._moment("release", operation.release)
        if operation.finished_at is not None:
            yield from self._moment("finished_at", operation.finished_at)
        if operation.pinned_start is not None:
            yield from self._moment("pinned_start", operation.pinned_start)
            count = len({machine for name, _ in operation.choices() for machine in self.members.get(name, ())})
            if count > 1 and self._is(operation, "open"):
                yield "pinned_start", f"a pinned operation needs one machine, and this has a choice of {count}"
        if operation.metadata:
            yield from self._metadata(operation.metadata)

    def _is(self, operation: Operation, status: Status) -> bool:
        try:
            return status_of(operation, self.clock) == status
        except ValueError:  # a pin that is no moment, which is reported by itself
            return status == "open"

    def _calendar(self, field: str, name: str | None) -> Iterator[tuple[str, str]]:
        if name is not None and name not in self.calendar_ids:
            yield field, f"there is no calendar {quoted(name)}{suggestion(name, list(self.calendar_ids))}"

    def _periods(self, field: str, periods: Sequence[Downtime] | None) -> Iterator[tuple[str, str]]:
        for index, period in enumerate(periods or ()):
            wrong = [
                *self._moment(f"{field}/{index}/from", period.from_),
                *self._moment(f"{field}/{index}/to", period.to),
            ]
            yield from wrong
            if not wrong and self.clock.moment(period.to, end_of_day=True) < self.clock.moment(period.from_):
                yield f"{field}/{index}/to", f"the {field} from {quoted(period.from_)} ends before it begins"

    def _amount(self, field: str, amount: float) -> Iterator[tuple[str, str]]:
        if amount > self.max_amount:
            yield field, f"'{field}' is {amount:g} {self.instance.time_unit}s; the limit is {self._years}"

    def _moment(self, field: str, moment: float | str | None) -> Iterator[tuple[str, str]]:
        try:
            if moment is not None and abs(self.clock.moment(moment)) > self.limits.max_seconds:
                yield field, f"'{field}' is {quoted(moment)}, more than {self._years} from the start"
        except ValueError as error:
            yield field, f"in '{field}', {error}"

    def _metadata(self, metadata: dict[str, Any] | None) -> Iterator[tuple[str, str]]:
        if _nested_deeper(metadata, _MAX_METADATA_DEPTH):
            yield "metadata", f"'metadata' is nested more than {_MAX_METADATA_DEPTH} deep"
        elif metadata:
            try:
                size = len(json.dumps(metadata, allow_nan=False, ensure_ascii=False, separators=(",", ":")).encode())
            except ValueError:
                yield "metadata", "'metadata' holds a number or text that JSON cannot carry"
                return
            if size > self.limits.max_metadata_bytes:
                yield "metadata", f"'metadata' is {size:,} bytes; the limit is {self.limits.max_metadata_bytes:,}"

    @property
    def _years(self) -> str:
        return f"{self.limits.max_years:g} years"
