"""An instance as a workbook that reads back the same, and the template that planners fill in."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from ....solver.model.instance import Calendar, Instance, Job, Operation
from .spreadsheet import Spreadsheet

_OPERATIONS = [
    "Job", "Job name", "Release", "Due", "Weight", "After", "Sequence", "Operation ID", "Operation name", "Machine",
    "Duration", "Alternatives", "Family", "Interruptible", "Lag", "Pinned start", "Job metadata", "Metadata",
    "Lag calendar", "Step release", "Status", "Remaining", "Finished at",
]  # fmt: skip
_HELP = [
    ("Operations", "One row an operation. Only Job, Machine and Duration are needed."),
    ("Job", "The order. Leave it blank to continue the order above."),
    ("Release, Due", "Dates. A due date without a time means the end of that day."),
    ("Weight", "How much its lateness counts. Blank is 1."),
    ("After", "Orders that must be complete first, such as WO-1; WO-2."),
    ("Sequence", "Steps run in the order of this number."),
    ("Machine", "A machine, or a group of which any machine will do."),
    ("Duration", "The whole time, in the unit under Settings, or as 1:30."),
    ("Setup, Run time, Quantity", "Add these columns instead of Duration for setup + run time x quantity."),
    ("Alternatives", "Machines with their own times, such as DRILL: 30; MILL: 24."),
    ("Family", "What the machine is set up for. See Changeovers."),
    ("Interruptible", "no: it must fit in one stretch of working time."),
    ("Lag", "Waiting after the step: cooling, drying, transport, outside processing."),
    ("Lag calendar", "The calendar in whose working time the lag counts. Blank is around the clock."),
    ("Step release", "Holds back this step alone, as for its material."),
    ("Pinned start", "Fixes the start."),
    ("Status", "open, running or done. Blank is open. For running work, name the one machine that it is on."),
    ("Remaining", "Of running work, the time left. Blank is the whole duration."),
    ("Finished at", "Of done work, so that its lag counts from then. Blank is the plan's start."),
    ("Count", "On Machines: 3 makes three equal machines, such as BENCH#1 to BENCH#3."),
    ("Overtime", "Further working time for a machine, a group or a calendar, on holidays too."),
    ("Shifts", "A row with only a calendar's name is always open."),
    ("Holidays", "A blank calendar means every calendar."),
    ("Changeovers", "* is any family. Machine may be a group."),
    ("Settings", "A blank Start means the moment at which the file is read."),
]


def instance_xlsx(instance: Instance, *, as_template: bool = False) -> bytes:
    """A template is read forgivingly. Otherwise the workbook asks to be read to the letter."""
    book, machines, calendars = Spreadsheet(), instance.machines or [], instance.calendars or []
    book.add("Operations", _OPERATIONS, (row for job in instance.jobs for row in _job_rows(job)))
    book.add(
        "Machines",
        ["Machine", "Group", "Calendar", "Initial family", "Count"],
        ([machine.id, machine.group, machine.calendar, machine.initial_family, machine.count] for machine in machines),
    )
    book.add("Shifts", ["Calendar", "Days", "From", "To"], (row for one in calendars for row in _shift_rows(one)))
    book.add("Holidays", ["Calendar", "Date"], ([c.id, day] for c in calendars for day in c.holidays or ()))
    book.add(
        "Downtime",
        ["Machine", "From", "To"],
        ([machine.id, stop.from_, stop.to] for machine in machines for stop in machine.downtime or ()),
    )
    book.add(
        "Overtime",
        ["Machine", "Calendar", "From", "To"],
        [
            *([machine.id, None, extra.from_, extra.to] for machine in machines for extra in machine.overtime or ()),
            *([None, one.id, extra.from_, extra.to] for one in calendars for extra in one.overtime or ()),
        ],
    )
    book.add(
        "Changeovers",
        ["Machine", "From", "To", "Duration"],
        (
            [machine.id, row.from_, row.to, _number(row.duration)]
            for machine in machines
            for row in machine.changeovers or ()
        ),
    )
    settings: list[list[object]] = [
        ["Name", instance.name],
        ["Start", datetime.fromisoformat(instance.start) if as_template and instance.start else instance.start],
        ["Time zone", instance.timezone],
        ["Time unit", instance.time_unit],
    ]
    if not as_template:
        settings.append(["Exact text", "yes"])
    book.add("Settings", ["Setting", "Value"], settings, filters=False)
    book.add("Help", ["Sheet or column", "Meaning"], _HELP, filters=False)
    return book.to_bytes()


def _job_rows(job: Job) -> Iterator[list[object]]:
    for position, step in enumerate(job.operations, 1):
        is_first = position == 1
        order = [job.name, job.release, job.due, job.weight, _list(job.after)] if is_first else [None] * 5
        pauses = {True: "yes", False: "no", None: None}[step.interruptible]
        work = [
            step.machine,
            _number(step.duration),
            _alternatives(step),
            step.family,
            pauses,
            _number(step.lag),
            step.pinned_start,
        ]
        metadata = [_json(job.metadata) if is_first else None, _json(step.metadata)]
        floor = [step.lag_calendar, step.release, step.status, _number(step.remaining), step.finished_at]
        yield [job.id, *order, 10 * position, step.id, step.name, *work, *metadata, *floor]


def _shift_rows(calendar: Calendar) -> list[list[str]]:
    rows = [[calendar.id, ", ".join(shift.days) or "none", shift.from_, shift.to] for shift in calendar.shifts or ()]
    return rows or [[calendar.id]]


def _number(value: float | None) -> float | str | None:
    """A number cell holds 15 digits, so a longer number goes as text."""
    return value if value is None or float(f"{value:.14g}") == value else repr(value)


def _json(value: Any) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False)


def _are_plain(names: list[str]) -> bool:
    return all(name == name.strip() and name.isprintable() and not set(name) & set(";,|:=['") for name in names)


def _list(names: list[str] | None) -> str | None:
    if not names:
        return None
    return "; ".join(names) if _are_plain(names) else _json(names)


def _alternatives(step: Operation) -> str | None:
    if not step.alternatives:
        return None
    choices = step.choices()
    if _are_plain([name for name, _ in choices]):
        return "; ".join(f"{name}: {duration}" for name, duration in choices)
    return _json(choices)
