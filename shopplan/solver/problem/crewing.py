"""The rules of time for an operation that needs people or tools. Like those in `placing`, they are plain functions.

A pool is some equal resources, and has a lane for each piece of work that it can serve at once. Its state is the sorted
times at which its lanes come free, and work takes those that come free first. So no plan says who of equals does what.
"""

from typing import Any, NamedTuple

from .arrays import DURING_RUN, DURING_SETUP, Array, Problem, index
from .placing import stretch_at

# Places in `Roster.marks`: when the crew began, had prepared, and began the run
BEGAN, PREPARED, RUN_BEGAN = range(3)


class Roster(NamedTuple):
    lanes: Array
    row: Array  # by pool: where its lanes begin
    choice: Array  # by seat: a candidate, or -1
    # Of the operation that was placed last. What it takes of a pool stands at its first role in that pool.
    pool: Array
    preparing: Array
    running: Array
    marks: Array
    cursors: Array  # a stretch of each calendar that it has to keep to


def roles_of(problem: Problem, option: Any) -> tuple[Any, Any]:
    """The first, and how many."""
    demand = problem.staffing.demand[option]
    first = problem.staffing.role_first[demand]
    return first, index(problem.staffing.role_first[index(demand + 1)] - first)


def has_crew(problem: Problem, option: Any) -> Any:
    return problem.is_staffed and problem.staffing.demand[option] > 0


def width_of(problem: Problem, pool: Any) -> Any:
    return index(problem.staffing.lane_first[index(pool + 1)] - problem.staffing.lane_first[pool])


def opening(problem: Problem, cursors: Any, low: Any, high: Any, time: Any, needed: Any) -> Any:
    """The first moment from `time` on at which those calendars are all open, and stay so for `needed`."""
    party = low
    while party < high:
        stretch = cursors[index(party)]
        while max(time, problem.opens[stretch]) + needed > problem.closes[stretch]:
            stretch = index(stretch + 1)
        cursors[index(party)] = stretch
        party = low if party > low and problem.opens[stretch] > time else party + 1
        time = max(time, problem.opens[stretch])
    return time


def work_together(problem: Problem, cursors: Any, low: Any, high: Any, time: Any, work: Any) -> Any:
    """When `work` ends that begins at an `opening`."""
    while True:
        close = time + work
        for party in range(low, high):
            close = min(close, problem.closes[cursors[index(party)]])
        work -= close - time
        if work == 0:
            return close
        time = opening(problem, cursors, low, high, close, 1)


def place_together(
    problem: Problem, cursors: Any, parties: Any, marks: Any, work: Any, unbroken: Any, ready: Any, free: Any
) -> tuple[Any, Any]:
    """Start and end. `parties` says where the `cursors` for preparing begin, and where those for running begin and end.

    `work` is the changeover, the set-up and the run. `free` is when machine and crew are free to prepare, and to run.
    """
    (low, split, high), (changeover, setup, run), (prepared, free_to_run) = parties, work, free
    began = prepared
    if changeover:
        began = opening(problem, cursors, low, split, prepared, 1)
        prepared = work_together(problem, cursors, low, split, began, changeover)
    start = run_began = end = max(ready, prepared, free_to_run - setup if unbroken else 0)
    if unbroken:
        while True:
            start = opening(problem, cursors, low, split, start, setup) if setup else start
            run_began = opening(problem, cursors, split, high, start + setup, run) if run else start + setup
            if run_began == start + setup:
                break
            start = run_began - setup
        prepared, end = run_began if setup else prepared, run_began + run
    else:
        if setup:
            start = opening(problem, cursors, low, split, start, 1)
            prepared = run_began = end = work_together(problem, cursors, low, split, start, setup)
        if run:
            run_began = opening(problem, cursors, split, high, max(run_began, free_to_run), 1)
            end = work_together(problem, cursors, split, high, run_began, run)
        start = start if setup else run_began
    marks[BEGAN], marks[PREPARED], marks[RUN_BEGAN] = began if changeover else start, prepared, run_began
    return start, end


