"""How busy the machines, people and tools are, and which of them is the bottleneck."""

from ..model.calendars import WorkingTime
from ..model.clock import tidy
from ..model.schedule import BottleneckKind, MachineRow, ResourceRow
from ..model.shop import Shop
from .timeline import Timeline
from .writing import add_given

_Periods = list[tuple[float, float]]


class _Use:
    """By machine or by resource, in seconds. A resource's work is weighted by the shares that are taken of it."""

    def __init__(self, working_time: list[WorkingTime], makespan: int) -> None:
        self.working_time = working_time
        self.load: list[float] = [0] * len(working_time)
        self.changeover: list[float] = [0] * len(working_time)
        open_times = {time: time.between(0, makespan) for time in set(working_time)}
        self.open_time = [open_times[time] for time in working_time]


class Usage:
    def __init__(self, shop: Shop, times: Timeline, makespan: int) -> None:
        self._shop, self._makespan = shop, makespan
        self._breaks: dict[WorkingTime, tuple[_Periods, _Periods]] = {}
        self._of_machines, self._of_resources = (
            _machine_use(shop, times, makespan),
            _resource_use(shop, times, makespan),
        )
        self.machine_time = shop.clock.amount(sum(self._of_machines.load) + sum(self._of_machines.changeover))
        self.machines = [self._machine(number) for number in range(len(shop.machines))]
        self.resources = [self._resource(number) for number in range(len(shop.resources))]

    def bottleneck(self) -> tuple[str, BottleneckKind] | None:
        """The machine, skill or resource that spends the largest share of its open time working or changing over."""
        resources, use = self._shop.resources, self._of_resources
        strains: dict[tuple[str, BottleneckKind], float] = {
            (row["id"], "machine"): (row["load"] + row["changeover"]) / row["open_time"]
            for row in self.machines
            if row["load"]
        }
        for name in dict.fromkeys(name for names in resources.names for name in names):
            members = resources.members[name]
            if busy := sum(use.load[one] + use.changeover[one] for one in members):
                # Somebody who is just as busy as a machine is so because of it.
                strains[name, "resource"] = busy / sum(use.open_time[one] for one in members) - 1e-4
        return max(strains, key=strains.__getitem__, default=None)

    def _machine(self, number: int) -> MachineRow:
        source = self._shop.machines[number]
        row = self._row(source.id, source.group, self._of_machines, number)
        add_given(row, batch_size=source.batch_size)
        return row

    def _resource(self, number: int) -> ResourceRow:
        name, entry = self._shop.resources.ids[number], self._shop.resources.entries[number]
        row = self._row(name, None if name == entry.id else entry.id, self._of_resources, number)
        return ResourceRow(**row, skills=entry.skills or [])

    def _row(self, name: str, group: str | None, use: _Use, number: int) -> MachineRow:
        amount, working_time = self._shop.clock.amount, use.working_time[number]
        load, open_time = use.load[number], use.open_time[number]
        if working_time not in self._breaks:  # many owners may share it
            closed, down = (
                [(amount(low), amount(high)) for low, high in spans]
                for spans in (working_time.closed(self._makespan), working_time.down(self._makespan))
            )
            self._breaks[working_time] = closed, down
        closed, downtime = map(list, self._breaks[working_time])
        row = MachineRow(
            id=name,
            load=amount(load),
            changeover=amount(use.changeover[number]),
            open_time=amount(open_time),
            utilization=tidy(load / open_time) if open_time else 0,
            closed=closed,
        )
        add_given(row, group=group, downtime=downtime or None)
        return row


def _machine_use(shop: Shop, times: Timeline, makespan: int) -> _Use:
    use = _Use(shop.working_time, makespan)
    for step, machine in enumerate(times.machine):
        if not times.rides(step):
            use.load[machine] += times.work[step]
            use.changeover[machine] += times.changeover[step]
    for work in shop.running.values():
        if work.leader is None:
            within_hours = shop.working_time[work.machine].between(work.start, work.end)
            use.load[work.machine] += work.seconds
            use.open_time[work.machine] += max(0, work.seconds - within_hours)  # it may go on after hours
    return use


def _resource_use(shop: Shop, times: Timeline, makespan: int) -> _Use:
    use = _Use(shop.resources.working_time, makespan)
    for one in (crew for step, crew in times.crews.items() if not times.rides(step)):
        setup, run, unbroken = one.work
        for role, resource in one.seats:
            use.load[resource] += role.share * (setup * (role.during != "run") + run * (role.during != "setup"))
            use.changeover[resource] += role.share * one.changeover * (role.during != "run")
            if unbroken and role.during != "setup":  # running work goes on after hours
                use.open_time[resource] += run - use.working_time[resource].between(one.run_began, one.end)
    return use
