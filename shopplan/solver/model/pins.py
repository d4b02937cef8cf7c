"""Where pinned operations lie, and whether they can hold."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from ..problem.timer import Timer
from .calendars import FOREVER, Span
from .errors import Fault, label, listing, quoted
from .loads import Filling, as_one
from .pinned_crews import away_at_their_pins, overbooked_by_pins
from .shape import capitalised
from .shop import Shop
from .ways import Way

_PINS_PASSED = 50
_JOINT_SEARCH_STEPS = 12
_JOINT_SEARCH_NODES = 20_000


class Booking(NamedTuple):
    start: int
    end: int
    step: int


class Pins:
    """The pinned operations, as bookings on their machines. With people and tools they may last longer.

    Those at one moment on a batch machine are a load, which the machine's bookings list once.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop, self.timer = shop, Timer(shop)
        self.by_step: dict[int, Booking] = {}
        self.by_machine: dict[int, list[Booking]] = defaultdict(list)
        self.loads: dict[int, dict[int, Way]] = {}  # by step; each is alone in its own, but on a batch machine
        self.ways: dict[int, Way] = {}  # by step: that of its whole load
        together: dict[object, dict[int, Way]] = defaultdict(dict)
        for number, step in enumerate(shop.steps):
            if step.pin is not None:
                way = step.ways[0]
                together[(way.machine, step.pin) if shop.room[way.machine] and way.seconds else number][number] = way
        for ways in together.values():
            whole, first = as_one(shop, ways)[1], max(ways, key=lambda step: ways[step].setup)
            machine, seconds, pin = whole.machine, whole.seconds, shop.steps[first].pin or 0
            end = self.timer.end_of_work(machine, max(0, pin), seconds)
            for number in ways:
                self.by_step[number], self.loads[number], self.ways[number] = Booking(pin, end, number), ways, whole
            if seconds:
                self.by_machine[machine].append(self.by_step[first])
        for bookings in self.by_machine.values():
            bookings.sort()

    def fit_around(self, step: int, way: Way, ready: int) -> Span:
        """No unpinned step can lie earlier than this, as it may overlap no pin. Changeovers are left aside."""
        bookings = self.by_machine.get(way.machine, []) if way.seconds and not self.shop.room[way.machine] else []
        for _ in range(_PINS_PASSED):
            start, end = self.timer.place(step, way, ready)
            following = bisect_right(bookings, start, key=lambda booking: booking.end)
            if following == len(bookings) or end <= bookings[following].start:
                break
            ready = bookings[following].end
        return start, end

    def ready(self, step: int, way: Way, spans: dict[int, Span]) -> int:
        """It cannot start sooner that way, if its predecessors cannot lie sooner than their `spans`."""
        shop, timer = self.shop, self.timer
        ready = timer.ready(step, {earlier: spans[earlier][1] for earlier in shop.predecessors(step)})
        for source in shop.feeders(step):
            (start, end), ways = spans[source], shop.steps[source].ways
            if shop.room[way.machine]:
                ready = max(ready, timer.passed_on(source, end))
            elif way.demand or any(ways.demands):  # the crews decide when the lots come and are needed
                ready = max(ready, timer.passed_on(source, start + 1))
            else:
                kinds = {(shop.working_time[one.machine], one.run, shop.room[one.machine]): one for one in ways}
                hours = shop.hours(way, ())
                ready = max(
                    ready, min(timer.supplied(source, one, key[0], end, way, hours) for key, one in kinds.items())
                )
        return ready


def pin_faults(shop: Shop) -> Iterator[Fault]:
    """Refuses only what is proven impossible. Each check relies on those before it having passed."""
    pins = Pins(shop)
    for check in (
        _unfit_loads,
        _outside_working_time,
        _collisions,
        _short_of_resources,
        _unreachable,
        _overloaded,
        _jointly_unreachable,
    ):
        faults = [Fault(capitalised(text), f"{shop.pointer(step)}/pinned_start") for step, text in check(pins)]
        if faults:
            yield from faults
            return


def _pinned_at(pins: Pins, step: int) -> str:
    return f"{pins.shop.label(step)} is pinned at {pins.shop.clock.describe(pins.by_step[step].start)}"


def _unfit_loads(pins: Pins) -> Iterator[tuple[int, str]]:
    shop = pins.shop
    for machine, bookings in pins.by_machine.items():
        for *_, step in bookings:
            others = [other for other in pins.loads[step] if other != step]
            if others and not (filling := Filling(shop, machine, pins.loads[step])).fits:
                why = "their families differ" if len(filling.families) > 1 else "together they are too large"
                where = f"on {quoted(shop.machines[machine].id)}, as is {shop.labels(others)}"
                yield step, f"{_pinned_at(pins, step)} {where}, and they cannot be one load: {why}."


