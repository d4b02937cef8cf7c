"""Marks the operations that an edit, or a change of times, may have reached."""

from typing import Any

from ....problem.arrays import Problem
from ....problem.routing import in_loads
from ....problem.timing import seats_of, successor_arcs
from ....runtime.jit import index, inlined, signed, subroutine, uint64
from .seats import compare_lanes, taken_seats
from .state import EDITS, State


@inlined
def _mark(state: State, operation: Any) -> Any:
    """Marks it for re-timing. A sentinel's slot lies past all others, and is never reached."""
    slot = state.slot[operation]
    state.dirty[index(slot >> 6)] |= uint64(1) << uint64(slot & 63)
    return signed(slot)


@inlined
def _mark_within(problem: Problem, state: State, operation: Any, first: Any, last: Any) -> tuple[Any, Any]:
    """Marks it unless it is a sentinel, and widens the slots from `first` to `last` by it."""
    if operation >= len(problem.job):
        return first, last
    slot = _mark(state, operation)
    return min(first, slot), max(last, slot)


@subroutine
def _mark_reseated(problem: Problem, state: State, moved: Any, edit: Any, first: Any, last: Any) -> tuple[Any, Any]:
    """Marks what followed it in its pools, and what follows it now. Widens the slots from `first` to `last` by that."""
    seats = state.seats
    for seat in seats_of(problem, moved):
        old = seats.edits[edit, seat - problem.staffing.seat_first[moved]]
        for candidate, follower in ((old[0], old[2]), (signed(seats.roster.choice[seat]), signed(seats.after[seat]))):
            if candidate >= 0:
                first, last = _mark_within(problem, state, seats.owner[follower], first, last)
    return first, last


@inlined
def mark_in_pools(problem: Problem, state: State, operation: Any) -> Any:
    """Marks what follows it wherever the lanes have changed. Gives the last slot of that which may gain."""
    seats, last_gain = state.seats, 0
    for seat in taken_seats(problem, operation, state.option[operation]):
        follower = seats.owner[seats.after[seat]]
        if follower < len(problem.job) and follower != operation:
            later, sooner = compare_lanes(problem, seats, seat)
            if later or sooner:
                slot = _mark(state, follower)
                last_gain = max(last_gain, slot if sooner else 0)
    return last_gain


@subroutine
def _mark_rerouted(problem: Problem, state: State, moved: Any, edit: Any, first: Any, last: Any) -> tuple[Any, Any]:
    """Marks the loads that may gain or lose by its move, and what takes its lots, which another way makes otherwise."""
    if in_loads(problem, state.edits[edit, 2]):
        first, last = _mark_within(problem, state, state.leader[state.edits[edit, 3]], first, last)
    if in_loads(problem, state.option[moved]):
        first, last = _mark_within(problem, state, state.leader[state.before[moved]], first, last)
    for arc in successor_arcs(problem, moved):
        following = problem.successors[arc]
        if in_loads(problem, state.option[following]):
            if state.joins[following]:
                first, last = _mark_within(problem, state, state.leader[state.before[following]], first, last)
        elif problem.has_lots and problem.successor_lots[arc] > 1:
            first, last = _mark_within(problem, state, following, first, last)
    return first, last


@inlined
def mark_edits(problem: Problem, state: State) -> tuple[Any, Any]:
    """Marks what the edits touched. Gives the first and the last slot of it."""
    first, last = len(state.occupant), 0
    for edit in range(state.counters[EDITS]):
        moved, old_follower = state.edits[edit, 0], state.edits[edit, 4]
        for operation in (moved, old_follower, state.after[moved]):
            first, last = _mark_within(problem, state, operation, first, last)
        if problem.has_lots or problem.has_loads:
            first, last = _mark_rerouted(problem, state, moved, edit, first, last)
        if problem.is_staffed:
            first, last = _mark_reseated(problem, state, moved, edit, first, last)
    return first, last


@inlined
def mark_followers(problem: Problem, state: State, operation: Any, has_loads: bool) -> Any:
    """Marks what waits for it, on its machine and in its job. Gives the last slot of that."""
    last = _mark(state, state.after[operation])
    last = last if last < len(state.occupant) else 0
    for arc in successor_arcs(problem, operation):
        following = problem.successors[arc]
        last = max(last, _mark(state, following))
        if has_loads and state.slot[state.leader[following]] > state.slot[operation]:
            _mark(state, state.leader[following])
    return last
