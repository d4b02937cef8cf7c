"""A schedule's facts in words, for the files and the terminal."""

from ....solver.model.schedule import OperationRow, Schedule, Wait, gap

OBJECTIVE_NAMES = {
    "makespan": "makespan",
    "tardiness": "weighted tardiness",
    "late_jobs": "late jobs",
    "flow_time": "weighted flow time",
}
_WAITS = {
    "nothing": "",
    "release": "its release",
    "previous_step": "its previous step",
    "assembly": "part {job}",
    "machine": "the machine, busy with {job} / {operation}",
    "changeover": "a changeover",
    "closed": "the machine to open",
    "pin": "its pinned start",
}


def waited_for(wait: Wait) -> str:
    return _WAITS[wait["reason"]].format_map(wait)


def quality(schedule: Schedule) -> str:
    if schedule["optimal"]:
        return "proven optimal"
    share = gap(schedule["objective_value"], schedule["lower_bound"])
    return f"no plan can be more than {share:.1%} better (lower bound {number(schedule['lower_bound'])})"


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def by_machine(schedule: Schedule) -> dict[str, list[OperationRow]]:
    """Every machine's operations, in the order in which it runs them."""
    queues: dict[str, list[OperationRow]] = {machine["id"]: [] for machine in schedule["machines"]}
    for row in sorted(schedule["operations"], key=lambda row: (row["start"], row["end"])):
        queues[row["machine"]].append(row)
    return queues
