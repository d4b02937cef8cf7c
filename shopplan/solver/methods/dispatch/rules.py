"""Plans from the 16 priority rules, from given priorities, and from an earlier schedule."""

import heapq
from functools import cached_property

import numpy as np

from ...model.options import RULES, Rule
from ...problem.arrays import NEVER, Array, Plan, Problem, is_pinned
from ...problem.build import run_starts
from ...problem.timing import successor_arcs, time_plan
from ...replanning.matching import Place
from ...runtime.jit import kernel
from .simulation import GIVEN, Guidance, Reservations, simulate


def least_durations(problem: Problem) -> Array:
    return np.minimum.reduceat(problem.duration, problem.option_first[:-1].astype(np.int64))


@kernel
def latest_ends(problem: Problem, duration: Array, deadline: Array) -> Array:
    """The latest end that lets each operation and all that follow it meet `deadline`, calendars and queues aside."""
    latest = deadline.copy()
    for operation in problem.precedence_order[::-1]:
        for arc in successor_arcs(problem, operation):
            following = problem.successors[arc]
            latest[operation] = min(latest[operation], latest[following] - duration[following] - problem.lag[operation])
    return latest


class Dispatcher:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.duration = least_durations(problem)
        count = len(problem.job)
        done = np.cumsum(self.duration)
        self.work_left = work_left = done[problem.job_first[1:] - 1][problem.job] - done + self.duration
        job_work = work_left[problem.job_first[:-1]]
        self.share_of_job = 1 - (work_left - self.duration / 2) / np.maximum(1, job_work)[problem.job]  # at its middle
        due = problem.due
        if (due == NEVER).all():
            due = problem.release + 1.5 * job_work
        self._pinned = pinned = is_pinned(problem)
        self._guidance = Guidance(
            bias=np.zeros(count),
            work_left=work_left,
            due=due[problem.job].astype(np.float64),
            hold_until=np.where(pinned, problem.latest, 0),
            option=np.where(pinned, problem.option_first[:-1].astype(np.int64), -1),
            wanted=np.ones(count, np.bool_),
            reserved=pinned,
        )
        self._reservations = self._list_reservations()
        if (problem.latest < NEVER).any():
            self._reserve_work_before_pins()

    @cached_property
    def pace(self) -> Array:
        """By machine: the wall time that passes for each unit of working time."""
        problem = self.problem
        span = min(problem.horizon, 2**40)
        open_time = np.concatenate([[0], np.cumsum(np.minimum(problem.closes, span) - np.minimum(problem.opens, span))])
        return span / np.maximum(1, open_time[problem.last_stretch + 1] - open_time[problem.first_stretch])

    @cached_property
    def wall_duration(self) -> Array:
        """By operation: about how long it takes, nights included."""
        return self.duration * self.pace[self.problem.machine[self.problem.option_first[:-1]]]

    def by_rule(self, rule: Rule, rng: np.random.Generator | None = None) -> Plan:
        """Ties go to the earlier job, or are drawn from `rng`."""
        guidance = self._guidance
        if rng is not None:
            guidance = guidance._replace(bias=rng.random(len(guidance.bias)) * 1e-4)
        return simulate(self.problem, guidance, self._reservations, RULES.index(rule))

    def by_priority(self, priority: Array) -> Plan:
        """Least first."""
        guidance = self._guidance._replace(bias=priority.astype(np.float64))
        return simulate(self.problem, guidance, self._reservations, GIVEN)

    def following(self, places: dict[int, Place]) -> list[Plan]:
        """Plans that keep to an earlier schedule: in its very order, and flowing around pins and delays."""
        problem, reserved = self.problem, self._guidance.reserved
        start, option = np.zeros(len(problem.job), np.int64), np.full(len(problem.job), -1, np.int64)
        machines, first = problem.machine.tolist(), problem.option_first.tolist()
        for operation, place in places.items():
            start[operation] = place.start // problem.tick
            if place.machine in (choices := machines[first[operation] : first[operation + 1]]):
                option[operation] = first[operation] + choices.index(place.machine)
        is_new = np.ones(len(start), np.bool_)
        is_new[list(places)] = False
        plans = []
        # New work goes first, then into gaps, then last.
        for rank, hold in ((-NEVER, 0), (NEVER, 0), (NEVER, start.max() + 1))[: 3 if is_new.any() else 1]:
            guidance = self._guidance._replace(
                bias=np.where(is_new, rank, start).astype(np.float64),
                hold_until=np.where(reserved, self._guidance.hold_until, np.where(is_new, hold, start)),
                option=np.where(reserved, self._guidance.option, option),
            )
            plans.append(simulate(problem, guidance, self._reservations, GIVEN))
        key = np.where(is_new, time_plan(problem, plans[0]).start, start)
        chosen = np.where(option >= 0, option, plans[0].option).astype(np.uint32)
        return [Plan(order_by(problem, np.where(self._pinned, problem.latest, key)), chosen), *plans]

    def _reserve_work_before_pins(self) -> None:
        """Plans work with a latest start, and what it waits for, in an empty shop, and keeps those times clear."""
        problem, pinned = self.problem, self._pinned
        latest = latest_ends(problem, self.duration, np.minimum(problem.latest + self.duration, NEVER))
        needed = latest < NEVER // 2
        guidance = self._guidance._replace(bias=latest.astype(np.float64), wanted=needed)
        plan = simulate(problem, guidance, self._reservations, GIVEN)
        self._guidance = self._guidance._replace(
            hold_until=np.where(pinned, problem.latest, time_plan(problem, plan).start),
            option=np.where(needed, plan.option.astype(np.int64), -1),
            reserved=needed,
        )
        self._reservations = self._list_reservations()

    def _list_reservations(self) -> Reservations:
        operations = np.flatnonzero(self._guidance.reserved & (self.duration > 0))
        machine = self.problem.machine[self._guidance.option[operations]]
        return Reservations(
            first=run_starts(np.bincount(machine, minlength=len(self.problem.first_stretch))).astype(np.int64),
            operations=operations[np.lexsort((self._guidance.hold_until[operations], machine))],
        )


def order_by(problem: Problem, key: Array) -> Array:
    """All operations by `key`, except that none comes before its predecessors."""
    keys, missing = key.tolist(), np.diff(problem.predecessor_first).tolist()
    first, successors = problem.successor_first.tolist(), problem.successors.tolist()
    ready = sorted((keys[operation], operation) for operation, count in enumerate(missing) if count == 0)
    order = []
    while ready:
        operation = heapq.heappop(ready)[1]
        order.append(operation)
        for following in successors[first[operation] : first[operation + 1]]:
            missing[following] -= 1
            if missing[following] == 0:
                heapq.heappush(ready, (keys[following], following))
    return np.array(order, np.uint32)


def machine_queues(problem: Problem, order: Array) -> tuple[Array, Array]:
    """The operations of `order` that take machine time, machine by machine, and where each machine's begin.

    Only for problems without a choice of machine, in which options and operations share their numbers.
    """
    working = order[problem.duration[order] > 0]
    machine = problem.machine[working]
    lengths = np.bincount(machine, minlength=len(problem.first_stretch))
    return working[np.argsort(machine, kind="stable")], run_starts(lengths)
