"""What a machine does in one go: an operation, or a load of them. The page's `batches.js` does the same."""

from collections import defaultdict
from typing import NamedTuple

from ....solver.model.schedule import OperationRow, Schedule


class Entry(NamedTuple):
    row: OperationRow  # the one that ends last, which stands for all in times and resources
    members: tuple[OperationRow, ...]
    batch_size: float | None = None  # only of a load

    @property
    def size(self) -> float:
        return sum(member.get("size", 1) for member in self.members)

    @property
    def fullness(self) -> float:
        """Above 1 where running work overfills its machine."""
        return self.size / (self.batch_size or self.size)

    @property
    def lots(self) -> int:
        """In how many it is passed on. Running work and loads pass everything on at their end."""
        row = self.row
        return 1 if self.batch_size or "status" in row or not row["duration"] else row.get("transfer_lots", 1)

    @property
    def jobs(self) -> list[str]:
        return list(dict.fromkeys(member["job"] for member in self.members))

    @property
    def most_urgent(self) -> OperationRow:
        return min(self.members, key=lambda member: member.get("latest_start", 0))

    @property
    def last_ready(self) -> OperationRow:
        """The member whose wait explains the start, as the others only waited for it."""
        own = [member for member in self.members if member["waited_for"]["reason"] != "load"]
        awaited = {(member["waited_for"].get("job"), member["waited_for"].get("operation")) for member in self.members}
        return next((row for row in own if (row["job"], row["operation"]) in awaited), (own or self.members)[0])


def entries(schedule: Schedule) -> list[Entry]:
    loads: dict[int, list[OperationRow]] = defaultdict(list)
    found = []
    for row in schedule["operations"]:
        if "load" in row:
            loads[row["load"]].append(row)
        else:
            found.append(Entry(row, (row,)))
    sizes = {machine["id"]: machine.get("batch_size") for machine in schedule["machines"]}
    for members in loads.values():
        row = max(members, key=lambda member: member["end"])
        found.append(Entry(row, tuple(members), sizes[row["machine"]]))
    return found


def by_machine(schedule: Schedule) -> dict[str, list[Entry]]:
    """Every machine's work, in the order in which it runs it."""
    queues: dict[str, list[Entry]] = {machine["id"]: [] for machine in schedule["machines"]}
    for entry in sorted(entries(schedule), key=lambda entry: (entry.row["start"], entry.row["end"])):
        queues[entry.row["machine"]].append(entry)
    return queues


def load_figures(schedule: Schedule) -> dict[str, tuple[int, float]]:
    """For each machine that runs loads: how many, and how full they are on average."""
    shares: dict[str, list[float]] = {one["id"]: [] for one in schedule["machines"] if "batch_size" in one}
    for entry in entries(schedule) if shares else ():
        if entry.batch_size:
            shares[entry.row["machine"]].append(entry.fullness)
    return {name: (len(full), sum(full) / len(full)) for name, full in shares.items() if full}
