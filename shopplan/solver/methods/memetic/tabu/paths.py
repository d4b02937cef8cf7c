"""Longest paths through a walk's graph: earliest ends, tails, and one critical path."""

from typing import Any

from ....problem.clocks import first_wall_time, last_wall_time, stretch_reaching, working_time
from ....runtime.jit import index, inlined, random_below, signed
from .graph import Graph
from .walk import STALE_FROM, STALE_TO, Details, Walk, changeover_before


@inlined
def ready_by_job(graph: Graph, walk: Walk, details: Details | None, node: Any) -> Any:
    if details is None:
        return signed(walk.end[graph.job_before[node]])
    return signed(details.ready[node])


@inlined
def tail_by_job(graph: Graph, walk: Walk, details: Details | None, node: Any) -> Any:
    if details is None:
        return signed(walk.tail[graph.job_after[node]])
    return signed(details.job_tail[node])


@inlined
def time_ends(graph: Graph, walk: Walk, details: Details | None) -> Any:
    """Ends change only from the last move on. Gives the work that it took."""
    first = walk.counters[STALE_FROM]
    walk.counters[STALE_FROM] = graph.size
    if details is None:
        for position in range(first, graph.size):
            node = walk.order[index(position)]
            walk.end[node] = max(walk.end[graph.job_before[node]], walk.end[walk.before[node]]) + walk.duration[node]
        return graph.size - first
    conditions = details.conditions
    if not conditions.has_calendars:
        for position in range(first, graph.size):
            node = walk.order[index(position)]
            ready = details.ready[node] = max(walk.end[graph.job_before[node]], details.earliest[node])
            walk.end[node] = max(ready, walk.end[walk.before[node]] + details.changeover[node]) + walk.duration[node]
        return 2 * (graph.size - first)
    clocks = conditions.clocks
    for position in range(first, graph.size):
        node = walk.order[index(position)]
        clock, work = details.clock[node], walk.duration[node]
        ready = max(working_time(clocks, clock, details.wall_end[graph.job_before[node]]), details.earliest[node])
        start = max(ready, walk.end[walk.before[node]] + details.changeover[node])
        if conditions.unbroken[node]:
            stretch = stretch_reaching(clocks, clock, start + 1)
            while start + work > clocks.worked[stretch]:
                start, stretch = signed(clocks.worked[stretch]), index(stretch + 1)
        details.ready[node], walk.end[node] = ready, start + work
        details.wall_end[node] = first_wall_time(clocks, clock, start + work)
    return 5 * (graph.size - first)


@inlined
def time_tails(graph: Graph, walk: Walk, details: Details | None) -> Any:
    """Tails change only up to the last move. They let unbreakable work pause. Gives the work that it took."""
    last = walk.counters[STALE_TO]
    walk.counters[STALE_TO] = -1
    if details is None:
        for position in range(last, -1, -1):
            node = walk.order[index(position)]
            walk.tail[node] = max(walk.tail[graph.job_after[node]], walk.tail[walk.after[node]]) + walk.duration[node]
        return last
    if not details.conditions.has_calendars:
        for position in range(last, -1, -1):
            node = walk.order[index(position)]
            after = walk.after[node]
            tail = details.job_tail[node] = max(walk.tail[graph.job_after[node]], -details.latest[node])
            walk.tail[node] = max(tail, walk.tail[after] + details.changeover[after]) + walk.duration[node]
        return 2 * last
    clocks = details.conditions.clocks
    for position in range(last, -1, -1):
        node = walk.order[index(position)]
        clock, after = details.clock[node], walk.after[node]
        by_job = -min(working_time(clocks, clock, -details.wall_tail[graph.job_after[node]]), details.latest[node])
        total = max(by_job, walk.tail[after] + details.changeover[after]) + walk.duration[node]
        details.job_tail[node], walk.tail[node] = by_job, total
        details.wall_tail[node] = -last_wall_time(clocks, clock, -total)
    return 5 * last


@inlined
def sort_by_end(graph: Graph, walk: Walk, details: Details | None) -> None:
    """Moves leave chains of dependent nodes side by side in the order, and those are slow to time."""
    end = walk.end if details is None else details.wall_end
    for position in range(1, graph.size):
        node, hole = walk.order[index(position)], position
        while hole > 0 and end[walk.order[index(hole - 1)]] > end[node]:
            walk.order[index(hole)] = walk.order[index(hole - 1)]
            hole -= 1
        walk.order[index(hole)] = node
    for position in range(graph.size):
        walk.position[walk.order[position]] = position


@inlined
def trace_critical_path(graph: Graph, walk: Walk, details: Details | None, node: Any) -> tuple[Any, Any]:
    """Draws one of the longest paths to `node`. Gives where it begins in `walk.path`, and how many blocks it has."""
    first, last, blocks = graph.size, graph.size - 1, 0
    while node < graph.size:
        first -= 1
        walk.path[index(first)] = node
        by_job, by_machine = graph.job_before[node], walk.before[node]
        ready = ready_by_job(graph, walk, details, node)
        lead = ready - walk.end[by_machine] - changeover_before(details, node)
        if lead == 0:
            lead = random_below(walk.rng, 2)
        if details is not None:
            by_job = index(graph.size) if ready == details.earliest[node] else by_job
        # Written every time and counted only if it is a block, since no branch here could be predicted.
        walk.blocks[index(blocks), 0], walk.blocks[index(blocks), 1] = first, last
        ends_block = (lead > 0) | (by_machine >= graph.size)
        blocks += ends_block & (last > first) & (walk.machine[node] < graph.real_machines)
        node, last = by_job if lead > 0 else by_machine, first - 1 if ends_block else last
    return first, blocks


@inlined
def may_lead_to(graph: Graph, walk: Walk, details: Details | None, source: Any, target: Any) -> Any:
    """False only if there is surely no path from one to the other."""
    if max(source, target) >= graph.size or walk.position[source] > walk.position[target]:
        return False
    end, tail = signed(walk.end[source]), signed(walk.tail[target])
    if details is not None:  # noqa: SIM102 (numba drops this branch only if the test stands alone)
        if details.conditions.has_calendars:
            end = working_time(details.conditions.clocks, details.clock[target], details.wall_end[source])
            tail = -working_time(details.conditions.clocks, details.clock[source], -details.wall_tail[target])
    return source == target or (
        walk.tail[source] - walk.duration[source] >= tail and end <= walk.end[target] - walk.duration[target]
    )
