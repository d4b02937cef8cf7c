"""The schedule as a workbook: a summary, the orders, the machines, and each machine's dispatch list."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from ....solver.model.schedule import Changes, JobRow, OperationRow, Schedule
from .spreadsheet import Spreadsheet
from .words import OBJECTIVE_NAMES, by_machine, change_summary, moment_reader, quality, waited_for

_MAX_MACHINE_SHEETS = 200


def _moment(row: Mapping[str, Any], field: str) -> object:
    """A date on the shop's clock where the schedule has dates, and else the number."""
    return datetime.fromisoformat(row[f"{field}_at"]) if f"{field}_at" in row else row.get(field)


def schedule_xlsx(schedule: Schedule) -> bytes:
    book, unit = Spreadsheet(), f"({schedule['time_unit']}s)"
    book.add("Summary", ["Figure", "Value"], _summary(schedule, unit), filters=False)
    book.add(
        "Orders",
        [
            "Order",
            "Name",
            "Due",
            "Complete",
            f"Late by {unit}",
            "Weight",
            "Late in an empty shop",
            "Waited longest at",
            "Promised",
            "Status",
        ],
        map(_order, sorted(schedule["jobs"], key=lambda job: (-job["tardiness"], job["completion"]))),
    )
    book.add(
        "Machines",
        ["Machine", "Group", f"Load {unit}", f"Changeovers {unit}", f"Open {unit}", "Utilisation (%)"],
        (
            [
                row["id"],
                row.get("group"),
                row["load"],
                row["changeover"],
                row["open_time"],
                round(100 * row["utilization"], 1),
            ]
            for row in schedule["machines"]
        ),
    )
    if changes := schedule.get("changes"):
        _add_changes(book, schedule, changes, unit)
    header = [
        "Machine",
        "Order",
        "Operation",
        "Name",
        "Start",
        "End",
        f"Work {unit}",
        f"Changeover {unit}",
        "Waited for",
        "Latest start",
        "Status",
    ]
    lists = {machine: rows for machine, rows in by_machine(schedule).items() if rows}
    if len(lists) > _MAX_MACHINE_SHEETS:
        lists = {"Dispatch lists": [row for rows in lists.values() for row in rows]}
    for name, rows in lists.items():
        book.add(name, header, map(_dispatch_line, rows))
    return book.to_bytes()


def _add_changes(book: Spreadsheet, schedule: Schedule, changes: Changes, unit: str) -> None:
    moment = moment_reader(schedule)
    orders = ((job["id"], job["from_completion"], job["to_completion"]) for job in changes.get("jobs", ()))
    book.add(
        "Changed orders",
        ["Order", "Was complete", "Now complete", f"Later by {unit}"],
        ([name, moment(old), moment(new), round(new - old, 6)] for name, old, new in orders),
    )
    book.add(
        "Moved work",
        ["Order", "Operation", "Change", "From machine", "To machine", "Was", "Now"],
        (
            [
                *map(move.get, ("job", "operation", "kind", "from_machine", "to_machine")),
                moment(move["from_start"]),
                moment(move["to_start"]),
            ]
            for move in changes["moved"]
        ),
    )


def _summary(schedule: Schedule, unit: str) -> Iterator[list[object]]:
    if "start_at" in schedule:
        yield ["Start", _moment(schedule, "start")]
        yield ["Finish", _moment(schedule, "end")]
        yield ["Time zone", schedule["timezone"]]
    yield [f"Makespan {unit}", schedule["makespan"]]
    yield ["Orders", len(schedule["jobs"])]
    yield ["Late orders", schedule["late_jobs"]]
    yield [f"Weighted tardiness {unit}", schedule["weighted_tardiness"]]
    yield ["Bottleneck", schedule["bottleneck"]]
    yield ["Method", schedule["method"]]
    yield ["Objective", OBJECTIVE_NAMES[schedule["objective"]]]
    yield ["Quality", quality(schedule)]
    if "timing" in schedule:
        yield ["Timing", schedule["timing"]]
        yield [f"Machine time {unit}", schedule["machine_time"]]
    if changes := schedule.get("changes"):
        yield ["Changes", change_summary(changes)]
    for warning in schedule["warnings"]:
        yield ["Warning", warning]


def _order(job: JobRow) -> list[object]:
    hopeless = {True: "yes", False: "no", None: None}[job.get("late_in_empty_shop")]
    dates = _moment(job, "due"), _moment(job, "completion")
    worst = next(iter(job.get("waiting_by_machine", ())), None)
    return [
        job["id"],
        job.get("name"),
        *dates,
        job["tardiness"],
        job["weight"],
        hopeless,
        worst,
        _moment(job, "promised"),
        job.get("status"),
    ]


def _dispatch_line(row: OperationRow) -> list[object]:
    names = row["machine"], row["job"], row["operation"], row.get("name")
    times = _moment(row, "start"), _moment(row, "end"), row["duration"], row["changeover"]
    return [*names, *times, waited_for(row["waited_for"]), _moment(row, "latest_start"), row.get("status")]
