"""For problems too large for a population: tabu search on spans of time, with all else held as it is.

A move costs time in proportion to the graph, so a window of a tenth of the operations moves ten times as fast.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from ....problem.arrays import NEVER, Array, Plan
from ....problem.build import run_starts
from ....runtime.lanes import Lanes
from ...search import Search
from ..pacing import WORK_A_GENERATION
from .graph import Graph, GraphView, Solution
from .moves import Tuning, advance
from .walk import BEST, Walk, begin, new_walk

_WINDOW_NODES = 1600  # varied from half to twice this
_TRIAL_GENERATIONS = 12  # in so many, each of the two ways is tried once


def _window_graph(graph: Graph, timed: Walk, order: Array, low: int, high: int) -> Graph:
    """The nodes order[low:high]. What comes before and after them becomes presets."""
    nodes, size, machines = order[low:high], high - low, graph.machine_count
    local = np.full(len(graph.preset_end), -1, np.int64)
    local[nodes] = np.arange(size)
    preset_end, preset_tail = (np.zeros(2 * size + 2 + machines, np.int64) for _ in range(2))
    rings = slice(size + 1, size + 2 + machines)  # and one entry more, for the nodes without a machine
    np.maximum.at(preset_end[rings], timed.machine[order[:low]], timed.end[order[:low]])
    np.maximum.at(preset_tail[rings], timed.machine[order[high:]], timed.tail[order[high:]])
    own_preset = rings.stop + np.arange(size)
    before, after = graph.job_before[nodes], graph.job_after[nodes]
    preset_end[own_preset], preset_tail[own_preset] = timed.end[before], timed.tail[after]
    first = graph.option_first[nodes].astype(np.int64)
    counts = graph.option_first[nodes + 1] - first
    option_first = run_starts(counts)
    options = np.repeat(first - option_first[:-1], counts) + np.arange(option_first[-1])
    return graph._replace(
        size=size,
        job_before=np.where(local[before] >= 0, local[before], own_preset).astype(np.uint32),
        job_after=np.where(local[after] >= 0, local[after], own_preset).astype(np.uint32),
        preset_end=preset_end,
        preset_tail=preset_tail,
        exits=np.flatnonzero(local[after] < 0).astype(np.uint32),
        option_first=option_first,
        machine=graph.machine[options],
        duration=graph.duration[options],
    )


def _improve(
    graph: Graph, timed: Walk, whole: Solution, low: int, high: int, tuning: Tuning, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The window's nodes in their new order, and their options."""
    window, nodes = _window_graph(graph, timed, whole.order, low, high), whole.order[low:high]
    shift = graph.option_first[nodes] - window.option_first[:-1]
    walk = new_walk(window, rng)
    begin(window, walk, np.arange(window.size, dtype=np.uint32), whole.option[nodes] - shift)
    advance(window, walk, tuning, WORK_A_GENERATION)
    return nodes[walk.best_order], (walk.best_option + shift)[walk.best_order]


def _side_by_side(size: int, lanes: int, rng: np.random.Generator) -> list[tuple[int, int]]:
    """They may hang over either end, so that the ends are searched as often as the middle."""
    width = min(int(_WINDOW_NODES * 2 ** rng.uniform(-1, 1)), size // lanes)
    gaps = np.sort(rng.integers(0, size - width * (lanes - 1) + 1, lanes))
    return [(max(0, low), min(size, low + width)) for low in (gaps + width * np.arange(lanes) - width // 2).tolist()]


def slide(search: Search, view: GraphView, start: Plan, tuning: Tuning, lanes: Lanes) -> Iterator[None]:
    """Yields after each generation, in which every lane has searched a window.

    Some shops need moves that reach further than a window. So the lanes can also each take the whole graph, and they
    mostly do whichever has gained more of late.
    """
    graph, rng = view.graph, search.rng
    timed = new_walk(graph, rng)

    def retimed(order: Array, option: Array) -> Solution:
        begin(graph, timed, order, option)
        advance(graph, timed, tuning._replace(patience=0), 1)  # times it, and makes no move
        starts = (timed.end - timed.duration)[order]
        return Solution(order[np.argsort(starts, kind="stable")], option, int(timed.counters[BEST]))

    def in_windows() -> Solution:
        spans = _side_by_side(graph.size, search.threads, rng)
        tasks = [partial(_improve, graph, timed, present, *span, tuning, rng.spawn(1)[0]) for span in spans]
        order, option = present.order.copy(), present.option.copy()
        for (low, high), (nodes, options) in zip(spans, lanes.run(tasks), strict=False):
            order[low:high], option[nodes] = nodes, options
        return retimed(order, option)

    def as_a_whole() -> Solution:
        """The walks go on where they were, unless windows have overtaken them."""
        for walk in walks:
            if not 0 < walk.counters[BEST] <= present.makespan:
                begin(graph, walk, present.order, present.option)
        walked = lanes.run([partial(advance, graph, walk, tuning, WORK_A_GENERATION) for walk in walks])
        leader = min(walks[: len(walked)], key=lambda walk: walk.counters[BEST])
        return retimed(leader.best_order, leader.best_option)

    present = retimed(*view.solution(start)[:2])
    walks, best = [new_walk(graph, own) for own in rng.spawn(search.threads)], NEVER
    recent_gain = {as_a_whole: 0.0, in_windows: 0.0}
    ways = list(recent_gain)
    for generation in count():
        on_trial = generation % _TRIAL_GENERATIONS < 2 or max(recent_gain.values()) < 0.1
        way = ways[generation % 2] if on_trial else max(ways, key=recent_gain.__getitem__)
        before, present = present.makespan, way()
        recent_gain[way] = (recent_gain[way] + before - present.makespan) / 2
        if present.makespan < best:
            best = present.makespan
            search.offer(view.plan(present))
        yield
