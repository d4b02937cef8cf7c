"""Dispatching: runs the shop forward in time, and lets each free machine pick from its queue by a priority rule."""

from typing import Any

import numpy as np

from ...problem.arrays import NEVER, Plan, Problem
from ...problem.routing import in_loads, routed_terms
from ...problem.timing import (
    last_operation,
    occupy,
    options_of,
    place_next,
    ready_time,
    successor_arcs,
)
from ...runtime.heap import push, take
from ...runtime.jit import hot_kernel, index, inlined, signed, subroutine
from .filling import fill_load
from .floor import Floor, Guidance, Reservations, empty_floor, record, set_waiting
from .hiring import best_way, machine_idles_until, waits_for_its_crew_until
from .yielding import blocks_its_machine_until

# In the order of `RULES`. GIVEN ranks by `Guidance.bias` alone.
FIFO, LIFO, SOT, LOT, SROT, LRPT, LRO, MRO, WINQ, DD, SS, DS, SS_TPR, DS_TPR, SS_RO, DS_RO, GIVEN = range(17)

# Rules whose ranks change while work waits look at this many entries near the head of a longer queue.
_QUEUE_SCAN = 256
# After so many operations that do not fit before a reservation or lack a crew, a machine leaves the gap empty.
_MOST_MISFITS = 32


@inlined
def _priority(problem: Problem, guidance: Guidance, floor: Floor, rule: int, option: Any, now: Any) -> Any:
    operation = floor.owner[option]
    work = guidance.work_left[operation]
    steps = last_operation(problem, problem.job[operation]) - operation + 1.0
    value = 0.0
    if rule <= LIFO:
        value = float(now)
    elif rule <= LOT:
        value = float(problem.duration[option])
    elif rule <= LRPT:
        value = float(work)
    elif rule <= MRO:
        value = steps
    elif rule == WINQ and steps > 1:
        value = np.inf
        for following in options_of(problem, problem.successors[problem.successor_first[operation]]):
            value = min(value, floor.queued_work[problem.machine[following]])
    elif DD <= rule < GIVEN:
        value = float(guidance.due[operation]) - (work if rule in (DS, DS_TPR, DS_RO) else 0)
        if rule >= SS_TPR:  # without a divisor, `now` is the same for all and cannot change the ranks
            value = (value - now) / (max(work, 1) if rule <= DS_TPR else steps)
    return (-value if rule in (LIFO, LOT, LRPT, MRO) else value) + guidance.bias[operation]


@subroutine
def _best_in_queue(problem: Problem, guidance: Guidance, floor: Floor, rule: int, machine: Any, now: Any) -> Any:
    """The place of the best waiting operation in the machine's queue, or -1."""
    queues, base = floor.queues, floor.queues.first[machine]
    while queues.size[machine] > 0 and not floor.waiting[floor.owner[queues.items[base]]]:
        floor.queued[take(queues, machine, 0)] = False
    if queues.size[machine] == 0:
        return -1
    best, least = 0, np.inf
    if rule == WINQ or SS_TPR <= rule < GIVEN:
        for position in range(min(queues.size[machine], _QUEUE_SCAN)):
            option = queues.items[base + position]
            if floor.waiting[floor.owner[option]]:
                value = _priority(problem, guidance, floor, rule, option, now)
                if value < least:
                    best, least = position, value
    return best


@subroutine
def _wake(problem: Problem, floor: Floor, machine: Any, now: Any) -> None:
    """Books the machine's next decision, at the first working moment at which it is free."""
    if not floor.awake[machine] and floor.queues.size[machine] > 0:
        floor.awake[machine] = True
        time = max(now, floor.machines.free[machine])
        stretch = floor.machines.stretch[machine]
        while problem.closes[stretch] <= time:
            stretch = index(stretch + 1)
        urgency = 0.0
        if problem.is_staffed:  # of machines that want the same person at once, the most urgent work goes first
            priority = floor.queues.keys[floor.queues.first[machine]]
            urgency = 0.75 + np.sign(priority) * min(np.log1p(abs(priority)), 48.0) / 200
        push(floor.events, 0, max(time, problem.opens[stretch]) + urgency, len(problem.job) + machine)


@subroutine
def _commit(
    problem: Problem,
    guidance: Guidance,
    reservations: Reservations,
    floor: Floor,
    operation: Any,
    option: Any,
    now: Any,
) -> None:
    if in_loads(problem, option):
        fill_load(problem, guidance, reservations, floor, operation, option, now)
    _, end, stretch = place_next(problem, floor.machines, operation, option, now)
    occupy(problem, floor.machines, operation, option, end, stretch)
    count = record(problem, floor, operation, option, end)
    for place in range(floor.placed[0] - count, floor.placed[0]):
        for arc in successor_arcs(problem, floor.plan.order[place]):
            following = problem.successors[arc]
            floor.missing[following] -= 1
            if floor.missing[following] == 0:
                _announce(problem, guidance, reservations, floor, following)


@inlined
def _announce(problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, operation: Any) -> None:
    if guidance.wanted[operation]:
        if problem.is_staffed and guidance.reserved[operation]:
            push(floor.events, 0, reservations.turn[operation], operation)
        else:
            push(floor.events, 0, _arrival(problem, guidance, floor, operation), operation)


