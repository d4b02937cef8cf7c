"""Random edits to who does an operation, and to its place among the other work of its people and tools."""

from typing import Any

from ....problem.arrays import Problem
from ....problem.timing import option_on, options_of, roles_of
from ....runtime.jit import index, random_below, random_unit, signed, subroutine
from .carrying import carry_job
from .draws import CLOSE_UP, MOST_PLACES, chance, mostly_small
from .seating import random_candidate, recrew, relocate
from .seats import pool_of
from .state import EDITS, State


@subroutine
def _change_crew(problem: Problem, state: State, operation: Any) -> bool:
    """One of its roles goes to another pool, which at times hands some work of that moment back."""
    seats, (first_role, size) = state.seats, roles_of(problem, state.option[operation])
    number = random_below(state.rng, size)
    seat = problem.staffing.seat_first[operation] + number
    own, pool = (
        pool_of(problem, seats, seat),
        problem.staffing.pool[random_candidate(problem, state, first_role + number)],
    )
    if pool == own or not recrew(problem, state, operation, number, pool):
        return False
    other_seat = seats.before[seat] if chance(state, 0.5) else seats.after[seat]
    other = seats.owner[other_seat]
    if other >= len(problem.job) or other == operation or chance(state, 0.5):
        return True
    return recrew(problem, state, other, other_seat - problem.staffing.seat_first[other], own)


@subroutine
def _change_way(problem: Problem, state: State, operation: Any) -> bool:
    """Takes another way on its machine, more likely a quick one."""
    own = signed(state.option[operation])
    first = last = option_on(problem, operation, problem.machine[own])
    while last + 1 < problem.option_first[operation + 1] and problem.machine[last + 1] == problem.machine[own]:
        last += 1
    option = first + mostly_small(state, last + 1 - first) - 1
    return option != own and relocate(problem, state, operation, index(option), signed(state.slot[operation]), 1)


@subroutine
def _shift_in_pool(problem: Problem, state: State, operation: Any) -> bool:
    """Passes some of the work that shares one of its pools."""
    seats, later = state.seats, chance(state, 0.5)
    seat = index(
        problem.staffing.seat_first[operation] + random_below(state.rng, roles_of(problem, state.option[operation])[1])
    )
    anchor = operation
    for _ in range(mostly_small(state, MOST_PLACES)):
        seat = seats.after[seat] if later else seats.before[seat]
        if seats.owner[seat] >= len(problem.job):
            break
        anchor = seats.owner[seat]
    step = 1 if later else -1
    return (
        anchor != operation
        and relocate(problem, state, operation, state.option[operation], state.slot[anchor] + step, step)
        and carry_job(problem, state, operation, state.start[anchor], chance(state, CLOSE_UP))
    )


@subroutine
def propose_for_crew(problem: Problem, state: State, operation: Any) -> bool:
    draw = random_unit(state.rng)
    if draw < 0.3 and len(options_of(problem, operation)) > 1 and _change_way(problem, state, operation):
        return True
    if state.counters[EDITS] == 0 and draw < 0.6 and _change_crew(problem, state, operation):
        return True
    return state.counters[EDITS] == 0 and _shift_in_pool(problem, state, operation)
