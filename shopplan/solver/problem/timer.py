"""The rules of time for one operation at a time, in seconds and without the compiler."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from typing import Any

from ..model.calendars import FOREVER, Span, WorkingTime
from ..model.clock import WEEK
from ..model.crews import Crew
from ..model.diary import Diary
from ..model.hours import Hours
from ..model.shop import Shop
from ..model.ways import Way
from .arrays import Problem
from .crewing import PREPARED, place_together
from .placing import place_work, work_through
from .supplying import start_on_lots


class Timer:
    """A machine's calendar is laid out as far as the questions about it reach."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        fields: dict[str, Any] = dict.fromkeys(Problem._fields)
        self._problem = Problem(**fields)
        self._with_calendar: dict[WorkingTime, Problem] = {}

    def ready(self, step: int, ends: Mapping[int, int]) -> int:
        """When its release, its pin and its predecessors but for feeders let it start. They end at `ends`."""
        shop, spec, feeders = self._shop, self._shop.steps[step], self._shop.feeders(step)
        passed_on = (self.passed_on(one, ends[one]) for one in shop.predecessors(step) if one not in feeders)
        return max([shop.release[spec.job], spec.earliest, spec.pin or 0, *passed_on])

    def supplied(self, source: int, source_way: Way, running: WorkingTime, end: int, way: Way, hours: Hours) -> int:
        """From when on work that is done that way may start on the lots of a source that runs until `end`."""
        shop, spec, last = self._shop, self._shop.steps[source], self.passed_on(source, end)
        if last >= FOREVER or shop.room[way.machine] or not shop.passes_on_lots(source_way):
            return last
        opens, closes, parties = list[int](), list[int](), []
        for time in (running, spec.lag_calendar, *hours):
            if time is None:
                parties.append([0])
                continue
            own = self._reaching(time, last + 1)
            count = bisect_right(own.closes, last) + 1
            parties.append([1, len(opens), len(opens) + count - 1])
            opens += own.opens[:count]
            closes += own.closes[:count]
        problem = self._problem._replace(opens=opens, closes=closes)  # type: ignore[arg-type]
        return int(start_on_lots(problem, parties, spec.lots, spec.lag, end, source_way.run, way.setup, way.run))

    def place(self, step: int, way: Way, ready: int, free: int = 0, changeover: int = 0) -> Span:
        """On its machine alone. Both are FOREVER once the last stretch that is long enough for it has passed."""
        machine, seconds, spec = way.machine, way.seconds, self._shop.steps[step]
        if seconds == 0 or max(ready, free) >= FOREVER:
            return (ready, ready) if seconds == 0 else (FOREVER, FOREVER)
        free = max(free, self._shop.busy_until[machine])
        last_start = self._shop.working_time[machine].last_unbroken_start(seconds) if spec.unbroken else FOREVER
        if last_start is None or max(ready, self.end_of_work(machine, free, changeover)) > last_start:
            return FOREVER, FOREVER
        since = free if changeover else max(ready, free)
        start, end, _ = self._ask(
            machine,
            since,
            lambda problem, stretch: place_work(problem, seconds, spec.unbroken, ready, since, stretch, changeover),
        )
        return start, end

    def place_with_crew(
        self, step: int, way: Way, crew: Crew, diary: Diary, ready: int, free: int, changeover: int
    ) -> tuple[int, int, int]:
        """Its start, when the crew has prepared, and its end. They are FOREVER if it is too late for that crew."""
        shop = self._shop
        hours, work = shop.hours(way, crew), shop.task(step, way).work
        to_prepare, to_run = diary.free_from(shop.roles(way), crew)
        since, last_start = max(free, to_prepare), hours.last_start(work)
        if last_start is None or max(ready, since, to_run) >= FOREVER:
            return FOREVER, FOREVER, FOREVER
        is_ordinary = last_start == FOREVER and (hours.preparing.weeks or not changeover)
        end, marks = max(ready, since, to_run), [0, 0, 0]
        while True:
            reach = end if is_ordinary else max(end, hours.last_overtime) + 10 * (way.seconds + WEEK)
            first, second = (self._reaching(time, reach) for time in hours)
            both = first._replace(opens=first.opens + second.opens, closes=first.closes + second.closes)
            cursors = [bisect_right(first.closes, since), len(first.closes) + bisect_right(second.closes, since)]
            parts, frees = (changeover, work.setup, work.run), (since, to_run)
            start, end = place_together(both, cursors, (0, 1, 2), marks, parts, work.unbroken, ready, frees)
            if end <= min(first.horizon, second.horizon):
                return start, marks[PREPARED], end
            if not is_ordinary:
                return FOREVER, FOREVER, FOREVER

    def end_of_work(self, machine: int, time: int, seconds: int) -> int:
        """For work that may pause, such as a changeover."""
        if seconds == 0 or time >= FOREVER:
            return time
        return self._ask(machine, time, lambda problem, stretch: work_through(problem, time, stretch, seconds))[0]

    def passed_on(self, step: int, end: int) -> int:
        return self._shop.passed_on(step, end) if end < FOREVER else FOREVER

    def _ask(self, machine: int, since: int, question: Callable[[Problem, int], tuple[Any, ...]]) -> tuple[Any, ...]:
        """An answer closes with an end and its stretch. It holds if that end lies within the horizon."""
        working_time, end = self._shop.working_time[machine], since
        while True:
            problem = self._reaching(working_time, end)
            answer = question(problem, bisect_right(problem.closes, since))
            if (end := answer[-2]) <= problem.horizon:
                return answer

    def _reaching(self, working_time: WorkingTime, moment: int) -> Problem:
        problem = self._with_calendar.get(working_time)
        if problem is None or moment > problem.horizon:
            problem = self._with_calendar[working_time] = self._laid_out(working_time, max(2 * moment, 4 * WEEK))
        return problem

    def _laid_out(self, working_time: WorkingTime, horizon: int) -> Problem:
        last_second = self._shop.clock.last_second if working_time.has_shifts else 0
        edges: Any = zip(*working_time.stretches(min(horizon, last_second)), strict=True)
        opens, closes = edges
        return self._problem._replace(opens=opens, closes=closes, horizon=horizon if horizon < last_second else FOREVER)
