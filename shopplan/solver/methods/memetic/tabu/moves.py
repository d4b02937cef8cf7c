"""Tabu search: scores the moves along one critical path from heads and tails, and makes the best that is allowed."""

from typing import Any, NamedTuple

from ....problem.arrays import NEVER
from ....runtime.jit import copy_into, hot_kernel, index, inlined, random_below, signed
from .graph import Graph
from .walk import BEST, ITERATION, LAST_IMPROVED, Walk, arc_key, move, retime, trace_critical_path

LATER, EARLIER, ELSEWHERE = range(3)
_OPTION_TENURE = 5
_FURTHEST_SHIFT = 200  # places; looking a move up among the bans costs as much as it is long


class Tuning(NamedTuple):
    arc_tenure: int  # a reversed arc stays banned for so many iterations, and up to `arc_spread` more
    arc_spread: int
    patience: int = NEVER  # iterations without a better makespan after which a walk ends
    good_enough: int = 0


class Choice(NamedTuple):
    """The best move so far. In a block, `one` and `other` are its ends on the path; else an option and a neighbour."""

    estimate: int
    ties: int
    kind: int
    place: int
    one: int
    other: int


class Run(NamedTuple):
    """Consecutive nodes on a machine, by the longest paths through them. Growing it costs the same at any length."""

    through: int  # in and out by the machine
    arriving: int  # in by a job, out by the machine
    leaving: int  # in by the machine, out by a job
    crossing: int  # in and out by jobs


@inlined
def _prepended(graph: Graph, walk: Walk, run: Run, node: Any) -> Run:
    head, work, tail = walk.end[graph.job_before[node]], walk.duration[node], walk.tail[graph.job_after[node]]
    through, leaving = run.through + work, work + max(tail, run.leaving)
    return Run(through, max(run.arriving, head + through), leaving, max(run.crossing, head + leaving))


@inlined
def _appended(graph: Graph, walk: Walk, run: Run, node: Any) -> Run:
    head, work, tail = walk.end[graph.job_before[node]], walk.duration[node], walk.tail[graph.job_after[node]]
    through, arriving = run.through + work, max(run.arriving, head) + work
    return Run(through, arriving, max(run.leaving, through + tail), max(run.crossing, arriving + tail))


@inlined
def _longest(run: Run, head: Any, tail: Any) -> Any:
    return max(head + max(run.through + tail, run.leaving), run.arriving + tail, run.crossing)


@inlined
def _may_lead_to(graph: Graph, walk: Walk, source: Any, target: Any) -> Any:
    """False only if there is surely no path from one to the other."""
    return source == target or (
        max(source, target) < graph.size
        and walk.tail[source] - walk.duration[source] >= walk.tail[target]
        and walk.end[source] <= walk.end[target] - walk.duration[target]
        and walk.position[source] < walk.position[target]
    )


@inlined
def _is_banned(walk: Walk, kind: int, first: Any, last: Any) -> Any:
    banned, now = False, walk.counters[ITERATION]
    for place in range(first, last):
        if kind == LATER:
            banned |= walk.arc_ban[arc_key(walk, walk.path[index(place + 1)], walk.path[index(first)])] > now
        else:
            banned |= walk.arc_ban[arc_key(walk, walk.path[index(last)], walk.path[index(place)])] > now
    return banned


@inlined
def _preferred(walk: Walk, choice: Choice, banned: Any, offer: Choice) -> Choice:
    """Ties are drawn evenly. Banned moves all tie for last place, unless they promise a new best."""
    estimate = NEVER if banned and offer.estimate >= walk.counters[BEST] else offer.estimate
    if estimate > choice.estimate:
        return choice
    ties = 1 if estimate < choice.estimate else choice.ties + 1
    if ties > 1 and random_below(walk.rng, ties) > 0:
        return Choice(estimate, ties, choice.kind, choice.place, choice.one, choice.other)
    return Choice(estimate, ties, offer.kind, offer.place, offer.one, offer.other)


@inlined
def _try_shift(graph: Graph, walk: Walk, choice: Choice, kind: int, first: Any, last: Any, passed: Run) -> Choice:
    """LATER puts the first node behind the last, EARLIER the last before the first. `passed` is the rest."""
    front, back = walk.path[index(first)], walk.path[index(last)]
    run = _appended(graph, walk, passed, front) if kind == LATER else _prepended(graph, walk, passed, back)
    estimate = _longest(run, walk.end[walk.before[front]], walk.tail[walk.after[back]])
    if estimate > choice.estimate or last - first > _FURTHEST_SHIFT:
        return choice
    source, target = (graph.job_after[front], back) if kind == LATER else (front, graph.job_before[back])
    if _may_lead_to(graph, walk, source, target):
        return choice
    return _preferred(walk, choice, _is_banned(walk, kind, first, last), Choice(estimate, 1, kind, 0, first, last))


