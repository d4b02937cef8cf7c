"""Why each operation starts when it does."""

from collections import Counter
from collections.abc import Container

from ..model.floor import Key
from ..model.schedule import Wait, WaitReason
from ..model.shop import Shop
from .timeline import Timeline


class Waits:
    def __init__(self, shop: Shop, times: Timeline) -> None:
        self._shop, self._times = shop, times
        self.ready = [0] * len(shop.steps)  # when its job lets it start
        self._cause: list[Key | None] = [None] * len(shop.steps)  # the step that decides that; None is a release
        for number in shop.precedence_order:
            self.ready[number], self._cause[number] = self._held_until(number)
        self._running_before: dict[int, int | None] = {}
        self._last_running: dict[int, int] = {}
        for number, work in shop.running.items():
            if work.seconds:
                self._running_before[number] = self._last_running.get(work.machine)
                self._last_running[work.machine] = number

    def machine_free(self, step: int) -> int:
        """When the work before an open step leaves its machine."""
        times = self._times
        return (
            times.end[times.neighbour[step]]
            if times.neighbour[step] >= 0
            else self._shop.busy_until[times.machine[step]]
        )

    def of_open_step(self, step: int, frozen: Container[int], is_held_back: bool) -> Wait:
        shop, times = self._shop, self._times
        start, ready, cause = times.start[step], self.ready[step], self._cause[step]
        if shop.steps[step].pin is not None:
            return {"reason": "pin"}
        if start == ready:
            if cause is None:
                return {"reason": "release" if ready else "nothing"}
            return _wait("previous_step" if cause[0] == shop.key(step)[0] else "assembly", cause)
        if is_held_back:
            return {"reason": "timing"}
        machine_ready = self.machine_free(step) if times.work[step] else 0
        if times.changeover[step]:
            machine_ready = shop.working_time[times.machine[step]].end_of(machine_ready, times.changeover[step])
        neighbour = times.neighbour[step] if times.neighbour[step] >= 0 else self._last_running.get(times.machine[step])
        holder = shop.key(neighbour) if neighbour is not None and machine_ready > ready else None
        if start == machine_ready:
            return _wait("changeover" if times.changeover[step] else "machine", holder)
        if step in frozen and self._could_start_before(step, max(ready, machine_ready)):
            return {"reason": "freeze"}
        return _wait("closed", holder)

    def of_running_step(self, step: int) -> Wait:
        shop, start, before = self._shop, self._shop.running[step].start, self._running_before.get(step)
        if start == 0:
            return {"reason": "nothing" if shop.steps[step].source.status == "running" else "pin"}
        if before is None:
            return {"reason": "closed"}
        return _wait("machine" if start == shop.running[before].end else "closed", shop.key(before))

    def by_machine(self, job: int) -> list[tuple[str, int]]:
        """How long the job waits at each machine, the longest first."""
        shop, waiting = self._shop, Counter[str]()
        for step in range(shop.job_first[job], shop.job_first[job + 1]):
            seconds = shop.running[step].start if step in shop.running else self._times.start[step] - self.ready[step]
            waiting[shop.machines[self._times.machine[step]].id] += seconds
        return [(machine, seconds) for machine, seconds in waiting.most_common() if seconds]

    def for_parts(self, job: int) -> int:
        shop = self._shop
        return max([shop.release[job], *(self._times.completion[part] for part in shop.after[job])]) - shop.release[job]

    def _held_until(self, number: int) -> tuple[int, Key | None]:
        shop, step = self._shop, self._shop.steps[number]
        ready, cause = shop.release[step.job], None
        if step.earliest > ready:
            ready, lag = step.earliest, step.earlier_lag
            if step.status == "running":
                cause = shop.key(number)
            elif lag and lag.until == ready:
                cause = lag.job, lag.operation
        for earlier in shop.predecessors(number):
            if (passed_on := shop.passed_on(earlier, self._times.end[earlier])) >= ready:
                ready = passed_on
                cause = shop.key(earlier) if shop.steps[earlier].status == "open" else self._cause[earlier]
        return ready, cause

    def _could_start_before(self, step: int, moment: int) -> bool:
        """Whether the calendar would have let it start between that moment and its start."""
        times = self._times
        if not times.work[step]:
            return True
        needed = times.work[step] if self._shop.steps[step].unbroken else 1
        working_time = self._shop.working_time[times.machine[step]]
        while len(spans := working_time.segments(moment, needed)) > 1:
            moment = spans[1][0]
        return spans[0][0] < times.start[step]


def _wait(reason: WaitReason, cause: Key | None) -> Wait:
    return {"reason": reason} if cause is None else {"reason": reason, "job": cause[0], "operation": cause[1]}
