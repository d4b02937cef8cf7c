"""What has happened on the floor. It wins over the routing, and is never a reason to refuse a plan."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .clock import Clock
from .instance import Operation, Status

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

Key = tuple[str, str]  # the ids of a job and an operation


class OpenLag(NamedTuple):
    """The lag of a finished step, which is not over at time 0."""

    until: int
    job: str
    operation: str


class Hindsight(NamedTuple):
    """What only the previous run can tell."""

    lags: Mapping[Key, OpenLag]  # of steps that have been left out, by the open step that waits for them
    machines: Mapping[Key, str]  # of running steps that name more than one


NO_HINDSIGHT = Hindsight({}, {})


class Running(NamedTuple):
    machine: int
    start: int
    end: int
    seconds: int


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


def running_work(shop: "Shop", hindsight: Hindsight) -> dict[int, Running]:
    """Several on one machine follow each other in the instance's order, but work that may not pause goes first."""
    numbers = [number for number, step in enumerate(shop.steps) if step.status == "running"]
    if not numbers:
        return {}
    choices = {number: _choices(shop, number, hindsight) for number in numbers}
    pinned = {step.options[0][0] for step in shop.steps if step.pin is not None}
    free, timed = [0] * len(shop.machines), {}

    def on(number: int, machine: int, seconds: int) -> Running:
        if seconds == 0:
            return Running(machine, 0, 0, 0)
        if shop.steps[number].unbroken:
            return Running(machine, free[machine], free[machine] + seconds, seconds)
        spans = shop.working_time[machine].segments(free[machine], seconds)
        return Running(machine, spans[0][0], spans[-1][1], seconds)

    for number in sorted(numbers, key=lambda number: (len(choices[number]) > 1, not shop.steps[number].unbroken)):
        ways = (on(number, *option) for option in choices[number])
        work = timed[number] = min(ways, key=lambda way: (free[way.machine] > 0, way.machine in pinned, way.end))
        free[work.machine] = max(free[work.machine], work.end)
    return timed


def _choices(shop: "Shop", number: int, hindsight: Hindsight) -> list[tuple[int, int]]:
    step, planned = shop.steps[number], hindsight.machines.get(shop.key(number))
    options = [option for option in step.options if shop.machines[option[0]].id == planned] or step.options
    left = step.source.remaining
    return [(machine, seconds if left is None else shop.clock.seconds(left)) for machine, seconds in options]
