"""An operation that moves takes along as much of its job as it has to."""

from typing import Any

import numpy as np

from ....problem.arrays import Problem
from ....problem.routing import in_loads
from ....problem.timing import (
    after_lag,
    changeover_time,
    has_crew,
    options_of,
    predecessor_arcs,
    ready_time,
    successor_arcs,
)
from ....runtime.jit import index, inlined, signed, subroutine
from .boarding import reposition
from .draws import chance, random_option
from .seating import crew_loss
from .slots import last_before, slot_at
from .state import State
from .times import time_after

_MACHINES_TRIED = 3
_BY_TIME = 0.6  # how often a job's other steps are re-queued when they would be delayed, not only when they must be


@inlined
def roomiest_option(problem: Problem, state: State, operation: Any, slot: Any, ready: Any) -> Any:
    """Of its own machine and a few others, the one where it ends soonest and pushes the next operation least."""
    best, least, choices = state.option[operation], np.inf, len(options_of(problem, operation))
    for attempt in range(min(choices, _MACHINES_TRIED) if choices > 1 else 0):
        option = random_option(problem, state, operation) if attempt else state.option[operation]
        before = last_before(problem, state, operation, option, slot)
        after = state.after[before] if state.after[before] != operation else state.after[operation]
        end = time_after(problem, state, operation, option, before, ready)[1]
        extra = changeover_time(problem, state.family[before], state.row[before], operation, option)
        if after < len(problem.job):
            family, row = problem.family[operation], problem.changeover_row[option]
            extra += changeover_time(problem, family, row, after, state.option[after])
            extra -= changeover_time(problem, state.family[before], state.row[before], after, state.option[after])
        pushed = max(0, min(end - state.start[after], problem.duration[option]))
        cost = end + pushed + 2 * (extra + problem.duration[option])
        if cost < least and has_crew(problem, option):
            cost += crew_loss(
                problem, state, index(operation), index(option), signed(slot), end - problem.duration[option]
            )
        if cost < least:
            best, least = option, cost
    return best


@inlined
def _expected_end(problem: Problem, state: State, operation: Any, ready: Any) -> Any:
    option, before = state.option[operation], state.before[operation]
    if in_loads(problem, option) and state.joins[operation] and state.family[before] == problem.family[operation]:
        return max(state.end[before], ready + problem.duration[option])
    return time_after(problem, state, operation, option, before, ready)[1]


@inlined
def _overlap(problem: Problem, state: State, source: Any, follower: Any, lots: Any) -> Any:
    """About how long before the last of so many lots has come the follower may start."""
    own, its = state.option[source], state.option[follower]
    if lots == 1 or in_loads(problem, own) or in_loads(problem, its):
        return 0
    run, its_run = problem.duration[own] - problem.setup[own], problem.duration[its] - problem.setup[its]
    return min(run - run // lots, problem.duration[its] - its_run // lots)


@inlined
def expected_ready(problem: Problem, state: State, operation: Any) -> Any:
    ready = ready_time(problem, state.end, operation)
    if problem.has_lots and problem.is_fed[operation]:
        for arc in predecessor_arcs(problem, operation):
            source = problem.predecessors[arc]
            overlap = _overlap(problem, state, source, operation, problem.predecessor_lots[arc])
            ready = max(ready, min(after_lag(problem, source, state.end[source]) - overlap, state.start[operation]))
    return ready


@subroutine
def _after_other_branches(
    problem: Problem, state: State, operation: Any, branch: Any, time: Any, slot: Any
) -> tuple[Any, Any]:
    for arc in predecessor_arcs(problem, operation):
        earlier = problem.predecessors[arc]
        if earlier != branch:
            time, slot = max(time, state.end[earlier] + problem.lag[earlier]), max(slot, state.slot[earlier] + 1)
    return time, slot


@subroutine
def _carry_successors(problem: Problem, state: State, moved: Any, ready: Any, close_up: bool) -> bool:
    """Queues what follows `moved` by when it will now be ready: later if need be, and with `close_up` also earlier."""
    state.stack[0], state.stack_time[0], depth = moved, ready, 1
    loose = chance(state, _BY_TIME)
    while depth > 0:
        depth -= 1
        operation = state.stack[depth]
        passed_on = after_lag(problem, operation, _expected_end(problem, state, operation, state.stack_time[depth]))
        for arc in successor_arcs(problem, operation):
            following, ready = problem.successors[arc], passed_on
            if problem.has_lots:
                ready -= _overlap(problem, state, operation, following, problem.successor_lots[arc])
            pulled = close_up and problem.job[following] == problem.job[operation]
            delayed = loose and ready > state.start[following]
            if problem.has_loads:  # it would split the load
                delayed |= state.slot[state.leader[following]] < state.slot[operation]
            if pulled or delayed or state.slot[following] < state.slot[operation]:
                time = max(ready, problem.earliest[following])
                slot = max(state.slot[operation] + 1, 0 if pulled else state.slot[following])
                if pulled and len(predecessor_arcs(problem, following)) > 1:
                    time, slot = _after_other_branches(problem, state, index(following), index(operation), time, slot)
                slot = max(slot_at(state, time), slot)
                option = roomiest_option(problem, state, following, slot, time)
                if not reposition(problem, state, following, option, slot, 1):
                    return False
                state.stack[depth], state.stack_time[depth] = following, time
                depth += 1
    return True


@inlined
def _latest_start(problem: Problem, state: State, operation: Any, end: Any) -> Any:
    """When it has to start on its machine to be done by `end`."""
    option, stretch = state.option[operation], signed(state.stretch[operation])
    work, first = problem.duration[option], problem.first_stretch[problem.machine[option]]
    if work == 0:
        return end
    if not first <= stretch < len(problem.opens):
        stretch = signed(first)
    while stretch > first and min(end, problem.closes[stretch]) - problem.opens[stretch] < work:
        work -= max(0, min(end, problem.closes[stretch]) - problem.opens[stretch])
        stretch -= 1
    return min(end, problem.closes[stretch]) - work


@subroutine
def _carry_predecessors(problem: Problem, state: State, moved: Any, start: Any) -> bool:
    """Queues what precedes `moved` early enough for it to begin at `start`."""
    state.stack[0], state.stack_time[0], depth = moved, start, 1
    loose = chance(state, _BY_TIME)
    while depth > 0:
        depth -= 1
        operation, start = state.stack[depth], state.stack_time[depth]
        for arc in predecessor_arcs(problem, operation):
            earlier = problem.predecessors[arc]
            end = start - problem.lag[earlier]
            if problem.has_lots:
                end += _overlap(problem, state, earlier, operation, problem.predecessor_lots[arc])
            if (loose and state.end[earlier] > end) or state.slot[earlier] > state.slot[operation]:
                time = max(_latest_start(problem, state, earlier, end), state.head[earlier])
                slot = min(slot_at(state, time), state.slot[operation] - 1, state.slot[earlier])
                option = roomiest_option(problem, state, earlier, slot, time)
                if not reposition(problem, state, earlier, option, slot, -1):
                    return False
                state.stack[depth], state.stack_time[depth] = earlier, time
                depth += 1
    return True


@inlined
def carry_job(problem: Problem, state: State, operation: Any, time: Any, close_up: bool) -> bool:
    time = max(time, state.head[operation])
    return _carry_predecessors(problem, state, operation, time) and _carry_successors(
        problem, state, operation, time, close_up
    )
