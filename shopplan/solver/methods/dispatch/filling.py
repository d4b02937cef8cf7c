"""Fills a load that is about to start with the most urgent of the work that waits for its machine."""

from typing import Any

from ...problem.arrays import Problem
from ...problem.routing import all_pieces_ready, load_terms, may_share
from ...problem.timing import place_next
from ...runtime.heap import push, take
from ...runtime.jit import index, signed, subroutine
from .floor import MOST_PASSED_OVER, Floor, Guidance, Reservations, set_waiting
from .yielding import blocks_its_machine_until, blocks_the_shop_until


@subroutine
def _may_grow(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, leader: Any, start: Any, now: Any
) -> bool:
    """Whether a load that has just become longer still starts as it did, and is in nobody's way."""
    option = signed(floor.plan.option[leader])
    new_start, end, stretch = place_next(problem, floor.machines, leader, option, now)
    if guidance.reserved[leader] or new_start != start or end > problem.horizon:
        return False
    if problem.is_staffed:
        return not blocks_the_shop_until(problem, guidance, reservations, floor, leader, option, now)
    return not blocks_its_machine_until(problem, guidance, reservations, floor, leader, option, (now, end, stretch))


@subroutine
def fill_load(
    problem: Problem, guidance: Guidance, reservations: Reservations, floor: Floor, leader: Any, option: Any, now: Any
) -> None:
    flow, queues, passed_over = floor.machines.flow, floor.queues, floor.passed_over
    machine, last, size = signed(problem.machine[option]), leader, problem.size[leader]
    for _ in range(flow.riders[leader]):
        last = signed(flow.following[last])
        size += problem.size[last]
    flow.option[leader], start = option, place_next(problem, floor.machines, leader, option, now)[0]
    _, setup, run, unbroken = load_terms(problem, flow, index(leader), index(option), now)
    while queues.size[machine] > 0 and passed_over.size[0] < MOST_PASSED_OVER:
        priority, own = queues.keys[queues.first[machine]], take(queues, machine, 0)
        other = signed(floor.owner[own])
        rides = floor.waiting[other] and may_share(problem, leader, other, size, option)
        rides = rides and all_pieces_ready(problem, flow.end, index(other)) <= start <= problem.latest[other]
        if rides:
            flow.following[last], flow.option[other], flow.riders[leader] = other, own, flow.riders[leader] + 1
            its_setup, its_run = problem.setup[own], problem.duration[own] - problem.setup[own]
            if its_setup > setup or its_run > run or problem.unbroken[other] > unbroken:
                rides = _may_grow(problem, guidance, reservations, floor, leader, start, now)
                flow.riders[leader] -= not rides
                _, setup, run, unbroken = load_terms(problem, flow, index(leader), index(option), now)
        if rides:
            last, size = other, size + problem.size[other]
            set_waiting(problem, floor, other, False)
        floor.queued[own] = floor.waiting[other]
        if floor.queued[own]:
            push(passed_over, 0, priority, own)
    while passed_over.size[0] > 0:
        passed_over.size[0] -= 1
        push(queues, machine, passed_over.keys[passed_over.size[0]], passed_over.items[passed_over.size[0]])
