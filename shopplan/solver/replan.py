"""Matches an earlier schedule to today's work, and settles the times of its frozen part."""

from datetime import datetime
from typing import NamedTuple

from .freezing import FrozenTimer
from .model.instance import UNIT_SECONDS
from .model.schedule import Changes, Move, OperationKey, Schedule
from .model.shop import Shop


class Place(NamedTuple):
    start: int  # seconds on today's clock
    machine: int | None  # None if the shop no longer has it
    machine_id: str


def places_in(schedule: Schedule, shop: Shop) -> dict[int, Place]:
    """Where `schedule` put each of today's operations, earliest first."""
    unit, shift = UNIT_SECONDS[schedule["time_unit"]], 0
    if "start_at" in schedule and shop.clock.origin is not None:
        shift = int(datetime.fromisoformat(schedule["start_at"]).timestamp()) - shop.clock.origin
    steps = {shop.key(step): step for step in range(len(shop.steps))}
    machines = {machine.id: number for number, machine in enumerate(shop.machines)}
    return {
        steps[key]: Place(round(row["start"] * unit) + shift, machines.get(row["machine"]), row["machine"])
        for row in sorted(schedule["operations"], key=lambda row: row["start"])
        if (key := (row["job"], row["operation"])) in steps
    }


class Replan:
    """Frozen operations are timed once, as early as they can go, and the search then treats them as pinned."""

    def __init__(self, shop: Shop, previous: Schedule, freeze: float | None) -> None:
        self.shop = shop
        self.places = places_in(previous, shop)
        matched = {shop.key(step) for step in self.places}
        self._removed = [
            OperationKey(job=row["job"], operation=row["operation"])
            for row in previous["operations"]
            if (row["job"], row["operation"]) not in matched
        ]
        self._until = shop.clock.seconds(freeze)
        self._asked = [step for step, place in self.places.items() if self._until and place.start < self._until]
        self._lifted: set[int] = set()
        self._freeze()

    def thaw(self, missed_pins: list[int]) -> bool:
        """Gives up the later half of the frozen work on the machines that those pins wait for, if there is any."""
        shop = self.shop
        needed = shop.with_ancestors([step for step in missed_pins if shop.steps[step].pin is not None] or missed_pins)
        machines = {machine for step in needed if shop.steps[step].pin is None for machine in self._choices(step)}
        in_the_way = [step for step, (machine, _, _) in self.frozen.items() if machine in machines]
        lifted = set(in_the_way[len(in_the_way) // 2 :])
        for step in shop.precedence_order if lifted else ():
            if not lifted.isdisjoint(shop.predecessors(step)):
                lifted.add(step)
        self._lifted |= lifted
        self._freeze()
        return bool(lifted)

    def changes(self, machines: list[int], starts: list[int]) -> Changes:
        shop, amount = self.shop, self.shop.clock.amount
        moved = [
            Move(
                job=shop.key(step)[0],
                operation=shop.key(step)[1],
                from_machine=place.machine_id,
                to_machine=shop.machines[machines[step]].id,
                from_start=amount(place.start),
                to_start=amount(starts[step]),
            )
            for step, place in self.places.items()
            if (place.machine, place.start) != (machines[step], starts[step])
        ]
        keys = (shop.key(step) for step in range(len(shop.steps)) if step not in self.places)
        return Changes(moved=moved, added=[OperationKey(job=j, operation=o) for j, o in keys], removed=self._removed)

    def _freeze(self) -> None:
        shop, kept, homeless, repinned = self.shop, {}, [], []
        for step in (step for step in self._asked if step not in self._lifted):
            machine = self.places[step].machine
            if machine is None or machine not in self._choices(step):
                homeless.append(step)
            elif (shop.steps[step].pin or 0) >= self._until:
                repinned.append(step)
            else:
                kept[step] = machine
        timer = FrozenTimer(shop, kept)
        self.frozen = timer.times  # step: (machine, start, end), with the other work that frozen steps wait for
        self.ahead_of_other_work = set(kept)
        # Other work had to be placed too, and might have been placed better.
        self.made_choices = bool(timer.out_of_order) or any(
            step not in kept and shop.steps[step].pin is None for step in self.frozen
        )
        slipped = [step for step in kept if timer.times[step][1] > max(0, self.places[step].start)]
        lifted = [step for step in self._asked if step in self._lifted]
        problems = (
            ("The freeze cannot hold, as the machine can no longer do the work, for", homeless),
            ("The frozen order cannot hold, because of a pin or a changed routing, for", repinned + timer.out_of_order),
            ("The freeze cannot hold together with the pins, and is lifted for", lifted),
            ("Frozen work has to start later than planned:", slipped),
        )
        self.warnings = [f"{text} {shop.labels(steps)}." for text, steps in problems if steps]
        if not self.places:
            self.warnings.append("No operation matches one of the previous run by job and operation id.")

    def _choices(self, step: int) -> list[int]:
        return [machine for machine, _ in self.shop.steps[step].options]
