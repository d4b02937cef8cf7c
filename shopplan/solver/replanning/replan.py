"""A run that starts from an earlier schedule: what it promised, and the times of its frozen part."""

from copy import copy

from ..model.calendars import FOREVER
from ..model.options import Options
from ..model.schedule import Schedule
from ..model.shop import Shop
from .freezing import time_frozen_work
from .matching import Place, completions_in, places_in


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
        is_away = [bool(self._asked) and time.is_down_until(self._until) for time in shop.resources.working_time]
        kept = [step for step in self._asked if self.places[step].way is not None and not shop.steps[step].is_milestone]
        self._stranded = shop.with_descendants(step for step in kept if is_down[self.places[step].machine or 0])
        self._deserted: set[int] = set()
        self._lifted: set[int] = set()
        self._freeze()
        short_handed = (step for step in kept if any(r is not None and is_away[r] for r in self.places[step].crew))
        # Who is away may only be needed for a run that begins after the freeze.
        if deserted := [s for s in short_handed if s not in self.frozen or self.frozen[s].end > self.places[s].end]:
            self._deserted, self._lifted = shop.with_descendants(deserted) - self._stranded, set()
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
        """Gives up the later half of the frozen work that is in the way of those steps, if there is any."""
        shop = self.shop
        bound = [step for step in missed_starts if step not in self.frozen or shop.steps[step].pin is not None]
        needed = shop.with_ancestors(bound or missed_starts)
        ways = [(step, way) for step in needed for way in shop.steps[step].ways]
        machines = {
            way.machine for step, way in ways if shop.steps[step].pin is None or way.demand or shop.room[way.machine]
        }
        needs = {role.need for _, way in ways for role in shop.roles(way)}
        resources = {resource for need in needs for resource in shop.resources.members[need]}
        in_the_way = [
            step
            for step, work in self.frozen.items()
            if work.way.machine in machines or not resources.isdisjoint(work.at_work)
        ]
        lifted = shop.with_descendants(in_the_way[len(in_the_way) // 2 :])
        self._lifted |= lifted
        self._freeze()
        return bool(lifted)

    def _freeze(self) -> None:
        shop, kept, homeless, repinned = self.shop, {}, [], []
        set_free = self._lifted | self._stranded | self._deserted
        for step in (step for step in self._asked if step not in set_free):
            if self.places[step].way is None:
                homeless.append(step)
            elif (shop.steps[step].pin or 0) >= self._until:
                repinned.append(step)
            else:
                kept[step] = self.places[step]
        not_before = {} if self.keeps_times else {step: self.places[step].start for step in kept}
        times, out_of_order = time_frozen_work(shop, kept, not_before)
        if never := [step for step, work in times.items() if work.start >= FOREVER]:
            self._lifted |= shop.with_descendants(never[:1])
            return self._freeze()
        self.frozen = times  # with the other work that frozen steps wait for
        self.kept = {*kept, *self._begun_as_frozen()}
        # Other work had to be placed too, and might have been placed better.
        self.made_choices = bool(out_of_order) or any(self._was_chosen(step, kept.get(step)) for step in times)
        self.warnings = self._warnings(kept, homeless, repinned + out_of_order)
        return None

    def _warnings(self, kept: dict[int, Place], homeless: list[int], out_of_order: list[int]) -> list[str]:
        shop, times = self.shop, self.frozen
        slipped = [
            step
            for step in kept
            if times[step].start > max(0, self.places[step].start) and times[step].end > self.places[step].end
        ]
        drawn_out = [
            step
            for step in kept
            if times[step].start == self.places[step].start and times[step].end > self.places[step].end
        ]
        stranded, deserted, lifted = (
            [step for step in self._asked if step in steps] for steps in (self._stranded, self._deserted, self._lifted)
        )
        recrewed = [step for step, place in kept.items() if not self._has_kept_its_crew(step, place)]
        problems = (
            ("The freeze cannot hold, as the machine can no longer do the work, for", homeless),
            ("The freeze is lifted, as a machine is down for all of it, for", stranded),
            ("The freeze is lifted, as a person or a tool is away for all of it, for", deserted),
            ("Frozen work gets other people or tools, as the old ones can no longer do it:", recrewed),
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
        return [step for step, place in places.items() if place.start < self._until and place.way is not None]

    def _was_chosen(self, step: int, place: Place | None) -> bool:
        work, spec = self.frozen[step], self.shop.steps[step]
        if place is None:
            return bool(work.crew) or (spec.pin is None and not spec.is_milestone)
        return any(new not in (None, old) for new, old in zip(work.at_work, place.crew, strict=True))

    def _has_kept_its_crew(self, step: int, place: Place) -> bool:
        work, ids = self.frozen[step], self.shop.resources.ids
        lost = set(place.resource_ids).difference(ids[resource] for resource in work.crew)
        return not (lost and self._was_chosen(step, place))
