"""How early each job could be done with the shop to itself."""

from typing import Any

import numpy as np

from ..problem.arrays import NEVER, Array, Problem
from ..problem.timing import (
    Roster,
    completion,
    has_crew,
    new_roster,
    options_of,
    place,
    place_with_crew,
    ready_time,
    roles_of,
    stretch_at,
)
from ..runtime.jit import kernel, subroutine

_MOST_CREW_TRIES = 3_000_000  # beyond them, it leaves people and tools aside


@subroutine
def _with_anybody(
    problem: Problem, roster: Roster, operation: Any, option: Any, ready: Any, free: Any, stretch: Any
) -> tuple[Any, Any]:
    """No crew starts or ends sooner than the best candidate does for any one role."""
    staffing, (first_role, size) = problem.staffing, roles_of(problem, option)
    first = last = 0
    for role in range(size):
        seat, start, end = staffing.seat_first[operation] + role, NEVER, NEVER
        for candidate in range(staffing.candidate_first[first_role + role], staffing.candidate_end[first_role + role]):
            roster.choice[seat] = candidate
            times = place_with_crew(problem, roster, operation, option, ready, free, stretch, 0)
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
        ready = ready_time(problem, end, operation)
        start[operation] = end[operation] = NEVER
        for option in options_of(problem, operation):
            first, last = ready, ready
            if problem.duration[option] > 0:
                machine = problem.machine[option]
                free = max(ready, problem.busy_until[machine])
                stretch = stretch_at(problem, problem.first_stretch[machine], problem.last_stretch[machine], free)
                if with_crews and has_crew(problem, option):
                    first, last = _with_anybody(problem, roster, operation, option, ready, free, stretch)
                else:
                    first, last, _ = place(problem, operation, option, ready, free, stretch, 0)
            start[operation], end[operation] = min(start[operation], first), min(end[operation], last)
    complete = np.zeros(len(problem.release), np.int64)
    for job in range(len(complete)):
        complete[job] = completion(problem, end, job)
    return start, complete


def earliest_completions(problem: Problem) -> Array:
    return empty_shop_times(problem)[1]
