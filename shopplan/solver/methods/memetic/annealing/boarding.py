"""Puts an operation that moves on a batch machine into a load, or between two.

Right beside the leader's slot, whatever its job needs before it also lies before the load.
"""

from typing import Any

from ....problem.arrays import Problem
from ....problem.routing import in_loads, may_share
from ....runtime.jit import index, inlined, signed, subroutine
from .draws import chance, mostly_small
from .seating import relocate
from .slots import last_before, time_at
from .state import WORK, State

_BOARDS = 0.75  # how often an operation that is carried along looks for a load with room
_LOADS_TRIED = 4


@inlined
def shift_to(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any, joins: Any) -> bool:
    """As `relocate`, and says whether it is to join the load before it."""
    has_moved = relocate(problem, state, operation, option, slot, step)
    if problem.has_loads and has_moved:
        state.joins[operation] = joins
    return has_moved


@subroutine
def _has_room(problem: Problem, state: State, leader: Any, operation: Any, option: Any) -> bool:
    """Loads are as they were last timed, which after an edit is only about right."""
    size, member = 0.0, leader
    for _ in range(state.flow.riders[leader] + 1):
        if member >= len(problem.job):
            break
        size, member = size + (problem.size[member] if member != operation else 0), state.after[member]
    return may_share(problem, leader, operation, size, option)


@subroutine
def put_beside(problem: Problem, state: State, operation: Any, option: Any, leader: Any, step: Any) -> bool:
    """Into the leader's load: behind it, or with a `step` back in its place."""
    if not shift_to(problem, state, operation, option, state.slot[leader] + step, step, step > 0):
        return False
    return step > 0 or shift_to(problem, state, leader, state.option[leader], signed(state.slot[leader]), 1, True)


@subroutine
def board(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any, tries: Any) -> bool:
    """Joins the first load with room, of so many from `slot` on by `step`, or else takes the first gap between two."""
    before = last_before(problem, state, operation, option, slot)
    other = state.after[before] if step > 0 else before
    after = state.after[operation] if state.after[before] == operation else state.after[before]
    is_inside = after < len(problem.job) and state.leader[after] not in (after, operation)
    while other < len(problem.job) and (tries > 0 or is_inside):
        leads = state.leader[other] == other
        if other != operation:
            if is_inside and not (leads and step > 0):
                slot = state.slot[other] + step
            if leads and tries > 0 and _has_room(problem, state, other, operation, option):
                return put_beside(problem, state, operation, option, other, step)
            tries, is_inside = tries - leads, is_inside and not leads
        other = state.after[other] if step > 0 else state.before[other]
        state.counters[WORK] += 4
    return shift_to(problem, state, operation, option, slot, step, chance(state, 0.5))


@subroutine
def _loads_in_the_way(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> Any:
    """How many loads from `slot` on by `step` leave no time between them for one of its own."""
    before, time, count = last_before(problem, state, operation, option, slot), time_at(state, slot), 0
    other, needed = state.after[before] if step > 0 else before, problem.duration[option]
    time = max(time, state.end[before]) if step > 0 else time + needed
    while other < len(problem.job) and count < _LOADS_TRIED:
        if other != operation and state.leader[other] == other:
            needed -= max(0, state.start[other] - time if step > 0 else time - state.end[other])
            if needed <= 0:
                break
            time, count = state.end[other] if step > 0 else state.start[other], count + 1
        other = state.after[other] if step > 0 else state.before[other]
    return count


@subroutine
def _find_load(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> bool:
    tries = _loads_in_the_way(problem, state, operation, option, slot, step) if chance(state, _BOARDS) else 0
    return board(problem, state, operation, option, slot, step, mostly_small(state, tries) if tries else 0)


@inlined
def reposition(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> bool:
    """As `relocate`, but on a busy batch machine it may go on further. So its job has to be carried afterwards."""
    if in_loads(problem, option):
        return _find_load(problem, state, index(operation), index(option), signed(slot), signed(step))
    return relocate(problem, state, operation, option, slot, step)
