"""Until when each person and tool is taken, as work is booked one operation after another."""

from bisect import insort
from collections import defaultdict
from copy import copy
from typing import NamedTuple

from .crews import Crew, Roles
from .resources import Resources


class Hold(NamedTuple):
    """The last one in a lane."""

    until: int
    step: int = -1
    through_run: bool = True  # else it ends with the set-up, or with the changeover if there is none


class Takeover(NamedTuple):
    resource: int
    previous: Hold
    for_preparing: bool  # else only for the run


class Diary:
    """Work takes the lanes that come free first, as in `problem.crewing`. Crews name only those who are at work."""

    def __init__(self, resources: Resources) -> None:
        self._divisions = resources.divisions
        self.lanes = [[Hold(0)] * division.lanes for division in self._divisions]

    def copy(self) -> "Diary":
        other = copy(self)
        other.lanes = [list(lanes) for lanes in self.lanes]
        return other

    def free_from(self, roles: Roles, crew: Crew) -> tuple[int, int]:
        """When the crew can begin to prepare, and to run. It is never, for a resource that is asked too much of."""
        preparing = running = 0
        for resource, (first, second) in self._units(roles, crew).items():
            lanes = self.lanes[resource]
            preparing = max(preparing, lanes[first - 1].until if first else 0)
            running = max(running, lanes[second - 1].until if second else 0)
        return preparing, running

    def book(self, step: int, roles: Roles, crew: Crew, prepared: int, end: int) -> list[Takeover]:
        takeovers = []
        for resource, (first, second) in self._units(roles, crew).items():
            lanes, taken = self.lanes[resource], max(first, second)
            takeovers += [Takeover(resource, hold, lane < first) for lane, hold in enumerate(lanes[:taken])]
            del lanes[:taken]
            for lane in range(taken):
                insort(lanes, Hold(end, step) if lane < second else Hold(prepared, step, through_run=False))
        return takeovers

    def _units(self, roles: Roles, crew: Crew) -> dict[int, list[int]]:
        """By resource: its lanes that are taken for preparing, and for running."""
        units: dict[int, list[int]] = defaultdict(lambda: [0, 0])
        for role, resource in zip(roles, crew, strict=True):
            if resource is not None:
                own = self._divisions[resource].units(role.share)
                units[resource][0] += own * (role.during != "run")
                units[resource][1] += own * (role.during != "setup")
        return units
