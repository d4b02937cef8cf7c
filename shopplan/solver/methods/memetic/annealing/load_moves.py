"""Random edits that form, merge and split loads. A load waits for whatever joins it."""

from typing import Any

from ....problem.arrays import Problem
from ....problem.timing import option_on
from ....runtime.jit import index, inlined, random_unit, signed, subroutine
from .boarding import board, shift_to
from .carrying import carry_job
from .draws import CLOSE_UP, CLOSE_UP_FAR, MOST_PLACES, chance, mostly_small, neighbour_of, random_option
from .slots import last_before
from .state import EDITS, State

_LOADS_TRIED, _MOST_MEMBERS_PASSED = 12, 40


@inlined
def _batch_option(problem: Problem, state: State, operation: Any) -> Any:
    option = random_option(problem, state, operation)
    return option if problem.in_loads[option] else state.option[operation]


@inlined
def _last_of_load(state: State, member: Any) -> Any:
    for _ in range(state.flow.riders[member]):
        member = state.after[member]
    return member


@inlined
def _start_of_new_load(problem: Problem, state: State, operation: Any) -> Any:
    """About when it starts, where it has just been put."""
    before, after = state.before[operation], state.after[operation]
    if state.joins[operation] and before < len(problem.job):
        return state.start[before]
    return state.start[after] if after < len(problem.job) and state.joins[after] else state.end[before]


@subroutine
def _change_load(problem: Problem, state: State, operation: Any) -> bool:
    """Goes to an earlier or a later load with room."""
    option, leader, step = _batch_option(problem, state, operation), state.leader[operation], 1 - 2 * chance(state, 0.5)
    slot = state.slot[_last_of_load(state, operation) if step > 0 else leader] + step
    if not board(problem, state, operation, option, slot, step, mostly_small(state, _LOADS_TRIED)):
        return False
    return carry_job(
        problem, state, operation, _start_of_new_load(problem, state, operation), chance(state, CLOSE_UP_FAR)
    )


@subroutine
def _trade(problem: Problem, state: State, operation: Any) -> bool:
    """Trades loads with another operation of its family, which works where both are full."""
    own, option, later = state.option[operation], _batch_option(problem, state, operation), chance(state, 0.5)
    other = last_before(problem, state, operation, option, signed(state.slot[operation]))
    other = neighbour_of(problem, state, other, later, mostly_small(state, _MOST_MEMBERS_PASSED))
    for _ in range(_MOST_MEMBERS_PASSED if other < len(problem.job) else 0):
        if problem.family[other] == problem.family[operation] and state.leader[other] != state.leader[operation]:
            break
        other = neighbour_of(problem, state, other, later, 1)
    if other >= len(problem.job) or problem.family[other] != problem.family[operation]:
        return False
    its_option, leader, its_leader = (
        option_on(problem, other, problem.machine[own]),
        state.leader[operation],
        state.leader[other],
    )
    if its_option < 0 or leader == its_leader:
        return False
    slot, time, its_time = state.slot[leader] + (leader != operation), state.start[operation], state.start[other]
    close_up = chance(state, CLOSE_UP_FAR)
    return (
        shift_to(problem, state, operation, option, state.slot[its_leader] + 1, 1, its_leader != other)
        and carry_job(problem, state, operation, its_time, close_up and its_time < time)
        and shift_to(problem, state, other, index(its_option), slot, 1, leader != operation)
        and carry_job(problem, state, other, time, close_up and time < its_time)
    )


@subroutine
def _move_load(problem: Problem, state: State, operation: Any) -> bool:
    """The whole load passes a few others or changes machine. At times it merges with the one that it then follows."""
    machine, member = problem.machine[_batch_option(problem, state, operation)], state.leader[operation]
    count, later, merges = state.flow.riders[member] + 1, chance(state, 0.5), chance(state, 0.3)
    if option_on(problem, member, machine) < 0:
        return False
    anchor = _last_of_load(state, member) if later else member
    if machine != problem.machine[state.option[member]]:
        anchor = last_before(
            problem, state, member, index(option_on(problem, member, machine)), signed(state.slot[member])
        )
    for _ in range(mostly_small(state, MOST_PLACES // 2)):
        anchor = neighbour_of(problem, state, anchor, later, 1)
        if anchor < len(problem.job):
            anchor = _last_of_load(state, anchor) if later else state.leader[anchor]
    if anchor >= len(problem.job):  # the machine has no work that way
        slot, step, time = signed(state.slot[member]), 1, state.start[member]
    elif state.leader[anchor] == member:
        return False
    elif later or merges:
        slot, step = state.slot[state.leader[anchor] if merges else anchor] + 1, 1
        time = state.start[anchor] if merges else state.end[anchor] - (state.end[member] - state.start[member])
    else:
        slot, step, time = state.slot[anchor] - 1, -1, state.start[anchor]
    for number in range(count):
        following, option = state.after[member], option_on(problem, member, machine)
        if option >= 0:
            joins = merges or (number > 0 if step > 0 else number < count - 1)
            if not shift_to(problem, state, member, index(option), slot, step, joins):
                return False
            slot = state.slot[member] + step
        member = following
    close_up, is_carried = chance(state, CLOSE_UP), True
    for edit in range(state.counters[EDITS]):  # only now, or their jobs would get in between them
        is_carried = is_carried and carry_job(problem, state, state.edits[edit, 0], time, close_up)
    return is_carried


@subroutine
def propose_for_load(problem: Problem, state: State, operation: Any) -> bool:
    draw = random_unit(state.rng)
    if draw < 0.4:
        return _change_load(problem, state, operation)
    if draw < 0.65:
        return _trade(problem, state, operation)
    if draw < 0.92:
        return _move_load(problem, state, operation)
    # It splits its load here, or leads its own into the one before.
    leads = state.leader[operation] == operation
    return shift_to(problem, state, operation, state.option[operation], signed(state.slot[operation]), 1, leads)
