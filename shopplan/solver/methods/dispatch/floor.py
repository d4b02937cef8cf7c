"""What a simulation is told, and what it keeps while it runs."""

from typing import NamedTuple

import numpy as np

from ...problem.arrays import Array, Plan, Problem
from ...problem.timing import Machines, idle_machines
from ...runtime.heap import Heaps, new_heap, new_heaps
from ...runtime.jit import by_reference

# How often all operations together may make way while small crews are busy, and how often each may at least
_DEFERRALS, _LEAST_DEFERRALS = 200_000, 3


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
    """Each machine's reserved operations, by time. With people and tools there is one list for all."""

    first: Array
    operations: Array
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
    end: Array
    outlook: Array  # for the options of one operation
    arrivals: Array  # by candidate
    crews: Array  # two rows for the seats of one operation
    plan: Plan
    placed: Array  # one number


def empty_floor(problem: Problem, reservations: Reservations) -> Floor:
    count, machine_count, choices = len(problem.job), len(problem.first_stretch), np.diff(problem.option_first)
    owner, choice = np.repeat(np.arange(count, dtype=np.int32), choices), reservations.choice.copy()
    return Floor(
        machines=idle_machines(problem, choice),
        trial=idle_machines(problem, choice),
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
        end=np.zeros(count, np.int64),
        outlook=np.zeros(choices.max(), np.int64),
        arrivals=np.zeros(len(problem.staffing.pool), np.int64),
        crews=np.zeros((2, problem.staffing.most_roles), np.int32),
        plan=Plan(np.zeros(count, np.uint32), np.zeros(count, np.uint32), choice),
        placed=np.zeros(1, np.int64),
    )
