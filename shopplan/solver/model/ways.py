"""The ways to do an operation: on which machine, for how long, and with what demand for people and tools."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from .crews import IMPOSSIBLE, NO_DEMAND, Roles, Task, roles_of
from .hours import Work
from .instance import Operation

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop


class Way(NamedTuple):
    machine: int
    seconds: int
    setup: int = 0
    demand: int = NO_DEMAND

    @property
    def run(self) -> int:
        return self.seconds - self.setup


@dataclass(frozen=True, slots=True)
class Ways:
    """By column, since a group can give each operation hundreds, and operations share what is equal."""

    machines: tuple[int, ...] = ()
    seconds: tuple[int, ...] = ()
    setups: tuple[int, ...] = ()
    demands: tuple[int, ...] = ()

    @classmethod
    def of(cls, ways: Iterable[Way]) -> "Ways":
        return cls(*zip(*ways, strict=True))

    def __len__(self) -> int:
        return len(self.machines)

    def __iter__(self) -> Iterator[Way]:
        return map(Way, self.machines, self.seconds, self.setups, self.demands)

    def __getitem__(self, number: int) -> Way:
        return Way(self.machines[number], self.seconds[number], self.setups[number], self.demands[number])

    def __add__(self, other: "Ways") -> "Ways":
        return Ways(
            self.machines + other.machines,
            self.seconds + other.seconds,
            self.setups + other.setups,
            self.demands + other.demands,
        )


class _Choice(NamedTuple):
    name: str  # of a machine or a group
    duration: float
    setup: float | None
    roles: Roles  # the alternative's own


class _Terms(NamedTuple):
    """What all of an operation's ways have in common."""

    roles: Roles = ()
    unbroken: bool = False
    has_family: bool = False
    is_running: bool = False
    pin: int | None = None


class WayMaker:
    """A way that no crew can take has the demand IMPOSSIBLE."""

    def __init__(self, shop: "Shop") -> None:
        self._shop, self._has_resources = shop, bool(shop.resources)
        self._machine_roles = [roles_of(machine.needs, of_machine=True) for machine in shop.machines]
        kinds: dict[tuple[object, ...], int] = {}
        traits = zip(self._machine_roles, shop.changes_over, shop.working_time, map(bool, shop.room), strict=True)
        self._kind = [kinds.setdefault(own, len(kinds)) for own in traits]  # machines of one kind make equal demands
        self.unstaffed: set[int] = set()  # the machines of such ways
        self._ways, self._machines, self._demands = cache(self._make), cache(self._assign), cache(self._ask)

    def ways(self, operation: Operation, *, is_running: bool, pin: int | None) -> Ways:
        """Ways on one machine stand together, the quickest first."""
        if not self._has_resources and operation.machine is not None:
            return self._ways(((operation.machine, operation.duration, operation.setup, ()),), None)
        return self._ways(_choices(operation), self._terms(operation, is_running, pin))

    def first_task(self, operation: Operation, *, is_running: bool) -> tuple[Task, int]:
        """On the first machine that has room for it, and that machine."""
        shop, terms = self._shop, self._terms(operation, is_running, None)
        ways = [(choice, machine) for choice in _choices(operation) for machine in shop.members[choice.name]]
        choice, machine = min(ways, key=lambda way: shop.is_too_large(operation, way[1]))
        return self._task(machine, choice.roles, self._work(choice, terms), terms), machine

    def _terms(self, operation: Operation, is_running: bool, pin: int | None) -> _Terms:
        has_family = operation.family is not None and not is_running
        return _Terms(roles_of(operation.needs), operation.interruptible is False, has_family, is_running, pin)

    def _make(self, choices: tuple[_Choice, ...], terms: _Terms | None) -> Ways:
        seconds, ways = self._shop.clock.seconds, Ways()
        keys = tuple((name, tuple(sorted(roles))) for name, _, _, roles in choices)
        for choice, machines in zip(choices, self._machines(keys), strict=True):
            _, duration, setup, roles = choice
            demands = (NO_DEMAND,) * len(machines)
            if self._has_resources and terms and (duration or terms.is_running):
                demands = self._demands_for(machines, roles, self._work(choice, terms), terms)
            ways += Ways(machines, (seconds(duration),) * len(machines), (seconds(setup),) * len(machines), demands)
        return Ways.of(sorted(ways)) if any(roles for _, roles in keys) else ways

    def _assign(self, keys: tuple[tuple[str, Roles], ...]) -> list[tuple[int, ...]]:
        """Each choice's machines. A later one with the same needs wins, so a group can be followed by a slow member."""
        members = self._shop.members
        owner = {(machine, roles): n for n, (name, roles) in enumerate(keys) for machine in members[name]}
        return [tuple(m for m in members[name] if owner[m, roles] == n) for n, (name, roles) in enumerate(keys)]

    def _work(self, choice: _Choice, terms: _Terms) -> Work:
        if terms.is_running:
            return Work(0, 1, unbroken=False)
        duration, setup = (self._shop.clock.seconds(amount) for amount in (choice.duration, choice.setup))
        return Work(setup, duration - setup, terms.unbroken)

    def _demands_for(self, machines: tuple[int, ...], roles: Roles, work: Work, terms: _Terms) -> tuple[int, ...]:
        if not work.unbroken:  # how long it takes matters only where it must fit into overtime
            demands, need_overtime = self._demands(
                machines, roles, Work(min(work.setup, 1), min(work.run, 1), False), terms
            )
            if not need_overtime:
                return demands
        return self._demands(machines, roles, work, terms)[0]

    def _ask(self, machines: tuple[int, ...], roles: Roles, work: Work, terms: _Terms) -> tuple[tuple[int, ...], bool]:
        """By machine, and whether any of them needs overtime."""
        crews, examples = self._shop.crews, {self._kind[machine]: machine for machine in machines}
        by_kind = {kind: crews.demand_for(self._task(one, roles, work, terms)) for kind, one in examples.items()}
        self.unstaffed.update(machine for machine in machines if by_kind[self._kind[machine]] == IMPOSSIBLE)
        need_overtime = any(crews.demands[number].needs_overtime for number in by_kind.values() if number > 0)
        return tuple(by_kind[self._kind[machine]] for machine in machines), need_overtime

    def _task(self, machine: int, roles: Roles, work: Work, terms: _Terms) -> Task:
        shop = self._shop
        may_change_over = terms.has_family and shop.changes_over[machine]
        idle = {"setup": not (work.setup or may_change_over), "run": not work.run, "all": False}
        if shop.room[machine] and not terms.is_running:  # other work in its load may have the part that it lacks
            idle = dict.fromkeys(idle, False)
        needed = [role for role in (*self._machine_roles[machine], *terms.roles, *roles) if not idle[role.during]]
        # The rarest first, so that a crew can be chosen seat by seat.
        needed.sort(key=lambda role: (len(shop.resources.members[role.need]), role))
        machine_time = None if terms.is_running and terms.unbroken else shop.working_time[machine]
        return Task(tuple(needed), machine_time, work, may_change_over, terms.pin)


def _choices(operation: Operation) -> tuple[_Choice, ...]:
    if operation.machine is not None:
        return (_Choice(operation.machine, operation.duration or 0, operation.setup, ()),)
    return tuple(
        _Choice(way.machine, way.duration, operation.setup if way.setup is None else way.setup, roles_of(way.needs))
        for way in operation.alternatives or ()
    )
