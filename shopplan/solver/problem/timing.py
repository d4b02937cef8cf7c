"""The one timing routine, compiled: it times a plan by the rules in `placing`, and scores it."""

from typing import Any, NamedTuple

import numpy as np

from ..runtime.jit import allow_in_kernels, by_reference, hot_kernel, index, inlined
from .arrays import FLOW_TIME, LATE_JOBS, MAKESPAN, TARDINESS, Array, Plan, Problem, Score
from .placing import changeover_time as changeover_time
from .placing import look_up_changeover as look_up_changeover
from .placing import place as place
from .placing import predecessor_arcs as predecessor_arcs
from .placing import ready_time as ready_time
from .placing import work_through

allow_in_kernels(changeover_time, look_up_changeover, place, predecessor_arcs, ready_time, work_through)


class Times(NamedTuple):
    start: Array
    end: Array
    changeover: Array
    neighbour: Array  # the operation before it on its machine, or -1


@by_reference
class Machines(NamedTuple):
    """Each machine's state after the work placed on it so far."""

    free: Array
    stretch: Array
    family: Array
    row: Array


@inlined
def options_of(problem: Problem, operation: Any) -> range:
    return range(problem.option_first[operation], problem.option_first[index(operation + 1)])


@inlined
def successor_arcs(problem: Problem, operation: Any) -> range:
    return range(problem.successor_first[operation], problem.successor_first[index(operation + 1)])


@inlined
def last_operation(problem: Problem, job: Any) -> Any:
    return index(problem.job_first[index(job + 1)] - 1)


@inlined
def completion(problem: Problem, end: Array, job: Any) -> Any:
    last = last_operation(problem, job)
    return end[last] + problem.lag[last]


@inlined
def job_cost(problem: Problem, job: Any, complete: Any) -> Any:
    """The job's term in a summed objective."""
    if problem.objective == TARDINESS:
        return problem.weight[job] * max(0, complete - problem.due[job])
    if problem.objective == LATE_JOBS:
        return 1.0 if complete > problem.due[job] else 0.0
    if problem.objective == FLOW_TIME:
        return problem.weight[job] * (complete - problem.release[job])
    return 0.0


@inlined
def change_cost(problem: Problem, operation: Any, option: Any, start: Any, neighbour: Any) -> Any:
    """Counts first the operations that moved, then those that changed machine or place in the queue."""
    if problem.previous_machine[operation] < 0:
        return 0
    elsewhere = problem.previous_machine[operation] != problem.machine[option]
    moved = elsewhere or problem.previous_start[operation] != start
    return moved * 2 * len(problem.job) + elsewhere + (problem.previous_neighbour[operation] != neighbour)


def idle_machines(problem: Problem) -> Machines:
    free = np.zeros(len(problem.first_stretch), np.int64)
    return Machines(free, problem.first_stretch.copy(), problem.initial_family.copy(), problem.initial_row.copy())


@inlined
def place_next(problem: Problem, machines: Machines, operation: Any, option: Any, ready: Any) -> tuple[Any, Any, Any]:
    """As `place`, for an operation that would follow the work on its machine so far."""
    machine = problem.machine[option]
    if problem.duration[option] == 0:
        return ready, ready, machines.stretch[machine]
    changeover = changeover_time(problem, machines.family[machine], machines.row[machine], operation, option)
    return place(problem, operation, option, ready, machines.free[machine], machines.stretch[machine], changeover)


@inlined
def occupy(problem: Problem, machines: Machines, operation: Any, option: Any, end: Any, stretch: Any) -> None:
    if problem.duration[option] > 0:
        machine = problem.machine[option]
        machines.free[machine], machines.stretch[machine] = end, stretch
        machines.family[machine], machines.row[machine] = problem.family[operation], problem.changeover_row[option]


def time_plan(problem: Problem, plan: Plan) -> Times:
    start, end, changeover = np.zeros((3, len(problem.job)), np.int64)
    times = Times(start, end, changeover, np.full(len(problem.job), -1, np.int64))
    _place_all(problem, plan, idle_machines(problem), np.full(len(problem.first_stretch), -1, np.int64), times)
    return times


@hot_kernel
def _place_all(problem: Problem, plan: Plan, machines: Machines, last: Array, times: Times) -> None:
    start, end, changeover, neighbour = times
    for operation in plan.order:
        option = plan.option[operation]
        machine = problem.machine[option]
        if problem.duration[option] > 0:
            family, row = machines.family[machine], machines.row[machine]
            changeover[operation] = changeover_time(problem, family, row, operation, option)
            neighbour[operation], last[machine] = last[machine], operation
        ready = ready_time(problem, end, operation)
        start[operation], end[operation], stretch = place_next(problem, machines, operation, option, ready)
        occupy(problem, machines, operation, option, end[operation], stretch)


@hot_kernel
def _score(problem: Problem, plan: Plan, times: Times) -> tuple[int, float, int, int]:
    violation, total, makespan, changes = 0, 0.0, 0, 0
    for job in range(len(problem.release)):
        complete = completion(problem, times.end, job)
        total += job_cost(problem, job, complete)
        makespan = max(makespan, complete)
    for operation in plan.order:
        start = times.start[operation]
        violation += max(0, start - problem.pin[operation])
        if len(problem.previous_start):
            changes += change_cost(problem, operation, plan.option[operation], start, times.neighbour[operation])
    violation += max(0, makespan - problem.horizon)
    return violation, float(makespan) if problem.objective == MAKESPAN else total, makespan, changes


def score_plan(problem: Problem, plan: Plan) -> Score:
    return Score(*_score(problem, plan, time_plan(problem, plan)))


def by_start(problem: Problem, plan: Plan) -> Plan:
    """The same machine orders, listed by start time."""
    start = time_plan(problem, plan).start
    return Plan(plan.order[np.argsort(start[plan.order], kind="stable")], plan.option)


def missed_pins(problem: Problem, plan: Plan) -> list[int]:
    return np.flatnonzero(time_plan(problem, plan).start > problem.pin).tolist()
