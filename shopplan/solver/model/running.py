"""Times the work that is running at time 0, and settles the machine and the crew where the ERP has not."""

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from .crews import Task
from .hours import Work
from .loads import Filling
from .ways import Way, Ways

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop


class Running(NamedTuple):
    way: Way  # with the seconds that are left
    crew: tuple[int, ...]
    start: int
    end: int
    leader: int | None = None  # the first step of its load, if that is another; machine and crew count there

    @property
    def machine(self) -> int:
        return self.way.machine

    @property
    def seconds(self) -> int:
        return self.way.seconds


def running_work(shop: "Shop") -> dict[int, Running]:
    """Several on one machine follow each other in the instance's order, but work that may not pause goes first.

    So do several that need one resource. They are booked in the shop's diary. On a batch machine they are one load.
    """
    numbers = [number for number, step in enumerate(shop.steps) if step.status == "running" and step.ways]
    return _Floor(shop, numbers).timed if numbers else {}


class _Floor:
    def __init__(self, shop: "Shop", numbers: list[int]) -> None:
        self._shop, self._free, self.timed = shop, [0] * len(shop.machines), dict[int, Running]()
        pinned = [(step.pin, step.ways[0]) for step in shop.steps if step.pin is not None and step.ways]
        self._first_pin = {way.machine: pin for pin, way in sorted(pinned, reverse=True) if way.seconds}
        choices = {number: self._choices(number) for number in numbers}
        self._loads = self._form_loads(choices)
        self._wanted: Counter[int] = Counter()  # by resource: how much pins and other running work depend on it
        for way in (*(way for _, way in pinned), *(ways[0] for ways in choices.values())):
            self._want(way, 1)
        self._planned = Counter(name for names in shop.hindsight.resources.values() for name in names)

        def rank(number: int) -> tuple[bool, bool]:
            return len({way.machine for way in choices[number]}) > 1, not self._is_unbroken(number)

        for number in sorted(choices, key=rank):
            self._want(choices[number][0], -1)
            self._settle(number, choices[number])

    def _choices(self, number: int) -> list[Way]:
        shop = self._shop
        step, planned = shop.steps[number], shop.hindsight.machines.get(shop.key(number))
        ways = [way for way in step.ways if shop.machines[way.machine].id == planned] or step.ways
        left = step.source.remaining
        return [
            way._replace(setup=0, seconds=way.seconds if left is None else shop.clock.seconds(left)) for way in ways
        ]

    def _form_loads(self, choices: dict[int, list[Way]]) -> dict[int, list[int]]:
        """By the first step of each. That alone stays among the `choices`, with one way that is as long as any."""
        shop, ways = self._shop, dict[int, Way]()
        fillings = {machine: Filling(shop, machine) for machine, room in enumerate(shop.room) if room}

        def unlikeliness(number: int, way: Way) -> tuple[bool, ...]:
            others = fillings[way.machine].steps
            ends_apart = bool(others) and ways[others[0]].seconds != way.seconds
            return not fillings[way.machine].has_room_for(number), ends_apart, not others

        for number in sorted(choices, key=lambda step: len(choices[step]) > 1) if fillings else ():
            in_loads = [way for way in choices[number] if way.machine in fillings and way.seconds]
            if len(in_loads) < len(choices[number]):
                choices[number] = [way for way in choices[number] if way not in in_loads]
                continue
            ways[number] = min(choices.pop(number), key=partial(unlikeliness, number))
            fillings[ways[number].machine].add(number)
        loads = [sorted(filling.steps, key=shop.place_in_instance) for filling in fillings.values() if filling.steps]
        for load in loads:
            choices[load[0]] = [max((ways[number] for number in load), key=lambda way: way.seconds)]
        return {load[0]: load for load in loads}

    def _is_unbroken(self, number: int) -> bool:
        return all(self._shop.steps[member].unbroken for member in self._loads.get(number, [number]))

    def _want(self, way: Way, sign: int) -> None:
        for role in self._shop.roles(way):
            members = self._shop.resources.members[role.need]
            for resource in members:
                self._wanted[resource] += sign * (1000 // len(members))

    def _settle(self, number: int, ways: list[Way]) -> None:
        shop, first_pin, planned = self._shop, self._first_pin, self._planned_for(number)

        def unlikeliness(work: Running) -> tuple[int, ...]:
            strangers = sum(shop.resources.ids[r] not in planned for r in work.crew) if planned else 0
            breaks_a_pin = work.end > first_pin.get(work.machine, work.end)
            waits = self._free[work.machine] > 0 or any(shop.diary.free_from(shop.roles(work.way), work.crew))
            is_away = bool(work.crew) and work.start > 0
            return breaks_a_pin, waits, is_away * work.start, strangers, work.machine in first_pin, work.end

        work = min(filter(None, (self._timed(number, way) for way in ways)), key=unlikeliness, default=None)
        if work is None:
            shop.steps[number].ways = Ways()
            return
        self.timed[number], self._free[work.machine] = work, max(self._free[work.machine], work.end)
        shop.diary.book(number, shop.roles(work.way), work.crew, work.end, work.end)
        for member in self._loads.get(number, ()):
            end = work.start + work.seconds if shop.steps[member].unbroken else work.end
            self.timed[member] = work._replace(end=end, leader=None if member == number else number)

    def _planned_for(self, number: int) -> frozenset[str]:
        return frozenset(self._shop.hindsight.resources.get(self._shop.key(number), ()))

    def _timed(self, number: int, way: Way) -> Running | None:
        shop, unbroken = self._shop, self._is_unbroken(number)
        if way.seconds == 0:
            return Running(Way(way.machine, 0), (), 0, 0)
        roles, free = shop.roles(way), self._free[way.machine]
        task = Task(roles, None if unbroken else shop.working_time[way.machine], Work(0, way.seconds, False))
        if (crew := self._crew(number, task, free)) is None:
            return None
        free = max(free, shop.diary.free_from(roles, crew)[1])
        if unbroken:
            return Running(way, crew, free, free + way.seconds)
        if free > (shop.crews.last_start(task, crew) or 0):
            return None
        spans = shop.hours(way, crew).running.segments(free, way.seconds)
        return Running(way, crew, spans[0][0], spans[-1][1])

    def _crew(self, number: int, task: Task, free: int) -> tuple[int, ...] | None:
        """Whoever can go on first; of those, who was planned for it, or else who is least missed."""
        shop, planned = self._shop, self._planned_for(number)
        opening = task.machine_time.segments(free, 1)[0][0] if task.machine_time else free

        def preference(seat: int, resource: int) -> tuple[int, ...]:
            name, role = shop.resources.ids[resource], task.roles[seat : seat + 1]
            since = max(opening, shop.diary.free_from(role, (resource,))[1])
            there = shop.resources.working_time[resource].segments(since, 1)[0][0]
            return (
                since if task.machine_time is None else there,
                name not in planned,
                there,
                self._planned[name],
                self._wanted[resource],
            )

        return shop.crews.first_crew(task, free, preference)
