"""The verifier's rules of batch machines: what may share a load, and how long that takes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ..model.instance import Alternative, Machine, Operation
from ..model.schedule import OperationRow
from .verifier_time import TimeReader

_SHARED = ("machine", "start", "duration", "setup", "changeover", "changeover_segments", "resources")


class Member(NamedTuple):
    name: str
    operation: Operation
    row: OperationRow
    is_running: bool
    setup: int
    run: int


def way_on(operation: Operation, name: str, machine: Machine | None) -> Operation | Alternative | None:
    """The last that names the machine."""
    names = (name, machine.id, machine.group) if machine else (name,)
    way: Operation | Alternative | None = operation if operation.machine in names else None
    for choice in operation.alternatives or ():
        if choice.machine in names:
            way = choice
    return way


class Loads:
    def __init__(self, machines: dict[str, Machine], time: TimeReader) -> None:
        self._machines, self._time = machines, time
        self.room = {name: machine.batch_size for name, machine in machines.items() if machine.batch_size}
        self._members: dict[int | None, list[Member]] = defaultdict(list)

    def takes(self, name: str, operation: Operation, row: OperationRow, is_running: bool) -> bool:
        """Notes a row on a batch machine, unless it is a milestone or has no way there."""
        if not (way := way_on(operation, row["machine"], self._machines[row["machine"]])):
            return False
        seconds = self._time.seconds(operation.remaining if is_running and operation.remaining else way.duration)
        setup = 0 if is_running else self._time.seconds((operation.setup or 0) if way.setup is None else way.setup)
        if seconds:
            member = Member(name, operation, row, is_running, min(setup, seconds), max(0, seconds - setup))
            self._members[row.get("load")].append(member)
        return seconds > 0

    def faults(self) -> Iterator[str]:
        running_on = set()
        for number, members in self._members.items():
            first, machine = members[0], members[0].row["machine"]
            if number is None or number < 1:
                yield f"{first.name} is on a batch machine, but in no load"
                continue
            for member in members:
                if fault := _member_fault(member, first):
                    yield f"{member.name} {fault}"
            filled = math.fsum(member.operation.size or 1 for member in members)
            if first.is_running:
                if machine in running_on:
                    yield f"{first.name} is running, but not in one load with the other running work on {machine}"
                running_on.add(machine)
            elif filled > self.room[machine] * (1 + 1e-11):
                yield f"the load of {first.name} is too large for {machine}"

    def as_operations(self) -> Iterator[tuple[Member, Operation, bool]]:
        """Members, each with one operation that stands for its load, and whether it holds the machine and the crew.

        One member speaks for an open load. Running ones keep their own rules about calendars, so each is given.
        """
        for members in self._members.values():
            first, unit = members[0], self._time.unit
            setup, run = max(member.setup for member in members), max(member.run for member in members)
            last = max(members, key=lambda member: member.row["end"])
            fields: dict[str, Any] = {"duration": Fraction(setup + run, unit), "setup": Fraction(setup, unit)}
            fields |= {"machine": first.row["machine"], "family": first.operation.family}
            for member in members if first.is_running else [last]:
                bound = [member] if first.is_running else members
                may_pause = all(other.operation.interruptible is not False for other in bound)
                yield member, Operation.model_construct(interruptible=may_pause, **fields), member is last


def _member_fault(member: Member, first: Member) -> str | None:
    row = member.row
    if not math.isclose(row.get("size", 0), member.operation.size or 1, abs_tol=1e-6):
        return "has a size that is not its own"
    if member.is_running != first.is_running:
        return f"and {first.name} mix running and open work in a load"
    if not member.is_running and member.operation.family != first.operation.family:
        return f"and {first.name} mix families in a load"
    for field in _SHARED if member.is_running else (*_SHARED, "end", "segments"):
        if (row.get(field) or None) != (first.row.get(field) or None):
            return f"is in a load with {first.name}, but differs in '{field}'"
    return None
