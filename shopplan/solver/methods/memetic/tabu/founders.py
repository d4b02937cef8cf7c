"""The plans from which a population's first members are searched."""

from collections.abc import Iterator

import numpy as np

from ....problem.arrays import Array, Plan
from ...dispatch.rules import Dispatcher

# How much the machines' usual places in the routes must differ for a shop to count as a flow.
_FLOW_SPREAD = 0.15


def founders(dispatcher: Dispatcher, given: list[Plan], rng: np.random.Generator) -> Iterator[Plan]:
    """The given plans, then noisy priority plans without end."""
    problem, work = dispatcher.problem, dispatcher.duration
    machine = problem.machine[problem.option_first[:-1]]
    load = np.maximum(1, np.bincount(machine, work))
    stage = (np.bincount(machine, dispatcher.share_of_job * work) / load)[machine]
    flows = stage.std() > _FLOW_SPREAD
    if not flows:
        yield from given
    while True:
        if flows:
            yield dispatcher.by_priority(_johnson_ranks(problem.job, work, stage < stage.mean(), rng)[problem.job])
        else:
            yield dispatcher.by_priority(-dispatcher.work_left * (1 + rng.random(len(work))))


def _johnson_ranks(job: Array, work: Array, is_early: Array, rng: np.random.Generator) -> Array:
    """Johnson's two-machine rule, with the early and the late machines as the two."""
    early, late = (np.bincount(job, work * side) * rng.lognormal(0, 0.1, job[-1] + 1) for side in (is_early, ~is_early))
    return np.argsort(np.lexsort((np.where(early < late, early, -late), early >= late)))
