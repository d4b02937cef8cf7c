"""The distance between two solutions, and the path from one to the other."""

import numpy as np

from ....problem.arrays import Array
from ....runtime.jit import kernel, random_below, random_unit
from .graph import Graph

_OTHER_MACHINE = 4  # as far as this many places in a queue


@kernel
def queue_places(graph: Graph, order: Array, option: Array) -> Array:
    places, lengths = np.zeros(graph.size, np.int32), np.zeros(graph.machine_count + 1, np.int32)
    for node in order:
        machine = graph.machine[option[node]]
        places[node] = lengths[machine]
        lengths[machine] += machine < graph.machine_count
    return places


@kernel
def distance(places: Array, option: Array, other_places: Array, other_option: Array) -> int:
    total = 0
    for node in range(len(places)):
        total += abs(places[node] - other_places[node]) if option[node] == other_option[node] else _OTHER_MACHINE
    return total


@kernel
def relink(
    graph: Graph, order: Array, option: Array, goal_order: Array, goal_option: Array, share: float, rng: Array
) -> tuple[Array, Array]:
    """Goes `share` of the way to the goal by swapping neighbours, so that every order both agree on is kept."""
    order, option, goal = order.copy(), option.copy(), np.zeros(graph.size, np.int64)
    machine = np.zeros(graph.size, np.int64)
    for position in range(graph.size):
        node = goal_order[position]
        goal[node] = position
        if random_unit(rng) < share:
            option[node] = goal_option[node]
        machine[node] = graph.machine[option[node]]
    swaps = max(2, int(share * _disagreements(graph, order, machine, goal)))
    unsorted = True
    while swaps > 0 and unsorted:
        unsorted = False
        offset = random_below(rng, graph.size)
        for step in range(graph.size - 1):
            position = (offset + step) % (graph.size - 1)
            node, following = order[position], order[position + 1]
            if goal[node] > goal[following]:
                unsorted = True
                if swaps > 0 and random_below(rng, 2):
                    order[position], order[position + 1] = following, node
                    swaps -= machine[node] == machine[following] < graph.real_machines
    return order, option


@kernel
def _disagreements(graph: Graph, order: Array, machine: Array, goal: Array) -> int:
    """Pairs on one machine that the goal has the other way round."""
    last, before = np.zeros(graph.real_machines, np.int64), np.zeros(graph.size, np.int64)
    last.fill(-1)
    total = 0
    for node in order:
        if machine[node] < graph.real_machines:
            # An insertion sort of each machine's list, which passes exactly those pairs.
            later, earlier = -1, last[machine[node]]
            while earlier >= 0 and goal[earlier] > goal[node]:
                later, earlier = earlier, before[earlier]
                total += 1
            before[node] = earlier
            if later >= 0:
                before[later] = node
            else:
                last[machine[node]] = node
    return total
