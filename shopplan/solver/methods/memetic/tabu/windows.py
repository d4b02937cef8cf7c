"""Where there is no time for a population: tabu search on one plan, and on spans of it with all else held.

A move costs time in proportion to the graph, so a window of a tenth of the operations moves ten times as fast.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from ....problem.arrays import Array, Plan
from ....runtime.lanes import Lanes
from ..pacing import WORK_A_GENERATION, Stage
from .cutting import Window
from .graph import Solution
from .steps import MISSED_LIMIT, Tuning, Walker
from .tuning import Tuner
from .view import GraphView

_WINDOW_NODES = 1600  # varied from half to twice this
_TRIAL_GENERATIONS = 12  # in so many, each of the two ways is tried once
_LEEWAY = 0.05  # a walk with floating deadlines may lag so far behind, since its cost swings


class _Course:
    """One plan, which the lanes carry forward either in windows side by side or each as a whole."""

    def __init__(
        self, view: GraphView, start: Plan, floats: bool, lanes: Lanes, rngs: list[np.random.Generator]
    ) -> None:
        self._rng, self._floats, self._lanes = rngs[0], floats, lanes
        self._timed, *self._walkers = (Walker(view.graph, view.conditions, rng) for rng in rngs)
        self._on_course: set[Walker] = set()
        self.present = self._retimed(*view.start(start))
        self.is_stuck = False  # no walk has a move to make

    def in_windows(self, tuning: Tuning, step: float) -> None:
        spans = _side_by_side(len(self.present.order), len(self._walkers), self._rng)
        tasks = [partial(self._improve, span, tuning, step, self._rng.spawn(1)[0]) for span in spans]
        order, option = self.present.order.copy(), self.present.option.copy()
        for (low, high), (nodes, options) in zip(spans, self._lanes.run(tasks), strict=False):
            order[low:high], option[nodes] = nodes, options
        joined = self._retimed(order, option)
        # Each window may have used up the same slack before a pin.
        self.present = self._retimed(*self.present[:2]) if joined.cost >= MISSED_LIMIT > self.present.cost else joined

    def as_a_whole(self, tuning: Tuning, step: float) -> None:
        """The walks go on where they were, unless they have been overtaken."""
        for walker in self._walkers:
            if walker not in self._on_course or walker.best_cost > self.present.cost * (1 + _LEEWAY * self._floats):
                walker.begin(self.present.order, self.present.option)
                self._on_course.add(walker)
            if self._floats:
                walker.go_on(step)
        walked = self._lanes.run([partial(walker.advance, tuning, WORK_A_GENERATION) for walker in self._walkers])
        self.is_stuck = all(ended for _, ended in walked)
        leader = min(self._walkers[: len(walked)], key=lambda walker: walker.best_cost)
        self.present = self._retimed(*leader.best()[:2])

    def _retimed(self, order: Array, option: Array) -> Solution:
        """Its order is by time, so that a part of the order is a span of time."""
        timed = self._timed
        cost = timed.timed(order, option).cost
        times = timed.walk.end - timed.walk.duration
        if timed.details and timed.details.conditions.has_calendars:
            times = timed.details.wall_end
        return Solution(order[np.argsort(times[order], kind="stable")], option, cost)

    def _improve(
        self, span: tuple[int, int], tuning: Tuning, step: float, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """The window's nodes in their new order, and their options."""
        window, tuning = Window(self._timed, self.present.order, *span), tuning._replace(good_enough=-np.inf)
        walker, work = Walker(window.graph, window.conditions, rng), WORK_A_GENERATION
        option = self.present.option[window.nodes] - window.option_offset
        walker.begin(np.arange(len(option), dtype=np.uint32), option, step)
        if self._floats:  # the start would often stay the best, and then nothing would move on
            walker.advance(tuning, work // 4)
            walker.go_on(step)
            work -= work // 4
        walker.advance(tuning, work)
        best = walker.best()
        return window.nodes[best.order], (best.option + window.option_offset)[best.order]


def _side_by_side(size: int, lanes: int, rng: np.random.Generator) -> list[tuple[int, int]]:
    """They may hang over either end, so that the ends are searched as often as the middle."""
    width = min(int(_WINDOW_NODES * 2 ** rng.uniform(-1, 1)), size // lanes)
    gaps = np.sort(rng.integers(0, size - width * (lanes - 1) + 1, lanes))
    return [(max(0, low), min(size, low + width)) for low in (gaps + width * np.arange(lanes) - width // 2).tolist()]


def slide(
    view: GraphView, tuner: Tuner, start: Plan, stage: Stage, lanes: Lanes, rngs: list[np.random.Generator]
) -> Iterator[Solution]:
    """Yields the plan after each generation. `rngs` has one for each lane, and one more.

    Some shops need moves that reach further than a window. So the lanes can also each take the whole graph, and they
    mostly do whichever has gained more of late.
    """
    course = _Course(view, start, tuner.floats, lanes, rngs)
    first_step, last_step = tuner.steps(stage.generations * WORK_A_GENERATION / tuner.work_an_iteration)
    recent_gain = {course.as_a_whole: 0.0, course.in_windows: 0.0}
    ways = list(recent_gain)[: 1 + (view.graph.size > _WINDOW_NODES)]
    for generation in count():
        on_trial = generation % _TRIAL_GENERATIONS < 2 or max(recent_gain.values()) < 0.1
        way = ways[generation % len(ways)] if on_trial else max(ways, key=recent_gain.__getitem__)
        before = course.present.cost
        way(tuner.tuning(stage.fraction), first_step * (last_step / first_step) ** stage.fraction)
        recent_gain[way] = (recent_gain[way] + before - course.present.cost) / 2
        yield course.present
        if course.is_stuck:
            return
