"""A plan's times in seconds: as early as they can be, as late as they may be, and just in time."""

from copy import copy

import numpy as np

from ..model.calendars import FOREVER
from ..model.hours import Hours
from ..model.shop import Shop
from ..model.ways import Way
from ..problem.arrays import Plan, Problem
from ..problem.build import ways_of
from ..problem.timing import load_by_load, time_plan
from ..replanning.replan import Replan
from .crew_work import CrewWork
from .dealing import deal
from .late_lots import last_supplying_end


class Timeline:
    """By step, as the methods see it: running and done steps are milestones.

    Each step of a load has the load's times, crew and neighbour. Neighbours are leaders.
    """

    def __init__(self, shop: Shop, problem: Problem, plan: Plan, replan: Replan | None = None) -> None:
        self._shop, times = shop, time_plan(problem, plan)
        self.order, leader = load_by_load(plan.order, times.leader).tolist(), times.leader
        self.start, self.end, self.changeover, self.work, self.completion = (
            (ticks * problem.tick).tolist()
            for ticks in (times.start, times.end, times.changeover[leader], times.work[leader], times.completion)
        )
        self.leader, self.machine = leader.tolist(), problem.machine[plan.option].tolist()
        self.neighbour = np.append(leader, -1)[times.neighbour[leader]].tolist()
        self._first_arc, self._predecessors = problem.predecessor_first.tolist(), problem.predecessors.tolist()
        self._ways, self._chosen = ways_of(shop, replan), (plan.option - problem.option_first[:-1]).tolist()
        self.setup = [ways.setups[number] for ways, number in zip(self._ways, self._chosen, strict=True)]
        self.unbroken = problem.unbroken.tolist()
        self.loads: dict[int, list[int]] = {}  # by leader, on batch machines
        for step in np.flatnonzero(problem.in_loads[plan.option]).tolist() if problem.has_loads else ():
            self.loads.setdefault(self.leader[step], []).append(step)
        for load in self.loads.values():
            setup, unbroken = max(self.setup[step] for step in load), any(self.unbroken[step] for step in load)
            for step in load:
                self.setup[step], self.unbroken[step] = setup, unbroken
        places = replan.open_places if replan else {}
        self.crews = self._shared(deal(shop, problem, plan, self, times.marks, places) if shop.resources else {})

    def way(self, step: int) -> Way:
        return self._ways[step][self._chosen[step]]._replace(seconds=self.work[step], setup=self.setup[step])

    def hours(self, step: int) -> Hours:
        crew = self.crews.get(step)
        return crew.hours if crew else self._shop.hours(self.way(step), ())

    def feeders(self, step: int) -> set[int]:
        """The predecessors whose lots it starts on."""
        shop = self._shop
        feeders = () if shop.room[self.machine[step]] else shop.feeders(step)
        return {source for source in feeders if shop.passes_on_lots(self.way(source))}

    def rides(self, step: int) -> bool:
        """Whether its machine time and its crew count at another step."""
        running = self._shop.running.get(step)
        return running.leader is not None if running else self.leader[step] != step

    def _shared(self, crews: dict[int, CrewWork]) -> dict[int, CrewWork]:
        return crews | {step: crews[leader] for leader, load in self.loads.items() if leader in crews for step in load}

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
        steps = [(step.lag, step.lag_calendar, step.pin is None, bool(step.feeders)) for step in shop.steps]
        for number in reversed(self.order):
            if self.leader[number] != number:
                continue
            load, working_time = self.loads.get(number, (number,)), shop.working_time[self.machine[number]]
            crew, end, may_move = crews.get(number) if self.work[number] else None, free_by[number], True
            for member in load:
                may_move &= steps[member][2] and member not in staying
            for member in load if may_move else ():
                lag, calendar, _, _ = steps[member]
                if needed_by[member] < FOREVER:  # else all that follows it takes its lots
                    end = min(
                        end, calendar.latest_start(needed_by[member], lag) if calendar else needed_by[member] - lag
                    )
            if may_move and crew:
                crew = crew.at_the_latest(prepared_by[number], end)
                latest[number] = crew.start
            elif may_move:
                latest[number] = working_time.latest_start(end, self.work[number], self.unbroken[number])
            if crew:
                crew = crews[number] = crew.with_last_changeover(prepared_by[number])
                for _, (_, step, through_run), for_preparing in crew.takeovers:
                    if step >= 0 and self.work[step]:  # running work does not move
                        limits = free_by if through_run else prepared_by
                        limits[step] = min(limits[step], crew.began if for_preparing else crew.run_began)
            for member in load:
                latest[member], feeders = latest[number], self.feeders(member) if steps[member][3] else ()
                for earlier in self._predecessors[self._first_arc[member] : self._first_arc[member + 1]]:
                    if earlier in feeders:
                        free_by[earlier] = min(
                            free_by[earlier], last_supplying_end(shop, self, earlier, member, latest[number])
                        )
                    else:
                        needed_by[earlier] = min(needed_by[earlier], latest[number])
            if (neighbour := self.neighbour[number]) >= 0:
                began = crew.began if crew else working_time.latest_start(latest[number], self.changeover[number])
                free_by[neighbour] = min(free_by[neighbour], began)
        return latest, self._shared(crews)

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
