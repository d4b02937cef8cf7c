"""A plan names pools. This says who of each pool does what, which changes no time."""

from collections import defaultdict
from typing import TYPE_CHECKING

from ..model.calendars import FOREVER
from ..model.crews import Crew, Roles, at_work
from ..model.diary import Diary
from ..model.hours import Work
from ..model.shop import Shop
from ..problem.arrays import Array, Plan, Problem
from ..replanning.matching import Place
from .crew_work import CrewWork

if TYPE_CHECKING:  # a timeline is built with this
    from .timeline import Timeline


def deal(
    shop: Shop, problem: Problem, plan: Plan, times: "Timeline", marks: Array, places: dict[int, Place]
) -> dict[int, CrewWork]:
    """By step with a crew, running ones too, but not the riders of open loads. `places` are a previous run's."""
    dealer = _Dealer(shop, problem, times, (marks * problem.tick).tolist(), places)
    dealt: dict[int, CrewWork] = {}
    for step, work in shop.running.items():
        if work.crew:
            dealt[step] = dealer.running(step) if work.leader is None else dealer.riding(step, dealt[work.leader])
    pools, seat_first = problem.staffing.pool[plan.choice].tolist(), problem.staffing.seat_first.tolist()
    for step in times.order if problem.is_staffed else ():
        if times.way(step).demand and not times.rides(step):
            dealt[step] = dealer.open(step, pools[seat_first[step] : seat_first[step + 1]])
    return dealt


class _Dealer:
    def __init__(
        self, shop: Shop, problem: Problem, times: "Timeline", marks: list[list[int]], places: dict[int, Place]
    ) -> None:
        self._shop, self._times, self._marks, self._diary = shop, times, marks, Diary(shop.resources)
        self._members: dict[int, list[int]] = defaultdict(list)
        for resource, pool in enumerate(problem.staffing.pool_of.tolist()):
            self._members[pool].append(resource)
        self._last_machine = [-1] * len(shop.resources)
        crewed = (step for step, place in places.items() if place.crew and times.way(step).demand)
        self._had = {step: places[step].crew for step in crewed if not times.rides(step)}
        self._claims: dict[int | None, list[int]] = defaultdict(list)  # the steps that had a resource; the next is last
        for step in reversed(times.order) if self._had else ():
            for claimed in dict.fromkeys(self._had.get(step, ())):
                self._claims[claimed].append(step)

    def running(self, step: int) -> CrewWork:
        way, crew, start, end, _ = self._shop.running[step]
        roles, work = self._shop.roles(way), Work(0, way.seconds, self._shop.steps[step].unbroken)
        for resource in crew:
            self._last_machine[resource] = way.machine
        takeovers = self._diary.book(step, roles, crew, end, end)
        return CrewWork(roles, crew, self._shop.hours(way, crew), work, 0, start, start, start, end, takeovers)

    def riding(self, step: int, load: CrewWork) -> CrewWork:
        return load._replace(
            work=load.work._replace(unbroken=self._shop.steps[step].unbroken), end=self._shop.running[step].end
        )

    def open(self, step: int, pools: list[int]) -> CrewWork:
        shop, times, way = self._shop, self._times, self._times.way(step)
        roles, changeover, (began, prepared, run_began) = shop.roles(way), times.changeover[step], self._marks[step]
        work = Work(way.setup, way.run, times.unbroken[step])
        for resource in dict.fromkeys(self._had.get(step, ())):
            self._claims[resource].pop()
        busy_pools = at_work(roles, tuple(pools[: len(roles)]), prepares=changeover + work.setup > 0, runs=work.run > 0)
        crew = self._crew(step, roles, busy_pools)
        takeovers = self._diary.book(step, roles, crew, prepared, times.end[step])
        spans = began, times.start[step], run_began, times.end[step]
        dealt = CrewWork(roles, crew, shop.hours(way, crew), work, changeover, *spans, takeovers)
        durings = {role.during for role, _ in dealt.seats}
        # Nobody should stand by between an early changeover and the start.
        if changeover and durings != {"run"} and (work.setup or "setup" not in durings):
            return dealt.with_last_changeover(FOREVER)
        return dealt

    def _crew(self, step: int, roles: Roles, pools: Crew) -> Crew:
        crew: list[int | None] = [None] * len(roles)
        preparers: dict[int, list[int]] = defaultdict(list)  # by pool; the timing has them go on to the run
        for seat in sorted(range(len(roles)), key=lambda seat: roles[seat].during == "run"):
            if (pool := pools[seat]) is None:
                continue
            if roles[seat].during == "run" and preparers[pool]:
                resource = preparers[pool].pop()
            else:
                resource = self._best(step, roles, crew, seat, self._members[pool])
                preparers[pool] += [resource] * (roles[seat].during == "setup")
            crew[seat], self._last_machine[resource] = resource, self._times.machine[step]
        return tuple(crew)

    def _best(self, step: int, roles: Roles, crew: list[int | None], seat: int, members: list[int]) -> int:
        """Who had it before; else who is not wanted for other work, is at that machine, or has been idle longest."""
        if len(members) == 1:
            return members[0]
        lanes, (began, prepared, run_began), during = self._diary.lanes, self._marks[step], roles[seat].during
        since = run_began if during == "run" else began
        until = prepared if during == "setup" else self._times.end[step]
        idle_part, machine, had = (
            "setup" if during == "run" else "run",
            self._times.machine[step],
            self._had.get(step, ()),
        )
        taken = [other for role, other in zip(roles, crew, strict=True) if role.during != idle_part]

        def has_room(resource: int) -> bool:
            own = taken.count(resource)
            return own < len(lanes[resource]) and lanes[resource][own].until <= since

        def rank(resource: int) -> tuple[int, ...]:
            claims = self._claims.get(resource, ())[-len(lanes[resource]) :]
            wanted = sum(self._marks[other][0] < until for other in claims)
            is_its_own = resource in had[seat : seat + 1]
            return (
                not is_its_own,
                resource not in had,
                wanted,
                self._last_machine[resource] != machine,
                lanes[resource][-1].until,
            )

        return min(filter(has_room, members), key=rank)