@inlined
def _arrival(problem: Problem, guidance: Guidance, floor: Floor, operation: Any) -> Any:
    ready = max(ready_time(problem, floor.end, operation), guidance.hold_until[operation])
    if problem.has_lots and problem.is_fed[operation]:
        return _supplied_anywhere(problem, guidance, floor, index(operation), ready)
    return ready


@subroutine
def _supplied_anywhere(problem: Problem, guidance: Guidance, floor: Floor, operation: Any, ready: Any) -> Any:
    """Until then it would only keep a machine idle."""
    soonest, machines = NEVER, floor.machines
    for option in options_of(problem, operation):
        if guidance.option[operation] in (-1, signed(option)):
            terms = routed_terms(problem, machines.roster, machines.flow, operation, option, ready, signed(0))
            soonest = min(soonest, terms[0])
    return soonest


@subroutine
def _soonest_option(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, operation: Any, now: Any
) -> tuple[Any, Any, Any]:
    """Where it ends first or -1, that end, and when reservations are no longer in the way of another option."""
    best, best_end, retry = -1, NEVER, NEVER
    for choice in options_of(problem, operation):
        option = signed(choice)
        if guidance.option[operation] not in (-1, option):
            continue
        _, end, stretch = place_next(problem, floor.machines, operation, option, now)
        until = blocks_its_machine_until(problem, guidance, reservations, floor, operation, option, (now, end, stretch))
        if until:
            retry = min(retry, until)
        elif end < best_end:
            best, best_end = option, end
    return best, best_end, retry


@subroutine
def _start_soonest(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, operation: Any, now: Any
) -> Any:
    """Starts it and gives `now`, or else gives when it arrives again."""
    if problem.is_staffed:
        option, end, retry = best_way(problem, guidance, reservations, floor, operation, now)
    else:
        option, end, retry = _soonest_option(problem, guidance, reservations, floor, operation, now)
    if end > problem.horizon and retry < NEVER:  # it is lost that way, as when it has missed its overtime
        option = -1
    if problem.is_staffed and option >= 0 and floor.deferrals[operation] > 0:
        retry = waits_for_its_crew_until(problem, floor.machines, operation, option, now)
        floor.deferrals[operation] -= 1
        option = -1 if retry else option
    if option >= 0:
        _commit(problem, guidance, reservations, floor, operation, option, now)
        return now
    push(floor.events, 0, retry, operation)
    return retry


@subroutine
def _decide(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, rule: int, machine: Any, now: Any
) -> Any:
    """Lets a free machine try its best waiting operation. Gives when it should try again at the soonest."""
    queues, place_in_queue = floor.queues, _best_in_queue(problem, guidance, floor, rule, machine, now)
    if place_in_queue < 0:
        return now
    option = queues.items[queues.first[machine] + place_in_queue]
    until = machine_idles_until(problem, floor, option, now) if problem.is_staffed else 0
    if until:
        return until
    floor.queued[take(queues, machine, place_in_queue)] = False
    operation = signed(floor.owner[option])
    set_waiting(problem, floor, operation, False)
    retry = _start_soonest(problem, guidance, reservations, floor, operation, now)
    floor.misfits[machine] = (floor.misfits[machine] + 1) * (retry > now)
    if floor.misfits[machine] < _MOST_MISFITS:
        return now
    floor.misfits[machine] = 0
    return retry


@subroutine
def _arrive(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, rule: int, operation: Any, now: Any
) -> None:
    if problem.has_loads and guidance.reserved[operation]:
        operation = reservations.leader[operation]
        floor.absent[operation] -= 1
        if floor.absent[operation] > 0:
            return
    first = signed(problem.option_first[operation])
    if guidance.reserved[operation] or problem.duration[first] == 0:
        option, ready = max(first, guidance.option[operation]), _arrival(problem, guidance, floor, operation)
        _commit(problem, guidance, reservations, floor, operation, option, ready)
        return
    set_waiting(problem, floor, operation, True)
    for choice in options_of(problem, operation):
        option = signed(choice)
        if guidance.option[operation] in (-1, option):
            machine = signed(problem.machine[option])
            if not floor.queued[option]:
                floor.queued[option] = True
                push(floor.queues, machine, _priority(problem, guidance, floor, rule, option, now), option)
            _wake(problem, floor, machine, now)


def simulate(problem: Problem, guidance: Guidance, reservations: Reservations, rule: int) -> Plan:
    """The plan lists only the wanted operations."""
    floor = empty_floor(problem, guidance, reservations)
    _run(problem, guidance, reservations, floor, rule)
    return floor.plan._replace(order=floor.plan.order[: floor.placed[0]])


@hot_kernel
def _run(problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, rule: int) -> None:
    count = len(problem.job)
    for operation in range(count):
        if floor.missing[operation] == 0:
            _announce(problem, guidance, reservations, floor, operation)
    while floor.events.size[0] > 0:
        now = signed(floor.events.keys[0])
        event = take(floor.events, 0, 0)
        if event < count:
            _arrive(problem, guidance, reservations, floor, rule, event, now)
            continue
        machine = event - count
        floor.awake[machine] = False
        if floor.machines.free[machine] <= now:
            now = _decide(problem, guidance, reservations, floor, rule, machine, now)
        _wake(problem, floor, machine, now)
