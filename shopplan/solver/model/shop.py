"""An instance with its names resolved to numbers and its times in seconds."""

from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from .calendars import Shifts, Span, WorkingTime, merged
from .clock import Clock
from .errors import listing, quoted
from .instance import ANY_FAMILY, Instance, Machine, Operation


@dataclass(slots=True)
class Step:
    """One operation. Steps are numbered through the jobs, in the instance's order."""

    job: int
    id: str
    source: Operation
    options: tuple[tuple[int, int], ...]  # (machine, seconds); a milestone has one, of 0 seconds
    lag: int
    pin: int | None
    unbroken: bool

    @property
    def is_milestone(self) -> bool:
        return self.options[0][1] == 0


def machines_of(instance: Instance) -> list[Machine]:
    if instance.machines:
        return instance.machines
    used = (name for job in instance.jobs for operation in job.operations for name, _ in operation.choices())
    return [Machine(id=name) for name in dict.fromkeys(used)]


def members_by_name(machines: list[Machine]) -> dict[str, list[int]]:
    """The machines that each machine or group name stands for."""
    members = {machine.id: [index] for index, machine in enumerate(machines)}
    for index, machine in enumerate(machines):
        if machine.group is not None:
            members.setdefault(machine.group, []).append(index)
    return members


class Shop:
    """Expects an instance whose references have been checked."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.jobs = instance.jobs
        self.clock = clock = Clock(instance)
        self.machines = machines_of(instance)
        self.members = members_by_name(self.machines)
        self.working_time = self._working_times()
        self.changeovers = [
            {(row.from_, row.to): clock.seconds(row.duration) for row in machine.changeovers or ()}
            for machine in self.machines
        ]
        self.release = [max(0, clock.moment(job.release or 0)) for job in self.jobs]
        self.due = [None if job.due is None else clock.moment(job.due, end_of_day=True) for job in self.jobs]
        self.weight = [1 if job.weight is None else job.weight for job in self.jobs]
        job_numbers = {job.id: number for number, job in enumerate(self.jobs)}
        self.after = [[job_numbers[other] for other in dict.fromkeys(job.after or ())] for job in self.jobs]
        self.steps: list[Step] = []
        self.job_first = [0]
        for number, job in enumerate(self.jobs):
            self.steps += [self._step(number, step_id, operation) for step_id, operation in job.steps()]
            self.job_first.append(len(self.steps))

    def changeover(self, machine: int, before: str | None, after: str | None) -> int:
        table = self.changeovers[machine]
        if before is None or after is None or not table:
            return 0
        if before == after:
            return table.get((before, after), 0)
        keys = (before, after), (before, ANY_FAMILY), (ANY_FAMILY, after), (ANY_FAMILY, ANY_FAMILY)
        return next((table[key] for key in keys if key in table), 0)

    def predecessors(self, step: int) -> list[int]:
        job = self.steps[step].job
        if step > self.job_first[job]:
            return [step - 1]
        return [self.job_first[part + 1] - 1 for part in self.after[job]]

    def with_ancestors(self, steps: list[int]) -> set[int]:
        found, waiting = set(steps), list(steps)
        while waiting:
            fresh = [step for step in self.predecessors(waiting.pop()) if step not in found]
            found.update(fresh)
            waiting += fresh
        return found

    @cached_property
    def precedence_order(self) -> list[int]:
        """All steps, each after its predecessors."""
        if not any(self.after):
            return list(range(len(self.steps)))
        jobs = TopologicalSorter(dict(enumerate(self.after))).static_order()
        return [step for job in jobs for step in range(self.job_first[job], self.job_first[job + 1])]

    def key(self, step: int) -> tuple[str, str]:
        return self.jobs[self.steps[step].job].id, self.steps[step].id

    def label(self, step: int) -> str:
        job, operation = self.key(step)
        return f"job {quoted(job)}, operation {quoted(operation)}"

    def labels(self, steps: list[int], most: int = 8) -> str:
        return listing([f"({self.label(step)})" for step in steps], most)

    def pointer(self, step: int) -> str:
        job = self.steps[step].job
        return f"/jobs/{job}/operations/{step - self.job_first[job]}"

    def _working_times(self) -> list[WorkingTime]:
        calendars = {calendar.id: Shifts(calendar, self.clock) for calendar in self.instance.calendars or ()}
        shared: dict[tuple[Shifts | None, tuple[Span, ...]], WorkingTime] = {}
        result = []
        for machine in self.machines:
            shifts = calendars[machine.calendar] if machine.calendar else None
            if shifts and shifts.never_closes:
                shifts = None
            downtime = merged(
                (max(0, self.clock.moment(stop.from_)), self.clock.moment(stop.to, end_of_day=True))
                for stop in machine.downtime or ()
            )
            key = shifts, tuple(downtime)
            if key not in shared:
                shared[key] = WorkingTime(shifts, downtime, self.clock.last_second)
            result.append(shared[key])
        return result

    def _step(self, job: int, step_id: str, operation: Operation) -> Step:
        clock, unbroken = self.clock, operation.interruptible is False
        pin = None if operation.pinned_start is None else clock.moment(operation.pinned_start)
        # A later alternative overrides an earlier one, so a group can be followed by its one slow member.
        seconds = {
            machine: clock.seconds(duration) for name, duration in operation.choices() for machine in self.members[name]
        }
        options = tuple(seconds.items())
        if 0 in seconds.values():
            options = (min(options, key=lambda option: option[1]),)
        elif unbroken and pin is None:
            options = tuple(option for option in options if option[1] <= self.working_time[option[0]].longest_stretch)
        return Step(job, step_id, operation, options, clock.seconds(operation.lag), pin, unbroken)
