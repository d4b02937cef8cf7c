"""A timed plan that can be edited, re-timed only where the edit reaches, and put back.

Every operation sits in a slot. Slot order is always a topological order, and each machine and pool serves in slot
order, so no edit can deadlock. Most slots are empty, which lets an operation move without shifting the others.
Loads follow from the slots and from which operations want to join, so no edit can make a wrong one either.
"""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array, Problem
from ....problem.routing import (
    Flow,
    all_pieces_ready,
    count_riders,
    in_loads,
    is_routed,
    machine_time,
    new_flow,
    routed_terms,
)
from ....problem.timing import (
    change_cost,
    changeover_time,
    has_crew,
    own_terms,
    place,
    place_work,
    predecessor_arcs,
    ready_time,
)
from ....runtime.jit import (
    by_reference,
    copy_into,
    hot_kernel,
    index,
    inlined,
    private_zeros,
    random_state,
    signed,
    subroutine,
)
from .seats import (
    Seats,
    link_seat,
    new_seats,
    pass_lanes_on,
    pool_ring,
    taken_seats,
    time_with_crew,
    undo_seating,
    undo_timing,
)

SLOTS_AN_OPERATION = 8
SPARE_SLOTS = 64
MAX_EDITS = 96
_WORK_A_ROUTED_ARC = 60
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
    """Start, end and last stretch of the operation if it followed `before` on the machine, and needed nobody."""
    if problem.duration[option] == 0:
        return ready, ready, state.stretch[operation]
    changeover = changeover_time(problem, state.family[before], state.row[before], operation, option)
    return place(problem, operation, option, ready, state.end[before], state.stretch[before], changeover)


@subroutine
def _set_routed_times(problem: Problem, state: State, operation: Any) -> None:
    option, before, flow = state.option[operation], state.before[operation], state.flow
    if in_loads(problem, option) and flow.riders[before] > 0:
        state.leader[operation], flow.riders[operation] = state.leader[before], flow.riders[before] - 1
        times = state.start[before], state.end[before], state.stretch[before]
        if has_crew(problem, option):
            pass_lanes_on(problem, state.seats, operation, option)
    else:
        if in_loads(problem, option):
            flow.riders[operation] = count_riders(problem, flow, state.joins, state.slot, operation)
        free, stretch = state.end[before], state.stretch[before]
        state.counters[WORK] += _WORK_A_ROUTED_ARC * len(predecessor_arcs(problem, operation))
        ready = ready_time(problem, state.end, operation)
        terms = routed_terms(problem, state.seats.roster, flow, operation, option, ready, free)
        changeover = changeover_time(problem, state.family[before], state.row[before], operation, option)
        if has_crew(problem, option):
            times = time_with_crew(problem, state.seats, operation, option, terms, free, stretch, changeover)
        else:
            times = place_work(problem, terms[1] + terms[2], terms[3], terms[0], free, stretch, changeover)
    state.start[operation], state.end[operation], state.stretch[operation] = times


@inlined
def set_times(problem: Problem, state: State, operation: Any, has_routings: bool) -> None:
    """Without `has_routings`, the problem must have neither lots nor loads."""
    option, before = state.option[operation], state.before[operation]
    if has_routings and problem.has_loads:
        state.leader[operation], state.flow.riders[operation] = operation, 0
    if has_routings and is_routed(problem, operation, option):
        _set_routed_times(problem, state, index(operation))
        return
    ready = all_pieces_ready(problem, state.end, operation)
    if has_crew(problem, option):
        changeover = changeover_time(problem, state.family[before], state.row[before], operation, option)
        terms, free, stretch = own_terms(problem, operation, option, ready), state.end[before], state.stretch[before]
        times = time_with_crew(problem, state.seats, index(operation), option, terms, free, stretch, changeover)
    else:
        times = time_after(problem, state, operation, option, before, ready)
    state.start[operation], state.end[operation], state.stretch[operation] = times


@inlined
def note_change(problem: Problem, state: State, operation: Any) -> None:
    option, ahead = state.option[operation], state.ahead[state.before[operation]]
    state.change[operation], state.ahead[operation] = change_cost(
        problem, operation, option, state.seats.roster.choice, state.start[operation], ahead
    )


@inlined
def note_machine_time(problem: Problem, state: State, operation: Any) -> None:
    option, before = state.option[operation], state.before[operation]
    state.busy[operation] = 0
    if problem.duration[option] > 0 and not (problem.has_loads and state.leader[operation] != operation):
        state.busy[operation] = machine_time(problem, state.flow, operation, option)
        state.busy[operation] += changeover_time(problem, state.family[before], state.row[before], operation, option)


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
