"""The plans from which a population's first members are searched."""

from collections.abc import Iterator
from itertools import chain, count

import numpy as np

from ....problem.arrays import FLOW_TIME, LATE_JOBS, Array, Plan
from ...dispatch.rules import Dispatcher, latest_ends

# How much the machines' usual places in the routes must differ for a shop to count as a flow.
_FLOW_SPREAD = 0.15
_BOTTLENECK_SHARPNESS = 16  # a machine counts by its share of the greatest load, to this power
_MOST_BATCHES = 100


def founders(dispatcher: Dispatcher, given: list[Plan], for_a_sum: bool, rng: np.random.Generator) -> Iterator[Plan]:
    """The given plans, then noisy priority plans without end."""
    if for_a_sum:
        return chain(given, (by_finishing_times(dispatcher, rng) for _ in count()))
    return _for_the_makespan(dispatcher, given, rng)


def _for_the_makespan(dispatcher: Dispatcher, given: list[Plan], rng: np.random.Generator) -> Iterator[Plan]:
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


def by_finishing_times(dispatcher: Dispatcher, rng: np.random.Generator) -> Plan:
    """Dispatches towards the time at which each job might end, leaving more or less room for its remaining work."""
    problem, room = dispatcher.problem, 0.1 * 25 ** rng.random()
    duration = room * dispatcher.wall_duration
    finish = _finishing_times(dispatcher, rng)[problem.job]
    return dispatcher.by_priority(latest_ends(problem, duration.astype(np.int64), finish.astype(np.int64)))


def _finishing_times(dispatcher: Dispatcher, rng: np.random.Generator) -> Array:
    """As if the shop were only its machines' loads.

    It goes backwards. The jobs that end last are those that cost least for the work they take off the busiest machines.
    """
    problem = dispatcher.problem
    choices = np.diff(problem.option_first)
    job, machine = np.repeat(problem.job, choices), problem.machine
    idling = rng.uniform(1, 1.3)
    work = problem.duration / np.repeat(choices, choices) * dispatcher.pace[machine] * idling
    due = problem.release if problem.objective == FLOW_TIME else problem.due
    noise = rng.lognormal(0, min(0.3, 5 / len(due)), len(due))
    weight = noise if problem.objective == LATE_JOBS else noise * problem.weight
    left, finish = np.arange(len(due)), np.zeros(len(due))
    while len(left):
        load = np.bincount(machine, work, len(problem.first_stretch))
        now = max(1.0, load.max())
        relief = np.bincount(job, work * ((load / now) ** _BOTTLENECK_SHARPNESS)[machine], len(due))[left] + 1e-9
        is_late = due[left] < now
        last = np.lexsort((weight[left] / relief, np.where(is_late, 0, -due[left]), is_late))
        last = last[: 1 + len(due) // _MOST_BATCHES]
        finish[left[last]], left = now, np.delete(left, last)
        remains = finish[job] == 0
        job, machine, work = job[remains], machine[remains], work[remains]
    return finish
