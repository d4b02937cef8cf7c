"""The one timing routine, compiled: it times a plan by the rules in `placing`, and scores it."""

from typing import Any, NamedTuple

import numpy as np

from ..runtime.jit import allow_in_kernels, by_reference, hot_kernel, index, inlined
from .arrays import FLOW_TIME, LATE_JOBS, MAKESPAN, NEVER, TARDINESS, Array, Plan, Problem, Score
from .placing import after_lag as after_lag
from .placing import after_working_lag, work_through
from .placing import changeover_time as changeover_time
from .placing import look_up_changeover as look_up_changeover
from .placing import place as place
from .placing import predecessor_arcs as predecessor_arcs
from .placing import ready_time as ready_time
from .placing import stretch_at as stretch_at

allow_in_kernels(after_lag, changeover_time, look_up_changeover, place, predecessor_arcs, ready_time, work_through)
allow_in_kernels(after_working_lag, stretch_at, inline=False)


class Times(NamedTuple):
    start: Array
    end: Array
    changeover: Array
    neighbour: Array  # the operation before it on its machine, or -1
    completion: Array  # by job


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
    return after_lag(problem, last, end[last])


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
def broken_promise(problem: Problem, job: Any, complete: Any) -> Any:
    return max(1.0, problem.own_weight[job]) * max(0, complete - problem.promise[job])


@inlined
def flow_cost(problem: Problem, job: Any, complete: Any) -> Any:
    return problem.own_weight[job] * (complete - problem.release[job])


@inlined
def change_cost(problem: Problem, operation: Any, option: Any, start: Any, ahead: Any) -> tuple[Any, Any]:
    """Any change of machine, order or day outweighs all mere shifts in time.

    `ahead` is the latest previous start of the work that has stayed on the machine and now goes before the operation.
    Gives that for the next operation, too.
    """
    previous = problem.previous_start[operation]
    if problem.previous_machine[operation] < 0:
        return 0, ahead
    elsewhere = problem.previous_machine[operation] != problem.machine[option]
    has_stayed = not elsewhere and problem.duration[option] > 0
    on_another_day = not problem.previous_morning[operation] <= start < problem.previous_night[operation]
    serious = int(elsewhere) + int(has_stayed and previous < ahead) + int(on_another_day)
    cost = serious * (len(problem.job) + 1) + int(problem.counts_shifts and previous != start)
    return cost, max(ahead, previous) if has_stayed else ahead


def nothing_ahead(problem: Problem) -> Array:
    """By machine, for `change_cost`."""
    return np.full(len(problem.first_stretch), -NEVER)


def idle_machines(problem: Problem) -> Machines:
    fields = problem.busy_until, problem.initial_stretch, problem.initial_family, problem.initial_row
    return Machines(*(values.copy() for values in fields))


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
    times = Times(start, end, changeover, np.full(len(problem.job), -1, np.int64), np.zeros_like(problem.due))
    _place_all(problem, plan, idle_machines(problem), np.full(len(problem.first_stretch), -1, np.int64), times)
    return times


@hot_kernel
def _place_all(problem: Problem, plan: Plan, machines: Machines, last: Array, times: Times) -> None:
    start, end, changeover, neighbour, complete = times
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
    for job in range(len(complete)):
        complete[job] = completion(problem, end, job)


@hot_kernel
def _score(problem: Problem, plan: Plan, times: Times, ahead: Array) -> tuple[int, float, float, int, int, int, float]:
    violation, broken, total, makespan, changes, machine_time, flow_time = 0, 0.0, 0.0, 0, 0, 0, 0.0
    for job in range(len(problem.release)):
        complete = times.completion[job]
        broken += broken_promise(problem, job, complete)
        total += job_cost(problem, job, complete)
        flow_time += flow_cost(problem, job, complete)
        makespan = max(makespan, complete)
    for operation in plan.order:
        start, option = times.start[operation], plan.option[operation]
        violation += max(0, start - problem.latest[operation])
        machine_time += problem.duration[option] + times.changeover[operation]
        if len(problem.previous_start):
            machine = problem.machine[option]
            change, ahead[machine] = change_cost(problem, operation, option, start, ahead[machine])
            changes += change
    violation += max(0, makespan - problem.horizon)
    objective = float(makespan) if problem.objective == MAKESPAN else total
    return violation, broken, objective, makespan, changes, machine_time, flow_time


def score_plan(problem: Problem, plan: Plan) -> Score:
    return Score(*_score(problem, plan, time_plan(problem, plan), nothing_ahead(problem)))


def by_start(problem: Problem, plan: Plan) -> Plan:
    """The same machine orders, listed by start time."""
    start = time_plan(problem, plan).start
    return Plan(plan.order[np.argsort(start[plan.order], kind="stable")], plan.option)


def missed_starts(problem: Problem, plan: Plan) -> list[int]:
    """The operations that start after their pins, or after the last overtime that is long enough for them."""
    return np.flatnonzero(time_plan(problem, plan).start > problem.latest).tolist()
