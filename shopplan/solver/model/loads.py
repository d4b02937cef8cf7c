"""What may share a load on a batch machine, and what the load then takes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .instance import Machine, Operation
from .ways import Way

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

_ROUNDING = 1e-12  # of a load, so that 0.1 and 0.2 fit in 0.3


def size_of(operation: Operation) -> float:
    return operation.size or 1


def room_in(machine: Machine) -> float:
    """0 for one that does not work in loads."""
    return (machine.batch_size or 0) * (1 + _ROUNDING)


class Filling:
    """The steps of one load."""

    def __init__(self, shop: "Shop", machine: int, steps: Iterable[int] = ()) -> None:
        self._shop, self._room, self._size = shop, shop.room[machine], 0.0
        self.steps, self.families = list[int](), set[str | None]()
        for step in steps:
            self.add(step)

    def add(self, step: int) -> None:
        operation = self._shop.steps[step].source
        self.steps.append(step)
        self.families.add(operation.family)
        self._size += size_of(operation)

    def has_room_for(self, step: int) -> bool:
        operation = self._shop.steps[step].source
        return self.families <= {operation.family} and self._size + size_of(operation) <= self._room

    @property
    def fits(self) -> bool:
        return len(self.families) <= 1 and self._size <= self._room


def as_one(shop: "Shop", ways: dict[int, Way]) -> tuple[int, Way]:
    """A step and a way that stand for the load of those steps. The step may not pause if any of them may not."""
    step = max(ways, key=lambda member: shop.steps[member].unbroken)
    setup, run = max(way.setup for way in ways.values()), max(way.run for way in ways.values())
    return step, ways[step]._replace(seconds=setup + run, setup=setup)
