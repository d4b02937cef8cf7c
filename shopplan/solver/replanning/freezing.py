"""Times frozen work: on its old machines, with its old crews, in its old order, as early as it can go."""

import heapq
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

from ..model.calendars import FOREVER
from ..model.crews import Crew, at_work
from ..model.loads import as_one
from ..model.pins import Booking, Pins
from ..model.shop import Shop
from ..model.ways import Way
from .frozen_loads import frozen_loads
from .matching import Place


class Frozen(NamedTuple):
    way: Way
    start: int
    end: int
    crew: tuple[int, ...] = ()
    at_work: Crew = ()  # the others have nothing to do, and may be exchanged


def time_frozen_work(
    shop: Shop, places: dict[int, Place], not_before: dict[int, int]
) -> tuple[dict[int, Frozen], list[int]]:
    """The steps that keep their `places` and what they wait for, in their turn; and the steps that lost theirs."""
    if not places:
        return {}, []
    timer = _FrozenTimer(shop, places, not_before)
    return timer.times, timer.out_of_order


class _FrozenTimer:
    """Walks the machines' frozen queues. Other work is timed only where frozen work waits for it.

    Such work queues behind its machine's frozen work, unless that would deadlock. Only if letting it in is not enough
    does frozen work overtake other frozen work. A load is timed as one, and an operation by itself is a load of one.
    """

    def __init__(self, shop: Shop, places: dict[int, Place], not_before: dict[int, int]) -> None:
        self.times: dict[int, Frozen] = {}  # in the order of timing
        self._shop, self._pins, self._places, self._diary = shop, Pins(shop), places, shop.diary.copy()
        self._ends = {step: booking.end for step, booking in self._pins.by_step.items()}
        self._not_before, self._free, self._family = not_before, list(shop.busy_until), list(shop.initial_family)
        loads, self.out_of_order = frozen_loads(self._pins, places)
        evicted = set(self.out_of_order)
        self._queues: dict[int, list[int]] = defaultdict(list)  # the head is last
        for step in reversed(
            sorted(places, key=lambda step: (places[step].start, step in evicted)) if evicted else places
        ):
            if not shop.steps[step].is_milestone:
                self._queues[self._ways(step)[0].machine].append(step)
        self._urgency = {step: rank for rank, step in enumerate(places)}
        self._followers: dict[int, list[int]] = defaultdict(list)
        for load in loads:  # work that is pinned into a frozen load is timed with it
            if turns := [self._urgency[step] for step in load if step in places]:
                self._urgency |= {step: turns[0] for step in load if step not in places}
        needed = shop.with_ancestors(list(self._urgency))
        for step in (step for step in reversed(shop.precedence_order) if step in needed):
            for earlier in shop.predecessors(step):
                self._followers[earlier].append(step)
                self._urgency[earlier] = min(self._urgency[step], self._urgency.get(earlier, len(places)))
        self._missing = {step: len(shop.predecessors(step)) for step in needed}
        self._ready: list[tuple[int, int, int]] = []  # (how far out of turn, urgency, step)
        self._behind: dict[int, list[int]] = defaultdict(list)  # other work that waits for a machine's queue to end
        self._loads = {step: [step] for step in needed}
        for load in ([step for step in load if step in needed] for load in loads):
            self._loads |= dict.fromkeys(load, load)
        for step in (step for step in needed if not self._missing[step]):
            self._offer(step)
        while self._ready or self._split_a_stuck_load():
            out_of_turn, _, step = heapq.heappop(self._ready)
            if step not in self.times and self._leave_behind(step):
                self._time(step, out_of_turn)

    def _leave(self, steps: list[int]) -> None:
        """They make a load of their own."""
        for step in steps:
            self._loads[step].remove(step)
            self._loads[step] = steps
        self.out_of_order += [step for step in steps if step in self._places]
        self._offer(steps[0])

    def _split_a_stuck_load(self) -> bool:
        """A changed routing can make a load wait for itself."""
        stuck = (step for step in self._loads if step not in self.times and not self._missing[step])
        if (first := min(stuck, key=self._urgency.__getitem__, default=None)) is not None:
            self._leave([step for step in self._loads[first] if not self._missing[step]])
        return first is not None

    def _leave_behind(self, step: int) -> bool:
        """A pinned load does not wait for its other work. Whether the step is still in it."""
        load, pinned = self._loads[step], self._pins.by_step
        if len(load) == 1 or not (pin := self._booking(load)):
            return True
        if late := [one for one in load if one not in pinned and self._all_pieces_ready(one) > pin.start]:
            self._leave(late)
            self._offer(load[0])
        return not late

    def _all_pieces_ready(self, step: int) -> int:
        timer, last_lots = self._pins.timer, self._shop.feeders(step)
        return max([timer.ready(step, self._ends), *(timer.passed_on(one, self._ends[one]) for one in last_lots)])

    def _booking(self, load: list[int]) -> Booking | None:
        return next(filter(None, map(self._pins.by_step.get, load)), None)

    def _ways(self, step: int) -> list[Way]:
        ways, place = self._shop.steps[step].ways, self._places.get(step)
        return list(ways) if place is None or place.way is None else [ways[place.way]]

    def _has_its_turn(self, step: int, machine: int) -> bool:
        spec, queue = self._shop.steps[step], self._queues[machine]
        takes_no_turn = spec.is_milestone or (spec.pin is not None and step not in self._places)
        return takes_no_turn or not queue or queue[-1] in self._loads[step]

    def _offer(self, step: int) -> None:
        if any(self._missing[member] for member in self._loads[step]):
            return
        step = self._loads[step][0]
        machines = [way.machine for way in self._ways(step)]
        out_of_turn = 0 if any(self._has_its_turn(step, m) for m in machines) else 1 + (step in self._places)
        heapq.heappush(self._ready, (out_of_turn, self._urgency[step], step))
        for machine in machines if out_of_turn == 1 else ():
            self._behind[machine].append(step)

    def _time(self, step: int, out_of_turn: int) -> None:
        spec, is_frozen = self._shop.steps[step], step in self._places
        ways = [way for way in self._ways(step) if out_of_turn or self._has_its_turn(step, way.machine)]
        work, prepared = min((self._fit(step, way) for way in ways), key=lambda fit: (fit[0].end, fit[0].start))
        machine, start, end, load = work.way.machine, work.start, work.end, self._loads[step]
        for member in load:
            self.times[member] = (
                work._replace(way=self._way_in_load(member, machine)) if self._shop.room[machine] else work
            )
            self._ends[member] = end
        self._diary.book(step, self._shop.roles(work.way), work.at_work, prepared, end)
        if is_frozen and (out_of_turn or (end > start and 0 < start < self._free[machine])):
            self.out_of_order += [member for member in load if member in self._places]
        if end > max(start, self._free[machine]) and (is_frozen or spec.pin is None):
            self._free[machine], self._family[machine] = end, spec.source.family
        queue = self._queues[machine]
        while queue and queue[-1] in self.times:
            queue.pop()
        next_in_turn = (
            [head for head in queue[-1:] if not self._missing[head]] if queue else self._behind.pop(machine, [])
        )
        for follower in (follower for member in load for follower in self._followers[member]):
            self._missing[follower] -= 1
            if not self._missing[follower]:
                next_in_turn.append(follower)
        for other in next_in_turn:
            self._offer(other)

    def _fit(self, step: int, way: Way) -> tuple[Frozen, int]:
        """At the machine's tail, with room for the changeovers from and to any pins; and when its crew has prepared."""
        shop, machine, load, timer = self._shop, way.machine, self._loads[step], self._pins.timer
        booking = self._booking(load)
        if shop.room[machine] and way.seconds:
            members = [*load, *(self._pins.loads[booking.step] if booking else ())]
            step, way = as_one(shop, {member: self._way_in_load(member, machine) for member in members})
        if booking and not way.demand:
            return Frozen(way, *(timer.place(step, way, booking.start) if load[1:] else booking[:2])), 0
        spec = shop.steps[step]
        ready = booking.start if booking else max(self._ready_time(member, way) for member in load)
        if way.seconds == 0:
            return Frozen(way, ready, ready), 0
        free, family, bookings = self._free[machine], self._family[machine], self._pins.by_machine.get(machine, [])
        upcoming = bisect_right(bookings, free, key=lambda booking: booking.end)
        while True:
            changeover = shop.changeover(machine, family, spec.source.family)
            work, prepared = self._placed(step, way, ready, free, changeover)
            if booking and work.start != booking.start:  # the search has to find a crew for it
                work, prepared = work._replace(start=FOREVER, end=FOREVER), FOREVER
            if upcoming == len(bookings) or (booking and bookings[upcoming].start == booking.start):
                return work, prepared
            following, upcoming = bookings[upcoming], upcoming + 1
            free, family = self._ends[following.step], shop.steps[following.step].source.family
            if (
                timer.end_of_work(machine, work.end, shop.changeover(machine, spec.source.family, family))
                <= following.start
            ):
                return work, prepared

    def _way_in_load(self, step: int, machine: int) -> Way:
        return next(way for way in self._shop.steps[step].ways if way.machine == machine)

    def _ready_time(self, step: int, way: Way, crew: Crew = ()) -> int:
        """With people and tools, the lots only count once the `crew` is known."""
        shop, timer = self._shop, self._pins.timer
        ready = max(timer.ready(step, self._ends), self._not_before.get(step, 0))
        for source in shop.feeders(step) if crew or not way.demand or shop.room[way.machine] else ():
            made = self.times[source]
            running = shop.hours(made.way, made.at_work).running
            ready = max(ready, timer.supplied(source, made.way, running, made.end, way, shop.hours(way, crew)))
        return ready

    def _placed(self, step: int, way: Way, ready: int, free: int, changeover: int) -> tuple[Frozen, int]:
        shop, timer = self._shop, self._pins.timer
        if not way.demand:
            return Frozen(way, *timer.place(step, way, ready, free, changeover)), 0
        crew = self._crew(step, way, max(ready, free))
        working = at_work(shop.roles(way), crew, prepares=changeover + way.setup > 0, runs=way.run > 0)
        if not shop.room[way.machine] and shop.steps[step].pin is None:
            ready = max(ready, self._ready_time(step, way, working))
        start, prepared, end = timer.place_with_crew(step, way, working, self._diary, ready, free, changeover)
        return Frozen(way, start, end, crew, working), prepared

    def _crew(self, step: int, way: Way, since: int) -> tuple[int, ...]:
        """Its old one, as far as that can still do it, and otherwise whoever is there first."""
        shop, roles, place = self._shop, self._shop.roles(way), self._places.get(step)
        task, old = shop.task(step, way), place.crew if place else (None,) * len(roles)

        def preference(seat: int, resource: int) -> tuple[bool, bool, int]:
            free = max(since, *self._diary.free_from(roles[seat : seat + 1], (resource,)))
            there = shop.resources.working_time[resource].end_of(free, 1) if free < FOREVER else free
            return old[seat] != resource, resource in old, there

        return shop.crews.first_crew(task, 0, preference) or shop.crews.demands[way.demand].crew