def _outside_working_time(pins: Pins) -> Iterator[tuple[int, str]]:
    shop = pins.shop
    for start, end, step in pins.by_step.values():
        machine, seconds = pins.ways[step][:2]
        name = quoted(shop.machines[machine].id)
        if start < 0:
            yield step, f"{_pinned_at(pins, step)}, before the start. If it has begun, give it the status 'running'."
        elif seconds and (opening := pins.timer.end_of_work(machine, start, 1) - 1) != start:
            yield step, f"{_pinned_at(pins, step)}, when {name} is closed; it opens at {shop.clock.describe(opening)}."
        elif shop.steps[step].unbroken and end - start != seconds:
            yield step, f"{_pinned_at(pins, step)} and may not pause, but {name} closes before it would end."


def _collisions(pins: Pins) -> Iterator[tuple[int, str]]:
    shop = pins.shop
    shortest_free_work = _shortest_free_work(shop)
    running = {work.machine: shop.label(step) for step, work in shop.running.items() if work.seconds}
    for machine, bookings in pins.by_machine.items():
        name = quoted(shop.machines[machine].id)
        free, family = shop.busy_until[machine], shop.initial_family[machine]
        before, state = running.get(machine, "its initial family"), "running"
        for start, end, step in bookings:
            following = shop.steps[step].source.family
            gap = shop.working_time[machine].between(free, start) if start > free else 0
            if start < free:
                yield step, f"{_pinned_at(pins, step)} on {name}, and overlaps {before}, which is {state}."
            elif gap < shop.changeover(machine, family, following) and not any(
                # Work in between can stand in for the changeover; then only the search can tell.
                shop.changeover(machine, family, between) + seconds <= gap
                for between, seconds in shortest_free_work[machine].items()
                if between not in (family, following)
            ):
                yield step, f"{_pinned_at(pins, step)}, which leaves {name} no time to change over from {before}."
            if end > free:
                free, family, before, state = end, following, shop.label(step), "pinned too"


def _short_of_resources(pins: Pins) -> Iterator[tuple[int, str]]:
    bookings = sorted(chain.from_iterable(pins.by_machine.values()), key=lambda booking: booking.step)
    spans = {step: (start, end) for start, end, step in bookings if any(pins.shop.steps[step].ways.demands)}
    for step, complaint in list(away_at_their_pins(pins.shop, spans)) or overbooked_by_pins(pins.shop, spans):
        yield step, f"{_pinned_at(pins, step)}, {complaint}."


def _shortest_free_work(shop: Shop) -> dict[int, dict[str | None, int]]:
    shortest: dict[int, dict[str | None, int]] = defaultdict(dict)
    for step in shop.steps:
        for machine, seconds in zip(step.ways.machines, step.ways.seconds, strict=True):
            if step.pin is None and seconds and shop.changeovers[machine]:
                family = step.source.family
                shortest[machine][family] = min(seconds, shortest[machine].get(family, seconds))
    return shortest


def _needed_steps(pins: Pins) -> list[int]:
    needed = pins.shop.with_ancestors(list(pins.by_step))
    return [step for step in pins.shop.precedence_order if step in needed]


def _pin_is_ready(pins: Pins, step: int, spans: dict[int, Span]) -> int:
    return min(pins.ready(step, way, spans) for way in pins.shop.steps[step].ways)


