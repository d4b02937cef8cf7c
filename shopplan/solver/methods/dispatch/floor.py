"""What a simulation is told, and what it keeps while it runs."""

from typing import Any, NamedTuple

import numpy as np

from ...problem.arrays import Array, Plan, Problem, owners
from ...problem.routing import new_flow
from ...problem.timing import Machines, idle_machines, options_of, share_crew
from ...runtime.heap import Heaps, new_heap, new_heaps
from ...runtime.jit import by_reference, index, inlined

# How often all operations together may make way while small crews are busy, and how often each may at least
_DEFERRALS, _LEAST_DEFERRALS = 200_000, 3
MOST_PASSED_OVER = 256  # waiting operations that do not suit a load, after which it goes as it is


@by_reference
class Guidance(NamedTuple):
    """By operation, but for `pool`."""

    bias: Array  # added to the rule's value: tie-breaks, or the whole priority
    work_left: Array  # of its job, itself included
    due: Array
    hold_until: Array
    option: Array  # the option that it must take, or -1
    pool: Array  # by seat: the pool that it should take, or -1
    wanted: Array  # False leaves it out of the simulation
    reserved: Array  # True starts it at `hold_until`, and keeps other work out of its way


@by_reference
class Reservations(NamedTuple):
    """Each machine's reserved operations, by time. With people and tools there is one list for all.

    A load is listed by its leader.
    """

    first: Array
    operations: Array
    # With loads, by operation; as in `Flow`
    leader: Array
    following: Array
    riders: Array
    # With people and tools
    turn: Array  # by operation: when it is placed, with a fraction that keeps the list's order
    end: Array
    choice: Array  # by seat


@by_reference
class Floor(NamedTuple):
    machines: Machines
    trial: Machines  # a copy, on which to see whether reservations still hold
    queues: Heaps  # of options, by priority
    events: Heaps  # operations that arrive, then machines that come free, by time
    awake: Array  # whether the machine has an event
    queued_work: Array
    misfits: Array  # how many operations in a row it could not start
    owner: Array  # each option's operation
    queued: Array  # by option
    waiting: Array  # by operation: whether it stands in a queue
    missing: Array  # predecessors still to be placed
    deferrals: Array  # that it has left
    next_reservation: Array
    absent: Array  # by leader of a reserved load: how many of it have yet to arrive
    passed_over: Heaps  # while a load is filled
    end: Array
    outlook: Array  # for the options of one operation
    arrivals: Array  # by candidate
    crews: Array  # two rows for the seats of one operation
    plan: Plan
    placed: Array  # one number


def given_loads(problem: Problem, order: Array, leader: Array) -> dict[str, Array]:
    """Those fields of `Reservations`, for a list that goes `load_by_load`."""
    count = len(problem.job) * problem.has_loads
    following, riders = np.full(count, count, np.uint32), np.zeros(count, np.int64)
    if problem.has_loads:
        following[order[:-1]] = order[1:]
        riders = np.maximum(0, np.bincount(leader[order], minlength=count) - 1)
    return {"leader": leader[:count], "following": following, "riders": riders}


def empty_floor(problem: Problem, guidance: Guidance, reservations: Reservations) -> Floor:
    count, machine_count, choices = len(problem.job), len(problem.first_stretch), np.diff(problem.option_first)
    owner, choice = owners(problem.option_first).astype(np.int32), reservations.choice.copy()
    option = np.maximum(guidance.option, problem.option_first[:-1]).astype(np.uint32)
    flow = new_flow(problem, np.zeros(count, np.int64), option, reservations.following.copy())
    flow.riders[:] = reservations.riders
    return Floor(
        machines=idle_machines(problem, flow, choice),
        trial=idle_machines(problem, flow, choice),
        queues=new_heaps(np.bincount(problem.machine, minlength=machine_count)),
        events=new_heap(count + machine_count),
        awake=np.zeros(machine_count, np.bool_),
        queued_work=np.zeros(machine_count, np.float64),
        misfits=np.zeros(machine_count, np.int64),
        owner=owner,
        queued=np.zeros(len(owner), np.bool_),
        waiting=np.zeros(count, np.bool_),
        missing=np.diff(problem.predecessor_first).astype(np.int64),
        deferrals=np.full(
            count, max(_LEAST_DEFERRALS, _DEFERRALS // (count * max(1, problem.staffing.most_roles // 2) ** 2))
        ),
        next_reservation=reservations.first.copy(),
        absent=reservations.riders + 1,
        passed_over=new_heap(MOST_PASSED_OVER),
        end=flow.end,
        outlook=np.zeros(choices.max(), np.int64),
        arrivals=np.zeros(len(problem.staffing.pool), np.int64),
        crews=np.zeros((2, problem.staffing.most_roles), np.int32),
        plan=Plan(np.zeros(count, np.uint32), option, choice, np.zeros(count * problem.has_loads, np.bool_)),
        placed=np.zeros(1, np.int64),
    )


@inlined
def set_waiting(problem: Problem, floor: Floor, operation: Any, waiting: bool) -> None:
    floor.waiting[operation] = waiting
    for option in options_of(problem, operation):
        floor.queued_work[problem.machine[option]] += problem.duration[option] * (1 if waiting else -1)


@inlined
def record(problem: Problem, floor: Floor, operation: Any, option: Any, end: Any) -> Any:
    """Lists it in the plan, with the riders of its load. Gives how many that makes."""
    flow, member = floor.machines.flow, index(operation)
    count, floor.plan.option[member] = 1 + (flow.riders[member] if problem.has_loads else 0), option
    for rider in range(count):
        if rider:
            member = flow.following[member]
            floor.plan.joins[member] = True
            share_crew(problem, floor.plan.choice, index(operation), member, index(option))
        floor.end[member], floor.plan.order[floor.placed[0] + rider] = end, member
    floor.placed[0] += count
    return count
