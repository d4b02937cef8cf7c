"""A run that starts from an earlier schedule: what it promised, and the times of its frozen part."""

from copy import copy

from ..model.calendars import FOREVER
from ..model.options import Options
from ..model.schedule import Schedule
from ..model.shop import Shop
from .freezing import time_frozen_work
from .matching import completions_in, places_in


class Replan:
    """Frozen operations are timed once, as early as they can go, and the search then treats them as pinned."""

    def __init__(self, shop: Shop, previous: Schedule, options: Options) -> None:
        self.shop, self.previous = shop, previous
        self.places = places_in(previous, shop)
        self.open_places = {step: place for step, place in self.places.items() if step not in shop.running}
        self.completions = completions_in(previous, shop)
        # Under late timing, the starts that the search sees are not those that come out.
        self.keeps_times = options.timing == "early"
        self._until = shop.clock.seconds(options.freeze)
        self._asked = [step for step, place in self.open_places.items() if self._until and place.start < self._until]
        is_down = [bool(self._asked) and time.is_down_until(self._until) for time in shop.working_time]
        self._stranded = shop.with_descendants(
            step
            for step in self._asked
            if (machine := self.places[step].machine) is not None and is_down[machine] and self._is_stranded(step)
        )
        self._lifted: set[int] = set()
        self._freeze()

    @property
    def promises(self) -> list[int | None]:
        """By job: the later of its due date and its previous completion. None for a new one."""
        pairs = zip(self.completions, self.shop.due, strict=True)
        return [old if old is None or due is None else max(old, due) for old, due in pairs]

    def thawed(self) -> "Replan":
        """The same without any freeze."""
        free = copy(self)
        free.frozen = {}
        return free

    def thaw(self, missed_starts: list[int]) -> bool:
        """Gives up the later half of the frozen work on the machines that those steps wait for, if there is any."""
        shop = self.shop
        bound = [step for step in missed_starts if step not in self.frozen or shop.steps[step].pin is not None]
        needed = shop.with_ancestors(bound or missed_starts)
        machines = {machine for step in needed if shop.steps[step].pin is None for machine in self._choices(step)}
        in_the_way = [step for step, (machine, _, _) in self.frozen.items() if machine in machines]
        lifted = shop.with_descendants(in_the_way[len(in_the_way) // 2 :])
        self._lifted |= lifted
        self._freeze()
        return bool(lifted)

    def _freeze(self) -> None:
        shop, kept, homeless, repinned = self.shop, {}, [], []
        for step in (step for step in self._asked if step not in self._lifted and step not in self._stranded):
            machine = self.places[step].machine
            if machine is None or machine not in self._choices(step):
                homeless.append(step)
            elif (shop.steps[step].pin or 0) >= self._until:
                repinned.append(step)
            else:
                kept[step] = machine
        not_before = {} if self.keeps_times else {step: self.places[step].start for step in kept}
        times, out_of_order = time_frozen_work(shop, kept, not_before)
        if never := [step for step, (_, start, _) in times.items() if start >= FOREVER]:
            self._lifted |= shop.with_descendants(never[:1])
            return self._freeze()
        self.frozen = times  # step: (machine, start, end), with the other work that frozen steps wait for
        self.kept = {*kept, *self._begun_as_frozen()}
        # Other work had to be placed too, and might have been placed better.
        self.made_choices = bool(out_of_order) or any(
            step not in kept and shop.steps[step].pin is None and not shop.steps[step].is_milestone for step in times
        )
        self.warnings = self._warnings(kept, homeless, repinned + out_of_order)
        return None

    def _warnings(self, kept: dict[int, int], homeless: list[int], out_of_order: list[int]) -> list[str]:
        shop, times = self.shop, self.frozen
        slipped = [
            step
            for step in kept
            if times[step][1] > max(0, self.places[step].start) and times[step][2] > self.places[step].end
        ]
        drawn_out = [
            step
            for step in kept
            if times[step][1] == self.places[step].start and times[step][2] > self.places[step].end
        ]
        stranded, lifted = ([step for step in self._asked if step in steps] for steps in (self._stranded, self._lifted))
        problems = (
            ("The freeze cannot hold, as the machine can no longer do the work, for", homeless),
            ("The freeze is lifted, as a machine is down for all of it, for", stranded),
            ("The frozen order cannot hold, because of a pin or a changed routing, for", out_of_order),
            ("The freeze cannot hold together with the pins or the overtime, and is lifted for", lifted),
            ("Frozen work has to start later than planned:", slipped),
            ("Frozen work starts as planned, but ends later:", drawn_out),
        )
        warnings = [f"{text} {shop.labels(steps)}." for text, steps in problems if steps]
        if not self.places and any(step.status == "open" for step in shop.steps):
            warnings.append("No operation matches one of the previous run by job and operation id.")
        return warnings

    def _begun_as_frozen(self) -> list[int]:
        places = {step: self.places[step] for step in self.shop.running if self._until and step in self.places}
        return [n for n, place in places.items() if place.start < self._until and place.machine in self._choices(n)]

    def _is_stranded(self, step: int) -> bool:
        return not self.shop.steps[step].is_milestone and self.places[step].machine in self._choices(step)

    def _choices(self, step: int) -> list[int]:
        return [machine for machine, _ in self.shop.steps[step].options]
