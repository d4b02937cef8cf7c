"""The tabu search's loop: time the plan, follow a critical path, and make the best move that is allowed."""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import MAKESPAN, NEVER, Array
from ....runtime.jit import by_reference, copy_into, hot_kernel, index, inlined, random_below
from .deadlines import aim_tails, assess, float_deadlines, missed_limit, set_deadlines
from .graph import Conditions, Graph, Solution
from .moves import ELSEWHERE, LATER, Choice, choose
from .paths import sort_by_end, time_ends, time_tails, trace_critical_path
from .walk import (
    ASPIRATION,
    BEST,
    ITERATION,
    LAST_IMPROVED,
    LEAST_LATENESS,
    STEP,
    Details,
    Walk,
    arc_key,
    begin,
    move,
    new_details,
    new_walk,
)

_FLOATING_PERIOD, _SORTING_PERIOD = 16, 1024  # iterations
MISSED_LIMIT = 1e100  # the cost of each unit of time by which a pin or a limit is missed


@by_reference
class Tuning(NamedTuple):
    arc_tenure: int = 0  # a reversed arc stays banned for so many iterations, and up to `arc_spread` more
    arc_spread: int = 0
    option_tenure: int = 0  # a node that has changed machine stays there for this long, or up to twice as long
    patience: int = NEVER  # iterations without a better plan after which a walk ends
    length: int = 2**31  # iterations after which it ends in any case; bans count them in 32 bits
    good_enough: float = -np.inf
    cooling: float = 1.0  # of the deadlines' step, at each iteration
    blur: float = 0.0  # the span of time over which a job's cost is taken as smooth


@inlined
def _make(graph: Graph, walk: Walk, details: Details | None, tuning: Tuning, choice: Choice) -> None:
    """Makes the move, and bans for a while whatever would undo it."""
    now = walk.counters[ITERATION]
    if choice.kind == ELSEWHERE:
        node, option, previous = index(choice.node), index(choice.one), index(choice.other)
        until = now + tuning.option_tenure + random_below(walk.rng, tuning.option_tenure + 1)
        for other in range(graph.option_first[node], graph.option_first[index(node + 1)]):
            walk.option_ban[other] = until
    else:
        front, back = index(choice.one), index(choice.other)
        until, passed = now + tuning.arc_tenure + random_below(walk.rng, tuning.arc_spread + 1), front
        while passed != back:
            if choice.kind == LATER:
                walk.arc_ban[arc_key(walk, front, walk.after[passed])] = until
            else:
                walk.arc_ban[arc_key(walk, passed, back)] = until
            passed = walk.after[passed]
        node, previous = (front, back) if choice.kind == LATER else (back, walk.before[front])
        option = walk.option[node]
    move(graph, walk, details, node, option, previous)


@inlined
def _follows_lateness(details: Details | None) -> Any:
    """Whether tails are taken against the present lateness, as a shift of all deadlines would change them unevenly."""
    if details is None:
        return False
    return details.conditions.has_calendars or len(details.conditions.limited) > 0


@hot_kernel
def advance(graph: Graph, walk: Walk, details: Details | None, tuning: Tuning, work: int) -> tuple[int, bool]:
    """Walks on until `work` is spent or the walk ends. Gives the work left, and whether it ended."""
    counters, figures, floats = walk.counters, walk.figures, graph.objective != MAKESPAN
    work_a_path_node = (8 + 8 * (len(graph.machine) // graph.size)) * (1 if details is None else 2)
    work_an_exit = 12 if _follows_lateness(details) else 2
    while work > 0:
        counters[ITERATION] += 1
        work -= 100 + work_an_exit * len(graph.exits.sentinel) + time_ends(graph, walk, details)
        is_first = counters[ITERATION] == 1
        is_turn = floats and not is_first and counters[ITERATION] % _FLOATING_PERIOD == 0
        if is_first:
            set_deadlines(graph, walk, details)
        elif is_turn:
            float_deadlines(graph, walk, details, tuning.blur)
            figures[STEP] *= tuning.cooling**_FLOATING_PERIOD
        cost, lateness, exit_ = assess(graph, walk, details)
        node = walk.before[graph.exits.sentinel[exit_]] if exit_ < len(graph.exits.sentinel) else index(graph.size)
        goal, missed = min(exit_, len(walk.deadline) - 1), 0
        if details is not None:
            missed, late_node = missed_limit(walk, details)
            if missed:  # that comes first
                cost, node = MISSED_LIMIT * missed, index(late_node)
        walk.misses[goal] += 1
        counters[LEAST_LATENESS] = min(counters[LEAST_LATENESS], lateness)
        if is_first or is_turn or _follows_lateness(details):
            aim_tails(graph, walk, details, lateness if _follows_lateness(details) else 0)
        work -= time_tails(graph, walk, details)
        if counters[ITERATION] % _SORTING_PERIOD == 0:
            sort_by_end(graph, walk, details)
        if cost < figures[BEST]:
            figures[BEST], counters[LAST_IMPROVED] = cost, counters[ITERATION]
            counters[ASPIRATION] = -NEVER if floats or _follows_lateness(details) else lateness
            copy_into(walk.best_order, walk.order)
            copy_into(walk.best_option, walk.option)
        if (
            cost <= tuning.good_enough
            or counters[ITERATION] - counters[LAST_IMPROVED] >= tuning.patience
            or counters[ITERATION] >= tuning.length
        ):
            return work, True
        begins, blocks = trace_critical_path(graph, walk, details, node)
        work -= work_a_path_node * (graph.size - begins)
        choice = choose(graph, walk, details, begins, blocks)
        if choice.ties:
            _make(graph, walk, details, tuning, choice)
        elif floats and not missed:  # this job cannot end sooner
            walk.deadline[goal] += 1 + figures[STEP]
            aim_tails(graph, walk, details, 0)
        else:
            return work, True
    return work, False


class Walker:
    """One walk on one graph, which can begin anew any number of times."""

    def __init__(self, graph: Graph, conditions: Conditions | None, rng: np.random.Generator) -> None:
        self.graph, self.walk = graph, new_walk(graph, rng)
        self.details = new_details(graph, conditions, self.walk)

    def begin(self, order: Array, option: Array, step: float = 0.0) -> None:
        begin(self.graph, self.walk, self.details, order, option)
        self.walk.figures[STEP] = step

    def advance(self, tuning: Tuning, work: int) -> tuple[int, bool]:
        return advance(self.graph, self.walk, self.details, tuning, max(1, work))

    def timed(self, order: Array, option: Array) -> Solution:
        """Times it, and makes no move."""
        self.begin(order, option)
        self.advance(Tuning(patience=0), 1)
        return Solution(order, option, self.best_cost)

    def go_on(self, step: float) -> None:
        """With that step for the deadlines. Its best plan is from now on the best that is still to come."""
        self.walk.figures[STEP], self.walk.figures[BEST] = step, np.inf

    @property
    def best_cost(self) -> float:
        return float(self.walk.figures[BEST])

    def best(self) -> Solution:
        return Solution(self.walk.best_order.copy(), self.walk.best_option.copy(), self.best_cost)
