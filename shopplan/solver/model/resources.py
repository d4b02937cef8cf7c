"""The shop's people and tools: the names that stand for them, which are equal, and how they are shared."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .calendars import WorkingTime
from .instance import Instance, Need, Resource

_ROUNDING = 1e-9
# A search keeps every lane of a resource for each of its uses, so a large shop gets coarser shares.
_FEWEST_LANES, _MOST_LANES, _LANES_IN_ALL = 4, 100, 4_000_000


class Division(NamedTuple):
    """A resource is divided into lanes, of which a share takes a whole number."""

    lanes: int
    is_exact: bool  # whether all shares that fit together also fit into the lanes
    leeway: float = _ROUNDING  # the part of a lane by which a share is rounded down

    def units(self, share: float) -> int:
        return max(1, math.ceil(share * self.lanes - self.leeway))


class Resources:
    """Numbered with each `count` spelled out."""

    def __init__(self, instance: Instance, working_time: list[WorkingTime]) -> None:
        self.entries, self.working_time = resources_of(instance), working_time
        self.ids = [name for entry in instance.resources or () for name in entry.copy_ids()]
        self.members = resources_by_name(instance)
        self.most_lanes = _MOST_LANES
        asked: dict[str, set[float]] = defaultdict(set)
        if self.ids:
            self.most_lanes = min(max(_LANES_IN_ALL // max(1, most_uses(instance)), _FEWEST_LANES), _MOST_LANES)
            for need in all_needs(instance):
                asked[need.resource].add(need.share or 1)
        self.names: list[list[str]] = [[] for _ in self.ids]  # those of its names that some need asks for
        for name in asked:
            for resource in self.members.get(name, ()):
                self.names[resource].append(name)
        self.shares = [frozenset(share for name in names for share in asked[name]) for names in self.names]
        divided = cache(lambda shares: _division(shares, self.most_lanes))
        self.divisions: list[Division] = [divided(shares) for shares in self.shares]
        # Resources of one kind can stand in for each other, and those of one ordinary kind but for absences.
        self.kind = self._numbered(working_time)
        self.ordinary_kind = self._numbered([tuple(time.weeks) for time in working_time])

    def _numbered(self, times: Sequence[Hashable]) -> list[int]:
        kinds: dict[tuple[Hashable, ...], int] = {}
        return [kinds.setdefault((time, *names), len(kinds)) for time, names in zip(times, self.names, strict=True)]

    def __len__(self) -> int:
        return len(self.ids)


def resources_of(instance: Instance) -> list[Resource]:
    """Each entry once for each of its copies."""
    return [entry for entry in instance.resources or () for _ in range(entry.count or 1)]


def resources_by_name(instance: Instance) -> dict[str, list[int]]:
    """The resources that each id or skill stands for."""
    members: dict[str, list[int]] = {}
    copies = ((entry, name) for entry in instance.resources or () for name in entry.copy_ids())
    for number, (entry, own_name) in enumerate(copies):
        for name in dict.fromkeys((own_name, entry.id, *(entry.skills or ()))):
            members.setdefault(name, []).append(number)
    return members


def head_count(needs: Iterable[Need] | None) -> int:
    return sum(need.count or 1 for need in needs or ())


def most_uses(instance: Instance) -> int:
    """No plan has more uses of a resource by an operation."""
    of_a_machine = max((head_count(machine.needs) for machine in instance.machines or ()), default=0)
    return sum(
        of_a_machine
        + head_count(operation.needs)
        + max((head_count(way.needs) for way in operation.alternatives or ()), default=0)
        for job in instance.jobs
        for operation in job.operations
    )


def all_needs(instance: Instance) -> Iterator[Need]:
    for machine in instance.machines or ():
        yield from machine.needs or ()
    for job in instance.jobs:
        for operation in job.operations:
            yield from operation.needs or ()
            for way in operation.alternatives or ():
                yield from way.needs or ()


def _division(shares: frozenset[float], most_lanes: int) -> Division:
    """The fewest lanes that are exact, or else the most."""
    # Rounding down makes thirds of 0.333 and 0.667.
    tried = (Division(lanes, True, leeway) for lanes in range(1, most_lanes + 1) for leeway in (_ROUNDING, 0.05))
    return next((one for one in tried if _is_exact(one, shares)), Division(most_lanes, is_exact=False))


def _is_exact(division: Division, shares: frozenset[float]) -> bool:
    ascending = [(division.units(share), share) for share in sorted(shares)]
    smallest, largest = dict(reversed(ascending)), dict(ascending)
    # By units: the least sum of shares that takes at least so many, and the greatest that takes at most so many
    least, most = [0.0], [0.0]
    for units in range(1, division.lanes + 2):
        least.append(min((least[max(0, units - own)] + share for own, share in smallest.items()), default=math.inf))
        most.append(max([most[-1], *(most[units - own] + share for own, share in largest.items() if own <= units)]))
    return most[-2] <= 1 + _ROUNDING < least[-1]
