"""GA-LP's operators. A chromosome is every machine's order, end to end; `first` says where each machine's begins."""

from typing import Any

import numpy as np

from ...problem.arrays import Array, Problem
from ...problem.timing import predecessor_arcs, successor_arcs
from ...runtime.jit import inlined, kernel, random_below, signed


@kernel
def repair(problem: Problem, chromosome: Array, first: Array) -> tuple[Array, Array]:
    """The feasibility tester. Gives a chromosome without deadlock, and an order in which its operations can run.

    It walks the machine orders. At a deadlock it pulls forward the ready operation nearest the front of its machine.
    """
    count, genes, front = len(problem.job), chromosome.copy(), first[:-1].astype(np.int64)
    missing, order, listed = np.zeros(count, np.int64), np.zeros(count, np.uint32), 0
    for operation in range(count):
        missing[operation] = len(predecessor_arcs(problem, operation))
        if missing[operation] == 0 and problem.duration[operation] == 0:
            order[listed] = operation
            listed += 1
    for machine in range(len(front)):
        listed = _list_ready(genes, first, front, machine, missing, order, listed)
    for done in range(count):
        if done == listed:
            machine = _break_deadlock(genes, first, front, missing)
            listed = _list_ready(genes, first, front, machine, missing, order, listed)
        for arc in successor_arcs(problem, order[done]):
            following = problem.successors[arc]
            missing[following] -= 1
            if problem.duration[following] > 0:
                listed = _list_ready(genes, first, front, signed(problem.machine[following]), missing, order, listed)
            elif missing[following] == 0:
                order[listed] = following
                listed += 1
    return genes, order


@inlined
def _list_ready(
    genes: Array, first: Array, front: Array, machine: Any, missing: Array, order: Array, listed: Any
) -> Any:
    while front[machine] < first[machine + 1] and missing[genes[front[machine]]] == 0:
        order[listed] = genes[front[machine]]
        front[machine] += 1
        listed += 1
    return listed


@inlined
def _break_deadlock(genes: Array, first: Array, front: Array, missing: Array) -> Any:
    depth = 1
    while True:
        for machine in range(len(front)):
            place = front[machine] + depth
            if place < first[machine + 1] and missing[genes[place]] == 0:
                pulled = genes[place]
                for earlier in range(place, front[machine], -1):
                    genes[earlier] = genes[earlier - 1]
                genes[front[machine]] = pulled
                return machine
        depth += 1


@kernel
def partially_mapped(base: Array, donor: Array, low: Array, high: Array, operation_count: int) -> Array:
    """PMX: on each machine the child has the donor's genes between the cuts, and the base's, mapped, elsewhere."""
    child, place_in_donor = base.copy(), np.zeros(operation_count, np.int64)
    place_in_donor.fill(-1)
    inside = np.zeros(len(base), np.bool_)
    for machine in range(len(low)):
        for place in range(low[machine], high[machine]):
            child[place], place_in_donor[donor[place]], inside[place] = donor[place], place, True
    for place in range(len(base)):
        while not inside[place] and place_in_donor[child[place]] >= 0:
            child[place] = base[place_in_donor[child[place]]]
    return child


@kernel
def random_cuts(first: Array, rng: Array) -> tuple[Array, Array]:
    low, high = np.zeros(len(first) - 1, np.int64), np.zeros(len(first) - 1, np.int64)
    for machine in range(len(low)):
        begin = signed(first[machine])
        length = first[machine + 1] - begin
        if length > 0:
            one, other = random_below(rng, length), random_below(rng, length)
            low[machine], high[machine] = begin + min(one, other), begin + max(one, other) + 1
    return low, high


@kernel
def swap_mutation(chromosome: Array, first: Array, rng: Array) -> Array:
    """Swaps two random positions on every machine."""
    genes = chromosome.copy()
    for machine in range(len(first) - 1):
        begin = signed(first[machine])
        length = first[machine + 1] - begin
        if length > 1:
            one = random_below(rng, length)
            other = (one + 1 + random_below(rng, length - 1)) % length
            genes[begin + one], genes[begin + other] = genes[begin + other], genes[begin + one]
    return genes


def roulette(cmax: Array, count: int, rng: np.random.Generator) -> Array:
    """Draws by normalised fitness: the worst Cmax minus one's own."""
    fitness = cmax.max() - cmax
    return rng.choice(len(cmax), count, p=fitness / fitness.sum() if fitness.any() else None)
