"""Random edits to a plan."""

from typing import Any

from ....problem.arrays import Problem
from ....problem.routing import in_loads
from ....problem.timing import has_crew, last_operation, option_on, roles_of
from ....runtime.jit import index, inlined, random_below, random_unit, signed, subroutine
from .boarding import reposition, shift_to
from .carrying import carry_job, expected_ready, roomiest_option
from .crew_moves import propose_for_crew
from .critical import on_a_critical_path, time_to_promise
from .draws import CLOSE_UP, CLOSE_UP_FAR, MOST_PLACES, chance, mostly_small, neighbour_of, random_option
from .load_moves import propose_for_load
from .seating import recrew, relocate
from .seats import pool_of
from .slots import last_before, rank_at, slot_at
from .state import BROKEN_PROMISES, State

_MOST_PLACES_FAR = 30  # over which an operation trades places, which delays nothing in between if the two are alike
_CREW_MOVES, _LOAD_MOVES = 0.25, 0.6


@subroutine
def _shift(problem: Problem, state: State, operation: Any) -> bool:
    """Passes some of its neighbours on the machine, at times with the rest of its batch."""
    later = chance(state, 0.5)
    rest = mostly_small(state, 6) if problem.changeover_column[state.option[operation]] and chance(state, 0.2) else 0
    anchor = neighbour_of(problem, state, operation, later, mostly_small(state, MOST_PLACES))
    step, close_up = 1 if later else -1, chance(state, CLOSE_UP)
    time = state.end[anchor] - problem.duration[state.option[operation]] if later else state.start[anchor]
    slot = state.slot[anchor] + step
    while anchor != operation:
        follower = neighbour_of(problem, state, operation, not later, 1)
        if not relocate(problem, state, operation, state.option[operation], slot, step):
            return False
        if not carry_job(problem, state, operation, time, close_up):
            return False
        if rest == 0 or follower == operation or problem.family[follower] != problem.family[operation]:
            return True
        operation, slot, rest = follower, state.slot[operation] + step, rest - 1
    return False


@subroutine
def _reinsert(problem: Problem, state: State, operation: Any, far: bool) -> bool:
    """Goes to another machine at about the same time, or `far` to another time with the rest of its job."""
    count = len(problem.job)
    reach = mostly_small(state, count if far else 2 * len(problem.first_stretch))
    rank = rank_at(state, state.start[operation]) + (reach if chance(state, 0.5) else -reach)
    time = max(state.order_start[min(max(rank, 0), count - 1)], state.head[operation]) + (rank >= count)
    if not far and chance(state, 0.3):
        time = expected_ready(problem, state, operation)
    slot = slot_at(state, time)
    option = random_option(problem, state, operation)
    if far:
        option = roomiest_option(problem, state, operation, slot, time)
    close_up = chance(state, CLOSE_UP_FAR if far else CLOSE_UP)
    return reposition(problem, state, operation, option, slot, 1) and carry_job(
        problem, state, operation, time, close_up
    )


