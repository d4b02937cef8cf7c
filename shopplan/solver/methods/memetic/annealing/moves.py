"""Random edits to a plan. An operation that moves takes along as much of its job as it has to."""

from typing import Any

import numpy as np

from ....problem.arrays import NEVER, Problem
from ....problem.timing import (
    after_lag,
    changeover_time,
    completion,
    has_crew,
    last_operation,
    options_of,
    predecessor_arcs,
    ready_time,
    roles_of,
    successor_arcs,
)
from ....runtime.jit import index, inlined, random_below, random_unit, signed, subroutine
from .seating import crew_loss, random_candidate, recrew, relocate
from .seats import last_to_let_go, pool_of, taken_seats
from .state import BROKEN_PROMISES, EDITS, State, last_before, rank_at, slot_at, time_after

_MACHINES_TRIED = 3
_MOST_PLACES = 8  # that an operation passes on its machine in one move
_MOST_PLACES_FAR = 30  # over which it trades places, which delays nothing in between if the two are alike
_CREW_MOVES = 0.25
_BY_TIME = 0.6  # how often a job's other steps are re-queued when they would be delayed, not only when they must be
_CLOSE_UP, _CLOSE_UP_FAR = 0.4, 0.9  # how often its later steps follow a step that moves forward


@inlined
def _chance(state: State, probability: Any) -> Any:
    return random_unit(state.rng) < probability


@inlined
def _random_option(problem: Problem, state: State, operation: Any) -> Any:
    return index(problem.option_first[operation] + random_below(state.rng, len(options_of(problem, operation))))


@inlined
def _option_on(problem: Problem, operation: Any, machine: Any) -> Any:
    """The quickest."""
    for option in options_of(problem, operation):
        if problem.machine[option] == machine:
            return signed(option)
    return -1


@inlined
def _mostly_small(state: State, most: Any) -> Any:
    """From 1 to `most`, with each order of magnitude equally likely."""
    return signed((most + 1.0) ** random_unit(state.rng))


@inlined
def _roomiest_option(problem: Problem, state: State, operation: Any, slot: Any, ready: Any) -> Any:
    """Of its own machine and a few others, the one where it ends soonest and pushes the next operation least."""
    best, least, choices = state.option[operation], np.inf, len(options_of(problem, operation))
    for attempt in range(min(choices, _MACHINES_TRIED) if choices > 1 else 0):
        option = _random_option(problem, state, operation) if attempt else state.option[operation]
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
    return time_after(problem, state, operation, state.option[operation], state.before[operation], ready)[1]


@subroutine
def _carry_successors(problem: Problem, state: State, moved: Any, ready: Any, close_up: bool) -> bool:
    """Queues what follows `moved` by when it will now be ready: later if need be, and with `close_up` also earlier."""
    state.stack[0], state.stack_time[0], depth = moved, ready, 1
    loose = _chance(state, _BY_TIME)
    while depth > 0:
        depth -= 1
        operation = state.stack[depth]
        ready = after_lag(problem, operation, _expected_end(problem, state, operation, state.stack_time[depth]))
        for arc in successor_arcs(problem, operation):
            following = problem.successors[arc]
            pulled = close_up and problem.job[following] == problem.job[operation]
            delayed = loose and ready > state.start[following]
            if pulled or delayed or state.slot[following] < state.slot[operation]:
                time = max(ready, problem.earliest[following])
                slot = max(slot_at(state, time), state.slot[operation] + 1, 0 if pulled else state.slot[following])
                option = _roomiest_option(problem, state, following, slot, time)
                if not relocate(problem, state, following, option, slot, 1):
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
    loose = _chance(state, _BY_TIME)
    while depth > 0:
        depth -= 1
        operation, start = state.stack[depth], state.stack_time[depth]
        for arc in predecessor_arcs(problem, operation):
            earlier = problem.predecessors[arc]
            end = start - problem.lag[earlier]
            if (loose and state.end[earlier] > end) or state.slot[earlier] > state.slot[operation]:
                time = max(_latest_start(problem, state, earlier, end), state.head[earlier])
                slot = min(slot_at(state, time), state.slot[operation] - 1, state.slot[earlier])
                option = _roomiest_option(problem, state, earlier, slot, time)
                if not relocate(problem, state, earlier, option, slot, -1):
                    return False
                state.stack[depth], state.stack_time[depth] = earlier, time
                depth += 1
    return True


@inlined
def _carry_job(problem: Problem, state: State, operation: Any, time: Any, close_up: bool) -> bool:
    time = max(time, state.head[operation])
    return _carry_predecessors(problem, state, operation, time) and _carry_successors(
        problem, state, operation, time, close_up
    )


@inlined
def _neighbour(problem: Problem, state: State, operation: Any, later: Any, steps: Any) -> Any:
    """The operation that many places along the machine, or the last one that way."""
    for _ in range(steps):
        following = state.after[operation] if later else state.before[operation]
        if following >= len(problem.job):
            break
        operation = following
    return operation


