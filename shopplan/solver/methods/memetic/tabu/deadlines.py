"""Floating deadlines, which turn a sum over jobs into the greatest lateness, and so into a longest path.

All deadlines sink, and each rises by how often its job was the latest, divided by its weight. At rest a late job is
critical in proportion to its weight, which is the optimality condition of a weighted sum.
"""

from typing import Any

from ....problem.arrays import LATE_JOBS, MAKESPAN, NEVER
from ....problem.clocks import PACE_BITS, WALL_CLOCK, first_wall_time, last_wall_time
from ....runtime.jit import index, inlined, random_below, signed
from .graph import FAR, Graph
from .walk import LEAST_LATENESS, STALE_TO, STEP, Details, Walk, on_clock


@inlined
def _paced(graph: Graph, details: Details | None, exit_: Any, wall_time: Any, changeover: Any) -> Any:
    """The time in which deadlines count: the exit's own clock, which has no nights, sped up to the wall's pace."""
    if details is None:
        return wall_time + graph.exits.tail[exit_]
    clock = graph.exits.clock[exit_]
    time = on_clock(details.conditions, clock, wall_time - graph.exits.lag[exit_])
    return ((time + changeover + graph.exits.tail[exit_]) * details.conditions.clocks.pace[clock]) >> PACE_BITS


@inlined
def _arrival(graph: Graph, walk: Walk, details: Details | None, exit_: Any) -> Any:
    """When the longest path reaches the exit. A machine without work leads nowhere."""
    sentinel = graph.exits.sentinel[exit_]
    node = walk.before[sentinel]
    if node >= graph.size:
        return -NEVER
    if details is None:
        return _paced(graph, details, exit_, signed(walk.end[node]), 0)
    return _paced(graph, details, exit_, signed(details.wall_end[node]), details.changeover[sentinel])


@inlined
def _completion(graph: Graph, walk: Walk, details: Details | None, goal: Any) -> Any:
    node = walk.before[graph.exits.sentinel[goal]]
    if details is None:
        return signed(walk.end[node])
    return signed(details.wall_end[node])


@inlined
def assess(graph: Graph, walk: Walk, details: Details | None) -> tuple[float, int, int]:
    """The plan's cost, the greatest lateness against the deadlines, and an exit that has it."""
    jobs, exits = len(graph.goals.due) - 1, len(graph.exits.sentinel)
    # A key holds a lateness above an exit's number, scrambled so that ties fall at random.
    scramble, key = random_below(walk.rng, 2**20), -NEVER
    for exit_ in range(jobs, exits):
        key = max(key, max(-4 * FAR, _arrival(graph, walk, details, index(exit_))) << 20 | (exit_ ^ scramble))
    rest = key >> 20
    cost = float(rest)
    if graph.objective != MAKESPAN:
        key -= signed(walk.deadline[jobs]) << 20
        count, total, nearest = 0, 0.0, FAR
        for goal in range(jobs):
            lateness = _arrival(graph, walk, details, index(goal)) - signed(walk.deadline[index(goal)])
            key = max(key, lateness << 20 | (goal ^ scramble))
            late = _completion(graph, walk, details, index(goal)) - graph.goals.due[index(goal)]
            total += graph.goals.weight[index(goal)] * max(0, late)
            count, nearest = count + (late > 0), min(nearest, late if late > 0 else FAR)
        cost = total + graph.goals.weight[jobs] * max(0, rest - graph.goals.due[jobs])
        if graph.objective == LATE_JOBS:  # the job that is nearest to being saved breaks ties
            cost = count + (count > 0) * nearest / (2 * FAR) + graph.goals.weight[jobs] * (rest > 0)
    return cost, key >> 20, (key ^ scramble) & (2**20 - 1)


@inlined
def set_deadlines(graph: Graph, walk: Walk, details: Details | None) -> None:
    """To the present completions."""
    jobs = len(graph.goals.due) - 1
    for goal in range(jobs):
        soonest = _paced(graph, details, index(goal), signed(graph.goals.soonest[goal]), 0)
        walk.lowest_deadline[goal], walk.misses[goal] = soonest, 0
        walk.deadline[goal] = max(soonest, _arrival(graph, walk, details, index(goal)))
    walk.lowest_deadline[jobs], walk.deadline[jobs], walk.misses[jobs] = graph.goals.soonest[jobs], 0, 0
    walk.counters[LEAST_LATENESS] = NEVER


