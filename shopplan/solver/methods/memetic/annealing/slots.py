"""Puts operations into slots, finds places among them, and takes edits back."""

from typing import Any

from ....problem.arrays import Array, Problem
from ....problem.timing import predecessor_arcs
from ....runtime.jit import copy_into, hot_kernel, index, inlined, signed, subroutine
from .seats import link_seat, pool_ring, taken_seats, undo_seating, undo_timing
from .state import DRIFT, EDITS, MAX_EDITS, RETIMED, SLOTS_AN_OPERATION, SPARE_SLOTS, WORK, State
from .times import note_change, note_machine_time, set_times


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


@subroutine
def _turn(problem: Problem, state: State, operation: Any) -> Any:
    """Its start, or the turn of something that it follows, if that is later."""
    turn, seats = max(state.start[operation], state.turn[state.before[operation]]), state.seats
    member = operation
    for _ in range(1 + (state.flow.riders[operation] if problem.has_loads and not state.joins[operation] else 0)):
        for arc in predecessor_arcs(problem, member):
            turn = max(turn, state.turn[problem.predecessors[arc]])
        member = state.after[member]
    state.turn[operation] = turn
    for seat in taken_seats(problem, operation, state.option[operation]):
        turn = max(turn, state.turn[seats.owner[seats.before[seat]]])
    state.turn[operation] = turn
    return turn


@subroutine
def respread(problem: Problem, state: State, keeps_pools: bool) -> None:
    """Sorts the slots by start again, and spaces them evenly. Unless it `keeps_pools`, `relink` must follow."""
    for operation in range(len(state.joins)):  # in another order, a wish that has come to nothing might not
        state.joins[operation] = state.leader[operation] != operation
    count = 0
    for slot in range(len(state.occupant)):
        occupant = state.occupant[slot]
        state.occupant[slot] = -1
        if occupant >= 0:
            start = _turn(problem, state, index(occupant)) if keeps_pools else state.start[index(occupant)]
            rank = count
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


@subroutine
def relink(problem: Problem, state: State, order: Array) -> None:
    """Puts the operations into their slots in that order, with their options and crews, and times them."""
    count, nowhere, seats = len(problem.job), len(state.before) - 1, state.seats
    for slot in range(len(state.occupant)):
        state.occupant[slot] = -1
    for entry in range(len(state.before)):
        state.before[entry] = state.after[entry] = nowhere if entry < count else entry
    for entry in range(len(seats.before)):
        seats.before[entry] = seats.after[entry] = entry
    for rank in range(count):
        operation = order[rank]
        option, state.family[operation] = state.option[operation], problem.family[operation]
        _link(
            problem,
            state,
            operation,
            SPARE_SLOTS + rank * SLOTS_AN_OPERATION,
            option,
            state.before[ring_of(problem, option)],
        )
        if problem.is_staffed:
            for seat in taken_seats(problem, operation, option):
                candidate = seats.roster.choice[seat]
                link_seat(seats, seat, candidate, seats.before[pool_ring(seats, problem.staffing.pool[candidate])])
    for operation in order:
        set_times(problem, state, operation, problem.has_lots or problem.has_loads)
        note_machine_time(problem, state, operation)
        if len(problem.previous_start):
            note_change(problem, state, operation)


@hot_kernel
def load(problem: Problem, state: State, order: Array, option: Array, choice: Array, joins: Array) -> None:
    """`order` should be about by start, or the first `respread` is slow."""
    copy_into(state.option, option)
    copy_into(state.seats.roster.choice, choice)
    for operation in range(len(state.joins)):
        state.joins[operation] = operation < len(joins) and joins[operation]
    relink(problem, state, order)
    respread(problem, state, problem.is_staffed)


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
def time_at(state: State, slot: Any) -> Any:
    """About when the operations around that slot start."""
    rank = min(max(0, (signed(slot) - SPARE_SLOTS) // SLOTS_AN_OPERATION), len(state.order_start) - 1)
    return state.order_start[rank]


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


@inlined
def move_to(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> bool:
    """Moves it to the first free slot from `slot` on, going by `step`. Its job and crew are the caller's care."""
    while 0 <= slot < len(state.occupant) and state.occupant[slot] >= 0 and state.occupant[slot] != operation:
        slot += step
    edit = state.counters[EDITS]
    if edit == MAX_EDITS or not 0 <= slot < len(state.occupant):
        return False
    state.counters[EDITS] += 1
    state.edits[edit, 0], state.edits[edit, 1] = operation, state.slot[operation]
    state.edits[edit, 2], state.edits[edit, 3] = state.option[operation], state.before[operation]
    state.edits[edit, 4] = state.after[operation]
    if problem.has_loads:
        state.edits[edit, 5] = state.joins[operation]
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
        if problem.is_staffed:
            undo_timing(problem, state.seats, operation, state.option[operation])
        if tidies:
            state.busy[operation] = state.retimed[entry, 6]
    for entry in range(state.counters[RETIMED] if problem.has_loads else 0):
        operation = index(state.retimed[entry, 0])
        state.leader[operation], state.flow.riders[operation] = state.retimed[entry, 7], state.retimed[entry, 8]
    for edit in range(state.counters[EDITS] - 1, -1, -1):
        operation = state.edits[edit, 0]
        _unlink(state, operation)
        _link(problem, state, operation, state.edits[edit, 1], state.edits[edit, 2], state.edits[edit, 3])
        if problem.is_staffed:
            undo_seating(problem, state.seats, operation, edit)
        if problem.has_loads:
            state.joins[operation] = state.edits[edit, 5]
