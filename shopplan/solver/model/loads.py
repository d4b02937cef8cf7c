"""What may share a load on a batch machine, and what the load then takes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .instance import Machine, Operation
from .ways import Way

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

_ROUNDING = 5e-10  # so that 0.1 and 0.2 fit in 0.3


def size_of(operation: Operation) -> float:
    return operation.size or 1


def room_in(machine: Machine) -> float:
    """0 for one that does not work in loads."""
    return machine.batch_size + _ROUNDING if machine.batch_size else 0


def fit_together(shop: "Shop", machine: int, steps: Iterable[int]) -> bool:
    operations = [shop.steps[step].source for step in steps]
    return len({one.family for one in operations}) == 1 and sum(map(size_of, operations)) <= shop.room[machine]


def as_one(shop: "Shop", ways: dict[int, Way]) -> tuple[int, Way]:
    """A step and a way that stand for the load of those steps. The step may not pause if any of them may not."""
    step = max(ways, key=lambda member: shop.steps[member].unbroken)
    setup, run = max(way.setup for way in ways.values()), max(way.run for way in ways.values())
    return step, ways[step]._replace(seconds=setup + run, setup=setup)
