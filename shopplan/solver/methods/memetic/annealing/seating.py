"""Moves an operation together with its seats, and finds it a crew for its new place."""

from typing import Any

import numpy as np

from ....problem.arrays import DURING_RUN, DURING_SETUP, Problem
from ....problem.timing import candidate_in, crew_fits, next_opening, roles_of, seats_of, width_of
from ....runtime.jit import index, inlined, random_below, signed, subroutine
from .seats import free_after, last_seat_before, link_seat, pool_ring, unlink_seat
from .slots import move_to, time_at
from .state import EDITS, WORK, State

NO_WISH = -1
_CANDIDATES_TRIED = 2  # besides the one that it has


@inlined
def random_candidate(problem: Problem, state: State, role: Any) -> Any:
    first = signed(problem.staffing.candidate_first[role])
    return first + random_below(state.rng, problem.staffing.candidate_end[role] - first)


@subroutine
def _seat_before(state: State, pool: Any, slot: Any, near: Any) -> Any:
    """`near` is a seat of the pool, or -1."""
    if near < 0:
        near = signed(pool_ring(state.seats, pool))
        near = signed(state.seats.before[near]) if 2 * slot > len(state.occupant) else near
    slot = min(slot, len(state.occupant) - 1)  # a move may ask about the sentinels' slot, and go round for ever
    before, steps = last_seat_before(state.seats, state.slot, pool, slot, near)
    state.counters[WORK] += 2 * steps
    return signed(before)


@subroutine
def _loss(
    problem: Problem, state: State, operation: Any, option: Any, role: Any, candidate: Any, before: Any, time: Any
) -> Any:
    """About how long it would wait for the candidate from `time` on, and how far it would push the next in line."""
    staffing, seats, pool = problem.staffing, state.seats, problem.staffing.pool[candidate]
    before = seats.before[before] if seats.owner[before] == operation else index(before)
    begin = max(time, free_after(problem, seats, before, candidate))
    begin = next_opening(problem, pool, begin) if staffing.ever_closes[pool] else begin
    work = problem.setup[option] if staffing.during[role] == DURING_SETUP else problem.duration[option]
    work -= problem.setup[option] if staffing.during[role] == DURING_RUN else 0
    following = (
        seats.after[before] if seats.owner[seats.after[before]] != operation else seats.after[seats.after[before]]
    )
    pushed = max(0, min(begin + work - state.start[seats.owner[following]], work))
    return begin - time + pushed * staffing.units[candidate] // width_of(problem, pool)


@subroutine
def crew_loss(problem: Problem, state: State, operation: Any, option: Any, slot: Any, time: Any) -> Any:
    """The `_loss` by those of the option's roles that leave no choice."""
    staffing, loss, (first_role, size) = problem.staffing, 0, roles_of(problem, option)
    for role in range(first_role, first_role + size):
        candidate = signed(staffing.candidate_first[role])
        if candidate + 1 == staffing.candidate_end[role] and not staffing.of_machine[role]:
            before = _seat_before(state, staffing.pool[candidate], signed(slot), -1)
            loss = max(loss, _loss(problem, state, operation, option, signed(role), candidate, before, time))
    return loss


@subroutine
def _reseat(problem: Problem, state: State, operation: Any, wished_role: Any, wished_pool: Any) -> bool:
    """For the last edit. Each role keeps its pool, unless another of a few has more room there."""
    staffing, seats, option, edit = problem.staffing, state.seats, state.option[operation], state.counters[EDITS] - 1
    first_seat, slot, (first_role, size) = (
        staffing.seat_first[operation],
        signed(state.slot[operation]),
        roles_of(problem, option),
    )
    old = seats.edits[edit]
    for seat in seats_of(problem, operation):
        old[seat - first_seat, 0], old[seat - first_seat, 1] = seats.roster.choice[seat], seats.before[seat]
        old[seat - first_seat, 2], old[seat - first_seat, 3] = seats.after[seat], seats.row[seat]
    for seat in seats_of(problem, operation):
        unlink_seat(seats, seat)
    time = max(time_at(state, slot), state.end[state.before[operation]])
    for number in range(size):
        role, best, best_before, least = signed(first_role) + number, -1, -1, np.inf
        old_pool = signed(staffing.pool[old[number, 0]]) if old[number, 0] >= 0 else -1
        wanted = candidate_in(problem, role, wished_pool if number == wished_role else old_pool)
        is_settled = staffing.candidate_first[role] + 1 == staffing.candidate_end[role] or (
            wished_role >= 0 and wanted >= 0
        )
        for attempt in range(1 if is_settled else 1 + _CANDIDATES_TRIED):
            candidate = wanted if attempt == 0 and wanted >= 0 else random_candidate(problem, state, role)
            if candidate == best:
                continue
            pool = staffing.pool[candidate]
            near = old[number, 1] if pool == old_pool and seats.owner[old[number, 1]] != operation else -1
            before = _seat_before(state, pool, slot, near)
            loss = 0 if is_settled else _loss(problem, state, operation, option, role, candidate, before, time)
            if loss < least:
                best, best_before, least = candidate, before, loss
        link_seat(seats, index(first_seat + number), best, index(best_before))
        seats.row[first_seat + number] = seats.row[best_before]  # an estimate until it is timed
    return size < 2 or crew_fits(problem, seats.roster, operation, option)


@inlined
def relocate(problem: Problem, state: State, operation: Any, option: Any, slot: Any, step: Any) -> bool:
    """As `move_to`, with a crew."""
    return move_to(problem, state, operation, option, slot, step) and (
        not problem.is_staffed or _reseat(problem, state, index(operation), NO_WISH, NO_WISH)
    )


@inlined
def recrew(problem: Problem, state: State, operation: Any, number: Any, pool: Any) -> bool:
    """Fills the role with that number from the pool, if that can be. All else stays."""
    option, slot = state.option[operation], signed(state.slot[operation])
    return (
        candidate_in(problem, roles_of(problem, option)[0] + number, pool) >= 0
        and move_to(problem, state, operation, option, slot, 1)
        and _reseat(problem, state, index(operation), signed(number), signed(pool))
    )