@inlined
def _urgency(graph: Graph, walk: Walk, details: Details | None, goal: Any, blur: float) -> float:
    """What it is worth to have the job's deadline a little earlier."""
    weight, deadline = graph.goals.weight[goal], walk.deadline[goal]
    if goal == len(graph.goals.due) - 1:
        return weight
    if graph.objective == LATE_JOBS:  # the later a job is, the less it is worth saving
        return weight * max(0.002, 1 / (1 + max(0.0, deadline - walk.lowest_deadline[goal]) / blur) ** 2)
    if details is not None:
        clocks, clock = details.conditions.clocks, graph.exits.clock[goal]
        if clock != WALL_CLOCK:  # more where it may save a night or a weekend
            pace = clocks.pace[clock] / 2**PACE_BITS
            sooner, later = signed((deadline - blur) / pace), signed((deadline + blur / 2) / pace) + 1
            span = first_wall_time(clocks, clock, min(FAR, later)) - first_wall_time(clocks, clock, min(FAR, sooner))
            return weight * max(1, span) / (pace * (later - sooner))
    return weight


@inlined
def float_deadlines(graph: Graph, walk: Walk, details: Details | None, blur: float) -> None:
    """A miss raises a job of the mean weight by the walk's step, and the weighted sum of all deadlines stays."""
    total, floating, moves = 0.0, 0, 0.0
    for goal in range(len(walk.deadline)):
        walk.deadline[goal] += walk.counters[LEAST_LATENESS]
        walk.urgency[goal] = _urgency(graph, walk, details, index(goal), blur)
        floats = walk.urgency[goal] > 0 and (walk.deadline[goal] > walk.lowest_deadline[goal] or walk.misses[goal] > 0)
        total, floating, moves = total + walk.urgency[goal] * floats, floating + floats, moves + walk.misses[goal]
    step = walk.figures[STEP] / max(1, floating)
    for goal in range(len(walk.deadline)):
        rise = total * walk.misses[goal] / walk.urgency[goal] if walk.misses[goal] > 0 else 0.0
        deadline = min(walk.deadline[goal] + step * (rise - moves), 64.0 * FAR)
        walk.deadline[goal], walk.misses[goal] = max(walk.lowest_deadline[goal], deadline), 0
    walk.counters[LEAST_LATENESS] = NEVER


@inlined
def aim_tails(graph: Graph, walk: Walk, details: Details | None, lateness: int) -> None:
    """Sets the exits' tails to their deadlines plus `lateness`."""
    exits = graph.exits
    for exit_ in range(len(exits.sentinel)):
        sentinel = exits.sentinel[exit_]
        deadline = signed(walk.deadline[min(exit_, len(walk.deadline) - 1)]) + lateness
        if details is None:
            walk.tail[sentinel] = min(max(exits.tail[exit_] - deadline, -FAR), FAR)
        else:
            conditions, clock = details.conditions, exits.clock[exit_]
            time = (((deadline + 1) << PACE_BITS) - 1) // conditions.clocks.pace[clock] - exits.tail[exit_]
            time = min(max(time, -FAR), on_clock(conditions, clock, conditions.reach))
            wall_time = last_wall_time(conditions.clocks, clock, time) if conditions.has_calendars else time
            walk.tail[sentinel], details.wall_tail[sentinel] = -time, -wall_time - exits.lag[exit_]
    walk.counters[STALE_TO] = graph.size - 1


@inlined
def missed_limit(walk: Walk, details: Details) -> tuple[int, int]:
    """By how much pins and other latest ends are missed in all, and the node that misses its own most."""
    total, most, worst = 0, 0, 0
    for node in details.conditions.limited:
        missed = max(0, walk.end[node] - details.latest[node])
        total += missed
        if missed > most:
            most, worst = missed, signed(node)
    return total, worst
