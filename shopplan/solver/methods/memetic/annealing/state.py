"""A timed plan that can be edited, re-timed only where the edit reaches, and put back.

Every operation sits in a slot. Slot order is always a topological order, and each machine and pool serves in slot
order, so no edit can deadlock. Most slots are empty, which lets an operation move without shifting the others.
Loads follow from the slots and from which operations want to join, so no edit can make a wrong one either.
"""

from typing import NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array, Problem
from ....problem.routing import Flow, new_flow
from ....runtime.jit import by_reference, private_zeros, random_state
from .seats import Seats, new_seats

SLOTS_AN_OPERATION = 8
SPARE_SLOTS = 64
MAX_EDITS = 96
# Places in `State.counters`
EDITS, RETIMED, DRIFT, BEYOND_BEST, WORK = range(5)
# Places in `State.score` and `State.best_score`, which are those of a `Score`
VIOLATION, BROKEN_PROMISES, OBJECTIVE, MAKESPAN, CHANGES, MACHINE_TIME, FLOW_TIME = range(7)


@by_reference
class State(NamedTuple):
    """Arrays by operation go on with one sentinel for each machine, and one that milestones link to."""

    order: Array  # by start, as of the last `respread`
    order_start: Array
    turn: Array  # by which `respread` sorts if it keeps the pools in order
    slot: Array
    occupant: Array  # by slot, or -1
    dirty: Array  # a bit for each slot
    before: Array  # on the machine; each machine's list is a ring through its sentinel
    after: Array
    option: Array
    family: Array
    row: Array
    start: Array
    end: Array
    stretch: Array
    change: Array
    ahead: Array  # what `change_cost` gives for the next operation on the machine
    busy: Array  # its duration and changeover; kept up only while tidying
    joins: Array  # as in a plan
    leader: Array  # of its load
    flow: Flow
    head: Array  # the earliest start in an empty shop
    edits: Array  # rows of (operation, slot, option, before, after, joins) as they were
    retimed: Array  # rows of (operation, start, end, stretch, change, ahead, busy, leader, riders) as they were
    stack: Array
    stack_time: Array
    counters: Array
    favourites: Array  # jobs that moves go for, if any: the new ones under promises, and the heavy ones in tidying
    score: Array  # its makespan is only up to date when it is compared with the best
    best_score: Array
    best_slot: Array
    best_option: Array
    best_joins: Array
    rng: Array
    seats: Seats


def new_state(problem: Problem, head: Array, rng: np.random.Generator) -> State:
    count = len(problem.job)
    size, slots = count + len(problem.first_stretch) + 1, count * SLOTS_AN_OPERATION + 2 * SPARE_SLOTS

    def by_operation(sentinels: Array | None = None) -> Array:
        values = np.zeros(size, np.uint32)
        if sentinels is not None:
            values[count:-1] = sentinels
        return values

    after, option = by_operation(), np.zeros(count, np.uint32)
    end = np.concatenate([np.zeros(count, np.int64), problem.busy_until, [0]])
    return State(
        order=np.zeros(count, np.uint32),
        order_start=np.zeros(count, np.int64),
        turn=np.zeros(size, np.int64),
        slot=np.full(size, slots, np.uint32),
        occupant=np.zeros(slots, np.int32),
        dirty=private_zeros(slots // 64 + 2, np.uint64),
        before=by_operation(),
        after=after,
        option=option,
        family=by_operation(problem.initial_family),
        row=by_operation(problem.initial_row),
        start=np.where(np.arange(size) < count, 0, NEVER),
        end=end,
        stretch=by_operation(problem.initial_stretch),
        change=np.zeros(count, np.int64),
        ahead=np.full(size, -NEVER),
        busy=np.zeros(count, np.int64),
        joins=np.zeros(count * problem.has_loads, np.bool_),
        leader=np.arange(size * problem.has_loads, dtype=np.uint32),
        flow=new_flow(problem, end, option, after),
        head=head,
        edits=np.zeros((MAX_EDITS, 6), np.uint32),
        retimed=np.zeros((count, 7 + 2 * problem.has_loads), np.int64),
        stack=np.zeros(MAX_EDITS + 1, np.uint32),
        stack_time=np.zeros(MAX_EDITS + 1, np.int64),
        counters=private_zeros(5, np.int64),
        favourites=np.flatnonzero((problem.promise == NEVER) & (problem.promise < NEVER).any()),
        score=private_zeros(7, np.float64),
        best_score=private_zeros(7, np.float64),
        best_slot=np.zeros(size, np.uint32),
        best_option=np.zeros(count, np.uint32),
        best_joins=np.zeros(count * problem.has_loads, np.bool_),
        rng=random_state(rng),
        seats=new_seats(problem, size - 1, MAX_EDITS),
    )
