"""Dispatching: runs the shop forward in time, and lets each free machine pick from its queue by a priority rule."""

from typing import Any, NamedTuple

import numpy as np

from ...problem.arrays import NEVER, Array, Plan, Problem
from ...problem.timing import (
    Machines,
    changeover_time,
    idle_machines,
    last_operation,
    occupy,
    options_of,
    place,
    place_next,
    ready_time,
    successor_arcs,
)
from ...runtime.heap import Heaps, new_heap, new_heaps, push, take
from ...runtime.jit import by_reference, hot_kernel, index, inlined, signed, subroutine

# In the order of `RULES`. GIVEN ranks by `Guidance.bias` alone.
FIFO, LIFO, SOT, LOT, SROT, LRPT, LRO, MRO, WINQ, DD, SS, DS, SS_TPR, DS_TPR, SS_RO, DS_RO, GIVEN = range(17)

# Rules whose ranks change while work waits look at this many entries near the head of a longer queue.
_QUEUE_SCAN = 256
# After so many operations that do not fit before a reservation, a machine leaves the gap empty.
_MOST_MISFITS = 32


@by_reference
class Guidance(NamedTuple):
    """By operation."""

    bias: Array  # added to the rule's value: tie-breaks, or the whole priority
    work_left: Array  # of its job, itself included
    due: Array
    hold_until: Array
    option: Array  # the option that it must take, or -1
    wanted: Array  # False leaves it out of the simulation
    reserved: Array  # True starts it at `hold_until`, and keeps other work out of its way


@by_reference
class Reservations(NamedTuple):
    """Each machine's reserved operations, by time."""

    first: Array
    operations: Array


@by_reference
class _Floor(NamedTuple):
    machines: Machines
    queues: Heaps  # of options, by priority
    events: Heaps  # operations that arrive, then machines that come free, by time
    awake: Array  # whether the machine has an event
    queued_work: Array
    misfits: Array  # how many operations in a row did not fit before its next reservation
    owner: Array  # each option's operation
    queued: Array  # by option
    waiting: Array  # by operation: whether it stands in a queue
    missing: Array  # predecessors still to be placed
    next_reservation: Array
    end: Array
    plan: Plan
    placed: Array  # one number


@inlined
def _priority(problem: Problem, guidance: Guidance, floor: _Floor, rule: int, option: Any, now: Any) -> Any:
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
        for following in options_of(problem, operation + 1):
            value = min(value, floor.queued_work[problem.machine[following]])
    elif DD <= rule < GIVEN:
        value = float(guidance.due[operation]) - (work if rule in (DS, DS_TPR, DS_RO) else 0)
        if rule >= SS_TPR:  # without a divisor, `now` is the same for all and cannot change the ranks
            value = (value - now) / (max(work, 1) if rule <= DS_TPR else steps)
    return (-value if rule in (LIFO, LOT, LRPT, MRO) else value) + guidance.bias[operation]


@subroutine
def _pick(problem: Problem, guidance: Guidance, floor: _Floor, rule: int, machine: Any, now: Any) -> Any:
    """Takes the best waiting operation out of the machine's queue, or gives -1."""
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
    option = take(queues, machine, best)
    floor.queued[option] = False
    _set_waiting(problem, floor, floor.owner[option], False)
    return floor.owner[option]


@inlined
def _set_waiting(problem: Problem, floor: _Floor, operation: Any, waiting: bool) -> None:
    floor.waiting[operation] = waiting
    for option in options_of(problem, operation):
        floor.queued_work[problem.machine[option]] += problem.duration[option] * (1 if waiting else -1)


@subroutine
def _wake(problem: Problem, floor: _Floor, machine: Any, now: Any) -> None:
    """Books the machine's next decision, at the first working moment at which it is free."""
    if not floor.awake[machine] and floor.queues.size[machine] > 0:
        floor.awake[machine] = True
        time = max(now, floor.machines.free[machine])
        stretch = floor.machines.stretch[machine]
        while problem.closes[stretch] <= time:
            stretch = index(stretch + 1)
        push(floor.events, 0, max(time, problem.opens[stretch]), len(problem.job) + machine)


@subroutine
def _commit(problem: Problem, guidance: Guidance, floor: _Floor, operation: Any, option: Any, now: Any) -> None:
    _, end, stretch = place_next(problem, floor.machines, operation, option, now)
    occupy(problem, floor.machines, operation, option, end, stretch)
    floor.end[operation], floor.plan.option[operation] = end, option
    floor.plan.order[floor.placed[0]] = operation
    floor.placed[0] += 1
    for arc in successor_arcs(problem, operation):
        following = problem.successors[arc]
        floor.missing[following] -= 1
        if floor.missing[following] == 0:
            _announce(problem, guidance, floor, following)


