"""A start for shops so tight that a job has hardly any slack, where no priority rule comes near the bound.

Start times must suit the jobs and suit the machines, and either demand alone is easy to meet within the bound.
Douglas-Rachford iteration reflects between the two until they agree.
"""

import numpy as np

from ....problem.arrays import Array, Plan, owners
from ....runtime.jit import kernel, signed
from ...dispatch.rules import machine_queues, order_by
from ...search import Candidate, Search

_TIGHT = 0.5  # the mean job's share of the bound, from which on it is tried
_ROUND_WORK = 400_000  # operations x iterations
_DAMPED_ROUNDS, _MOST_ROUNDS = 3, 30


@kernel
def fit_chains(wanted: Array, span: Array, chains: Array, first: Array, limit: float, reorder: bool) -> Array:
    """The starts nearest to `wanted` at which each chain runs without overlap between 0 and `limit`."""
    starts, level, size = wanted.copy(), wanted.copy(), np.zeros(len(wanted), np.int64)
    for chain in range(len(first) - 1):
        begin, end = signed(first[chain]), signed(first[chain + 1])
        for place in range(begin + 1, end if reorder else 0):  # by midpoint, and nearly sorted already
            operation, hole = chains[place], place
            middle = wanted[operation] + span[operation] / 2
            while hole > begin and wanted[chains[hole - 1]] + span[chains[hole - 1]] / 2 > middle:
                chains[hole] = chains[hole - 1]
                hole -= 1
            chains[hole] = operation
        # Idle time so far may only grow along a chain, so neighbours that break that rule are pooled.
        pools, work = 0, 0.0
        for operation in chains[begin:end]:
            idle, count = wanted[operation] - work, 1
            work += span[operation]
            while pools and level[pools - 1] > idle:
                pools -= 1
                idle = (idle * count + level[pools] * size[pools]) / (count + size[pools])
                count += size[pools]
            level[pools], size[pools] = idle, count
            pools += 1
        place, done = begin, 0.0
        for pool in range(pools):
            for operation in chains[place : place + size[pool]]:
                starts[operation] = done + min(max(level[pool], 0.0), limit - work)
                done += span[operation]
            place += size[pool]
    return starts


def squeeze(search: Search) -> list[Candidate]:
    """Gives up after a few rounds unless it is ahead of the best plan."""
    problem, limit = search.problem, float(search.bounds.makespan)
    count = len(problem.job)
    if len(problem.machine) > count or problem.duration.sum() < _TIGHT * limit * len(problem.release):
        return []
    following = owners(problem.predecessor_first)
    chained = following[problem.predecessors + 1 == following]
    if len(np.union1d(chained, problem.job_first[:-1])) < count:  # some job has branches
        return []
    search.require("squeezing")
    operations = np.arange(count, dtype=np.uint32)
    work, span = problem.duration.astype(np.float64), (problem.duration + problem.lag).astype(np.float64)
    guess = search.dispatcher.share_of_job * limit - work / 2
    queues, first = machine_queues(problem, operations[np.argsort(guess)])
    found: list[Candidate] = []
    for number in range(_MOST_ROUNDS):
        for _ in range(min(50, 1 + _ROUND_WORK // count)):
            for_jobs = fit_chains(guess, span, operations, problem.job_first, limit, False)
            for_machines = fit_chains(2 * for_jobs - guess, work, queues, first, limit, True)
            guess += (for_machines - for_jobs) / 2 - (guess - for_jobs) * (0.05 if number < _DAMPED_ROUNDS else 0.005)
        found.append(search.offer(Plan(order_by(problem, for_machines + work / 2), operations)))
        if (
            search.interrupted()
            or found[-1].score.makespan <= limit
            or (number and all(search.best is not one for one in found))
        ):
            break
    return [min(found, key=lambda candidate: candidate.score)]
