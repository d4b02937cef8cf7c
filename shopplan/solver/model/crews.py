"""What work asks of people and tools, and who can meet it. A crew is one resource for each role of a demand."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple

from .calendars import FOREVER, WorkingTime
from .errors import listing, quoted
from .hours import Hours, JointTime, Work
from .instance import During, Need
from .resources import Resources

NO_DEMAND, IMPOSSIBLE = 0, -1
# Of a resource in a role, in the search for one crew. Once the shop's spare tries are gone, each gets the least.
_LEAST_TRIES, _SPARE_TRIES = 1_000, 20_000
_CREWS_COMPARED = 16  # for work that needs overtime


class Role(NamedTuple):
    need: str
    during: During
    share: float
    of_machine: bool

    def is_twin_of(self, other: "Role") -> bool:
        """Twins must be different resources."""
        return self[:2] == other[:2]


Roles = tuple[Role, ...]
Crew = tuple[int | None, ...]  # None where nobody is needed, or nobody has been chosen


class Demand(NamedTuple):
    roles: Roles
    crew: tuple[int, ...]  # one that can do the work, if any can
    last_start: int = FOREVER  # no crew can begin later
    needs_overtime: bool = False  # as no crew works with the machine in an ordinary week


class Task(NamedTuple):
    """All that decides which crews can do some work."""

    roles: Roles
    machine_time: WorkingTime | None  # None for work that ignores all calendars
    work: Work
    may_change_over: bool = False
    pin: int | None = None


def roles_of(needs: Iterable[Need] | None, *, of_machine: bool = False) -> Roles:
    roles = ((Role(n.resource, n.during or "all", n.share or 1, of_machine), n.count or 1) for n in needs or ())
    return tuple(role for role, times in roles for _ in range(times))


def at_work(roles: Roles, crew: Crew, *, prepares: bool, runs: bool) -> Crew:
    """Without those whose part takes no time."""
    idle = {"setup": not prepares, "run": not runs, "all": not (prepares or runs)}
    return tuple(None if idle[role.during] else resource for role, resource in zip(roles, crew, strict=True))


class Crews:
    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self.demands = [Demand((), ())]
        self.need_overtime = False  # whether any of them does
        self._numbers = {self.demands[NO_DEMAND]: NO_DEMAND}
        self._spare_tries = _SPARE_TRIES
        self._joint = cache(JointTime)
        self._last_start = cache(Hours.last_start)
        self.demand_for = cache(self._demand_for)

    def hours(self, machine_time: WorkingTime, roles: Roles, crew: Sequence[int | None]) -> Hours:
        def without(part: During) -> WorkingTime:
            seats = zip(roles, crew, strict=False)
            times = {self.resources.working_time[r] for role, r in seats if r is not None and role.during != part}
            times = {time for time in (machine_time, *times) if not time.always_open} or {machine_time}
            return self._joint(frozenset(times)) if len(times) > 1 else times.pop()

        return Hours(without("run"), without("setup"))

    def last_start(self, task: Task, crew: Sequence[int | None]) -> int | None:
        """None if that crew, or the beginning of one, can never do it."""
        if task.machine_time is None:
            return FOREVER
        hours = self.hours(task.machine_time, task.roles, crew)
        last = self._last_start(hours, task.work)
        if last is None or (task.may_change_over and not hours.can_prepare()):
            return None
        return last if task.pin is None or (task.pin <= last and hours.can_start_at(task.pin, task.work)) else None

    def first_crew(
        self, task: Task, start: int, preference: Callable[[int, int], Any] = lambda _seat, _resource: 0
    ) -> tuple[int, ...] | None:
        """One that can still begin at `start`. Each seat gets the resource that it prefers, of those that can work."""

        def can_work(crew: Crew) -> bool:
            return (last := self.last_start(task, crew)) is not None and last >= start

        return next(self._all_crews(task, can_work, self.resources.kind, preference), None)

    def obstacle(self, task: Task, machine: str) -> str:
        """Why no crew can do it."""
        for role, times in Counter(role[:2] for role in task.roles).items():
            if times > (number := len(self.resources.members[role[0]])):
                return f"needs {times} of {quoted(role[0])}, and the shop has only {number}"
        lone = (task._replace(roles=(role,)) for role in task.roles)
        culprit = next((one for one in lone if self._best_crew(one) is None), task)
        names = listing([quoted(name) for name in dict.fromkeys(role.need for role in culprit.roles)])
        if self._best_crew(culprit._replace(machine_time=None)) is None:
            return f"needs {names} at the same time, and there are too few resources to meet all of that"
        if task.work.unbroken and self._best_crew(culprit._replace(work=task.work._replace(unbroken=False))):
            return f"may not pause, and {names} and {quoted(machine)} are never at work together for long enough"
        return f"needs {names}, which cannot be had at hours when {quoted(machine)} is open"

    def _demand_for(self, task: Task) -> int:
        """Its number. A pin that no crew can keep is left to the checks of pins."""
        if not task.roles:
            return NO_DEMAND
        demand = self._best_crew(task._replace(pin=None))
        if demand is None:
            return IMPOSSIBLE
        if task.pin is not None:
            demand = demand._replace(crew=self.first_crew(task, 0) or demand.crew)
        if demand not in self._numbers:
            self._numbers[demand] = len(self.demands)
            self.demands.append(demand)
            self.need_overtime |= demand.needs_overtime
        return self._numbers[demand]

    def _best_crew(self, task: Task) -> Demand | None:
        def is_ordinary(crew: Crew) -> bool:
            if self.last_start(task, crew) != FOREVER:
                return False
            time = task.machine_time
            return not (task.may_change_over and time) or bool(self.hours(time, task.roles, crew).preparing.weeks)

        resources = self.resources
        if crew := next(self._all_crews(task, is_ordinary, resources.ordinary_kind), None):
            return Demand(task.roles, crew)
        crews = self._all_crews(task, lambda crew: self.last_start(task, crew) is not None, resources.kind)
        found = [(self.last_start(task, crew) or 0, crew) for crew in islice(crews, _CREWS_COMPARED)]
        if not found:
            return None
        last_start, crew = max(found, key=lambda entry: entry[0])
        if len(found) == _CREWS_COMPARED:
            alone = (task._replace(roles=(role,)) for role in set(task.roles))
            last_start = min(
                max(self.last_start(one, (resource,)) or 0 for resource in resources.members[one.roles[0].need])
                for one in alone
            )
        return Demand(task.roles, crew, last_start, needs_overtime=True)

    def _all_crews(
        self,
        task: Task,
        can_work: Callable[[Crew], bool],
        kinds: list[int],
        preference: Callable[[int, int], Any] = lambda _seat, _resource: 0,
    ) -> Iterator[tuple[int, ...]]:
        """But for those that differ only by resources of one kind."""
        roles, members, tries = task.roles, self.resources.members, count()

        def gives_up() -> bool:
            if next(tries) < _LEAST_TRIES + len(roles) ** 2:
                return False
            self._spare_tries -= 1
            return self._spare_tries < 0

        def leaves_a_chance(crew: tuple[int, ...]) -> bool:
            """Whether each other role still has somebody who is at work with them."""
            later = {
                role: seat for seat, role in enumerate(roles) if seat >= len(crew) and role != roles[len(crew) - 1]
            }
            return can_work(crew) and all(
                any(can_work((*crew, *[None] * (seat - len(crew)), other)) for other in members[role.need])
                for role, seat in later.items()
            )

        def completed(crew: tuple[int, ...], refused: frozenset[int]) -> Iterator[tuple[int, ...]]:
            if (seat := len(crew)) == len(roles):
                yield crew
                return
            # What an equal role has already tried in vain is no use in this one either.
            refused = refused if seat and roles[seat] == roles[seat - 1] else frozenset()
            kinds_tried, passed = set(), []
            for resource in sorted(members[roles[seat].need], key=lambda one: preference(seat, one)):
                kind = kinds[resource], resource if resource in crew else None
                if resource in refused:
                    continue
                passed.append(resource)
                if kind not in kinds_tried:
                    if gives_up():
                        return
                    if self._fits(roles, (*crew, resource)) and leaves_a_chance((*crew, resource)):
                        yield from completed((*crew, resource), refused.union(passed))
                kinds_tried.add(kind)

        return completed((), frozenset())

    def _fits(self, roles: Roles, crew: tuple[int, ...]) -> bool:
        """Whether the crew's last resource can take its seat besides its earlier ones."""
        *others, last = (role for role, resource in zip(roles, crew, strict=False) if resource == crew[-1])
        division = self.resources.divisions[crew[-1]]
        return not any(last.is_twin_of(other) for other in others) and all(
            sum(division.units(role.share) for role in (*others, last) if role.during != part) <= division.lanes
            for part in ("setup", "run")
        )
