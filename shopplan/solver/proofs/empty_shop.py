"""How early each job could be done with the shop to itself."""

from typing import Any

import numpy as np

from ..problem.arrays import NEVER, Array, Problem
from ..problem.routing import all_pieces_ready, in_loads
from ..problem.supplying import share_of
from ..problem.timing import (
    Roster,
    after_lag,
    completion,
    has_crew,
    new_roster,
    options_of,
    own_terms,
    place,
    place_with_crew,
    predecessor_arcs,
    ready_time,
    roles_of,
    stretch_at,
)
from ..runtime.jit import index, inlined, kernel, subroutine

_MOST_CREW_TRIES = 3_000_000  # beyond them, it leaves people and tools aside


@subroutine
def _limits_by_lots(problem: Problem, start: Array, end: Array, operation: Any, option: Any) -> tuple[Any, Any]:
    if in_loads(problem, option):
        return all_pieces_ready(problem, end, operation), 0
    ready, done = ready_time(problem, end, operation), 0
    for arc in predecessor_arcs(problem, operation):
        source, lots = problem.predecessors[arc], problem.predecessor_lots[arc]
        if lots > 1:
            first = end[source]
            for own in options_of(problem, source):
                run = problem.duration[own] - problem.setup[own]
                first = min(first, start[source] + problem.setup[own] + share_of(run, 1, lots))
            last_share = (problem.duration[option] - problem.setup[option]) // lots
            ready = max(ready, after_lag(problem, source, first))
            done = max(done, after_lag(problem, source, end[source]) + last_share)
    return ready, done


@inlined
def limits_by_job(problem: Problem, start: Array, end: Array, operation: Any, option: Any) -> tuple[Any, Any]:
    """It cannot start or end sooner, if its predecessors cannot. Of lots, only the first and the last count here."""
    if problem.has_lots and problem.is_fed[operation]:
        return _limits_by_lots(problem, start, end, index(operation), index(option))
    return ready_time(problem, end, operation), 0


@subroutine
def _with_anybody(
    problem: Problem, roster: Roster, operation: Any, option: Any, ready: Any, free: Any, stretch: Any
) -> tuple[Any, Any]:
    """No crew starts or ends sooner than the best candidate does for any one role."""
    staffing, (first_role, size) = problem.staffing, roles_of(problem, option)
    first, last, terms = 0, 0, own_terms(problem, operation, option, ready)
    for role in range(size):
        seat, start, end = staffing.seat_first[operation] + role, NEVER, NEVER
        for candidate in range(staffing.candidate_first[first_role + role], staffing.candidate_end[first_role + role]):
            roster.choice[seat] = candidate
            times = place_with_crew(problem, roster, operation, option, terms, free, stretch, 0)
            start, end = min(start, times[0]), min(end, times[1])
        roster.choice[seat] = -1
        first, last = max(first, start), max(last, end)
    return first, last


def empty_shop_times(problem: Problem) -> tuple[Array, Array]:
    """Each operation's start and each job's completion, if nothing but running work were in their way."""
    staffing = problem.staffing
    tries = (
        len(problem.machine)
        * staffing.most_roles
        * (staffing.candidate_end - staffing.candidate_first).max(initial=0).item()
    )
    return _empty_shop_times(problem, new_roster(problem), tries <= _MOST_CREW_TRIES)


@kernel
def _empty_shop_times(problem: Problem, roster: Roster, with_crews: bool) -> tuple[Array, Array]:
    start, end = np.zeros(len(problem.job), np.int64), np.zeros(len(problem.job), np.int64)
    for operation in problem.precedence_order:
        start[operation] = end[operation] = NEVER
        for option in options_of(problem, operation):
            ready, done = limits_by_job(problem, start, end, operation, option)
            first, last = ready, ready
            if problem.duration[option] > 0:
                machine = problem.machine[option]
                free = max(ready, problem.busy_until[machine])
                stretch = stretch_at(problem, problem.first_stretch[machine], problem.last_stretch[machine], free)
                if with_crews and has_crew(problem, option):
                    first, last = _with_anybody(problem, roster, operation, option, ready, free, stretch)
                else:
                    first, last, _ = place(problem, operation, option, ready, free, stretch, 0)
            start[operation], end[operation] = min(start[operation], first), min(end[operation], max(last, done))
    complete = np.zeros(len(problem.release), np.int64)
    for job in range(len(complete)):
        complete[job] = completion(problem, end, job)
    return start, complete


def earliest_completions(problem: Problem) -> Array:
    return empty_shop_times(problem)[1]
