"""Judges a finished schedule against the instance as the user gave it.

It shares the data classes with the rest of the solver and nothing else: it has its own reading of times, calendars
and changeovers, so that a mistake there cannot hide itself.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..model.instance import Instance, Job, Machine, Operation, Status
from ..model.schedule import OperationRow, Schedule
from .verifier_loads import Loads, way_on
from .verifier_lots import Run
from .verifier_people import People, Staffed
from .verifier_routings import TimedStep, is_plain, routing_faults
from .verifier_time import TimeReader, last_seconds, length, together


class InvalidScheduleError(Exception):
    """A fault in Shopplan itself: it made a schedule that breaks a rule."""


def verify(instance: Instance, schedule: Schedule) -> None:
    if faults := list(islice(_Verifier(instance, schedule).faults(), 5)):
        raise InvalidScheduleError("; ".join(faults))


class _Work(NamedTuple):
    start: int
    end: int
    name: str
    family: str | None
    is_running: bool
    staffed: Staffed | None


class _Verifier:
    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self.instance, self.schedule = instance, schedule
        self.time = TimeReader(instance, max([schedule["makespan"], *(row["end"] for row in schedule["operations"])]))
        self.unit, self.seconds, self.moment = self.time.unit, self.time.seconds, self.time.moment
        self.machines = {name: entry for entry in instance.machines or () for name in entry.copy_ids()}
        open_times = {entry.id: self.time.open_time(entry) for entry in instance.machines or ()}
        self.open_time = {name: open_times[entry.id] for name, entry in self.machines.items()}
        self.people = People(instance, self.time, self.open_time) if instance.resources else None
        self.loads = Loads(self.machines, self.time)
        self.rows = {(row["job"], row["operation"]): row for row in schedule["operations"]}
        self.queues: dict[str, list[_Work]] = defaultdict(list)
        self.first_open_start: dict[str, int] = {}
        self.complete: dict[str, int] = {}

    def faults(self) -> Iterator[str]:
        jobs = self.instance.jobs
        wanted = [
            (job.id, step) for job in jobs for step, operation in job.steps() if self._status(operation) != "done"
        ]
        if len(wanted) != len(self.schedule["operations"]) or any(key not in self.rows for key in wanted):
            yield "the operations are not those of the instance"
            return
        for job in jobs:
            yield from self._job_faults(job)
        for job in jobs:
            for part in job.after or ():
                if self.first_open_start.get(job.id, math.inf) < self.complete.get(part, 0):
                    yield f"{job.id} starts before {part} is complete"
        yield from self._load_faults()
        for machine, queue in self.queues.items():
            yield from self._machine_faults(machine, queue)
        if self.people:
            yield from self.people.overbookings()
        yield from self._figure_faults()

    def _status(self, operation: Operation) -> Status:
        status = operation.status or "open"
        if status == "open" and operation.pinned_start is not None and self.moment(operation.pinned_start) == 0:
            status = "running"
        return "done" if status == "running" and operation.remaining == 0 else status

    def _job_faults(self, job: Job) -> Iterator[str]:
        release, complete = self.moment(job.release or 0), 0
        in_line, is_sound, ovens = is_plain(job), True, self.loads.room
        timed: dict[str, TimedStep] = {}
        for step, operation in job.steps():
            if (status := self._status(operation)) == "done":
                end = min(0, self.moment(operation.finished_at or 0))
            else:
                row, name = self.rows[job.id, step], f"{job.id}/{step}"
                start, end = round(row["start"] * self.unit), round(row["end"] * self.unit)
                ready = complete if in_line and complete > release else release
                fault = self._wait_fault(operation, row, start, ready) if status == "open" else None
                if not (row["machine"] in ovens and self.loads.takes(name, operation, row, status == "running")):
                    work_fault = self._work_fault(name, operation, row, start, end, status == "running")
                    fault = fault or work_fault or ("cannot be in a load" if "load" in row else None)
                if fault := fault or self._date_fault(row, start, end):
                    is_sound = False
                    yield f"{name} {fault}"
                if status == "open" and start < self.first_open_start.get(job.id, math.inf):
                    self.first_open_start[job.id] = start
            lag, calendar = self.seconds(operation.lag or 0), operation.lag_calendar
            passed_on = self.time.calendar(calendar).after(end, lag) if lag and calendar else end + lag
            if passed_on > complete:
                complete = passed_on
            if not in_line:
                timed[step] = TimedStep(operation, row if status == "open" else None, passed_on)
        self.complete[job.id] = complete
        if timed and is_sound:
            yield from routing_faults(job, timed, self.time, self._run_of)

    def _load_faults(self) -> Iterator[str]:
        yield from self.loads.faults()
        for (name, _, row, is_running, _, _), operation, holds in self.loads.as_operations():
            start, end = round(row["start"] * self.unit), round(row["end"] * self.unit)
            if round(row["duration"] * self.unit) != self.seconds(operation.duration):
                yield f"the load of {name} does not take its longest set-up and its longest run"
            elif fault := self._work_fault(name, operation, row, start, end, is_running, holds):
                yield f"the load of {name} {fault}"

    def _run_of(self, row: OperationRow) -> Run:
        start, end = round(row["start"] * self.unit), round(row["end"] * self.unit)
        if self.people:
            worked = self.people.edges(row["segments"])
        else:
            worked = together(filter(None, [self.open_time.get(row["machine"])]), start, end)
        seconds = length(worked) - round(row.get("setup", 0) * self.unit)
        return Run(start, end, last_seconds(worked, seconds) if seconds else [])

    def _wait_fault(self, operation: Operation, row: OperationRow, start: int, ready: int) -> str | None:
        if start < ready:
            return "starts too early for its job"
        if operation.release is not None and start < self.moment(operation.release):
            return "starts before its own release"
        if "earlier_lag" in row and row["start"] < row["earlier_lag"]["until"]:
            return "starts within the lag of a finished step"
        if operation.pinned_start is not None and start != self.moment(operation.pinned_start):
            return "is not at its pin"
        return None

    def _work_fault(
        self,
        name: str,
        operation: Operation,
        row: OperationRow,
        start: int,
        end: int,
        running: bool,
        holds: bool = True,
    ) -> str | None:
        """Judges a row's working time. If it `holds` its machine and crew, notes that."""
        machine, entry, staffed = row["machine"], self.machines.get(row["machine"]), None
        if self.machines and not entry:
            return f"cannot run on {machine}"
        if self.people:
            found = self.people.staffed(name, operation, row, entry, running, holds)
            fault, staffed = (found, None) if isinstance(found, str) else (None, found)
        else:
            fault = self._unstaffed_fault(operation, row, entry, start, end, running)
        if holds and end > start:
            self.queues[machine].append(_Work(start, end, name, operation.family, running, staffed))
        return fault

    def _unstaffed_fault(
        self, operation: Operation, row: OperationRow, entry: Machine | None, start: int, end: int, is_running: bool
    ) -> str | None:
        machine = row["machine"]
        if (way := way_on(operation, machine, entry)) is None:
            return f"cannot run on {machine}"
        needed = self.seconds(operation.remaining if is_running and operation.remaining else way.duration)
        setup = 0 if is_running else operation.setup if way.setup is None else way.setup
        if round(row.get("setup", 0) * self.unit) != (min(needed, self.seconds(setup)) if setup else 0):
            return "has a set-up that is not its own"
        if row.get("resources"):
            return "has resources that the shop lacks"
        if end - start != needed and (needed == 0 or operation.interruptible is False):
            return "does not take its duration in one piece"
        open_time = None if is_running and operation.interruptible is False else self.open_time.get(machine)
        if (open_time.within(start, end) if open_time else end - start) != needed:
            return "does not get its duration in working time"
        if needed and open_time and not (open_time.within(start, start + 1) and open_time.within(end - 1, end)):
            return "starts or ends outside working time"
        return None

    def _date_fault(self, row: OperationRow, start: int, end: int) -> str | None:
        if start < 0 or row.get("latest_start", math.inf) < row["start"]:
            return "starts before time 0 or after its latest start"
        if self.instance.start and (self.moment(row["start_at"]), self.moment(row["end_at"])) != (start, end):
            return "has dates that disagree with its times"
        return None

    def _machine_faults(self, name: str, queue: list[_Work]) -> Iterator[str]:
        machine = self.machines.get(name) or Machine(id=name)
        table = {(row.from_, row.to): row.duration for row in machine.changeovers or ()}
        free, old, has_begun_open_work = 0, machine.initial_family, False
        for start, end, work, new, is_running, staffed in sorted(queue, key=lambda work: work[:2]):
            needed = 0
            if table and not is_running and old is not None and new is not None:
                patterns = [(old, new)] if old == new else [(old, new), (old, "*"), ("*", new), ("*", "*")]
                needed = self.seconds(next((table[pattern] for pattern in patterns if pattern in table), 0))
            may_wait = is_running and staffed and staffed.is_attended
            if start < free:
                yield f"{work} overlaps other work on {name}"
            elif is_running and (has_begun_open_work or (self._working(name, free, start) and not may_wait)):
                yield f"{work} is running, but does not go on as soon as {name} is open"
            elif needed and self._working(name, free, start) < needed:
                yield f"{work} has no time for its changeover"
            elif (
                staffed and self.people and (fault := self.people.changeover_fault(work, staffed, free, start, needed))
            ):
                yield f"{work} {fault}"
            free, old, has_begun_open_work = end, new, not is_running

    def _figure_faults(self) -> Iterator[str]:
        schedule, tardiness, flow, new_flow, late = self.schedule, 0.0, 0.0, 0.0, 0
        promised = {row["id"] for row in schedule.get("jobs", ()) if "promised" in row}
        for job in self.instance.jobs:
            weight, complete = 1 if job.weight is None else job.weight, self.complete[job.id]
            if complete == 0 and all(self._status(operation) == "done" for operation in job.operations):
                continue
            overdue = 0 if job.due is None else max(0, complete - self.moment(job.due, day_end=True))
            tardiness, late = tardiness + weight * overdue / self.unit, late + (overdue > 0)
            release = max(0, self.moment(job.release or 0)) if job.id in self.first_open_start else 0
            flow += weight * (complete - release) / self.unit
            new_flow += weight * (complete - release) / self.unit * (job.id not in promised)
        figures = {
            "makespan": (schedule["makespan"], max(self.complete.values()) / self.unit),
            "tardiness": (schedule["weighted_tardiness"], tardiness),
            "late_jobs": (schedule["late_jobs"], late),
            "flow_time": (schedule["weighted_flow_time"], flow),
        }
        value = new_flow if schedule["objective"] == "promise" else figures[schedule["objective"]][1]
        figures["objective_value"] = schedule["objective_value"], value
        figures["lower_bound"] = schedule["lower_bound"], min(value, schedule["lower_bound"])
        for name, (given, found) in figures.items():
            if not math.isclose(given, found, abs_tol=1e-5):
                yield f"{name} is given as {given}, against {found}"

    def _working(self, machine: str, begin: int, finish: int) -> int:
        open_time = self.open_time.get(machine)
        return open_time.within(begin, finish) if open_time else finish - begin
