"""A plan's times in seconds: as early as they can be, as late as they may be, and just in time."""

from copy import copy

from ..model.calendars import FOREVER
from ..model.shop import Shop
from ..problem.arrays import Plan, Problem
from ..problem.timing import time_plan


class Timeline:
    """By step, as the methods see it: running and done steps are milestones."""

    def __init__(self, shop: Shop, problem: Problem, plan: Plan) -> None:
        self._shop, self.order, times = shop, plan.order.tolist(), time_plan(problem, plan)
        self.start, self.end, self.changeover, self.work, self.completion = (
            (ticks * problem.tick).tolist()
            for ticks in (times.start, times.end, times.changeover, problem.duration[plan.option], times.completion)
        )
        self.neighbour, self.machine = times.neighbour.tolist(), problem.machine[plan.option].tolist()
        self._first_arc, self._predecessors = problem.predecessor_first.tolist(), problem.predecessors.tolist()

    def latest_starts(self, buffer: int = 0, staying: frozenset[int] = frozenset()) -> list[int]:
        """In the same orders of work, so that no job ends after both its completion and its due date less `buffer`.

        Pinned steps and those in `staying` keep their starts. This is the timing routine run backwards.
        """
        shop = self._shop
        latest = list(self.start)
        needed_by, free_by = [FOREVER] * len(latest), [FOREVER] * len(latest)  # for its job, and for its machine
        for first, completion, due in zip(shop.job_first[1:], self.completion, shop.due, strict=True):
            needed_by[first - 1] = completion if due is None else max(completion, due - buffer)
        # Read in their own order, since the plan's order jumps about in memory.
        steps = [(step.lag, step.lag_calendar, step.unbroken, step.pin is None) for step in shop.steps]
        for number in reversed(self.order):
            (lag, calendar, unbroken, may_move), working_time = steps[number], shop.working_time[self.machine[number]]
            if may_move and number not in staying:
                end = calendar.latest_start(needed_by[number], lag) if calendar else needed_by[number] - lag
                latest[number] = working_time.latest_start(min(end, free_by[number]), self.work[number], unbroken)
            for earlier in self._predecessors[self._first_arc[number] : self._first_arc[number + 1]]:
                needed_by[earlier] = min(needed_by[earlier], latest[number])
            if (neighbour := self.neighbour[number]) >= 0:
                free_by[neighbour] = working_time.latest_start(latest[number], self.changeover[number])
        return latest

    def just_in_time(self, buffer: int, frozen: frozenset[int]) -> "Timeline":
        shop, late = self._shop, copy(self)
        late.start, late.end = self.latest_starts(buffer, frozen.difference(shop.running)), list(self.end)
        for number in self.order:
            if shop.steps[number].status != "open":  # it only passes on what comes before it
                passed_on = (shop.passed_on(earlier, late.end[earlier]) for earlier in shop.predecessors(number))
                late.start[number] = max([self.start[number], *passed_on])
            late.end[number] = shop.working_time[self.machine[number]].end_of(late.start[number], self.work[number])
        late.completion = [shop.passed_on(first - 1, late.end[first - 1]) for first in shop.job_first[1:]]
        return late
