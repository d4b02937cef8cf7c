"""The state of one tabu search, and how a move changes it."""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array
from ....runtime.jit import hot_kernel, index, inlined, private_zeros, random_below, random_state, signed, subroutine
from .graph import Graph

# Places in `Walk.counters`
ITERATION, BEST, LAST_IMPROVED, STALE_FROM, STALE_TO = range(5)


class Walk(NamedTuple):
    order: Array  # topological
    position: Array
    before: Array  # on the machine; each machine's list is a ring through its sentinel
    after: Array
    option: Array
    machine: Array
    duration: Array
    end: Array  # earliest
    tail: Array  # the longest path from the node's start on
    path: Array  # a critical path, filled from the back
    arc_ban: Array  # by hash of (a, b): until which iteration a may not be put before b again
    option_ban: Array
    cursor: Array  # by machine: where the last look for a place ended
    mark: Array
    held: Array
    best_order: Array
    best_option: Array
    counters: Array
    rng: Array


def new_walk(graph: Graph, rng: np.random.Generator) -> Walk:
    def indices(length: int = len(graph.preset_end)) -> Array:
        return private_zeros(length, np.uint32)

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
        arc_ban=indices(2 ** min(18, max(12, graph.size.bit_length() + 4))),
        option_ban=indices(len(graph.machine)),
        cursor=indices(graph.machine_count),
        mark=indices(),
        held=indices(graph.size),
        best_order=indices(graph.size),
        best_option=indices(graph.size),
        counters=private_zeros(5, np.int64),
        rng=random_state(rng),
    )


@inlined
def ring_of(graph: Graph, machine: Any) -> Any:
    return index(graph.size + 1 + machine)


@inlined
def arc_key(walk: Walk, first: Any, second: Any) -> Any:
    return index((first * 40503 + second) & (len(walk.arc_ban) - 1))


@inlined
def _link(walk: Walk, node: Any, previous: Any) -> None:
    following = walk.after[previous]
    walk.before[node], walk.after[node] = previous, following
    walk.after[previous] = walk.before[following] = node


@hot_kernel
def begin(graph: Graph, walk: Walk, order: Array, option: Array) -> None:
    for node in range(len(walk.before)):
        walk.before[node] = walk.after[node] = graph.size if node < graph.size else node
        walk.mark[node] = 0
    for machine in range(graph.machine_count):
        walk.cursor[machine] = ring_of(graph, machine)
    for position in range(graph.size):
        node = walk.order[position] = order[position]
        walk.position[node], walk.option[node] = position, option[node]
        walk.machine[node], walk.duration[node] = graph.machine[option[node]], graph.duration[option[node]]
        if walk.machine[node] < graph.machine_count:
            _link(walk, node, walk.before[ring_of(graph, walk.machine[node])])
    for key in range(len(walk.arc_ban)):
        walk.arc_ban[key] = 0
    for key in range(len(walk.option_ban)):
        walk.option_ban[key] = 0
    walk.counters[ITERATION], walk.counters[BEST], walk.counters[LAST_IMPROVED] = 0, NEVER, 0
    walk.counters[STALE_FROM], walk.counters[STALE_TO] = 0, graph.size - 1


@inlined
def retime(graph: Graph, walk: Walk) -> Any:
    """Ends change only from the last move on, and tails only up to it. Gives the number of nodes touched."""
    first, last = walk.counters[STALE_FROM], walk.counters[STALE_TO]
    for position in range(first, graph.size):
        node = walk.order[index(position)]
        walk.end[node] = max(walk.end[graph.job_before[node]], walk.end[walk.before[node]]) + walk.duration[node]
    for position in range(last, -1, -1):
        node = walk.order[index(position)]
        walk.tail[node] = max(walk.tail[graph.job_after[node]], walk.tail[walk.after[node]]) + walk.duration[node]
    return graph.size - first + last


@inlined
def trace_critical_path(graph: Graph, walk: Walk) -> tuple[Any, Any]:
    """Draws one of the longest paths into `walk.path`. Gives its length in time, and where it begins in the array."""
    makespan, node, sinks = -1, index(0), graph.machine_count + len(graph.exits)
    offset = random_below(walk.rng, sinks)  # of equally long paths, the first that is met is taken
    for step in range(sinks):
        number = step + offset - (sinks if step + offset >= sinks else 0)
        on_machine = number < graph.machine_count
        last = walk.before[ring_of(graph, number)] if on_machine else graph.exits[index(number - graph.machine_count)]
        length = (walk.end[last] - walk.duration[last] + walk.tail[last] + 1) * (last < graph.size) - 1
        node = last if length > makespan else node
        makespan = max(makespan, length)
    first = graph.size
    while node < graph.size:
        first -= 1
        walk.path[index(first)] = node
        by_job, by_machine = graph.job_before[node], walk.before[node]
        lead = walk.end[by_job] - walk.end[by_machine]
        if lead == 0:
            lead = random_below(walk.rng, 2)
        node = by_job if lead > 0 else by_machine
    return makespan, first


@subroutine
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


@subroutine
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
def move(graph: Graph, walk: Walk, node: Any, option: Any, previous: Any) -> None:
    """Puts `node` right after `previous`, on the machine of `option`."""
    if walk.cursor[walk.machine[node]] == node:
        walk.cursor[walk.machine[node]] = walk.before[node]
    walk.after[walk.before[node]], walk.before[walk.after[node]] = walk.after[node], walk.before[node]
    _link(walk, node, previous)
    walk.option[node], walk.machine[node], walk.duration[node] = option, graph.machine[option], graph.duration[option]
    following = walk.after[node]
    first = last = signed(walk.position[node])
    if previous < graph.size and walk.position[previous] > last:
        last = signed(walk.position[previous])
        _push_later(graph, walk, node, first, last)
    elif following < graph.size and walk.position[following] < first:
        first = signed(walk.position[following])
        _pull_earlier(graph, walk, node, first, last)
    walk.counters[STALE_FROM], walk.counters[STALE_TO] = first, last