def _unreachable(pins: Pins) -> Iterator[tuple[int, str]]:
    shop = pins.shop
    spans: dict[int, Span] = {}
    shortest_free_work = _shortest_free_work(shop)

    @cache
    def first_set_up(machine: int, family: str | None) -> int:
        """When the machine can first be ready for the family: by its changeover, or by other work going before."""
        others = (seconds for other, seconds in shortest_free_work[machine].items() if other != family)
        work = min([shop.changeover(machine, shop.initial_family[machine], family), *others])
        soonest = pins.timer.end_of_work(machine, shop.busy_until[machine], work)
        return min([soonest, *(b.start if shop.room[machine] else b.end for b in pins.by_machine.get(machine, [])[:1])])

    for step in _needed_steps(pins):
        spec = shop.steps[step]
        if step not in pins.by_step:
            family = None if spec.is_milestone else spec.source.family
            soonest = (
                (way, max(pins.ready(step, way, spans), first_set_up(way.machine, family) if way.seconds else 0))
                for way in spec.ways
            )
            starts, ends = zip(*(pins.fit_around(step, way, start) for way, start in soonest), strict=True)
            spans[step] = min(starts), min(ends)
            continue
        ready, spans[step] = _pin_is_ready(pins, step, spans), pins.by_step[step][:2]
        if ready > pins.by_step[step].start:
            released = ready in (shop.release[shop.steps[step].job], shop.steps[step].earliest)
            cause = "its release" if released else listing([shop.label(other) for other in shop.predecessors(step)])
            if (lag := shop.steps[step].earlier_lag) and lag.until == ready:
                cause = f"the lag of {label(lag.job, lag.operation)}"
            until = "a time that never comes" if ready >= FOREVER else f"{shop.clock.describe(ready)} at least"
            yield step, f"{_pinned_at(pins, step)}, but waits for {cause} until {until}."


def _overloaded(pins: Pins) -> Iterator[tuple[int, str]]:
    """Whether a machine has more to do for the pins, by some moment, than it has time for."""
    shop = pins.shop
    deadline: dict[int, tuple[int, int]] = {}  # the latest end, and the pin that sets it
    work: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for step in reversed(_needed_steps(pins)):
        spec, booking = shop.steps[step], pins.by_step.get(step)
        end, pin = (booking.end, step) if booking else deadline[step]
        start = booking.start if booking else end - min(spec.ways.seconds)
        # With a crew or in a slower way, pinned work may go on for longer.
        last_end = FOREVER // 2 if booking and (len(spec.ways) > 1 or spec.ways.demands[0]) else end
        if len(set(spec.ways.machines)) == 1 and not (spec.is_milestone or shop.room[spec.ways.machines[0]]):
            work[spec.ways.machines[0]].append((end, min(spec.ways.seconds), pin))
        feeders = shop.feeders(step)
        for earlier in shop.predecessors(step):
            needed = (last_end if earlier in feeders else start) - shop.steps[earlier].lag, pin
            deadline[earlier] = min(needed, deadline.get(earlier, needed))
    for machine, entries in work.items():
        spare, since = 0, shop.busy_until[machine]
        for count, (end, seconds, pin) in enumerate(entries := sorted(entries), 1):
            if end > FOREVER // 4:
                break
            spare, since = spare + shop.working_time[machine].between(since, end) - seconds, max(since, end)
            if spare < 0:
                names = shop.labels(list(dict.fromkeys(entry[2] for entry in entries[:count])), _JOINT_SEARCH_STEPS)
                where = f"{quoted(shop.machines[machine].id)} cannot do the work before them"
                yield pin, f"the pins of {names} cannot all hold: {where} by {shop.clock.describe(end)}."
                break


def _jointly_unreachable(pins: Pins) -> Iterator[tuple[int, str]]:
    """Tries every order of the work that the pins wait for, where that is little."""
    shop = pins.shop
    needed = _needed_steps(pins)
    free_steps = [step for step in needed if step not in pins.by_step]
    waiting = [step for step in pins.by_step if any(other not in pins.by_step for other in shop.predecessors(step))]
    if not 1 < len(free_steps) <= _JOINT_SEARCH_STEPS:
        return
    spans = {step: booking[:2] for step, booking in pins.by_step.items()}
    nodes = 0

    def has_its_parts(step: int) -> bool:
        return all(other in spans for other in shop.predecessors(step))

    def may_hold(machine_free: dict[int, int]) -> bool:
        nonlocal nodes
        nodes += 1
        if any(has_its_parts(step) and _pin_is_ready(pins, step, spans) > spans[step][0] for step in waiting):
            return False
        next_steps = [step for step in free_steps if step not in spans and has_its_parts(step)]
        if not next_steps or nodes > _JOINT_SEARCH_NODES:
            return True
        for step in next_steps:
            for way in shop.steps[step].ways:
                machine, takes_it = way.machine, way.seconds and not shop.room[way.machine]
                ready = max(pins.ready(step, way, spans), machine_free.get(machine, 0) if takes_it else 0)
                spans[step] = pins.fit_around(step, way, ready)
                if may_hold(machine_free | {machine: spans[step][1]} if takes_it else machine_free):
                    return True
                del spans[step]
        return False

    if not may_hold({}):
        names = shop.labels(waiting, _JOINT_SEARCH_STEPS)
        yield waiting[0], f"the pins of {names} cannot all hold: the work before them competes for the same machines."
