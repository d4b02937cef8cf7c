"""A timed plan that can be edited, re-timed only where the edit reaches, and put back.

Every operation sits in a slot. Slot order is always a topological order, and each machine runs its operations in slot
order, so no edit can deadlock. Most slots are empty, which lets an operation move without shifting the others.
"""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array, Problem
from ....problem.timing import change_cost, changeover_time, place, ready_time
from ....runtime.jit import by_reference, hot_kernel, index, inlined, private_zeros, random_state, subroutine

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
    head: Array  # the earliest start in an empty shop
    edits: Array  # rows of (operation, slot, option, before, after) as they were
    retimed: Array  # rows of (operation, start, end, stretch, change, ahead, busy) as they were
    stack: Array
    stack_time: Array
    counters: Array
    favourites: Array  # jobs that moves go for, if any: the new ones under promises, and the heavy ones in tidying
    score: Array  # its makespan is only up to date when it is compared with the best
    best_score: Array
    best_slot: Array
    best_option: Array
    rng: Array


def new_state(problem: Problem, head: Array, rng: np.random.Generator) -> State:
    count = len(problem.job)
    size, slots = count + len(problem.first_stretch) + 1, count * SLOTS_AN_OPERATION + 2 * SPARE_SLOTS

    def by_operation(sentinels: Array | None = None) -> Array:
        values = np.zeros(size, np.uint32)
        if sentinels is not None:
            values[count:-1] = sentinels
        return values

    return State(
        order=np.zeros(count, np.uint32),
        order_start=np.zeros(count, np.int64),
        slot=np.full(size, slots, np.uint32),
        occupant=np.zeros(slots, np.int32),
        dirty=private_zeros(slots // 64 + 2, np.uint64),
        before=by_operation(),
        after=by_operation(),
        option=np.zeros(count, np.uint32),
        family=by_operation(problem.initial_family),
        row=by_operation(problem.initial_row),
        start=np.where(np.arange(size) < count, 0, NEVER),
        end=np.concatenate([np.zeros(count, np.int64), problem.busy_until, [0]]),
        stretch=by_operation(problem.initial_stretch),
        change=np.zeros(count, np.int64),
        ahead=np.full(size, -NEVER),
        busy=np.zeros(count, np.int64),
        head=head,
        edits=np.zeros((MAX_EDITS, 5), np.uint32),
        retimed=np.zeros((count, 7), np.int64),
        stack=np.zeros(MAX_EDITS + 1, np.uint32),
        stack_time=np.zeros(MAX_EDITS + 1, np.int64),
        counters=private_zeros(5, np.int64),
        favourites=np.flatnonzero((problem.promise == NEVER) & (problem.promise < NEVER).any()),
        score=private_zeros(7, np.float64),
        best_score=private_zeros(7, np.float64),
        best_slot=np.zeros(size, np.uint32),
        best_option=np.zeros(count, np.uint32),
        rng=random_state(rng),
    )


@inlined
def ring_of(problem: Problem, option: Any) -> Any:
    return index(len(problem.job) + problem.machine[option])


@inlined
def _unlink(state: State, operation: Any) -> None:
    before, after = state.before[operation], state.after[operation]
    state.after[before], state.before[after] = after, before
    state.occupant[state.slot[operation]] = -1


@inlined
def _link(problem: Problem, state: State, operation: Any, slot: Any, option: Any, before: Any) -> None:
    state.slot[operation], state.occupant[index(slot)] = slot, operation
    state.option[operation], state.row[operation] = option, problem.changeover_row[option]
    if problem.duration[option] > 0:
        after = state.after[before]
        state.before[operation], state.after[operation] = before, after
        state.after[before] = state.before[after] = operation


@inlined
def time_after(problem: Problem, state: State, operation: Any, option: Any, before: Any, ready: Any) -> Any:
    """Start, end and last stretch of the operation if it followed `before` on the machine."""
    if problem.duration[option] == 0:
        return ready, ready, state.stretch[operation]
    changeover = changeover_time(problem, state.family[before], state.row[before], operation, option)
    return place(problem, operation, option, ready, state.end[before], state.stretch[before], changeover)


@inlined
def note_change(problem: Problem, state: State, operation: Any) -> None:
    option, ahead = state.option[operation], state.ahead[state.before[operation]]
    state.change[operation], state.ahead[operation] = change_cost(
        problem, operation, option, state.start[operation], ahead
    )


@inlined
def note_machine_time(problem: Problem, state: State, operation: Any) -> None:
    option, before = state.option[operation], state.before[operation]
    state.busy[operation] = problem.duration[option]
    if problem.duration[option] > 0:
        state.busy[operation] += changeover_time(problem, state.family[before], state.row[before], operation, option)


@subroutine
def respread(state: State) -> None:
    """Sorts the slots by start again, and spaces them evenly."""
    count = 0
    for slot in range(len(state.occupant)):
        occupant = state.occupant[slot]
        state.occupant[slot] = -1
        if occupant >= 0:
            start, rank = state.start[index(occupant)], count
            while rank > 0 and state.order_start[index(rank - 1)] > start:
                state.order[index(rank)] = state.order[index(rank - 1)]
                state.order_start[index(rank)] = state.order_start[index(rank - 1)]
                rank -= 1
            state.order[index(rank)], state.order_start[index(rank)] = occupant, start
            state.counters[WORK] += 20 + count - rank
            count += 1
    for rank in range(count):
        slot = SPARE_SLOTS + rank * SLOTS_AN_OPERATION
        state.slot[state.order[rank]], state.occupant[slot] = slot, state.order[rank]
    state.counters[DRIFT] = 0


@hot_kernel
def load(problem: Problem, state: State, order: Array, option: Array) -> None:
    """`order` should be by start, or the first `respread` is slow."""
    count, nowhere = len(problem.job), len(state.before) - 1
    for slot in range(len(state.occupant)):
        state.occupant[slot] = -1
    for entry in range(len(state.before)):
        state.before[entry] = state.after[entry] = nowhere if entry < count else entry
    for rank in range(count):
        operation = order[rank]
        chosen, ready = option[operation], ready_time(problem, state.end, operation)
        before = state.before[ring_of(problem, chosen)]
        state.family[operation] = problem.family[operation]
        _link(problem, state, operation, rank, chosen, before)
        times = time_after(problem, state, operation, chosen, before, ready)
        state.start[operation], state.end[operation], state.stretch[operation] = times
        note_machine_time(problem, state, operation)
        if len(problem.previous_start):
            note_change(problem, state, operation)
    respread(state)


@inlined
def rank_at(state: State, time: Any) -> Any:
    """How many operations start before `time`, as of the last `respread`."""
    low, high = 0, len(state.order_start)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if state.order_start[index(middle)] < time else (low, middle)
    return low


@inlined
def slot_at(state: State, time: Any) -> Any:
    """A slot just ahead of the operations that start at `time` or later."""
    return SPARE_SLOTS + rank_at(state, time) * SLOTS_AN_OPERATION - SLOTS_AN_OPERATION // 2


@inlined
def last_before(problem: Problem, state: State, operation: Any, option: Any, slot: Any) -> Any:
    """The last other operation ahead of `slot` on the option's machine, or the machine's sentinel."""
    ring = before = ring_of(problem, option)
    steps = 0
    if option == state.option[operation]:
        before = state.before[operation]
        while before < len(problem.job) and state.slot[before] > slot:
            before = state.before[before]
            steps += 1
    elif 2 * slot > len(state.occupant):
        before = state.before[ring]
        while before != ring and state.slot[before] > slot:
            before = state.before[before]
            steps += 1
    while state.slot[state.after[before]] < slot:
        before = state.after[before]
        steps += 1
    state.counters[WORK] += steps
    return state.before[before] if before == operation else before


@subroutine
def relocate(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> bool:
    """Moves it to the first free slot from `slot` on, going by `step`. Its job's order is the caller's care."""
    while 0 <= slot < len(state.occupant) and state.occupant[slot] >= 0 and state.occupant[slot] != operation:
        slot += step
    edit = state.counters[EDITS]
    if edit == MAX_EDITS or not 0 <= slot < len(state.occupant):
        return False
    state.counters[EDITS] += 1
    state.edits[edit, 0], state.edits[edit, 1] = operation, state.slot[operation]
    state.edits[edit, 2], state.edits[edit, 3] = state.option[operation], state.before[operation]
    state.edits[edit, 4] = state.after[operation]
    before = last_before(problem, state, operation, option, slot)
    _unlink(state, operation)
    _link(problem, state, operation, slot, option, before)
    return True


@inlined
def undo(problem: Problem, state: State, tidies: bool) -> None:
    for entry in range(state.counters[RETIMED]):
        operation = index(state.retimed[entry, 0])
        state.start[operation], state.end[operation] = state.retimed[entry, 1], state.retimed[entry, 2]
        state.stretch[operation] = state.retimed[entry, 3]
        if len(problem.previous_start):
            state.change[operation], state.ahead[operation] = state.retimed[entry, 4], state.retimed[entry, 5]
        if tidies:
            state.busy[operation] = state.retimed[entry, 6]
    for edit in range(state.counters[EDITS] - 1, -1, -1):
        operation = state.edits[edit, 0]
        _unlink(state, operation)
        _link(problem, state, operation, state.edits[edit, 1], state.edits[edit, 2], state.edits[edit, 3])
