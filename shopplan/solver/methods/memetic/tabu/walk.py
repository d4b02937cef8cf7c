"""The state of one tabu search, and how a move changes it."""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import Array
from ....problem.clocks import working_time
from ....problem.timing import look_up_changeover
from ....runtime.jit import by_reference, hot_kernel, index, inlined, private_zeros, random_state, signed
from .graph import FAR, Conditions, Graph

# Places in `Walk.counters`
ITERATION, LAST_IMPROVED, STALE_FROM, STALE_TO, ASPIRATION, LEAST_LATENESS = range(6)
# Places in `Walk.figures`
BEST, STEP = range(2)


@by_reference
class Walk(NamedTuple):
    order: Array  # topological
    position: Array
    before: Array  # on the machine; each machine's list is a ring through its sentinel
    after: Array
    option: Array
    machine: Array
    duration: Array
    end: Array  # earliest
    tail: Array
    path: Array  # a critical path, filled from the back
    blocks: Array  # rows of the first and last place in `path` of its runs of two or more nodes on one machine
    arc_ban: Array  # by hash of (a, b): until which iteration a may not be put before b again
    option_ban: Array
    cursor: Array  # by machine: where the last look for a place ended
    mark: Array
    held: Array
    best_order: Array
    best_option: Array
    counters: Array
    figures: Array
    rng: Array
    # By goal, in wall time as its clock's pace gives it
    deadline: Array
    lowest_deadline: Array
    misses: Array  # how often it has been the latest since the deadlines last moved
    urgency: Array


@by_reference
class Details(NamedTuple):
    """The part of a walk that exists only under `Conditions`, and those with it. By node."""

    conditions: Conditions
    clock: Array
    row: Array
    column: Array
    changeover: Array  # before it
    earliest: Array
    latest: Array  # end
    ready: Array  # by its job
    job_tail: Array
    wall_end: Array
    wall_tail: Array


def new_walk(graph: Graph, rng: np.random.Generator) -> Walk:
    def indices(length: int = len(graph.preset_end)) -> Array:
        return private_zeros(length, np.uint32)

    goals = len(graph.goals.due)
    return Walk(
        order=indices(graph.size),
        position=indices(),
        before=indices(),
        after=indices(),
        option=indices(graph.size),
        machine=indices(),
        duration=np.zeros_like(graph.preset_end),
        end=graph.preset_end.copy(),
        tail=graph.preset_tail.copy(),
        path=indices(graph.size),
        blocks=indices(2 * graph.size).reshape(-1, 2),
        arc_ban=indices(2 ** min(18, max(12, graph.size.bit_length() + 4))),
        option_ban=indices(len(graph.machine)),
        cursor=indices(graph.machine_count),
        mark=indices(),
        held=indices(graph.size),
        best_order=indices(graph.size),
        best_option=indices(graph.size),
        counters=private_zeros(6, np.int64),
        figures=private_zeros(2, np.float64),
        rng=random_state(rng),
        deadline=private_zeros(goals, np.float64),
        lowest_deadline=private_zeros(goals, np.float64),
        misses=private_zeros(goals, np.float64),
        urgency=private_zeros(goals, np.float64),
    )


def new_details(graph: Graph, conditions: Conditions | None, walk: Walk) -> Details | None:
    if conditions is None:
        return None
    changeover, earliest, latest, ready, job_tail = (np.zeros_like(graph.preset_end) for _ in range(5))
    return Details(
        conditions=conditions,
        clock=np.zeros_like(walk.machine),
        row=conditions.preset_row.copy(),
        column=conditions.preset_column.copy(),
        changeover=changeover,
        earliest=earliest,
        latest=latest,
        ready=ready,
        job_tail=job_tail,
        wall_end=walk.end.copy() if conditions.has_calendars else walk.end,
        wall_tail=walk.tail.copy() if conditions.has_calendars else walk.tail,
    )


@inlined
def ring_of(graph: Graph, machine: Any) -> Any:
    return index(graph.size + 1 + machine)


@inlined
def arc_key(walk: Walk, first: Any, second: Any) -> Any:
    return index((first * 40503 + second) & (len(walk.arc_ban) - 1))


@inlined
def on_clock(conditions: Conditions, clock: Any, wall_time: Any) -> Any:
    return working_time(conditions.clocks, clock, wall_time) if conditions.has_calendars else signed(wall_time)


@inlined
def changeover_between(details: Details | None, node: Any, following: Any) -> Any:
    if details is None:
        return 0
    conditions = details.conditions
    family, next_family = conditions.family[node], conditions.next_family[following]
    return look_up_changeover(conditions.changeovers, family, details.row[node], next_family, details.column[following])


