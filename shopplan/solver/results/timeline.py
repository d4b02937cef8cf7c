"""A plan's times in seconds: as early as they can be, as late as they may be, and just in time."""

from copy import copy

from ..model.calendars import FOREVER
from ..model.shop import Shop
from ..model.ways import Way
from ..problem.arrays import Plan, Problem
from ..problem.build import ways_of
from ..problem.timing import time_plan
from ..replanning.replan import Replan
from .crew_work import CrewWork
from .dealing import deal


class Timeline:
    """By step, as the methods see it: running and done steps are milestones."""

    def __init__(self, shop: Shop, problem: Problem, plan: Plan, replan: Replan | None = None) -> None:
        self._shop, self.order, times = shop, plan.order.tolist(), time_plan(problem, plan)
        self.start, self.end, self.changeover, self.work, self.completion = (
            (ticks * problem.tick).tolist()
            for ticks in (times.start, times.end, times.changeover, problem.duration[plan.option], times.completion)
        )
        self.neighbour, self.machine = times.neighbour.tolist(), problem.machine[plan.option].tolist()
        self._first_arc, self._predecessors = problem.predecessor_first.tolist(), problem.predecessors.tolist()
        self._ways, self._chosen = ways_of(shop, replan), (plan.option - problem.option_first[:-1]).tolist()
        self.setup = [ways.setups[number] for ways, number in zip(self._ways, self._chosen, strict=True)]
        places = replan.open_places if replan else {}
        self.crews = deal(shop, problem, plan, self, times.marks, places) if shop.resources else {}

    def way(self, step: int) -> Way:
        return self._ways[step][self._chosen[step]]

    def latest_starts(self) -> list[int]:
        return self._backwards(0, frozenset())[0]

    def _backwards(self, buffer: int, staying: frozenset[int]) -> tuple[list[int], dict[int, CrewWork]]:
        """The latest times in the same orders of work, at which no job ends after both its completion and its due date
        less `buffer`. Pinned steps and those in `staying` keep their starts. This is the timing routine run backwards.
        """
        shop = self._shop
        latest, crews = list(self.start), dict(self.crews)
        prepared_by = dict.fromkeys(crews, FOREVER)
        needed_by, free_by = [FOREVER] * len(latest), [FOREVER] * len(latest)  # for its job; for its machine and crew
        for first, completion, due in zip(shop.job_first[1:], self.completion, shop.due, strict=True):
            needed_by[first - 1] = completion if due is None else max(completion, due - buffer)
        # Read in their own order, since the plan's order jumps about in memory.
        steps = [(step.lag, step.lag_calendar, step.unbroken, step.pin is None) for step in shop.steps]
        for number in reversed(self.order):
            (lag, calendar, unbroken, may_move), working_time = steps[number], shop.working_time[self.machine[number]]
            crew = crews.get(number) if self.work[number] else None
            if may_move and number not in staying:
                end = calendar.latest_start(needed_by[number], lag) if calendar else needed_by[number] - lag
                if crew:
                    crew = crew.at_the_latest(prepared_by[number], min(end, free_by[number]))
                    latest[number] = crew.start
                else:
                    latest[number] = working_time.latest_start(min(end, free_by[number]), self.work[number], unbroken)
            if crew:
                crew = crews[number] = crew.with_last_changeover(prepared_by[number])
                for _, (_, step, through_run), for_preparing in crew.takeovers:
                    if step >= 0 and self.work[step]:  # running work does not move
                        limits = free_by if through_run else prepared_by
                        limits[step] = min(limits[step], crew.began if for_preparing else crew.run_began)
            for earlier in self._predecessors[self._first_arc[number] : self._first_arc[number + 1]]:
                needed_by[earlier] = min(needed_by[earlier], latest[number])
            if (neighbour := self.neighbour[number]) >= 0:
                began = crew.began if crew else working_time.latest_start(latest[number], self.changeover[number])
                free_by[neighbour] = min(free_by[neighbour], began)
        return latest, crews

    def just_in_time(self, buffer: int, frozen: frozenset[int]) -> "Timeline":
        shop, late = self._shop, copy(self)
        (late.start, late.crews), late.end = self._backwards(buffer, frozen.difference(shop.running)), list(self.end)
        for number in self.order:
            if shop.steps[number].status != "open":  # it only passes on what comes before it
                passed_on = (shop.passed_on(earlier, late.end[earlier]) for earlier in shop.predecessors(number))
                late.start[number] = max([self.start[number], *passed_on])
            if number in late.crews and self.work[number]:
                late.end[number] = late.crews[number].end
            else:
                working_time = shop.working_time[self.machine[number]]
                late.end[number] = working_time.end_of(late.start[number], self.work[number])
        late.completion = [shop.passed_on(first - 1, late.end[first - 1]) for first in shop.job_first[1:]]
        return late