@inlined
def _announce(problem: Problem, guidance: Guidance, floor: _Floor, operation: Any) -> None:
    if guidance.wanted[operation]:
        arrival = max(ready_time(problem, floor.end, operation), guidance.hold_until[operation])
        push(floor.events, 0, arrival, operation)


@subroutine
def _start_soonest(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: _Floor, operation: Any, now: Any
) -> Any:
    """Starts it where it ends first, and gives `now`. If reservations are in the way, gives when it arrives again."""
    best, best_end, retry = -1, NEVER, NEVER
    for choice in options_of(problem, operation):
        option = signed(choice)
        if guidance.option[operation] not in (-1, option):
            continue
        machine = problem.machine[option]
        _, end, stretch = place_next(problem, floor.machines, operation, option, now)
        upcoming = floor.next_reservation[machine]
        # One that is overdue may be waiting for this very operation.
        while (
            upcoming < reservations.first[machine + 1] and guidance.hold_until[reservations.operations[upcoming]] < now
        ):
            upcoming += 1
        floor.next_reservation[machine] = upcoming
        while upcoming < reservations.first[machine + 1] and floor.end[reservations.operations[upcoming]] > 0:
            upcoming += 1
        if upcoming < reservations.first[machine + 1]:
            other = reservations.operations[upcoming]
            its_option, its_start = guidance.option[other], guidance.hold_until[other]
            family, row = problem.family[operation], problem.changeover_row[option]
            changeover = changeover_time(problem, family, row, other, its_option)
            if place(problem, other, its_option, its_start, end, stretch, changeover)[0] > its_start:
                retry = min(retry, its_start + 1)
                continue
        if end < best_end:
            best, best_end = option, end
    if best >= 0:
        _commit(problem, guidance, floor, operation, best, now)
        return now
    push(floor.events, 0, retry, operation)
    return retry


@subroutine
def _arrive(problem: Problem, guidance: Guidance, floor: _Floor, rule: int, operation: Any, now: Any) -> None:
    first = signed(problem.option_first[operation])
    if guidance.reserved[operation] or problem.duration[first] == 0:
        _commit(problem, guidance, floor, operation, max(first, guidance.option[operation]), now)
        return
    _set_waiting(problem, floor, operation, True)
    for choice in options_of(problem, operation):
        option = signed(choice)
        if guidance.option[operation] in (-1, option):
            machine = signed(problem.machine[option])
            if not floor.queued[option]:
                floor.queued[option] = True
                push(floor.queues, machine, _priority(problem, guidance, floor, rule, option, now), option)
            _wake(problem, floor, machine, now)


def _empty_floor(problem: Problem, reservations: Reservations) -> _Floor:
    count, machine_count = len(problem.job), len(problem.first_stretch)
    owner = np.repeat(np.arange(count), np.diff(problem.option_first))
    return _Floor(
        idle_machines(problem),
        new_heaps(np.bincount(problem.machine, minlength=machine_count)),
        new_heap(count + machine_count),
        np.zeros(machine_count, np.bool_),
        np.zeros(machine_count, np.float64),
        np.zeros(machine_count, np.int64),
        owner,
        np.zeros(len(owner), np.bool_),
        np.zeros(count, np.bool_),
        np.diff(problem.predecessor_first).astype(np.int64),
        reservations.first.copy(),
        np.zeros(count, np.int64),
        Plan(np.zeros(count, np.uint32), np.zeros(count, np.uint32)),
        np.zeros(1, np.int64),
    )


def simulate(problem: Problem, guidance: Guidance, reservations: Reservations, rule: int) -> Plan:
    """The plan lists only the wanted operations."""
    floor = _empty_floor(problem, reservations)
    _run(problem, guidance, reservations, floor, rule)
    return Plan(floor.plan.order[: floor.placed[0]], floor.plan.option)


@hot_kernel
def _run(problem: Problem, guidance: Guidance, reservations: Reservations, floor: _Floor, rule: int) -> None:
    count, misfits = len(problem.job), floor.misfits
    for operation in range(count):
        if floor.missing[operation] == 0:
            _announce(problem, guidance, floor, operation)
    while floor.events.size[0] > 0:
        now = signed(floor.events.keys[0])
        event = take(floor.events, 0, 0)
        if event < count:
            _arrive(problem, guidance, floor, rule, event, now)
            continue
        machine = event - count
        floor.awake[machine] = False
        operation = _pick(problem, guidance, floor, rule, machine, now) if floor.machines.free[machine] <= now else -1
        if operation >= 0:
            retry = _start_soonest(problem, guidance, reservations, floor, operation, now)
            misfits[machine] = (misfits[machine] + 1) * (retry > now)
            if misfits[machine] == _MOST_MISFITS:
                misfits[machine], now = 0, retry
        _wake(problem, floor, machine, now)
