"""Branch and bound over every plan of a tiny problem, with all its features. It proves an optimum in milliseconds."""

from typing import Any

import numpy as np

from ..methods.search import Search
from ..problem.arrays import MAKESPAN, NEVER, Array, Plan, Problem, Score
from ..problem.timing import (
    Machines,
    broken_promise,
    change_cost,
    changeover_time,
    completion,
    flow_cost,
    idle_machines,
    job_cost,
    missed_starts,
    nothing_ahead,
    occupy,
    options_of,
    place,
    place_next,
    predecessor_arcs,
    ready_time,
)
from ..runtime.jit import copy_into, kernel, subroutine

_MAX_OPERATIONS, _OPTION_VISITS = 24, 6_000_000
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


@kernel
def _branch(
    problem: Problem, machines: Machines, ahead: Array, owner: Array, best: Plan, to_beat: _Costs, tidies: bool
) -> bool:
    """Builds plans in the order of their starts, and writes each better one into `best`. True if none was left out."""
    count = len(problem.job)
    plan = Plan(np.zeros(count, np.uint32), np.zeros(count, np.uint32))
    end, placed, queue = np.zeros(count, np.int64), np.zeros(count, np.bool_), machines.free.copy()
    # By depth
    next_option, starts = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    changes, busy = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    saved = np.zeros((count, 5), np.int64)
    depth, visits = 0, 0
    while visits < (_OPTION_VISITS_TO_TIDY if tidies else _OPTION_VISITS):
        option = next_option[depth]
        if option == len(owner):
            if depth == 0:
                return True
            depth -= 1
            machine = problem.machine[plan.option[plan.order[depth]]]
            placed[plan.order[depth]], ahead[machine] = False, saved[depth, 4]
            machines.free[machine], machines.stretch[machine] = saved[depth, 0], saved[depth, 1]
            machines.family[machine], machines.row[machine] = saved[depth, 2], saved[depth, 3]
            continue
        next_option[depth] += 1
        operation, machine, working = owner[option], problem.machine[option], problem.duration[option] > 0
        available = not placed[operation]
        for arc in predecessor_arcs(problem, operation):
            available &= placed[problem.predecessors[arc]]
        if not available:
            continue
        start, finish, stretch = place_next(problem, machines, operation, option, ready_time(problem, end, operation))
        if start < starts[depth] or start > problem.latest[operation]:
            continue
        if depth and start == starts[depth]:
            # Of equal starts only one order is tried: milestones, then the others by number.
            previous = plan.order[depth - 1]
            if end[previous] > start and (not working or operation < previous):
                continue
        saved[depth, 0], saved[depth, 1] = machines.free[machine], machines.stretch[machine]
        saved[depth, 2], saved[depth, 3] = machines.family[machine], machines.row[machine]
        saved[depth, 4], changes[depth + 1], busy[depth + 1] = ahead[machine], changes[depth], busy[depth]
        if working:
            changeover = changeover_time(problem, machines.family[machine], machines.row[machine], operation, option)
            busy[depth + 1] += changeover + problem.duration[option]
        if len(problem.previous_start):
            change, ahead[machine] = change_cost(problem, operation, option, start, ahead[machine])
            changes[depth + 1] += change
        occupy(problem, machines, operation, option, finish, stretch)
        plan.order[depth], plan.option[operation], end[operation], placed[operation] = operation, option, finish, True
        depth += 1
        visits += len(owner) + len(queue)
        broken, objective, makespan, work_left, flow_time = _outlook(problem, machines, end, placed, start, queue)
        costs = broken, objective, makespan, changes[depth], (busy[depth] + work_left) * tidies, flow_time * tidies
        promising = makespan < NEVER and costs < to_beat
        starts[depth], next_option[depth] = start, 0 if promising and depth < count else len(owner)
        if promising and depth == count:
            to_beat = costs
            copy_into(best.order, plan.order)
            copy_into(best.option, plan.option)
    return False


def best_of_all(problem: Problem, plan: Plan, score: Score, *, tidies: bool = False) -> tuple[Plan, bool]:
    """The best plan that it finds, which may be the given one, and whether it has tried all.

    Only if it `tidies` does it look at the last two tie-breaks, which leave it far more plans to try.
    """
    owner = np.repeat(np.arange(len(problem.job)), np.diff(problem.option_first))
    best = Plan(plan.order.copy(), plan.option.copy())
    if score.violation:
        score = Score(0, np.inf, np.inf, NEVER)
    to_beat = (score if tidies else score._replace(machine_time=0, flow_time=0.0))[1:]
    return best, _branch(problem, idle_machines(problem), nothing_ahead(problem), owner, best, to_beat, tidies)


def try_every_plan(search: Search, *, tidies: bool = False) -> bool:
    """Whether it could."""
    problem, incumbent = search.problem, search.best
    if len(problem.job) > (_MAX_OPERATIONS_TO_TIDY if tidies else _MAX_OPERATIONS) or incumbent is None:
        return False
    search.require("exhaustive")
    best, finished = best_of_all(problem, incumbent.plan, incumbent.score, tidies=tidies)
    score = search.offer(best).score
    if finished and (score.violation == 0 or missed_starts(problem, best)):  # past the horizon, times are not exact
        search.prove(score)
    return finished
