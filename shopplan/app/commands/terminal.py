"""What the commands show a person."""

import sys
from datetime import datetime

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...solver.model.schedule import Schedule
from ..formats.writers.entries import load_figures
from ..formats.writers.words import (
    OBJECTIVE_NAMES,
    bottleneck_share,
    change_summary,
    longest_wait,
    moment_reader,
    number,
    quality,
)

_MOST_ROWS = 10
_STOPS = {
    "optimal": "nothing can improve",
    "time_limit": "the time limit",
    "max_generations": "the generation limit",
    "target": "the target was reached",
    "stall_limit": "the stall limit",
    "cancelled": "interrupted",
    "completed": "the method finished",
}


def printable(text: str) -> str:
    """A name must not be able to send the terminal a command."""
    return "".join(character if character.isprintable() or character == "\n" else "\ufffd" for character in text)


def tell(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def _when(text: str) -> str:
    return text[:16].replace("T", " ")


def print_summary(schedule: Schedule, stop_reason: str, seconds: float) -> None:
    unit, jobs = f"{schedule['time_unit']}s", schedule["jobs"]
    sizes = f"{len(jobs):,} jobs, {len(schedule['operations']):,} operations, {len(schedule['machines']):,} machines"
    if resources := schedule.get("resources"):
        sizes += f", {len(resources):,} people and tools"
    lines = {"Shop": sizes, "Makespan": f"{number(schedule['makespan'])} {unit}"}
    if "end_at" in schedule:
        lines["Finish"] = f"{_when(schedule['end_at'])} ({schedule['timezone']})"
    if any("due" in job for job in jobs):
        lines["Late jobs"] = (
            f"{schedule['late_jobs']:,} (weighted tardiness {number(schedule['weighted_tardiness'])} {unit})"
        )
    if share := bottleneck_share(schedule):
        lines["Bottleneck"] = f"{schedule['bottleneck']}, busy {share:.0%} of its open time"
    if loads := [f"{count:,} on {name}, {full:.0%} full" for name, (count, full) in load_figures(schedule).items()]:
        more = [f"and {len(loads) - _MOST_ROWS:,} more machines"] * (len(loads) > _MOST_ROWS)
        lines["Loads"] = "; ".join([*loads[:_MOST_ROWS], *more])
    value = schedule["objective_value"]
    lines["Objective"] = f"{OBJECTIVE_NAMES[schedule['objective']]} {number(value)}; {quality(schedule)}"
    if (plain := schedule.get("dispatch_value", 0)) > value:
        lines["Gain"] = f"{1 - value / plain:.1%} better than plain dispatching ({number(plain)})"
    if changes := schedule.get("changes"):
        lines["Changes"] = change_summary(changes)
    lines["Stopped"] = f"{_STOPS[stop_reason]}, after {seconds:.1f} s of {schedule['method']}"
    console = Console(highlight=False, soft_wrap=True)
    for label, text in lines.items():
        console.print(Text(f"{label:<11}", "bold"), Text(printable(text)))
    _print_table(console, ["New order", "Complete"], _new_orders(schedule))
    _print_table(console, ["Changed order", "Was complete", "Now complete", f"Later by ({unit})"], _changed(schedule))
    _print_table(console, ["Late job", "Complete", f"Late by ({unit})", "Why"], _late_jobs(schedule))


def _print_table(console: Console, header: list[str], rows: list[list[str]]) -> None:
    if rows:
        more = f"and {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else None
        table = Table(*header, box=box.SIMPLE, caption=more)
        for row in rows[:_MOST_ROWS]:
            table.add_row(*(Text(printable(cell)) for cell in row))
        console.print(table)


def _moment(schedule: Schedule, time: float) -> str:
    moment = moment_reader(schedule)(time)
    return _when(moment.isoformat()) if isinstance(moment, datetime) else number(moment)


def _new_orders(schedule: Schedule) -> list[list[str]]:
    jobs = schedule["jobs"] if schedule["objective"] == "promise" else []
    return [
        [job["id"], _moment(schedule, job["completion"])] for job in jobs if not {"promised", "status"} & job.keys()
    ]


def _changed(schedule: Schedule) -> list[list[str]]:
    changed = schedule["changes"].get("jobs", []) if "changes" in schedule else []
    orders = [(job["to_completion"] - job["from_completion"], job) for job in changed]
    return [
        [job["id"], _moment(schedule, job["from_completion"]), _moment(schedule, job["to_completion"]), number(later)]
        for later, job in sorted(orders, key=lambda order: -abs(order[0]))
    ]


def _late_jobs(schedule: Schedule) -> list[list[str]]:
    rows = []
    for job in sorted((job for job in schedule["jobs"] if job["tardiness"]), key=lambda job: -job["tardiness"]):
        why = f"waits longest {wait}" if (wait := longest_wait(job)) else "waits for its parts"
        why = "late even in an empty shop" if job["late_in_empty_shop"] else why
        rows.append([job["id"], _moment(schedule, job["completion"]), number(job["tardiness"]), why])
    return rows