@subroutine
def _shift(problem: Problem, state: State, operation: Any) -> bool:
    """Passes some of its neighbours on the machine, at times with the rest of its batch."""
    later = _chance(state, 0.5)
    rest = _mostly_small(state, 6) if problem.changeover_column[state.option[operation]] and _chance(state, 0.2) else 0
    anchor = _neighbour(problem, state, operation, later, _mostly_small(state, _MOST_PLACES))
    step, close_up = 1 if later else -1, _chance(state, _CLOSE_UP)
    time = state.end[anchor] - problem.duration[state.option[operation]] if later else state.start[anchor]
    slot = state.slot[anchor] + step
    while anchor != operation:
        follower = _neighbour(problem, state, operation, not later, 1)
        if not relocate(problem, state, operation, state.option[operation], slot, step):
            return False
        if not _carry_job(problem, state, operation, time, close_up):
            return False
        if rest == 0 or follower == operation or problem.family[follower] != problem.family[operation]:
            return True
        operation, slot, rest = follower, state.slot[operation] + step, rest - 1
    return False


@subroutine
def _reinsert(problem: Problem, state: State, operation: Any, far: bool) -> bool:
    """Goes to another machine at about the same time, or `far` to another time with the rest of its job."""
    count = len(problem.job)
    reach = _mostly_small(state, count if far else 2 * len(problem.first_stretch))
    rank = rank_at(state, state.start[operation]) + (reach if _chance(state, 0.5) else -reach)
    time = max(state.order_start[min(max(rank, 0), count - 1)], state.head[operation]) + (rank >= count)
    if not far and _chance(state, 0.3):
        time = ready_time(problem, state.end, operation)
    slot = slot_at(state, time)
    option = _random_option(problem, state, operation)
    if far:
        option = _roomiest_option(problem, state, operation, slot, time)
    close_up = _chance(state, _CLOSE_UP_FAR if far else _CLOSE_UP)
    return relocate(problem, state, operation, option, slot, 1) and _carry_job(
        problem, state, operation, time, close_up
    )


