"""Branch and bound over every plan of a tiny problem, with all its features. It proves an optimum in milliseconds."""

from typing import Any

import numpy as np

from ..methods.search import Search
from ..problem.arrays import MAKESPAN, NEVER, Array, Plan, Problem, Score
from ..problem.timing import (
    Machines,
    change_cost,
    completion,
    idle_machines,
    job_cost,
    occupy,
    options_of,
    place,
    place_next,
    predecessor_arcs,
    ready_time,
)
from ..runtime.jit import copy_into, kernel, subroutine

_MAX_OPERATIONS = 24
_OPTION_VISITS = 6_000_000


@subroutine
def _outlook(problem: Problem, machines: Machines, end: Array, placed: Array, now: Any, queue: Array) -> Any:
    """The least objective and makespan still possible, as nothing more starts before `now`. NEVER if a pin is lost."""
    makespan = 0
    for machine in range(len(queue)):
        queue[machine] = max(now, machines.free[machine])
    for operation in problem.precedence_order:
        if placed[operation]:
            continue
        ready = max(now, ready_time(problem, end, operation))
        start = end[operation] = NEVER
        for option in options_of(problem, operation):
            machine, first, last = problem.machine[option], ready, ready
            if problem.duration[option] > 0:
                free, stretch = machines.free[machine], machines.stretch[machine]
                first, last, _ = place(problem, operation, option, ready, free, stretch, 0)
                if len(options_of(problem, operation)) == 1:
                    queue[machine] += problem.duration[option]
                    makespan = max(makespan, queue[machine])
            start, end[operation] = min(start, first), min(end[operation], last)
        if start > problem.pin[operation]:
            return np.inf, NEVER
    total = 0.0
    for job in range(len(problem.release)):
        total += job_cost(problem, job, completion(problem, end, job))
        makespan = max(makespan, completion(problem, end, job))
    return float(makespan) if problem.objective == MAKESPAN else total, makespan


@kernel
def _branch(problem: Problem, machines: Machines, owner: Array, best: Plan, to_beat: tuple[float, int, int]) -> bool:
    """Builds plans in the order of their starts, and writes each better one into `best`. True if none was left out."""
    count = len(problem.job)
    plan = Plan(np.zeros(count, np.uint32), np.zeros(count, np.uint32))
    end, placed, queue = np.zeros(count, np.int64), np.zeros(count, np.bool_), machines.free.copy()
    last = machines.free.copy()
    last.fill(-1)
    # By depth
    next_option, starts, changes = (
        np.zeros(count + 1, np.int64),
        np.zeros(count + 1, np.int64),
        np.zeros(count + 1, np.int64),
    )
    saved = np.zeros((count, 5), np.int64)
    depth, visits = 0, 0
    while visits < _OPTION_VISITS:
        option = next_option[depth]
        if option == len(owner):
            if depth == 0:
                return True
            depth -= 1
            machine = problem.machine[plan.option[plan.order[depth]]]
            placed[plan.order[depth]], last[machine] = False, saved[depth, 4]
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
        if start < starts[depth] or start > problem.pin[operation]:
            continue
        if depth and start == starts[depth]:
            # Of equal starts only one order is tried: milestones, then the others by number.
            previous = plan.order[depth - 1]
            if end[previous] > start and (not working or operation < previous):
                continue
        saved[depth, 0], saved[depth, 1] = machines.free[machine], machines.stretch[machine]
        saved[depth, 2], saved[depth, 3], saved[depth, 4] = (
            machines.family[machine],
            machines.row[machine],
            last[machine],
        )
        changes[depth + 1] = changes[depth]
        if len(problem.previous_start):
            changes[depth + 1] += change_cost(problem, operation, option, start, last[machine] if working else -1)
        occupy(problem, machines, operation, option, finish, stretch)
        last[machine] = operation if working else last[machine]
        plan.order[depth], plan.option[operation], end[operation], placed[operation] = operation, option, finish, True
        depth += 1
        visits += len(owner) + len(queue)
        objective, makespan = _outlook(problem, machines, end, placed, start, queue)
        promising = makespan < NEVER and (objective, makespan, changes[depth]) < to_beat
        starts[depth], next_option[depth] = start, 0 if promising and depth < count else len(owner)
        if promising and depth == count:
            to_beat = objective, makespan, changes[depth]
            copy_into(best.order, plan.order)
            copy_into(best.option, plan.option)
    return False


def best_of_all(problem: Problem, plan: Plan, score: Score) -> tuple[Plan, bool]:
    """The best plan that it finds, which may be the given one, and whether it has tried all."""
    owner = np.repeat(np.arange(len(problem.job)), np.diff(problem.option_first))
    best = Plan(plan.order.copy(), plan.option.copy())
    return best, _branch(
        problem, idle_machines(problem), owner, best, (np.inf, NEVER, 0) if score.violation else score[1:]
    )


def try_every_plan(search: Search) -> None:
    problem, incumbent = search.problem, search.best
    if len(problem.job) > _MAX_OPERATIONS or incumbent is None:
        return
    search.require("exhaustive")
    best, finished = best_of_all(problem, incumbent.plan, incumbent.score)
    score = search.offer(best).score
    if finished and score.makespan <= problem.horizon:
        search.prove(score)
