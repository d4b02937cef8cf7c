"""Times frozen work: on its old machines, with its old crews, in its old order, as early as it can go."""

import heapq
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

from ..model.calendars import FOREVER
from ..model.crews import Crew, at_work
from ..model.pins import Pins
from ..model.shop import Shop
from ..model.ways import Way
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
    does frozen work overtake other frozen work.
    """

    def __init__(self, shop: Shop, places: dict[int, Place], not_before: dict[int, int]) -> None:
        self.times: dict[int, Frozen] = {}  # in the order of timing
        self.out_of_order: list[int] = []
        self._shop, self._pins, self._places, self._diary = shop, Pins(shop), places, shop.diary.copy()
        self._ends = {step: booking.end for step, booking in self._pins.by_step.items()}
        self._not_before, self._free, self._family = not_before, list(shop.busy_until), list(shop.initial_family)
        self._queues: dict[int, list[int]] = defaultdict(list)  # the head is last
        for step in reversed(places):
            if not shop.steps[step].is_milestone:
                self._queues[self._ways(step)[0].machine].append(step)
        self._urgency = {step: rank for rank, step in enumerate(places)}
        self._followers: dict[int, list[int]] = defaultdict(list)
        needed = shop.with_ancestors(list(places))
        for step in (step for step in reversed(shop.precedence_order) if step in needed):
            for earlier in shop.predecessors(step):
                self._followers[earlier].append(step)
                self._urgency[earlier] = min(self._urgency[step], self._urgency.get(earlier, len(places)))
        self._missing = {step: len(shop.predecessors(step)) for step in needed}
        self._ready: list[tuple[int, int, int]] = []  # (how far out of turn, urgency, step)
        self._behind: dict[int, list[int]] = defaultdict(list)  # other work that waits for a machine's queue to end
        for step in (step for step in needed if not self._missing[step]):
            self._offer(step)
        while self._ready:
            out_of_turn, _, step = heapq.heappop(self._ready)
            if step not in self.times:
                self._time(step, out_of_turn)

    def _ways(self, step: int) -> list[Way]:
        ways, place = self._shop.steps[step].ways, self._places.get(step)
        return list(ways) if place is None or place.way is None else [ways[place.way]]

    def _has_its_turn(self, step: int, machine: int) -> bool:
        spec, queue = self._shop.steps[step], self._queues[machine]
        takes_no_turn = spec.is_milestone or (spec.pin is not None and step not in self._places)
        return takes_no_turn or not queue or queue[-1] == step

    def _offer(self, step: int) -> None:
        machines = [way.machine for way in self._ways(step)]
        out_of_turn = 0 if any(self._has_its_turn(step, m) for m in machines) else 1 + (step in self._places)
        heapq.heappush(self._ready, (out_of_turn, self._urgency[step], step))
        for machine in machines if out_of_turn == 1 else ():
            self._behind[machine].append(step)

    def _time(self, step: int, out_of_turn: int) -> None:
        spec, is_frozen = self._shop.steps[step], step in self._places
        ways = [way for way in self._ways(step) if out_of_turn or self._has_its_turn(step, way.machine)]
        work, prepared = min((self._fit(step, way) for way in ways), key=lambda fit: (fit[0].end, fit[0].start))
        machine, start, end = work.way.machine, work.start, work.end
        self.times[step], self._ends[step] = work, end
        self._diary.book(step, self._shop.roles(work.way), work.at_work, prepared, end)
        if is_frozen and (out_of_turn or (end > start and 0 < start < self._free[machine])):
            self.out_of_order.append(step)
        if end > max(start, self._free[machine]) and (is_frozen or spec.pin is None):
            self._free[machine], self._family[machine] = end, spec.source.family
        queue = self._queues[machine]
        while queue and queue[-1] in self.times:
            queue.pop()
        next_in_turn = (
            [head for head in queue[-1:] if not self._missing[head]] if queue else self._behind.pop(machine, [])
        )
        for follower in self._followers[step]:
            self._missing[follower] -= 1
            if not self._missing[follower]:
                next_in_turn.append(follower)
        for other in next_in_turn:
            self._offer(other)

    def _fit(self, step: int, way: Way) -> tuple[Frozen, int]:
        """At the machine's tail, with room for the changeovers from and to any pins; and when its crew has prepared."""
        shop, machine, booking = self._shop, way.machine, self._pins.by_step.get(step)
        if booking and not way.demand:
            return Frozen(way, booking.start, booking.end), 0
        timer, spec = self._pins.timer, shop.steps[step]
        ready = booking.start if booking else max(timer.ready(step, self._ends), self._not_before.get(step, 0))
        if way.seconds == 0:
            return Frozen(way, ready, ready), 0
        free, family, bookings = self._free[machine], self._family[machine], self._pins.by_machine.get(machine, [])
        upcoming = bisect_right(bookings, free, key=lambda booking: booking.end)
        while True:
            changeover = shop.changeover(machine, family, spec.source.family)
            work, prepared = self._placed(step, way, ready, free, changeover)
            if upcoming == len(bookings) or bookings[upcoming] == booking:
                return work, prepared
            following, upcoming = bookings[upcoming], upcoming + 1
            free, family = self._ends[following.step], shop.steps[following.step].source.family
            if (
                timer.end_of_work(machine, work.end, shop.changeover(machine, spec.source.family, family))
                <= following.start
            ):
                return work, prepared

    def _placed(self, step: int, way: Way, ready: int, free: int, changeover: int) -> tuple[Frozen, int]:
        shop, timer = self._shop, self._pins.timer
        if not way.demand:
            return Frozen(way, *timer.place(step, way, ready, free, changeover)), 0
        crew = self._crew(step, way, max(ready, free))
        working = at_work(shop.roles(way), crew, prepares=changeover + way.setup > 0, runs=way.seconds > way.setup)
        start, prepared, end = timer.place_with_crew(step, way, working, self._diary, ready, free, changeover)
        if (pin := shop.steps[step].pin) is not None and start != pin:
            start = prepared = end = FOREVER  # the search has to find a crew for it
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
