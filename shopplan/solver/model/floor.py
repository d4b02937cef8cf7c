"""What has happened on the floor. It wins over the routing, and is never a reason to refuse a plan."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .clock import Clock
from .instance import Operation, Status

Key = tuple[str, str]  # the ids of a job and an operation


class OpenLag(NamedTuple):
    """The lag of a finished step, which is not over at time 0."""

    until: int
    job: str
    operation: str


class Hindsight(NamedTuple):
    """What only the previous run can tell."""

    lags: Mapping[Key, OpenLag]  # of steps that have been left out, by the open step that waits for them
    lags_of_orders: Mapping[str, OpenLag]  # those among them that only other orders can wait for
    machines: Mapping[Key, str]  # of running steps that name more than one
    resources: Mapping[Key, Sequence[str]]  # of running steps
    warnings: Sequence[str]
    links: Mapping[str, dict[str, list[str]]] = {}  # by order, where steps follow others through left-out ones


NO_HINDSIGHT = Hindsight({}, {}, {}, {}, ())


def is_said_to_run(operation: Operation, clock: Clock) -> bool:
    if operation.status in (None, "open"):
        return operation.pinned_start is not None and clock.moment(operation.pinned_start) == 0
    return operation.status == "running"


def status_of(operation: Operation, clock: Clock) -> Status:
    if is_said_to_run(operation, clock):
        return "done" if operation.remaining == 0 else "running"
    return operation.status or "open"


def finish_of(operation: Operation, clock: Clock) -> int:
    """Of a done operation."""
    return min(0, clock.moment(operation.finished_at or 0))
