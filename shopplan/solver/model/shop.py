"""An instance with its names resolved to numbers and its times in seconds."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from graphlib import TopologicalSorter

from .clock import Clock
from .crews import Crew, Crews, Roles, Task
from .diary import Diary
from .errors import label, labels
from .floor import NO_HINDSIGHT, Hindsight
from .hours import Hours, Work
from .instance import ANY_FAMILY, Instance, Job, Machine, Operation, Resource
from .loads import room_in, size_of
from .machines import entries_of, members_by_name, spelled_out, working_times
from .resources import Resources
from .running import Running, running_work
from .steps import Step, StepMaker
from .ways import Way, WayMaker, Ways


class Shop:
    """What is still to happen. Expects an instance whose references have been checked.

    Done steps and finished orders are left out. Running work has its times from here, and methods see only its effects:
    its machine and crew are busy until it ends, and in its order it is a milestone at the end of its lag.
    """

    def __init__(self, instance: Instance, hindsight: Hindsight = NO_HINDSIGHT) -> None:
        self.instance, self.hindsight = instance, hindsight
        self.clock = clock = Clock(instance)
        entries = entries_of(instance)
        self.machines = spelled_out(entries)
        self.room = [room_in(machine) for machine in self.machines]  # of a load
        self.members = members_by_name(entries)
        times, self.calendars = working_times([*entries, *(instance.resources or ())], instance.calendars or [], clock)
        self.working_time = times[: len(self.machines)]
        self.resources = Resources(instance, times[len(self.machines) :])
        self.crews = Crews(self.resources)
        self.changeovers: list[dict[tuple[str, str], int]] = []
        self.changes_over: list[bool] = []
        for entry in entries:  # whose copies share one table
            table = {(row.from_, row.to): clock.seconds(row.duration) for row in entry.changeovers or ()}
            self.changeovers += [table] * (entry.count or 1)
            self.changes_over += [any(table.values())] * (entry.count or 1)
        self.way_maker = WayMaker(self)
        self._take_orders(StepMaker(self).routes())
        self.diary = Diary(self.resources)  # of the running work
        self.running: dict[int, Running] = running_work(self)  # by step; in order on each machine
        self.busy_until = [0] * len(self.machines)
        self.initial_family = [machine.initial_family for machine in self.machines]  # once the running work is done
        for number, work in self.running.items():
            step = self.steps[number]
            step.ways, step.earliest = Ways.of([Way(work.machine, 0)]), self.end_of_lag(step.source, work.end)
            if work.seconds:
                self.busy_until[work.machine] = max(work.end, self.busy_until[work.machine])
            if work.seconds and work.leader is None:
                self.initial_family[work.machine] = step.source.family

    def __reduce__(self) -> tuple[type["Shop"], tuple[Instance, Hindsight]]:
        """Its caches cannot be pickled."""
        return Shop, (self.instance, self.hindsight)

    def _take_orders(self, routes: dict[int, list[Step]]) -> None:
        self.places_in_instance = list(routes)
        self.jobs: list[Job] = [self.instance.jobs[place] for place in routes]
        self.weight = [1 if job.weight is None else job.weight for job in self.jobs]
        self.release: list[int] = []
        self.due: list[int | None] = []
        self.after: list[list[int]] = []
        self.steps: list[Step] = []
        self.job_first = [0]
        numbers = {job.id: number for number, job in enumerate(self.jobs)}
        for job, steps in zip(self.jobs, routes.values(), strict=True):
            waits = any(step.status == "open" for step in steps)
            parts = dict.fromkeys(job.after or ()) if waits else ()
            self.release.append(max(0, self.clock.moment(job.release or 0)) if waits else 0)
            self.after.append([numbers[part] for part in parts if part in numbers])
            has_due = job.due is not None and not steps[-1].is_over
            self.due.append(self.clock.moment(job.due or 0, end_of_day=True) if has_due else None)
            self.steps += steps
            self.job_first.append(len(self.steps))

    def count_stretches(self, horizon: int, length: int) -> int:
        """What calendars cost. Each is laid out to the horizon, and a plan of that length lists it for every owner."""
        owners = Counter([*self.working_time, *self.resources.working_time])
        laid_out = {*owners, *(step.lag_calendar for step in self.steps if step.lag_calendar)}
        listed = sum(copies * time.count_stretches(length) for time, copies in owners.items())
        return listed + sum(time.count_stretches(horizon) for time in laid_out)

    def end_of_lag(self, operation: Operation, end: int) -> int:
        """When the lag after the operation is over, if the operation ends at `end`."""
        lag = self.clock.seconds(operation.lag)
        calendar = self.calendars.get(operation.lag_calendar) if lag else None
        return calendar.end_of(end, lag) if calendar else end + lag

    def passed_on(self, step: int, end: int) -> int:
        """When what follows the step may start, if a method ends it at `end`."""
        spec = self.steps[step]
        return spec.lag_calendar.end_of(end, spec.lag) if spec.lag_calendar else end + spec.lag

    def changeover(self, machine: int, before: str | None, after: str | None) -> int:
        table = self.changeovers[machine]
        if before is None or after is None or not table:
            return 0
        if before == after:
            return table.get((before, after), 0)
        keys = (before, after), (before, ANY_FAMILY), (ANY_FAMILY, after), (ANY_FAMILY, ANY_FAMILY)
        return next((table[key] for key in keys if key in table), 0)

    def roles(self, way: Way) -> Roles:
        return self.crews.demands[way.demand].roles

    def task(self, step: int, way: Way) -> Task:
        spec, roles = self.steps[step], self.roles(way)
        may_change_over = spec.source.family is not None and self.changes_over[way.machine]
        work = Work(way.setup, way.run, spec.unbroken)
        return Task(roles, self.working_time[way.machine], work, may_change_over, spec.pin)

    def hours(self, way: Way, crew: Crew) -> Hours:
        return self.crews.hours(self.working_time[way.machine], self.roles(way), crew)

    def is_too_large(self, operation: Operation, machine: int) -> bool:
        return 0 < self.room[machine] < size_of(operation)

    def passes_on_lots(self, way: Way) -> bool:
        """Whether its pieces come off one by one."""
        return way.run > 0 and not self.room[way.machine]

    def predecessors(self, step: int) -> list[int]:
        spec = self.steps[step]
        if spec.follows:
            return [step - back for back in spec.follows]
        return [self.job_first[part + 1] - 1 for part in self.after[spec.job]]

    def feeders(self, step: int) -> set[int]:
        """The predecessors whose lots it may start on."""
        return {step - back for back in self.steps[step].feeders}

    def with_ancestors(self, steps: list[int]) -> set[int]:
        found, waiting = set(steps), list(steps)
        while waiting:
            fresh = [step for step in self.predecessors(waiting.pop()) if step not in found]
            found.update(fresh)
            waiting += fresh
        return found

    def with_descendants(self, steps: Iterable[int]) -> set[int]:
        found = set(steps)
        for step in self.precedence_order if found else ():
            if not found.isdisjoint(self.predecessors(step)):
                found.add(step)
        return found

    @cached_property
    def precedence_order(self) -> list[int]:
        """All steps, each after its predecessors."""
        if not any(self.after):
            return list(range(len(self.steps)))
        jobs = TopologicalSorter(dict(enumerate(self.after))).static_order()
        return [step for job in jobs for step in range(self.job_first[job], self.job_first[job + 1])]

    def place_in_instance(self, step: int) -> tuple[int, int]:
        return self.places_in_instance[self.steps[step].job], self.steps[step].position

    def key(self, step: int) -> tuple[str, str]:
        return self.jobs[self.steps[step].job].id, self.steps[step].id

    def label(self, step: int) -> str:
        return label(*self.key(step))

    def labels(self, steps: list[int], most: int = 8) -> str:
        return labels([self.key(step) for step in steps], most)

    def pointer(self, step: int) -> str:
        job, position = self.place_in_instance(step)
        return f"/jobs/{job}/operations/{position}"

    @property
    def counts(self) -> tuple[int, int, int]:
        """Of jobs, machines and operations, done ones included."""
        jobs = self.instance.jobs
        return len(jobs), len(self.machines), sum(len(job.operations) for job in jobs)

    @cached_property
    def has_lots(self) -> bool:
        return any(step.feeders for step in self.steps)

    @cached_property
    def has_loads(self) -> bool:
        """Whether open work can go to a batch machine."""
        working = (step for step in self.steps if not step.is_milestone)
        return any(self.room) and any(self.room[machine] for step in working for machine in step.ways.machines)

    @property
    def has_due_dates(self) -> bool:
        return any(due is not None for due in self.due)

    @property
    def used_calendars(self) -> set[str]:
        """Those of machines and resources."""
        owners: list[Machine | Resource] = [*self.machines, *self.resources.entries]
        return {owner.calendar for owner in owners if owner.calendar}

    @cached_property
    def left_out_parts(self) -> list[str]:
        """The orders that `after` names and the instance lacks."""
        listed = {job.id for job in self.instance.jobs}
        return list(dict.fromkeys(part for job in self.jobs for part in job.after or () if part not in listed))
