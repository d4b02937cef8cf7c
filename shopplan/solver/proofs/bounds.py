"""Proven lower bounds on the makespan and on the summed objectives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..methods.dispatch.rules import latest_ends, least_durations
from ..problem.arrays import FLOW_TIME, LATE_JOBS, MAKESPAN, NEVER, Array, Problem
from ..problem.timing import completion, options_of, place, ready_time, stretch_at
from ..runtime.heap import Heaps, new_heap, push, take
from ..runtime.jit import kernel

_MAX_POOLS = 64
_BACKLOG_CELLS = 4_000_000  # moments x jobs x pools that the bound on a summed objective may look at


class Bounds(NamedTuple):
    objective: float
    makespan: int


@kernel
def empty_shop_times(problem: Problem) -> tuple[Array, Array]:
    """Each operation's start and each job's completion, if nothing but running work were in their way."""
    start, end = np.zeros(len(problem.job), np.int64), np.zeros(len(problem.job), np.int64)
    for operation in problem.precedence_order:
        ready = ready_time(problem, end, operation)
        start[operation] = end[operation] = NEVER
        for option in options_of(problem, operation):
            first, last = ready, ready
            if problem.duration[option] > 0:
                machine = problem.machine[option]
                free = max(ready, problem.busy_until[machine])
                stretch = stretch_at(problem, problem.first_stretch[machine], problem.last_stretch[machine], free)
                first, last, _ = place(problem, operation, option, ready, free, stretch, 0)
            start[operation], end[operation] = min(start[operation], first), min(end[operation], last)
    complete = np.zeros(len(problem.release), np.int64)
    for job in range(len(complete)):
        complete[job] = completion(problem, end, job)
    return start, complete


def earliest_completions(problem: Problem) -> Array:
    return empty_shop_times(problem)[1]


@kernel
def _jackson_ends(head: Array, work: Array, tail: Array, waiting: Heaps) -> Array:
    """Ends in Jackson's pre-emptive one-machine schedule, which always runs the longest tail. `head` is sorted."""
    count, left, end = len(head), work.copy(), work.copy()
    now, arrived = 0, 0
    while arrived < count or waiting.size[0] > 0:
        if waiting.size[0] == 0:
            now = max(now, head[arrived])
        while arrived < count and head[arrived] <= now:
            push(waiting, 0, -tail[arrived], arrived)
            arrived += 1
        running = waiting.items[0]
        done = left[running] if arrived == count else min(left[running], head[arrived] - now)
        now += done
        left[running] -= done
        if left[running] == 0:
            end[take(waiting, 0, 0)] = now
    return end


class _Capacity:
    """Some machines seen as one, which works as fast as those of them that are open."""

    def __init__(self, problem: Problem, machines: Array) -> None:
        edges, steps = [], []
        firsts, examples, counts = np.unique(problem.first_stretch[machines], return_index=True, return_counts=True)
        for first, last, count in zip(firsts, problem.last_stretch[machines[examples]], counts, strict=True):
            edges += [problem.opens[first : last + 1], problem.closes[first:last]]
            steps += [np.full(last + 1 - first, count), np.full(last - first, -count)]
        self.times, where = np.unique(np.concatenate([[0], *edges]), return_inverse=True)
        self.speed = np.cumsum(np.bincount(where, np.concatenate([[0], *steps]))).astype(np.int64)
        self.worked = np.concatenate([[0], np.cumsum(np.diff(self.times) * self.speed[:-1])])

    def work_by(self, time: Array) -> Array:
        time = np.maximum(time, 0)
        piece = np.searchsorted(self.times, time, side="right") - 1
        return self.worked[piece] + (time - self.times[piece]) * self.speed[piece]

    def time_for(self, work: Array) -> Array:
        piece = np.searchsorted(self.worked, work, side="left") - 1
        return self.times[piece] - (self.worked[piece] - work) // self.speed[piece]


