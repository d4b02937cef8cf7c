"""Times frozen work: on its old machines, in its old order, as early as it can go."""

import heapq
from bisect import bisect_right
from collections import defaultdict

from ..model.pins import Pins
from ..model.shop import Shop


def time_frozen_work(
    shop: Shop, machine_of: dict[int, int], not_before: dict[int, int]
) -> tuple[dict[int, tuple[int, int, int]], list[int]]:
    """Machine, start and end of the frozen steps and of what they wait for; and the steps that lost their turn."""
    if not machine_of:
        return {}, []
    timer = _FrozenTimer(shop, machine_of, not_before)
    return timer.times, timer.out_of_order


class _FrozenTimer:
    """Walks the machines' frozen queues. Other work is timed only where frozen work waits for it.

    Such work queues behind its machine's frozen work, unless that would deadlock. Only if letting it in is not enough
    does frozen work overtake other frozen work.
    """

    def __init__(self, shop: Shop, machine_of: dict[int, int], not_before: dict[int, int]) -> None:
        """`machine_of` lists the frozen steps by their old start."""
        self.times: dict[int, tuple[int, int, int]] = {}  # step: (machine, start, end), in the order of timing
        self.out_of_order: list[int] = []
        self._shop, self._pins, self._machine_of = shop, Pins(shop), machine_of
        self._ends = {step: booking.end for step, booking in self._pins.by_step.items()}
        self._not_before, self._free, self._family = not_before, list(shop.busy_until), list(shop.initial_family)
        self._queues: dict[int, list[int]] = defaultdict(list)  # the head is last
        for step, machine in reversed(machine_of.items()):
            if not shop.steps[step].is_milestone:
                self._queues[machine].append(step)
        self._urgency = {step: rank for rank, step in enumerate(machine_of)}
        self._followers: dict[int, list[int]] = defaultdict(list)
        needed = shop.with_ancestors(list(machine_of))
        for step in (step for step in reversed(shop.precedence_order) if step in needed):
            for earlier in shop.predecessors(step):
                self._followers[earlier].append(step)
                self._urgency[earlier] = min(self._urgency[step], self._urgency.get(earlier, len(machine_of)))
        self._missing = {step: len(shop.predecessors(step)) for step in needed}
        self._ready: list[tuple[int, int, int]] = []  # (how far out of turn, urgency, step)
        self._behind: dict[int, list[int]] = defaultdict(list)  # other work that waits for a machine's queue to end
        for step in (step for step in needed if not self._missing[step]):
            self._offer(step)
        while self._ready:
            out_of_turn, _, step = heapq.heappop(self._ready)
            if step not in self.times:
                self._time(step, out_of_turn)

    def _options(self, step: int) -> list[tuple[int, int]]:
        return [
            option for option in self._shop.steps[step].options if self._machine_of.get(step, option[0]) == option[0]
        ]

    def _has_its_turn(self, step: int, machine: int) -> bool:
        spec, queue = self._shop.steps[step], self._queues[machine]
        takes_no_turn = spec.is_milestone or (spec.pin is not None and step not in self._machine_of)
        return takes_no_turn or not queue or queue[-1] == step

    def _offer(self, step: int) -> None:
        machines = [machine for machine, _ in self._options(step)]
        out_of_turn = 0 if any(self._has_its_turn(step, m) for m in machines) else 1 + (step in self._machine_of)
        heapq.heappush(self._ready, (out_of_turn, self._urgency[step], step))
        for machine in machines if out_of_turn == 1 else ():
            self._behind[machine].append(step)

    def _time(self, step: int, out_of_turn: int) -> None:
        spec, is_frozen = self._shop.steps[step], step in self._machine_of
        options = [option for option in self._options(step) if out_of_turn or self._has_its_turn(step, option[0])]
        end, start, machine = min(self._fit(step, option) for option in options)
        self.times[step], self._ends[step] = (machine, start, end), end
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

    def _fit(self, step: int, option: tuple[int, int]) -> tuple[int, int, int]:
        """(end, start, machine) at the machine's tail, with room for the changeovers from and to any pins."""
        shop, (machine, seconds) = self._shop, option
        if booking := self._pins.by_step.get(step):
            return booking.end, booking.start, machine
        timer, spec = self._pins.timer, shop.steps[step]
        ready = max(timer.ready(step, self._ends), self._not_before.get(step, 0))
        if seconds == 0:
            return ready, ready, machine
        free, family, bookings = self._free[machine], self._family[machine], self._pins.by_machine.get(machine, [])
        upcoming = bisect_right(bookings, free, key=lambda booking: booking.end)
        while True:
            start, end = timer.place(step, option, ready, free, shop.changeover(machine, family, spec.source.family))
            if upcoming == len(bookings):
                return end, start, machine
            booking, upcoming = bookings[upcoming], upcoming + 1
            free, family = booking.end, shop.steps[booking.step].source.family
            if timer.end_of_work(machine, end, shop.changeover(machine, spec.source.family, family)) <= booking.start:
                return end, start, machine
