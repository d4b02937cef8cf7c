"""GA-LP's operators. A chromosome is every machine's order, end to end; `first` says where each machine's begins."""

import numpy as np

from ...problem.arrays import Array
from ...runtime.jit import kernel, random_below, signed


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