@inlined
def changeover_before(details: Details | None, node: Any) -> Any:
    if details is None:
        return 0
    return signed(details.changeover[node])


@inlined
def _join(walk: Walk, details: Details | None, node: Any, following: Any) -> None:
    walk.after[node], walk.before[following] = following, node
    if details is not None:
        details.changeover[following] = changeover_between(details, node, following)


@inlined
def _take_option(graph: Graph, walk: Walk, details: Details | None, node: Any, option: Any) -> None:
    walk.option[node], walk.machine[node], walk.duration[node] = option, graph.machine[option], graph.duration[option]
    if details is not None:
        conditions = details.conditions
        clock = details.clock[node] = conditions.clock[option]
        details.row[node], details.column[node] = conditions.row[option], conditions.column[option]
        details.earliest[node] = on_clock(conditions, clock, conditions.earliest[option])
        details.latest[node] = FAR
        if conditions.latest[node] < FAR:
            latest = on_clock(conditions, clock, conditions.latest[node])
            details.latest[node] = latest + walk.duration[node] * conditions.pinned[node]


@hot_kernel
def begin(graph: Graph, walk: Walk, details: Details | None, order: Array, option: Array) -> None:
    for node in range(len(walk.before)):
        walk.before[node] = walk.after[node] = graph.size if node < graph.size else node
        walk.mark[node] = 0
    for machine in range(graph.machine_count):
        walk.cursor[machine] = ring_of(graph, machine)
    for position in range(graph.size):
        node = walk.order[position] = order[position]
        walk.position[node] = position
        _take_option(graph, walk, details, node, option[node])
        if walk.machine[node] < graph.machine_count:
            ring = ring_of(graph, walk.machine[node])
            _join(walk, details, walk.before[ring], node)
            _join(walk, details, node, ring)
        if graph.job_after[node] > graph.size:
            walk.before[graph.job_after[node]] = node
    for key in range(len(walk.arc_ban)):
        walk.arc_ban[key] = 0
    for key in range(len(walk.option_ban)):
        walk.option_ban[key] = 0
    walk.counters[ITERATION] = walk.counters[LAST_IMPROVED] = walk.counters[STALE_FROM] = 0
    walk.counters[STALE_TO], walk.figures[BEST] = graph.size - 1, np.inf


@inlined
def _push_later(graph: Graph, walk: Walk, node: Any, first: Any, last: Any) -> None:
    """Restores the topological order: within the range, `node` and all that it leads to go to the back."""
    stamp, held, kept = index(walk.counters[ITERATION]), 0, first
    for position in range(first, last + 1):
        other = walk.order[index(position)]
        if other == node or walk.mark[graph.job_before[other]] == stamp or walk.mark[walk.before[other]] == stamp:
            walk.mark[other], walk.held[index(held)] = stamp, other
            held += 1
        else:
            walk.order[index(kept)], walk.position[other] = other, kept
            kept += 1
    for number in range(held):
        other = walk.held[index(number)]
        walk.order[index(kept + number)], walk.position[other] = other, kept + number


@inlined
def _pull_earlier(graph: Graph, walk: Walk, node: Any, first: Any, last: Any) -> None:
    """The mirror image of `_push_later`."""
    stamp, held, kept = index(walk.counters[ITERATION]), 0, last
    for position in range(last, first - 1, -1):
        other = walk.order[index(position)]
        if other == node or walk.mark[graph.job_after[other]] == stamp or walk.mark[walk.after[other]] == stamp:
            walk.mark[other], walk.held[index(held)] = stamp, other
            held += 1
        else:
            walk.order[index(kept)], walk.position[other] = other, kept
            kept -= 1
    for number in range(held):
        other = walk.held[index(number)]
        walk.order[index(kept - number)], walk.position[other] = other, kept - number


@inlined
def move(graph: Graph, walk: Walk, details: Details | None, node: Any, option: Any, previous: Any) -> None:
    """Puts `node` right after `previous`, on the machine of `option`."""
    if walk.cursor[walk.machine[node]] == node:
        walk.cursor[walk.machine[node]] = walk.before[node]
    _join(walk, details, walk.before[node], walk.after[node])
    if option != walk.option[node]:
        _take_option(graph, walk, details, node, option)
    following = walk.after[previous]
    _join(walk, details, previous, node)
    _join(walk, details, node, following)
    first = last = signed(walk.position[node])
    if previous < graph.size and walk.position[previous] > last:
        last = signed(walk.position[previous])
        _push_later(graph, walk, node, first, last)
    elif following < graph.size and walk.position[following] < first:
        first = signed(walk.position[following])
        _pull_earlier(graph, walk, node, first, last)
    walk.counters[STALE_FROM], walk.counters[STALE_TO] = first, last