def _pools(problem: Problem, duration: Array) -> Iterator[tuple[Array, Array]]:
    """Sets of machines, each with the operations that can run nowhere else; the busiest first."""
    first = problem.option_first.astype(np.int64)
    choices, machine_count = np.diff(first), len(problem.first_stretch)
    single = np.flatnonzero((choices == 1) & (duration > 0))
    single = single[np.argsort(problem.machine[first[single]], kind="stable")]
    pools = [
        (problem.machine[first[operations[:1]]], operations)
        for operations in np.split(single, np.flatnonzero(np.diff(problem.machine[first[single]])) + 1)
        if len(operations)
    ]
    flexible = np.flatnonzero(choices > 1)
    if len(flexible):
        marks = np.random.default_rng(0).integers(2**40, size=machine_count)
        fingerprint = np.add.reduceat(marks[problem.machine], first[:-1])[flexible]
        _, examples, kind = np.unique(fingerprint, return_index=True, return_inverse=True)
        most = max(4, min(_MAX_POOLS, 10_000_000 // len(problem.machine)))
        heaviest = flexible[examples[np.argsort(-np.bincount(kind, duration[flexible]))[:most]]]
        for machines in (np.unique(problem.machine), *(problem.machine[first[o] : first[o + 1]] for o in heaviest)):
            inside = np.isin(np.arange(machine_count), machines)[problem.machine]
            pools.append((machines, np.flatnonzero(np.logical_and.reduceat(inside, first[:-1]) & (duration > 0))))
    yield from sorted(pools, key=lambda pool: -duration[pool[1]].sum() / len(pool[0]))


def lower_bounds(problem: Problem) -> Bounds:
    duration = least_durations(problem)
    head, earliest = empty_shop_times(problem)
    tail = -latest_ends(problem, duration, -problem.lag)
    makespan = int(earliest.max())
    pools, capacities = [], {}
    for machines, members in _pools(problem, duration):
        key = problem.first_stretch[machines].tobytes()
        if key not in capacities:
            capacities[key] = _Capacity(problem, machines)
        capacity, operations = capacities[key], members[np.argsort(head[members], kind="stable")]
        worked = capacity.work_by(head[operations])
        ends = _jackson_ends(worked, duration[operations], tail[operations], new_heap(len(operations)))
        makespan = max(makespan, int((capacity.time_for(ends) + tail[operations]).max()))
        pools.append((capacity, operations))
    if problem.objective == MAKESPAN:
        return Bounds(float(makespan), makespan)
    return Bounds(_summed_bound(problem, pools[:_MAX_POOLS], head, duration, earliest), makespan)


def _summed_bound(
    problem: Problem, pools: list[tuple[_Capacity, Array]], head: Array, duration: Array, earliest: Array
) -> float:
    """Weighted tardiness is the integral over time of the weight that is overdue and unfinished.

    At each moment a pool can have done only so much, and the rest weighs at least what a fractional knapsack
    leaves out. Flow time is tardiness against the release, and late jobs are counted at the worst moment.
    """
    counting = problem.objective == LATE_JOBS
    due = problem.release if problem.objective == FLOW_TIME else problem.due
    weight = np.ones(len(due)) if counting else problem.weight
    hopeless = earliest > due
    certain = float(hopeless.sum() if counting else (weight * np.maximum(0, earliest - due)).sum())
    if not pools or (due == NEVER).all():
        return certain
    # From `avoidable` on, a job that is unfinished costs more than `certain` has counted.
    avoidable = np.where(hopeless, NEVER, due) if counting else np.maximum(due, earliest)
    if (avoidable == NEVER).all():
        return certain
    busy_until = max(
        int(capacity.time_for(capacity.work_by(head[operations[-1:]]) + duration[operations].sum())[0])
        for capacity, operations in pools
    )
    count = max(4, min(400, _BACKLOG_CELLS // sum(len(operations) for _, operations in pools)))
    moments = np.linspace(min(avoidable.min(), busy_until), busy_until, count).astype(np.int64)
    deadlines = np.unique(avoidable[avoidable < busy_until])
    moments = np.union1d(moments, deadlines[:: 1 + len(deadlines) // count])
    # What is unfinished just before one moment has been unfinished since the moment before.
    since, until = (moments, moments) if counting else (moments[:-1], moments[1:] - 1)
    backlog = np.zeros(len(since))
    done = np.cumsum(duration + problem.lag)
    own_tail = done[problem.job_first[1:] - 1][problem.job] - done + problem.lag
    for capacity, operations in pools:
        work = np.bincount(problem.job[operations], duration[operations], len(due))
        jobs = np.flatnonzero(work)
        jobs = jobs[np.argsort(-weight[jobs] / work[jobs])]
        room = capacity.work_by(until - own_tail[operations].min()) - capacity.work_by(head[operations[:1]])
        overdue = work[jobs] * (avoidable[jobs] <= since[:, None])
        left_out = np.clip(np.cumsum(overdue, axis=1) - np.maximum(room, 0)[:, None], 0, overdue)
        backlog = np.maximum(backlog, (left_out * (weight[jobs] / work[jobs])).sum(axis=1))
    backlog *= 1 - 1e-9  # rounding must never lift a bound
    if (weight == np.round(weight)).all():
        backlog = np.ceil(backlog)
    return certain + (math.ceil(backlog.max()) if counting else float((backlog * np.diff(moments)).sum()))
