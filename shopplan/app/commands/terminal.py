"""What the commands show a person."""

import sys

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...solver.model.schedule import Schedule
from ..formats.writers.words import OBJECTIVE_NAMES, number, quality

_MOST_LATE_JOBS = 10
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
    lines = {"Shop": sizes, "Makespan": f"{number(schedule['makespan'])} {unit}"}
    if "end_at" in schedule:
        lines["Finish"] = f"{_when(schedule['end_at'])} ({schedule['timezone']})"
    if any("due" in job for job in jobs):
        lines["Late jobs"] = (
            f"{schedule['late_jobs']:,} (weighted tardiness {number(schedule['weighted_tardiness'])} {unit})"
        )
    for machine in schedule["machines"]:
        if machine["id"] == schedule["bottleneck"]:
            lines["Bottleneck"] = f"{machine['id']}, working {machine['utilization']:.0%} of its open time"
    value = schedule["objective_value"]
    lines["Objective"] = f"{OBJECTIVE_NAMES[schedule['objective']]} {number(value)}; {quality(schedule)}"
    if (plain := schedule.get("dispatch_value", 0)) > value:
        lines["Gain"] = f"{1 - value / plain:.1%} better than plain dispatching ({number(plain)})"
    if changes := schedule.get("changes"):
        lines["Changes"] = (
            f"{len(changes['moved']):,} moved, {len(changes['added']):,} added, {len(changes['removed']):,} removed"
        )
    lines["Stopped"] = f"{_STOPS[stop_reason]}, after {seconds:.1f} s of {schedule['method']}"
    console = Console(highlight=False, soft_wrap=True)
    for label, text in lines.items():
        console.print(Text(f"{label:<11}", "bold"), Text(printable(text)))
    late = sorted((job for job in jobs if job["tardiness"]), key=lambda job: -job["tardiness"])
    if late:
        more = f"and {len(late) - _MOST_LATE_JOBS:,} more" if len(late) > _MOST_LATE_JOBS else None
        table = Table("Late job", "Complete", f"Late by ({unit})", "Why", box=box.SIMPLE, caption=more)
        for job in late[:_MOST_LATE_JOBS]:
            why = next((f"waits longest at {machine}" for machine in job["waiting_by_machine"]), "waits for its parts")
            complete = _when(job["completion_at"]) if "completion_at" in job else number(job["completion"])
            cells = (
                job["id"],
                complete,
                number(job["tardiness"]),
                "late even in an empty shop" if job["late_in_empty_shop"] else why,
            )
            table.add_row(*(Text(printable(cell)) for cell in cells))
        console.print(table)
