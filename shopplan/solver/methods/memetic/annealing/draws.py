"""The random draws that moves share."""

from typing import Any

import numpy as np

from ....problem.arrays import Problem
from ....problem.timing import options_of
from ....runtime.jit import index, inlined, random_below, random_unit, signed
from .state import State

MOST_PLACES = 8  # that an operation passes on its machine in one move
CLOSE_UP, CLOSE_UP_FAR = 0.4, 0.9  # how often its later steps follow a step that moves forward


@inlined
def chance(state: State, probability: Any) -> Any:
    return random_unit(state.rng) < probability


@inlined
def random_option(problem: Problem, state: State, operation: Any) -> Any:
    return index(problem.option_first[operation] + random_below(state.rng, len(options_of(problem, operation))))


@inlined
def mostly_small(state: State, most: Any) -> Any:
    """From 1 to `most`, with each order of magnitude equally likely."""
    # In single precision, which is much quicker.
    return min(signed(np.exp(np.log(np.float32(most + 1)) * np.float32(random_unit(state.rng)))), signed(most))


@inlined
def neighbour_of(problem: Problem, state: State, operation: Any, later: Any, steps: Any) -> Any:
    """The operation that many places along the machine, or the last one that way."""
    for _ in range(steps):
        following = state.after[operation] if later else state.before[operation]
        if following >= len(problem.job):
            break
        operation = following
    return operation
