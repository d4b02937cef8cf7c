"""What has happened on the floor. It wins over the routing, and is never a reason to refuse a plan."""

from collections.abc import Mapping, Sequence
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
    lags_of_orders: Mapping[str, OpenLag]  # those among them that only other orders can wait for
    machines: Mapping[Key, str]  # of running steps that name more than one
    warnings: Sequence[str]


NO_HINDSIGHT = Hindsight({}, {}, {}, ())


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


def running_work(shop: "Shop") -> dict[int, Running]:
    """Several on one machine follow each other in the instance's order, but work that may not pause goes first."""
    numbers = [number for number, step in enumerate(shop.steps) if step.status == "running"]
    if not numbers:
        return {}
    choices = {number: _choices(shop, number) for number in numbers}
    pins = sorted(((step.pin, step.options[0]) for step in shop.steps if step.pin is not None), reverse=True)
    first_pin = {machine: pin for pin, (machine, seconds) in pins if seconds}
    free, timed = [0] * len(shop.machines), {}

    def on(number: int, machine: int, seconds: int) -> Running:
        if seconds == 0:
            return Running(machine, 0, 0, 0)
        if shop.steps[number].unbroken:
            return Running(machine, free[machine], free[machine] + seconds, seconds)
        spans = shop.working_time[machine].segments(free[machine], seconds)
        return Running(machine, spans[0][0], spans[-1][1], seconds)

    def unlikeliness(way: Running) -> tuple[bool, bool, bool, int]:
        return way.end > first_pin.get(way.machine, way.end), free[way.machine] > 0, way.machine in first_pin, way.end

    for number in sorted(numbers, key=lambda number: (len(choices[number]) > 1, not shop.steps[number].unbroken)):
        ways = (on(number, *option) for option in choices[number])
        work = timed[number] = min(ways, key=unlikeliness)
        free[work.machine] = max(free[work.machine], work.end)
    return timed


def _choices(shop: "Shop", number: int) -> list[tuple[int, int]]:
    step, planned = shop.steps[number], shop.hindsight.machines.get(shop.key(number))
    options = [option for option in step.options if shop.machines[option[0]].id == planned] or step.options
    left = step.source.remaining
    return [(machine, seconds if left is None else shop.clock.seconds(left)) for machine, seconds in options]
