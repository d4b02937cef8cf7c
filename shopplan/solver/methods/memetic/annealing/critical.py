"""Draws an operation that holds up a late job."""

from typing import Any

from ....problem.arrays import NEVER, Problem
from ....problem.timing import after_lag, completion, last_operation, predecessor_arcs
from ....runtime.jit import inlined, random_below, random_unit, subroutine
from .seats import last_to_let_go, taken_seats
from .state import BROKEN_PROMISES, State


@inlined
def _late_job(problem: Problem, state: State, deadline: Any) -> Any:
    """Any job, if many draws find no late one. With favourites, one whose promise is broken, or else a favourite."""
    job, is_broken = 0, state.score[BROKEN_PROMISES] > 0
    for _ in range(128 if is_broken else 0 if len(state.favourites) else 32):
        job = random_below(state.rng, len(problem.release))
        if completion(problem, state.end, job) > min(problem.due[job], deadline):
            return job
    return state.favourites[random_below(state.rng, len(state.favourites))] if len(state.favourites) else job


@inlined
def time_to_promise(problem: Problem, state: State, operation: Any) -> Any:
    """The time from its end to its job's promise."""
    promise = problem.promise[problem.job[operation]]
    return max(0, promise - state.end[operation]) if promise < NEVER else 0


@subroutine
def on_a_critical_path(problem: Problem, state: State, deadline: Any, by_room: bool) -> Any:
    """An operation that holds up a late job. With `by_room`, more likely one that could wait."""
    operation = last_operation(problem, _late_job(problem, state, deadline))
    chosen, length, total = operation, 0, 0.0
    while operation < len(problem.job) and length < 64:
        length += 1
        weight = time_to_promise(problem, state, operation) if by_room else 1
        total += weight
        if random_unit(state.rng) * total < weight:
            chosen = operation
        member = operation = state.leader[operation] if problem.has_loads else operation
        holder = state.before[operation]
        held_until = state.end[holder]
        for _ in range(1 + (state.flow.riders[operation] if problem.has_loads else 0)):
            for arc in predecessor_arcs(problem, member):
                earlier = problem.predecessors[arc]
                ready = min(after_lag(problem, earlier, state.end[earlier]), state.start[operation])  # lots come sooner
                if ready > held_until:
                    holder, held_until = earlier, ready
            member = state.after[member]
        if problem.is_staffed:
            for seat in taken_seats(problem, operation, state.option[operation]):
                other, until = last_to_let_go(problem, state.seats, seat)
                if until > held_until and other != operation:
                    holder, held_until = other, until
        operation = holder
    return chosen
