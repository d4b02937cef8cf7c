"""A run that starts from an earlier schedule, and the times of its frozen part."""

from ..model.schedule import Schedule
from ..model.shop import Shop
from .freezing import time_frozen_work
from .matching import places_in


class Replan:
    """Frozen operations are timed once, as early as they can go, and the search then treats them as pinned."""

    def __init__(self, shop: Shop, previous: Schedule, freeze: float | None) -> None:
        self.shop, self.previous = shop, previous
        self.places = places_in(previous, shop)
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
        times, out_of_order = time_frozen_work(shop, kept)
        self.frozen = times  # step: (machine, start, end), with the other work that frozen steps wait for
        self.ahead_of_other_work = set(kept)
        # Other work had to be placed too, and might have been placed better.
        self.made_choices = bool(out_of_order) or any(
            step not in kept and shop.steps[step].pin is None for step in self.frozen
        )
        slipped = [step for step in kept if times[step][1] > max(0, self.places[step].start)]
        lifted = [step for step in self._asked if step in self._lifted]
        problems = (
            ("The freeze cannot hold, as the machine can no longer do the work, for", homeless),
            ("The frozen order cannot hold, because of a pin or a changed routing, for", repinned + out_of_order),
            ("The freeze cannot hold together with the pins, and is lifted for", lifted),
            ("Frozen work has to start later than planned:", slipped),
        )
        self.warnings = [f"{text} {shop.labels(steps)}." for text, steps in problems if steps]
        if not self.places:
            self.warnings.append("No operation matches one of the previous run by job and operation id.")

    def _choices(self, step: int) -> list[int]:
        return [machine for machine, _ in self.shop.steps[step].options]
