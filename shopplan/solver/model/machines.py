"""The shop's machines, the names that stand for them, and when they work."""

from .calendars import Shifts, Span, StretchBudget, WorkingTime, spans_of
from .clock import Clock
from .instance import Calendar, Instance, Machine, Resource


def entries_of(instance: Instance) -> list[Machine]:
    """As listed, or else as the operations name them."""
    if instance.machines:
        return instance.machines
    used = (name for job in instance.jobs for operation in job.operations for name, _ in operation.choices())
    return [Machine(id=name) for name in dict.fromkeys(used)]


def spelled_out(entries: list[Machine]) -> list[Machine]:
    """A machine for each copy that a `count` makes."""
    return [
        entry if name == entry.id else entry.model_copy(update={"id": name, "group": entry.group or entry.id})
        for entry in entries
        for name in entry.copy_ids()
    ]


def members_by_name(entries: list[Machine]) -> dict[str, list[int]]:
    """The machines that each machine or group name stands for."""
    members: dict[str, list[int]] = {}
    copies = ((entry, name) for entry in entries for name in entry.copy_ids())
    for number, (entry, own_name) in enumerate(copies):
        for name in dict.fromkeys(filter(None, (own_name, entry.id, entry.group))):
            members.setdefault(name, []).append(number)
    return members


def working_times(
    entries: list[Machine | Resource], calendars: list[Calendar], clock: Clock
) -> tuple[list[WorkingTime], dict[str | None, WorkingTime]]:
    """Of every copy, and of each calendar that ever closes. Equal ones are one object, and so one clock."""
    closing: dict[str | None, Shifts] = {}
    budget = StretchBudget()
    by_content: dict[str, Shifts] = {}
    for calendar in calendars:
        if (content := calendar.model_dump_json(exclude={"id"})) not in by_content:
            by_content[content] = Shifts(calendar, clock)
        if not by_content[content].never_closes:
            closing[calendar.id] = by_content[content]
    shared: dict[tuple[Shifts | None, tuple[Span, ...], tuple[Span, ...]], WorkingTime] = {}

    def working_time(owner: Machine | Resource) -> WorkingTime:
        own = closing.get(owner.calendar)
        overtime, downtime = (
            [span for span in spans_of(periods, clock) if span[1] > 0]
            for periods in (owner.overtime if own else None, owner.downtime)
        )
        if (key := (own, tuple(overtime), tuple(downtime))) not in shared:
            shared[key] = WorkingTime(own, overtime, downtime, clock.last_second, budget)
        return shared[key]

    of_calendars = {name: working_time(Machine(id="-", calendar=name)) for name in closing}
    return [time for entry in entries for time in [working_time(entry)] * (entry.count or 1)], of_calendars