def count_lanes(problem: Problem, roster: Roster, operation: Any, option: Any, prepares: Any, runs: Any) -> None:
    """Notes what the chosen crew takes of each pool."""
    staffing, (first_role, size) = problem.staffing, roles_of(problem, option)
    for role in range(size):
        candidate = roster.choice[index(staffing.seat_first[operation] + role)]
        roster.pool[role], roster.preparing[role], roster.running[role] = -1, 0, 0
        if candidate >= 0:
            pool, lead = staffing.pool[index(candidate)], index(0)
            roster.pool[role] = pool
            while roster.pool[lead] != pool:
                lead = index(lead + 1)
            during, units = staffing.during[index(first_role + role)], staffing.units[index(candidate)]
            roster.preparing[lead] += units if prepares and during != DURING_RUN else 0
            roster.running[lead] += units if runs and during != DURING_SETUP else 0


def crew_fits(problem: Problem, roster: Roster, operation: Any, option: Any) -> bool:
    """Whether the pools have room for the chosen crew at all, with twins on different resources."""
    staffing, (first_role, size) = problem.staffing, roles_of(problem, option)
    count_lanes(problem, roster, operation, option, True, True)
    for role in range(size):
        if roster.pool[role] >= 0:
            pool = index(roster.pool[role])
            if max(roster.preparing[role], roster.running[role]) > width_of(problem, pool):
                return False
            for other in range(role if staffing.copies[pool] == 1 else 0):
                if (
                    roster.pool[other] == pool
                    and staffing.twins[first_role + other] == staffing.twins[first_role + role]
                ):
                    return False
    return True


def own_terms(problem: Problem, operation: Any, option: Any, ready: Any) -> tuple[Any, Any, Any, Any]:
    """When it is ready, its set-up, its run, and whether it may not pause."""
    setup = problem.setup[option]
    return ready, setup, problem.duration[option] - setup, problem.unbroken[operation]


def place_with_crew(
    problem: Problem, roster: Roster, operation: Any, option: Any, terms: Any, free: Any, stretch: Any, changeover: Any
) -> tuple[Any, Any, Any]:
    """As `place`, with the chosen crew, which must fit. `terms` are as `own_terms` gives them."""
    staffing, cursors, size = problem.staffing, roster.cursors, roles_of(problem, option)[1]
    ready, setup, run, unbroken = terms
    count_lanes(problem, roster, operation, option, changeover + setup > 0, run > 0)
    own, since = problem.first_stretch[problem.machine[option]], free if changeover else max(free, ready)
    # Those for preparing grow down from the middle, and those for running up.
    middle = len(cursors) >> 1
    low, high, free_to_prepare, free_to_run = middle - 1, middle + 1, free, free
    cursors[index(low)] = cursors[index(middle)] = stretch
    for role in range(size):
        preparing, running = roster.preparing[role], roster.running[role]
        if preparing + running == 0:
            continue
        pool = index(roster.pool[role])
        if preparing:
            free_to_prepare = max(free_to_prepare, roster.lanes[index(roster.row[pool] + preparing - 1)])
        if running:
            free_to_run = max(free_to_run, roster.lanes[index(roster.row[pool] + running - 1)])
        if staffing.ever_closes[pool] and staffing.first_stretch[pool] != own:
            cursor = stretch_at(problem, staffing.first_stretch[pool], staffing.last_stretch[pool], since)
            cursors[index(low - 1)] = cursors[index(high)] = cursor
            low, high = low - (preparing > 0), high + (running > 0)
    parties, work, frees = (low, middle, high), (changeover, setup, run), (free_to_prepare, free_to_run)
    start, end = place_together(problem, cursors, parties, roster.marks, work, unbroken, ready, frees)
    return start, end, cursors[index(middle - (run == 0))]


def take_lanes(lanes: Array, first: Any, width: Any, units: Any, until: Any) -> None:
    place, last = index(first), index(first + width - units)
    while place < last and lanes[index(place + units)] < until:
        lanes[place] = lanes[index(place + units)]
        place = index(place + 1)
    for unit in range(units):
        lanes[index(place + unit)] = until


def hold_crew(problem: Problem, roster: Roster, option: Any, end: Any) -> None:
    """For the operation that was placed last. Who prepares it goes on to run it, if the pool is asked for both."""
    for role in range(roles_of(problem, option)[1]):
        preparing, running, pool = roster.preparing[role], roster.running[role], index(roster.pool[role])
        if running:
            take_lanes(roster.lanes, roster.row[pool], width_of(problem, pool), running, end)
        if preparing > running:
            take_lanes(
                roster.lanes, roster.row[pool], width_of(problem, pool), preparing - running, roster.marks[PREPARED]
            )
