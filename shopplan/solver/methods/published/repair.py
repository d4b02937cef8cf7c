"""GA-LP's feasibility tester and repair, and the longest path through the orders that they give."""

from typing import Any, NamedTuple

import numpy as np

from ...problem.arrays import Array, Problem
from ...problem.timing import predecessor_arcs, ready_time, successor_arcs
from ...runtime.heap import Heaps, new_heap, new_heaps, push, take
from ...runtime.jit import by_reference, hot_kernel, index, inlined, private_zeros, signed, subroutine


@by_reference
class _Workspace(NamedTuple):
    first: Array  # where each machine's order begins in a chromosome
    front: Array  # by machine: the place of its next gene
    awake: Array  # by machine: whether it has an event
    missing: Array  # by operation: predecessors still to be listed
    preference: Array  # by operation: its place in the chromosome
    end: Array
    queues: Heaps  # by machine: the operations that have arrived, by preference
    events: Heaps  # operations that arrive, then machines that come free, by time


def repair(problem: Problem, chromosomes: Array, first: Array) -> Array:
    """Mends, in place, each row that deadlocks. Gives for each an order in which its operations can run."""
    count, machines = len(problem.job), len(first) - 1
    front, awake = (private_zeros(machines, np.int64) for _ in range(2))
    missing, preference, end = (private_zeros(count, np.int64) for _ in range(3))
    queues, events = new_heaps(np.diff(first).astype(np.int64)), new_heap(count + machines)
    orders = np.empty((len(chromosomes), count), np.uint32)
    _repair_all(problem, _Workspace(first, front, awake, missing, preference, end, queues, events), chromosomes, orders)
    return orders


@hot_kernel
def _repair_all(problem: Problem, space: _Workspace, chromosomes: Array, orders: Array) -> None:
    for row in range(len(chromosomes)):
        if not _follow_orders(problem, space, chromosomes[row], orders[row]):
            _follow_preferences(problem, space, chromosomes[row], orders[row])


@inlined
def _begin(problem: Problem, space: _Workspace) -> None:
    for operation in range(len(space.missing)):
        space.missing[operation] = len(predecessor_arcs(problem, operation))
    for machine in range(len(space.front)):
        space.front[machine], space.awake[machine] = space.first[machine], False


@subroutine
def _follow_orders(problem: Problem, space: _Workspace, genes: Array, order: Array) -> bool:
    """The feasibility tester: lists the operations as the routings and the genes allow, unless they deadlock."""
    _begin(problem, space)
    listed = 0
    for operation in range(len(order)):
        if space.missing[operation] == 0 and problem.duration[operation] == 0:
            order[listed] = operation
            listed += 1
    for machine in range(len(space.front)):
        listed = _list_ready(space, genes, machine, order, listed)
    for done in range(len(order)):
        if done == listed:
            return False
        for arc in successor_arcs(problem, order[done]):
            following = problem.successors[arc]
            space.missing[following] -= 1
            if problem.duration[following] > 0:
                listed = _list_ready(space, genes, signed(problem.machine[following]), order, listed)
            elif space.missing[following] == 0:
                order[listed] = following
                listed += 1
    return True


@inlined
def _list_ready(space: _Workspace, genes: Array, machine: Any, order: Array, listed: Any) -> Any:
    front = space.front
    while front[machine] < space.first[machine + 1] and space.missing[genes[front[machine]]] == 0:
        order[listed] = genes[front[machine]]
        front[machine] += 1
        listed += 1
    return listed


@subroutine
def _follow_preferences(problem: Problem, space: _Workspace, genes: Array, order: Array) -> None:
    """The repair: of the operations that can start earliest on a machine, it takes the one that its genes name first.

    Taking machines as they come free gives the same orders as taking the one on which an operation can end first,
    since nothing that is decided later can arrive before that end.
    """
    _begin(problem, space)
    count, events, listed = len(order), space.events, 0
    for place in range(len(genes)):
        space.preference[genes[place]] = place
    for operation in range(count):
        if space.missing[operation] == 0:
            push(events, 0, ready_time(problem, space.end, operation), operation)
    while events.size[0] > 0:
        now = signed(events.keys[0])
        event = take(events, 0, 0)
        if event >= count:
            machine = event - count
            if space.queues.size[machine] == 0:
                space.awake[machine] = False
                continue
            operation = take(space.queues, machine, 0)
            genes[space.front[machine]] = operation
            space.front[machine] += 1
            push(events, 0, now + problem.duration[operation], event)
        elif problem.duration[event] > 0:
            machine = signed(problem.machine[event])
            push(space.queues, machine, space.preference[event], event)
            if not space.awake[machine]:
                space.awake[machine] = True
                push(events, 0, now, count + machine)
            continue
        else:
            operation = event
        order[listed], space.end[operation] = operation, now + problem.duration[operation]
        listed += 1
        for arc in successor_arcs(problem, operation):
            following = problem.successors[arc]
            space.missing[following] -= 1
            if space.missing[following] == 0:
                push(events, 0, ready_time(problem, space.end, following), following)


def longest_paths(problem: Problem, orders: Array) -> list[int]:
    """The Cmax of each row, which is the optimum of its LP."""
    cmax = np.zeros(len(orders), np.int64)
    free, end = (private_zeros(length, np.int64) for length in (len(problem.first_stretch), len(problem.job)))
    _longest_paths(problem, orders, free, end, cmax)
    return cmax.tolist()


@hot_kernel
def _longest_paths(problem: Problem, orders: Array, free: Array, end: Array, cmax: Array) -> None:
    for row in range(len(orders)):
        for machine in range(len(free)):
            free[machine] = 0
        for operation in orders[row]:
            machine, end[operation] = index(problem.machine[operation]), ready_time(problem, end, operation)
            if problem.duration[operation] > 0:
                free[machine] = end[operation] = max(end[operation], free[machine]) + problem.duration[operation]
            cmax[row] = max(cmax[row], end[operation] + problem.lag[operation])