@inlined
def _try_block(graph: Graph, walk: Walk, choice: Choice, first: Any, last: Any) -> Choice:
    """The N7 moves: a node goes to an end of its block, or an end goes inside."""
    front, back = walk.path[index(first)], walk.path[index(last)]
    # An end of the block matters only where the path comes or goes by a job.
    new_front = walk.end[graph.job_before[front]] > walk.end[walk.before[front]]
    new_back = walk.tail[graph.job_after[back]] > walk.tail[walk.after[back]]
    if new_back:
        with_back, without_back = _prepended(graph, walk, Run(0, 0, 0, 0), back), Run(0, 0, 0, 0)
        for place in range(last - 1, first - 1, -1):
            choice = _try_shift(graph, walk, choice, LATER, place, last, with_back)
            with_back = _prepended(graph, walk, with_back, walk.path[index(place)])
            without_back = _prepended(graph, walk, without_back, walk.path[index(place)])
            if place < last - 1:
                choice = _try_shift(graph, walk, choice, EARLIER, place, last, without_back)
    if new_front:
        with_front, without_front = _appended(graph, walk, Run(0, 0, 0, 0), front), Run(0, 0, 0, 0)
        for place in range(first + 1, last + (not new_back)):
            choice = _try_shift(graph, walk, choice, EARLIER, first, place, with_front)
            with_front = _appended(graph, walk, with_front, walk.path[index(place)])
            without_front = _appended(graph, walk, without_front, walk.path[index(place)])
            if place > first + 1:
                choice = _try_shift(graph, walk, choice, LATER, first, place, without_front)
    return choice


@inlined
def _try_other_machines(graph: Graph, walk: Walk, choice: Choice, place: Any) -> Choice:
    """Looks only between the nodes that end before it is ready and those with no longer a tail, which is safe."""
    node = walk.path[index(place)]
    head, tail = walk.end[graph.job_before[node]], walk.tail[graph.job_after[node]]
    for option in range(graph.option_first[node], graph.option_first[index(node + 1)]):
        machine, work = graph.machine[option], graph.duration[option]
        work += (work - walk.duration[node]) >> 2  # extra work also costs the paths that are not critical yet
        if option == walk.option[node] or head + work + tail > choice.estimate:
            continue
        previous = walk.cursor[machine]
        while previous < graph.size and walk.end[previous] > head:
            previous = walk.before[previous]
        while walk.after[previous] < graph.size and walk.end[walk.after[previous]] <= head:
            previous = walk.after[previous]
        walk.cursor[machine] = previous
        banned = walk.option_ban[option] > walk.counters[ITERATION]
        while True:
            following = walk.after[previous]
            estimate = max(head, walk.end[previous]) + work + max(tail, walk.tail[following])
            if estimate <= choice.estimate:
                offer = Choice(estimate, 1, ELSEWHERE, place, signed(option), signed(previous))
                choice = _preferred(walk, choice, banned, offer)
            if following >= graph.size or walk.tail[following] <= tail:
                break
            previous = following
    return choice


@inlined
def _choose(graph: Graph, walk: Walk, begins: Any) -> Choice:
    choice, first = Choice(NEVER, 0, 0, 0, 0, 0), begins
    while first < graph.size:
        last, machine = first, walk.machine[walk.path[index(first)]]
        while last + 1 < graph.size and walk.after[walk.path[index(last)]] == walk.path[index(last + 1)]:
            last += 1
        if last > first and machine < graph.real_machines:
            choice = _try_block(graph, walk, choice, first, last)
        first = last + 1
    if len(graph.machine) > graph.size:
        for place in range(begins, graph.size):
            choice = _try_other_machines(graph, walk, choice, place)
    return choice


@inlined
def _make(graph: Graph, walk: Walk, tuning: Tuning, choice: Choice) -> None:
    """Makes the move, and bans for a while whatever would undo it."""
    now = walk.counters[ITERATION]
    if choice.kind == ELSEWHERE:
        node, option, previous = walk.path[index(choice.place)], index(choice.one), index(choice.other)
        until = now + _OPTION_TENURE + random_below(walk.rng, _OPTION_TENURE + 1)
        for other in range(graph.option_first[node], graph.option_first[index(node + 1)]):
            walk.option_ban[other] = until
    else:
        front, back = walk.path[index(choice.one)], walk.path[index(choice.other)]
        until = now + tuning.arc_tenure + random_below(walk.rng, tuning.arc_spread + 1)
        for place in range(choice.one, choice.other):
            if choice.kind == LATER:
                walk.arc_ban[arc_key(walk, front, walk.path[index(place + 1)])] = until
            else:
                walk.arc_ban[arc_key(walk, walk.path[index(place)], back)] = until
        node, previous = (front, back) if choice.kind == LATER else (back, walk.before[front])
        option = walk.option[node]
    move(graph, walk, node, option, previous)


@hot_kernel
def advance(graph: Graph, walk: Walk, tuning: Tuning, work: int) -> tuple[int, bool]:
    """Walks on until `work` is spent or the walk ends. Gives the work left, and whether it ended."""
    counters, options_a_node = walk.counters, len(graph.machine) // graph.size
    while work > 0:
        counters[ITERATION] += 1
        work -= retime(graph, walk)
        makespan, begins = trace_critical_path(graph, walk)
        work -= 100 + graph.machine_count + len(graph.exits) + (8 + 8 * options_a_node) * (graph.size - begins)
        if makespan < counters[BEST]:
            counters[BEST], counters[LAST_IMPROVED] = makespan, counters[ITERATION]
            copy_into(walk.best_order, walk.order)
            copy_into(walk.best_option, walk.option)
        if makespan <= tuning.good_enough or counters[ITERATION] - counters[LAST_IMPROVED] >= tuning.patience:
            return work, True
        choice = _choose(graph, walk, begins)
        if choice.ties == 0:
            return work, True
        _make(graph, walk, tuning, choice)
    return work, False