@subroutine
def _swap(problem: Problem, state: State, operation: Any) -> bool:
    """Trades places with another operation, on its own machine or on another that both can use."""
    option, own = random_option(problem, state, operation), state.option[operation]
    other = last_before(problem, state, operation, option, signed(state.slot[operation]))
    if other >= len(problem.job) or chance(state, 0.5):
        other = state.after[other]
    if other >= len(problem.job):
        return False
    far = chance(state, 0.6)
    places = mostly_small(state, _MOST_PLACES_FAR if far else MOST_PLACES // 2) - 1
    other = neighbour_of(problem, state, other, chance(state, 0.5), places)
    its_option = option_on(problem, other, problem.machine[own])
    if other == operation or its_option < 0 or problem.duration[own] == 0:
        return False
    slot, time, its_time = signed(state.slot[operation]), state.start[operation], state.start[other]
    close_up = chance(state, CLOSE_UP_FAR if far else CLOSE_UP)
    return (
        relocate(problem, state, operation, option, signed(state.slot[other]), 1)
        and carry_job(problem, state, operation, its_time, close_up and its_time < time)
        and relocate(problem, state, other, index(its_option), slot, 1)
        and carry_job(problem, state, other, time, close_up and time < its_time)
    )


@subroutine
def _exchange_runs(problem: Problem, state: State, operation: Any) -> bool:
    """Two machines trade all their work within a span of time."""
    own, option = state.option[operation], random_option(problem, state, operation)
    if problem.machine[option] == problem.machine[own]:
        return False
    first = signed(state.slot[operation])
    last = len(state.occupant)
    if chance(state, 0.5):
        last = signed(state.slot[neighbour_of(problem, state, operation, True, mostly_small(state, 12))])
    ours, theirs = operation, state.after[last_before(problem, state, operation, option, first)]
    while min(state.slot[ours], state.slot[theirs]) <= min(last, len(state.occupant) - 1):
        if state.slot[ours] < state.slot[theirs]:
            moved, ours, machine = ours, state.after[ours], problem.machine[option]
        else:
            moved, theirs, machine = theirs, state.after[theirs], problem.machine[own]
        new_option = option_on(problem, moved, machine)
        if new_option >= 0 and not relocate(problem, state, moved, index(new_option), signed(state.slot[moved]), 1):
            return False
    return True


@subroutine
def _restore(problem: Problem, state: State, operation: Any) -> bool:
    """Goes back to its place in the previous run."""
    option = problem.previous_option[operation]
    if option < 0 or state.change[operation] == 0:
        return False
    time, neighbour = problem.previous_start[operation], problem.previous_neighbour[operation]
    slot, rode = slot_at(state, time), neighbour >= 0 and problem.previous_start[neighbour] == time
    if neighbour >= 0 and chance(state, 0.5):
        time, slot = state.start[neighbour] if rode else state.end[neighbour], state.slot[neighbour] + 1
    if not shift_to(problem, state, operation, index(option), slot, 1, rode):
        return False
    for number in range(roles_of(problem, option)[1] if problem.is_staffed else 0):
        seat = problem.staffing.seat_first[operation] + number
        pool = problem.staffing.previous_pool[seat]
        if pool not in (-1, signed(pool_of(problem, state.seats, seat))) and not recrew(
            problem, state, operation, number, pool
        ):
            return False
    return carry_job(problem, state, operation, time, False)


@subroutine
def _postpone(problem: Problem, state: State, operation: Any) -> bool:
    """Gives way, and goes to some later time before its promise."""
    time = state.end[operation] + signed(random_unit(state.rng) * time_to_promise(problem, state, operation))
    slot = slot_at(state, time)
    option = roomiest_option(problem, state, operation, slot, time)
    return reposition(problem, state, operation, option, slot, 1) and carry_job(problem, state, operation, time, False)


@inlined
def propose(problem: Problem, state: State, deadline: Any) -> bool:
    """Edits the plan. False if that came to nothing, and is to be undone."""
    operation = index(random_below(state.rng, len(problem.job)))
    if chance(state, 0.4):
        makes_room = state.score[BROKEN_PROMISES] > 0 and chance(state, 0.5)
        operation = on_a_critical_path(problem, state, deadline, makes_room)
        if makes_room:
            return _postpone(problem, state, operation)
    if len(state.favourites) and chance(state, 0.15):
        job = state.favourites[random_below(state.rng, len(state.favourites))]
        first = problem.job_first[job]
        operation = index(first + random_below(state.rng, last_operation(problem, job) + 1 - first))
    if len(problem.previous_start) and state.change[operation] and chance(state, 0.2):
        return _restore(problem, state, operation)
    if in_loads(problem, state.option[operation]) and chance(state, _LOAD_MOVES):
        return propose_for_load(problem, state, operation)
    if has_crew(problem, state.option[operation]) and chance(state, _CREW_MOVES):
        return propose_for_crew(problem, state, operation)
    draw = random_unit(state.rng)
    if draw < 0.3:
        return _shift(problem, state, operation)
    if draw < 0.66:
        return _reinsert(problem, state, operation, draw < 0.44)
    if draw < 0.96:
        return _swap(problem, state, operation)
    return _exchange_runs(problem, state, operation)