@subroutine
def _swap(problem: Problem, state: State, operation: Any) -> bool:
    """Trades places with another operation, on its own machine or on another that both can use."""
    option, own = _random_option(problem, state, operation), state.option[operation]
    other = last_before(problem, state, operation, option, signed(state.slot[operation]))
    if other >= len(problem.job) or _chance(state, 0.5):
        other = state.after[other]
    if other >= len(problem.job):
        return False
    far = _chance(state, 0.6)
    places = _mostly_small(state, _MOST_PLACES_FAR if far else _MOST_PLACES // 2) - 1
    other = _neighbour(problem, state, other, _chance(state, 0.5), places)
    its_option = _option_on(problem, other, problem.machine[own])
    if other == operation or its_option < 0 or problem.duration[own] == 0:
        return False
    slot, time, its_time = signed(state.slot[operation]), state.start[operation], state.start[other]
    close_up = _chance(state, _CLOSE_UP_FAR if far else _CLOSE_UP)
    return (
        relocate(problem, state, operation, option, signed(state.slot[other]), 1)
        and _carry_job(problem, state, operation, its_time, close_up and its_time < time)
        and relocate(problem, state, other, index(its_option), slot, 1)
        and _carry_job(problem, state, other, time, close_up and time < its_time)
    )


@subroutine
def _exchange_runs(problem: Problem, state: State, operation: Any) -> bool:
    """Two machines trade all their work within a span of time."""
    own, option = state.option[operation], _random_option(problem, state, operation)
    if problem.machine[option] == problem.machine[own]:
        return False
    first = signed(state.slot[operation])
    last = len(state.occupant)
    if _chance(state, 0.5):
        last = signed(state.slot[_neighbour(problem, state, operation, True, _mostly_small(state, 12))])
    ours, theirs = operation, state.after[last_before(problem, state, operation, option, first)]
    while min(state.slot[ours], state.slot[theirs]) <= min(last, len(state.occupant) - 1):
        if state.slot[ours] < state.slot[theirs]:
            moved, ours, machine = ours, state.after[ours], problem.machine[option]
        else:
            moved, theirs, machine = theirs, state.after[theirs], problem.machine[own]
        new_option = _option_on(problem, moved, machine)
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
    slot = slot_at(state, time)
    if neighbour >= 0 and _chance(state, 0.5):
        time, slot = state.end[neighbour], state.slot[neighbour] + 1
    if not relocate(problem, state, operation, index(option), slot, 1):
        return False
    for number in range(roles_of(problem, option)[1] if problem.is_staffed else 0):
        seat = problem.staffing.seat_first[operation] + number
        pool = problem.staffing.previous_pool[seat]
        if pool not in (-1, signed(pool_of(problem, state.seats, seat))) and not recrew(
            problem, state, operation, number, pool
        ):
            return False
    return _carry_job(problem, state, operation, time, False)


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
    other_seat = seats.before[seat] if _chance(state, 0.5) else seats.after[seat]
    other = seats.owner[other_seat]
    if other >= len(problem.job) or other == operation or _chance(state, 0.5):
        return True
    return recrew(problem, state, other, other_seat - problem.staffing.seat_first[other], own)


@subroutine
def _change_way(problem: Problem, state: State, operation: Any) -> bool:
    """Takes another way on its machine, more likely a quick one."""
    own = signed(state.option[operation])
    first = last = _option_on(problem, operation, problem.machine[own])
    while last + 1 < problem.option_first[operation + 1] and problem.machine[last + 1] == problem.machine[own]:
        last += 1
    option = first + _mostly_small(state, last + 1 - first) - 1
    return option != own and relocate(problem, state, operation, index(option), signed(state.slot[operation]), 1)


@subroutine
def _shift_in_pool(problem: Problem, state: State, operation: Any) -> bool:
    """Passes some of the work that shares one of its pools."""
    seats, later = state.seats, _chance(state, 0.5)
    seat = index(
        problem.staffing.seat_first[operation] + random_below(state.rng, roles_of(problem, state.option[operation])[1])
    )
    anchor = operation
    for _ in range(_mostly_small(state, _MOST_PLACES)):
        seat = seats.after[seat] if later else seats.before[seat]
        if seats.owner[seat] >= len(problem.job):
            break
        anchor = seats.owner[seat]
    step = 1 if later else -1
    return (
        anchor != operation
        and relocate(problem, state, operation, state.option[operation], state.slot[anchor] + step, step)
        and _carry_job(problem, state, operation, state.start[anchor], _chance(state, _CLOSE_UP))
    )


@subroutine
def _propose_for_crew(problem: Problem, state: State, operation: Any) -> bool:
    draw = random_unit(state.rng)
    if draw < 0.3 and len(options_of(problem, operation)) > 1 and _change_way(problem, state, operation):
        return True
    if state.counters[EDITS] == 0 and draw < 0.6 and _change_crew(problem, state, operation):
        return True
    return state.counters[EDITS] == 0 and _shift_in_pool(problem, state, operation)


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
def _room(problem: Problem, state: State, operation: Any) -> Any:
    """The time from its end to its job's promise."""
    promise = problem.promise[problem.job[operation]]
    return max(0, promise - state.end[operation]) if promise < NEVER else 0


@subroutine
def _postpone(problem: Problem, state: State, operation: Any) -> bool:
    """Gives way, and goes to some later time before its promise."""
    time = state.end[operation] + signed(random_unit(state.rng) * _room(problem, state, operation))
    slot = slot_at(state, time)
    option = _roomiest_option(problem, state, operation, slot, time)
    return relocate(problem, state, operation, option, slot, 1) and _carry_job(problem, state, operation, time, False)


@subroutine
def _on_a_critical_path(problem: Problem, state: State, deadline: Any, by_room: bool) -> Any:
    """An operation that holds up a late job. With `by_room`, more likely one that could wait."""
    operation = last_operation(problem, _late_job(problem, state, deadline))
    chosen, length, total = operation, 0, 0.0
    while operation < len(problem.job) and length < 64:
        length += 1
        weight = _room(problem, state, operation) if by_room else 1
        total += weight
        if random_unit(state.rng) * total < weight:
            chosen = operation
        holder = state.before[operation]
        held_until = state.end[holder]
        for arc in predecessor_arcs(problem, operation):
            earlier = problem.predecessors[arc]
            ready = after_lag(problem, earlier, state.end[earlier])
            if ready > held_until:
                holder, held_until = earlier, ready
        if problem.is_staffed:
            for seat in taken_seats(problem, operation, state.option[operation]):
                other, until = last_to_let_go(problem, state.seats, seat)
                if until > held_until and other != operation:
                    holder, held_until = other, until
        operation = holder
    return chosen


@inlined
def propose(problem: Problem, state: State, deadline: Any) -> bool:
    """Edits the plan. False if that came to nothing, and is to be undone."""
    operation = index(random_below(state.rng, len(problem.job)))
    if _chance(state, 0.4):
        makes_room = state.score[BROKEN_PROMISES] > 0 and _chance(state, 0.5)
        operation = _on_a_critical_path(problem, state, deadline, makes_room)
        if makes_room:
            return _postpone(problem, state, operation)
    if len(state.favourites) and _chance(state, 0.15):
        job = state.favourites[random_below(state.rng, len(state.favourites))]
        first = problem.job_first[job]
        operation = index(first + random_below(state.rng, last_operation(problem, job) + 1 - first))
    if len(problem.previous_start) and state.change[operation] and _chance(state, 0.2):
        return _restore(problem, state, operation)
    if has_crew(problem, state.option[operation]) and _chance(state, _CREW_MOVES):
        return _propose_for_crew(problem, state, operation)
    draw = random_unit(state.rng)
    if draw < 0.3:
        return _shift(problem, state, operation)
    if draw < 0.66:
        return _reinsert(problem, state, operation, draw < 0.44)
    if draw < 0.96:
        return _swap(problem, state, operation)
    return _exchange_runs(problem, state, operation)
