"""Why each operation starts when it does."""

from collections import Counter
from collections.abc import Container
from typing import NamedTuple

from ..model.floor import Key
from ..model.schedule import Wait, WaitReason
from ..model.shop import Shop
from ..problem.timer import Timer
from .crew_work import CrewWork
from .timeline import Timeline


class _Delay(NamedTuple):
    seconds: int
    wait: Wait
    is_certain: bool  # that this resource was away or taken


class Waits:
    def __init__(self, shop: Shop, times: Timeline) -> None:
        self._shop, self._times, self._timer = shop, times, Timer(shop)
        self.ready = [0] * len(shop.steps)  # when its job lets it start
        self._cause: list[Key | None] = [None] * len(shop.steps)  # the step that decides that; None is a release
        self._last_predecessor: dict[int, int] = {}  # to let it start, of those in its own order
        for number in shop.precedence_order:
            self.ready[number], self._cause[number] = self._held_until(number)
        self._last_to_come = {leader: max(load, key=self.ready.__getitem__) for leader, load in times.loads.items()}
        self._running_before: dict[int, int | None] = {}
        self._last_running: dict[int, int] = {}
        for number, work in shop.running.items():
            if work.leader is not None:
                self._running_before[number] = self._running_before[work.leader]
            elif work.seconds:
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
            wait = _wait("previous_step" if cause[0] == shop.key(step)[0] else "assembly", cause)
            for source in (source for source in times.feeders(step) if shop.key(source) == cause):
                wait["lots"] = shop.steps[source].lots
            return wait
        if is_held_back:
            return {"reason": "timing"}
        load, ready = times.loads.get(times.leader[step], ()), self._load_ready(step)
        pinned = next((member for member in load if shop.steps[member].pin is not None), None)
        if start == ready or pinned is not None:
            return _wait("load", shop.key(self._last_to_come[times.leader[step]] if pinned is None else pinned))
        machine_ready = self._machine_ready(step)
        if (delay := self._crew_delay(step)) and (delay.is_certain or step not in frozen):
            return delay.wait
        neighbour = times.neighbour[step] if times.neighbour[step] >= 0 else self._last_running.get(times.machine[step])
        holder = shop.key(neighbour) if neighbour is not None and machine_ready > ready else None
        if start == machine_ready:
            return _wait("changeover" if times.changeover[step] else "machine", holder)
        if step in frozen and self._first_start(step, max(ready, machine_ready)) < start:
            return {"reason": "freeze"}
        return _wait("closed", holder)

    def of_running_step(self, step: int) -> Wait:
        shop, start, before = self._shop, self._shop.running[step].start, self._running_before.get(step)
        if start == 0:
            return {"reason": "nothing" if shop.steps[step].source.status == "running" else "pin"}
        if delay := self._crew_delay(step):
            return delay.wait
        if before is None:
            return {"reason": "closed"}
        return _wait("machine" if start == shop.running[before].end else "closed", shop.key(before))

    def by_machine(self, job: int) -> list[tuple[str, int]]:
        """How long the job waits at each machine, the longest first."""
        shop, waiting = self._shop, Counter[str]()
        for step in self._longest_branch(job):
            seconds = shop.running[step].start if step in shop.running else self._times.start[step] - self.ready[step]
            delay = self._crew_delay(step)
            waiting[shop.machines[self._times.machine[step]].id] += seconds - (delay.seconds if delay else 0)
        return (+waiting).most_common()

    def by_need(self, job: int) -> list[tuple[str, int]]:
        """How long the job waits for each skill or resource while its machine is ready, the longest first."""
        waiting = Counter[str]()
        for step in self._longest_branch(job):
            for delay in filter(None, (self._crew_delay(step), self._run_delay(step))):
                waiting[delay.wait["need"]] += delay.seconds
        return waiting.most_common()

    def for_parts(self, job: int) -> int:
        shop = self._shop
        return max([shop.release[job], *(self._times.completion[part] for part in shop.after[job])]) - shop.release[job]

    def _longest_branch(self, job: int) -> list[int]:
        """Waiting on the others does not delay the order."""
        steps = [self._shop.job_first[job + 1] - 1]
        while steps[-1] in self._last_predecessor:
            steps.append(self._last_predecessor[steps[-1]])
        return steps[::-1]

    def _held_until(self, number: int) -> tuple[int, Key | None]:
        shop, step = self._shop, self._shop.steps[number]
        ready, cause = shop.release[step.job], None
        if step.earliest > ready:
            ready, lag = step.earliest, step.earlier_lag
            if step.status == "running":
                cause = shop.key(number)
            elif lag and lag.until == ready:
                cause = lag.job, lag.operation
        feeders = self._times.feeders(number) if step.feeders else ()
        last = -1
        for earlier in shop.predecessors(number):
            end = self._times.end[earlier]
            passed_on = self._supplied(earlier, number) if earlier in feeders else shop.passed_on(earlier, end)
            if passed_on >= last and step.follows:
                last, self._last_predecessor[number] = passed_on, earlier
            if passed_on >= ready:
                ready = passed_on
                cause = shop.key(earlier) if shop.steps[earlier].status == "open" else self._cause[earlier]
        return ready, cause

    def _supplied(self, source: int, step: int) -> int:
        times = self._times
        running, end = times.hours(source).running, times.end[source]
        return self._timer.supplied(source, times.way(source), running, end, times.way(step), times.hours(step))

    def _load_ready(self, step: int) -> int:
        return self.ready[self._last_to_come.get(self._times.leader[step], step)]

    def _machine_ready(self, step: int) -> int:
        """When its machine could have changed over for an open step."""
        times = self._times
        free = self.machine_free(step) if times.work[step] else 0
        return self._shop.working_time[times.machine[step]].end_of(free, times.changeover[step])

    def _first_start(self, step: int, moment: int) -> int:
        """That its machine's calendar allows an open step from that moment on."""
        times = self._times
        if not times.work[step]:
            return moment
        needed = times.work[step] if times.unbroken[step] else 1
        working_time = self._shop.working_time[times.machine[step]]
        while len(spans := working_time.segments(moment, needed)) > 1:
            moment = spans[1][0]
        return spans[0][0]

    def _crew_delay(self, step: int) -> _Delay | None:
        """By how much it starts later than it could without people and tools."""
        shop, crew = self._shop, self._times.crews.get(step)
        if crew is None or shop.steps[step].pin is not None:
            return None
        if step in shop.running:
            before, working_time = self._running_before[step], shop.working_time[shop.running[step].machine]
            free = 0 if before is None else shop.running[before].end
            free = alone = free if crew.work.unbroken else working_time.segments(free, 1)[0][0]
        else:
            alone = self._first_start(step, max(self._load_ready(step), self._machine_ready(step)))
            free = self.machine_free(step) if crew.changeover else alone
        if alone >= crew.start:
            return None
        needed_from = {"all": free, "setup": free}
        if crew.work.unbroken or not crew.work.setup:
            needed_from["run"] = alone + crew.work.setup
        return self._blamed(crew, needed_from, crew.start - alone)

    def _run_delay(self, step: int) -> _Delay | None:
        """How long it stands set up on an open machine."""
        crew = self._times.crews.get(step)
        if crew is None or crew.work.unbroken or not (crew.work.setup and crew.work.run):
            return None
        set_up = crew.hours.preparing.end_of(crew.start, crew.work.setup)
        alone = self._first_start(step, set_up)
        return (
            self._blamed(crew, {"all": alone, "run": alone}, crew.run_began - alone) if alone < crew.run_began else None
        )

    def _blamed(self, crew: CrewWork, needed_from: dict[str, int], seconds: int) -> _Delay | None:
        """On whoever comes last, of the roles whose `during` is needed from some time."""
        shop, delays = self._shop, []
        for role, resource in crew.seats:
            if (since := needed_from.get(role.during)) is not None:
                hold = max(one.previous for one in crew.takeovers if one.resource == resource)
                there = shop.resources.working_time[resource].segments(max(since, hold.until), 1)[0][0]
                wait = _wait("resource", shop.key(hold.step) if hold.until > since else None)
                wait["resource"], wait["need"] = shop.resources.ids[resource], role.need
                delays.append((there - since, wait))
        if not delays:
            return None
        lateness, wait = max(delays, key=lambda delay: delay[0])
        return _Delay(seconds, wait, lateness > 0)


def _wait(reason: WaitReason, cause: Key | None) -> Wait:
    return {"reason": reason} if cause is None else {"reason": reason, "job": cause[0], "operation": cause[1]}
