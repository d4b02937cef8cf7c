"""The problem as a graph in which every node has one job arc and one machine arc each way.

That shape is what makes the search fast, so everything else is expressed in it. A lag is a node without a machine.
An `after` is two empty nodes in a fixed order on a machine of their own. A release is a sentinel with a preset end.
"""

from typing import NamedTuple

import numpy as np

from ....problem.arrays import MAKESPAN, NEVER, Array, Plan, Problem
from ....problem.build import run_starts
from ....problem.timing import time_plan


class Graph(NamedTuple):
    """Nodes are 0 to size - 1. Sentinels follow: one for "nothing", one for each machine, then the presets."""

    size: int
    real_machines: int  # the others carry `after` arcs, and their order is fixed
    machine_count: int  # also the machine of a node that needs none
    job_before: Array
    job_after: Array
    preset_end: Array  # by node or sentinel
    preset_tail: Array
    exits: Array  # nodes at which a longest path may end without being last on a machine
    option_first: Array
    machine: Array  # by option
    duration: Array


class Solution(NamedTuple):
    order: Array
    option: Array
    makespan: int


def suits(problem: Problem) -> bool:
    always_open = (problem.opens == 0).all() and (problem.closes == NEVER).all()
    unpinned = (problem.pin == NEVER).all()
    return bool(problem.objective == MAKESPAN and always_open and unpinned and not problem.changeovers.any())


class GraphView:
    """A problem's graph. Its operations keep their numbers and options, and the added nodes come after them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        count, real_machines = len(problem.job), len(problem.first_stretch)
        first = problem.job_first[:-1]
        target = np.repeat(np.arange(count), np.diff(problem.predecessor_first))
        joins = np.isin(target, first)
        parts, assemblies = problem.predecessors[joins].astype(np.int64), target[joins]
        lagged, arcs = np.flatnonzero(problem.lag), np.arange(len(parts))
        machine_count = real_machines + len(arcs)

        # Each node belongs to an operation, and stands before it (-1), on it (0), or after it (1, 2).
        self._anchor = np.concatenate([np.arange(count), lagged, parts, assemblies])
        self._side = np.repeat([0, 1, 2, -1], [count, len(lagged), len(arcs), len(arcs)])
        size = len(self._anchor)
        chain = np.lexsort((self._side, self._anchor))
        job = problem.job[self._anchor[chain]]
        linked = job[:-1] == job[1:]
        job_before, job_after = np.full(size, size, np.uint32), np.full(size, size, np.uint32)
        job_before[chain[1:][linked]], job_after[chain[:-1][linked]] = chain[:-1][linked], chain[1:][linked]

        released = np.flatnonzero(problem.release)
        job_before[chain[np.r_[True, ~linked]][released]] = size + 1 + machine_count + np.arange(len(released))
        preset_end = np.concatenate([np.zeros(size + 1 + machine_count, np.int64), problem.release[released]])
        machine = np.concatenate(
            [
                np.where(problem.duration > 0, problem.machine, machine_count),
                np.full(len(lagged), machine_count),
                np.tile(real_machines + arcs, 2),
            ]
        )
        option_first = run_starts(np.concatenate([np.diff(problem.option_first), np.ones(size - count, np.int64)]))
        ends = np.flatnonzero(job_after == size)
        self.graph = Graph(
            size=size,
            real_machines=real_machines,
            machine_count=machine_count,
            job_before=job_before,
            job_after=job_after,
            preset_end=preset_end,
            preset_tail=np.zeros_like(preset_end),
            exits=ends[machine[option_first[ends]] == machine_count].astype(np.uint32),
            option_first=option_first,
            machine=machine.astype(np.uint32),
            duration=np.concatenate([problem.duration, problem.lag[lagged], np.zeros(2 * len(arcs), np.int64)]),
        )

    def solution(self, plan: Plan) -> Solution:
        position = np.empty(len(plan.order), np.int64)
        position[plan.order] = np.arange(len(plan.order))
        option = self.graph.option_first[:-1].copy()
        option[: len(plan.option)] = plan.option
        makespan = int((time_plan(self.problem, plan).end + self.problem.lag).max())
        order = np.argsort(4 * position[self._anchor] + self._side, kind="stable")
        return Solution(order.astype(np.uint32), option, makespan)

    def plan(self, solution: Solution) -> Plan:
        count = len(self.problem.job)
        return Plan(solution.order[solution.order < count], solution.option[:count].copy())
