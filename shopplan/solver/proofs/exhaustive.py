"""Branch and bound over every plan of a tiny problem, with all its features. It proves an optimum in milliseconds."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from ..methods.search import Search
from ..problem.arrays import MAKESPAN, NEVER, Array, Plan, Problem, Score
from ..problem.crew_lists import crews_for
from ..problem.holds import holds_begin_at_starts, holds_begin_together
from ..problem.timing import (
    Machines,
    broken_promise,
    change_cost,
    completion,
    crew_fits,
    flow_cost,
    idle_machines,
    job_cost,
    missed_starts,
    next_changeover,
    nothing_ahead,
    occupy,
    options_of,
    overdue,
    place,
    place_next,
    predecessor_arcs,
    ready_time,
    seats_of,
)
from ..runtime.jit import copy_into, kernel, subroutine

_MAX_OPERATIONS, _MAX_WAYS, _OPTION_VISITS = 24, 5_000, 6_000_000
_MAX_OPERATIONS_TO_TIDY, _OPTION_VISITS_TO_TIDY = 10, 600_000
_Costs = tuple[float, float, int, int, int, float]  # a score without its violation


@subroutine
def _outlook(problem: Problem, machines: Machines, end: Array, placed: Array, now: Any, queue: Array) -> Any:
    """What is possible at best, as nothing more starts before `now`. The makespan is NEVER if a pin is lost.

    Gives the broken promises, the objective, the makespan, the machine time still to come, and the flow time.
    """
    makespan = work_left = 0
    for machine in range(len(queue)):
        queue[machine] = max(now, machines.free[machine])
    for operation in problem.precedence_order:
        if placed[operation]:
            continue
        ready = max(now, ready_time(problem, end, operation))
        start = end[operation] = work = NEVER
        for option in options_of(problem, operation):
            machine, first, last = problem.machine[option], ready, ready
            if problem.duration[option] > 0:
                free, stretch = machines.free[machine], machines.stretch[machine]
                first, last, _ = place(problem, operation, option, ready, free, stretch, 0)
                if len(options_of(problem, operation)) == 1:
                    queue[machine] += problem.duration[option]
                    makespan = max(makespan, queue[machine])
            start, end[operation] = min(start, first), min(end[operation], last)
            work = min(work, problem.duration[option])
        work_left += work
        if start > problem.latest[operation]:
            return np.inf, np.inf, NEVER, 0, 0.0
    broken = total = flow_time = 0.0
    for job in range(len(problem.release)):
        complete = completion(problem, end, job)
        broken += broken_promise(problem, job, complete)
        total += job_cost(problem, job, complete)
        flow_time += flow_cost(problem, job, complete)
        makespan = max(makespan, complete)
    return broken, float(makespan) if problem.objective == MAKESPAN else total, makespan, work_left, flow_time


@subroutine
def _is_independent(problem: Problem, plan: Plan, earlier: Any, operation: Any, option: Any) -> bool:
    """Whether the two could trade places in the list to no effect."""
    independent = problem.machine[option] != problem.machine[plan.option[earlier]]
    for arc in predecessor_arcs(problem, operation):
        independent &= problem.predecessors[arc] != earlier
    for seat in seats_of(problem, operation):
        for other in seats_of(problem, earlier):
            if min(plan.choice[seat], plan.choice[other]) >= 0:
                independent &= problem.staffing.pool[plan.choice[seat]] != problem.staffing.pool[plan.choice[other]]
    return independent


@kernel
def _branch(
    problem: Problem,
    machines: Machines,
    ahead: Array,
    ways: Array,
    best: Plan,
    to_beat: _Costs,
    tidies: bool,
    by_start: bool,
) -> bool:
    """Builds all lists, or those `by_start`, and writes each better one into `best`. True if none was left out."""
    count, roster = len(problem.job), machines.roster
    plan = Plan(np.zeros(count, np.uint32), np.zeros(count, np.uint32), roster.choice)
    end, placed, queue = np.zeros(count, np.int64), np.zeros(count, np.bool_), machines.free.copy()
    # By depth
    next_way, starts = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    changes, busy = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    saved, saved_lanes = np.zeros((count, 5), np.int64), np.zeros((count, len(roster.lanes)), np.int64)
    depth, visits = 0, 0
    while visits < (_OPTION_VISITS_TO_TIDY if tidies else _OPTION_VISITS):
        way = next_way[depth]
        if way == len(ways):
            if depth == 0:
                return True
            depth -= 1
            machine = problem.machine[plan.option[plan.order[depth]]]
            placed[plan.order[depth]], ahead[machine] = False, saved[depth, 4]
            machines.free[machine], machines.stretch[machine] = saved[depth, 0], saved[depth, 1]
            machines.family[machine], machines.row[machine] = saved[depth, 2], saved[depth, 3]
            copy_into(roster.lanes, saved_lanes[depth])
            continue
        next_way[depth] += 1
        operation, option = ways[way, 0], ways[way, 1]
        machine, working = problem.machine[option], problem.duration[option] > 0
        available = not placed[operation]
        for arc in predecessor_arcs(problem, operation):
            available &= placed[problem.predecessors[arc]]
        if not available:
            continue
        if problem.is_staffed:
            for seat in seats_of(problem, operation):
                plan.choice[seat] = ways[way, 2 + seat - problem.staffing.seat_first[operation]]
            if not crew_fits(problem, roster, operation, option):
                continue
        start, finish, stretch = place_next(problem, machines, operation, option, ready_time(problem, end, operation))
        if start < starts[depth] or overdue(problem, operation, start, finish):
            continue
        previous = plan.order[max(0, depth - 1)]
        if depth and by_start:
            # Of equal starts only one order is tried: milestones, then the others by number.
            if start == starts[depth] and end[previous] > start and (not working or operation < previous):
                continue
        elif depth and operation < previous and _is_independent(problem, plan, previous, operation, option):
            continue
        copy_into(saved_lanes[depth], roster.lanes)
        saved[depth, 0], saved[depth, 1] = machines.free[machine], machines.stretch[machine]
        saved[depth, 2], saved[depth, 3] = machines.family[machine], machines.row[machine]
        saved[depth, 4], changes[depth + 1], busy[depth + 1] = ahead[machine], changes[depth], busy[depth]
        if working:
            busy[depth + 1] += next_changeover(problem, machines, operation, option) + problem.duration[option]
        if len(problem.previous_start):
            change, ahead[machine] = change_cost(problem, operation, option, plan.choice, start, ahead[machine])
            changes[depth + 1] += change
        occupy(problem, machines, operation, option, finish, stretch)
        plan.order[depth], plan.option[operation], end[operation], placed[operation] = operation, option, finish, True
        depth += 1
        visits += len(ways) + len(queue)
        now = start if by_start else 0
        broken, objective, makespan, work_left, flow_time = _outlook(problem, machines, end, placed, now, queue)
        costs = broken, objective, makespan, changes[depth], (busy[depth] + work_left) * tidies, flow_time * tidies
        promising = makespan < NEVER and costs < to_beat
        starts[depth], next_way[depth] = now, 0 if promising and depth < count else len(ways)
        if promising and depth == count:
            to_beat = costs
            copy_into(best.order, plan.order)
            copy_into(best.option, plan.option)
            copy_into(best.choice, plan.choice)
    return False


def _ways(problem: Problem) -> Iterator[tuple[int, ...]]:
    """Rows of an operation, one of its options, and a candidate or -1 for each seat."""
    staffing = problem.staffing
    for option, operation in enumerate(np.repeat(np.arange(len(problem.job)), np.diff(problem.option_first)).tolist()):
        demand = staffing.demand[option] if problem.is_staffed else 0
        for crew in crews_for(problem, demand, _MAX_WAYS):
            yield operation, option, *crew, *[-1] * (staffing.most_roles - len(crew))


def best_of_all(problem: Problem, plan: Plan, score: Score, *, tidies: bool = False) -> tuple[Plan, bool]:
    """The best plan that it finds, which may be the given one, and whether it has tried all.

    Only if it `tidies` does it look at the last two tie-breaks, which leave it far more plans to try.
    """
    ways = np.array(list(islice(_ways(problem), _MAX_WAYS + 1)), np.int64)
    if len(ways) > _MAX_WAYS:
        return plan, False
    best = Plan(*(values.copy() for values in plan))
    if score.violation:
        score = Score(0, np.inf, np.inf, NEVER)
    to_beat = (score if tidies else score._replace(machine_time=0, flow_time=0.0))[1:]
    machines, by_start = idle_machines(problem), holds_begin_at_starts(problem)
    return best, _branch(problem, machines, nothing_ahead(problem), ways, best, to_beat, tidies, by_start)


def try_every_plan(search: Search, *, tidies: bool = False) -> bool:
    """Whether it could."""
    problem, incumbent = search.problem, search.best
    if len(problem.job) > (_MAX_OPERATIONS_TO_TIDY if tidies else _MAX_OPERATIONS) or incumbent is None:
        return False
    search.require("exhaustive")
    best, finished = best_of_all(problem, incumbent.plan, incumbent.score, tidies=tidies)
    score = search.offer(best).score
    if finished and (score.violation == 0 or missed_starts(problem, best)):  # past the horizon, times are not exact
        search.is_exhausted = not (holds_begin_together(problem) and problem.staffing.is_exact)
        if not search.is_exhausted:
            search.prove(score)
    return finished
