"""What lots and loads change in the placing of an operation.

A load is placed at its first operation in the list, which is its leader. The others ride with it.
"""

from typing import Any, NamedTuple

import numpy as np

from ..runtime.jit import allow_in_kernels, by_reference, index, inlined, private_zeros, signed, subroutine
from .arrays import DURING_RUN, DURING_SETUP, NEVER, Array, Problem
from .crewing import Roster, has_crew, own_terms, roles_of
from .placing import after_lag, predecessor_arcs
from .supplying import (
    LAG,
    PREPARING,
    RUNNING,
    SOURCE,
    arrival_of,
    floor_sum,
    greatest_lead,
    looking_back,
    share_of,
    start_on_lots,
    work_back,
)

allow_in_kernels(share_of)
allow_in_kernels(arrival_of, floor_sum, greatest_lead, looking_back, start_on_lots, work_back, inline=False)


@by_reference
class Flow(NamedTuple):
    """By operation. Whoever places operations keeps it up."""

    end: Array
    option: Array
    following: Array  # on its machine, at least within a load; past the operations if there is none
    riders: Array  # how many of its load follow it
    parties: Array  # room for `start_on_lots`


def new_flow(problem: Problem, end: Array, option: Array, following: Array | None = None) -> Flow:
    """It shares the arrays that it is given."""
    count, width = len(end) * problem.has_loads, 2 * problem.staffing.most_roles + 3
    following = np.full(count, count, np.uint32) if following is None else following
    return Flow(end, option, following, np.zeros(count, np.int64), private_zeros(4 * width, np.uint32).reshape(4, -1))


@inlined
def in_loads(problem: Problem, option: Any) -> Any:
    return problem.has_loads and problem.in_loads[option]


@inlined
def is_routed(problem: Problem, operation: Any, option: Any) -> Any:
    """Whether it has to be placed on its `routed_terms`."""
    return (problem.has_lots and problem.is_fed[operation]) or in_loads(problem, option)


@inlined
def all_pieces_ready(problem: Problem, end: Array, operation: Any) -> Any:
    """As `ready_time`, with the last lots."""
    ready = problem.earliest[operation]
    for arc in predecessor_arcs(problem, operation):
        ready = max(ready, after_lag(problem, problem.predecessors[arc], end[problem.predecessors[arc]]))
    return ready


@inlined
def may_share(problem: Problem, leader: Any, operation: Any, size: Any, option: Any) -> Any:
    """Whether it fits into the leader's load, which has that `size` so far. Frozen work keeps its own leader."""
    return (
        problem.family[operation] == problem.family[leader]
        and size + problem.size[operation] <= problem.room[problem.machine[option]]
        and (problem.latest_end[operation] == NEVER or problem.latest_end[leader] < NEVER)
    )


@subroutine
def count_riders(problem: Problem, flow: Flow, joins: Array, position: Array, leader: Any) -> Any:
    """The next operations on its machine ride as long as they want to, fit, and wait for nothing listed after it."""
    count, size, operation = 0, problem.size[leader], flow.following[leader]
    while operation < len(joins) and joins[operation]:
        if not may_share(problem, leader, operation, size, flow.option[leader]):
            break
        for arc in predecessor_arcs(problem, operation):
            if position[problem.predecessors[arc]] >= position[leader]:
                return count
        count, size, operation = count + 1, size + problem.size[operation], flow.following[operation]
    return count


@subroutine
def load_terms(problem: Problem, flow: Flow, leader: Any, option: Any, ready: Any) -> tuple[Any, Any, Any, Any]:
    member, own, setup, run, unbroken = index(leader), index(option), 0, 0, False
    for rider in range(flow.riders[leader] + 1):
        if rider:
            member = flow.following[member]
            own = flow.option[member]
        ready, unbroken = max(ready, all_pieces_ready(problem, flow.end, member)), unbroken or problem.unbroken[member]
        setup, run = max(setup, problem.setup[own]), max(run, problem.duration[own] - problem.setup[own])
    return ready, setup, run, unbroken


@inlined
def machine_time(problem: Problem, flow: Flow, leader: Any, option: Any) -> Any:
    """Its duration, or that of its load."""
    if not in_loads(problem, option):
        return problem.duration[option]
    _, setup, run, _ = load_terms(problem, flow, index(leader), index(option), 0)
    return setup + run


@subroutine
def _list_party(problem: Problem, roster: Roster, party: Array, operation: Any, option: Any, idle: Any) -> None:
    """The machine's calendar, and those of the chosen crew but for roles with that `during`."""
    staffing, machine, count = problem.staffing, problem.machine[option], 1
    party[1], party[2] = problem.first_stretch[machine], problem.last_stretch[machine]
    if has_crew(problem, option):
        first_role, size = roles_of(problem, option)
        for role in range(size):
            candidate = roster.choice[index(staffing.seat_first[operation] + role)]
            if candidate >= 0 and staffing.during[index(first_role + role)] != idle:
                pool = staffing.pool[candidate]
                party[2 * count + 1], party[2 * count + 2] = staffing.first_stretch[pool], staffing.last_stretch[pool]
                count += staffing.ever_closes[pool]
    party[0] = count


@subroutine
def _supplied_from(problem: Problem, roster: Roster, flow: Flow, operation: Any, option: Any, arc: Any) -> Any:
    source, parties = problem.predecessors[arc], flow.parties
    own, end = flow.option[source], flow.end[source]
    source_run, setup = problem.duration[own] - problem.setup[own], problem.setup[option]
    if source_run == 0 or in_loads(problem, own):
        return after_lag(problem, source, end)
    _list_party(problem, roster, parties[SOURCE], source, own, signed(DURING_SETUP))
    _list_party(problem, roster, parties[PREPARING], operation, option, signed(DURING_RUN))
    _list_party(problem, roster, parties[RUNNING], operation, option, signed(DURING_SETUP))
    parties[LAG, 0] = 0
    if len(problem.lag_last_stretch):
        parties[LAG, 1], parties[LAG, 2] = problem.lag_first_stretch[source], problem.lag_last_stretch[source]
        parties[LAG, 0] = parties[LAG, 1] <= parties[LAG, 2]
    lots, run = problem.predecessor_lots[arc], problem.duration[option] - setup
    return start_on_lots(problem, parties, lots, problem.lag[source], end, source_run, setup, run)


@subroutine
def routed_terms(
    problem: Problem, roster: Roster, flow: Flow, operation: Any, option: Any, ready: Any, free: Any
) -> tuple[Any, Any, Any, Any]:
    """As `own_terms`, with the lots that come after the machine is `free`, or for the whole load that it leads."""
    if in_loads(problem, option):
        return load_terms(problem, flow, operation, option, ready)
    for arc in predecessor_arcs(problem, operation):
        source = problem.predecessors[arc]
        if problem.predecessor_lots[arc] > 1 and after_lag(problem, source, flow.end[source]) > max(ready, free):
            ready = max(ready, _supplied_from(problem, roster, flow, operation, option, arc))
    return own_terms(problem, operation, option, ready)
