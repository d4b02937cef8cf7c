"""Cooling by sweeps, on several lanes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....problem.timing import time_plan
from ....runtime.lanes import Lanes
from ...search import Search
from ..pacing import WORK_A_GENERATION, Stage
from .steps import BEST_MAKESPAN, load, new_sweep, sweep_on
from .view import LaneView

_HOT, _COLD = 0.3, 0.03  # in typical durations


def cool_by_sweeps(search: Search, lanes: Lanes, view: LaneView, stage: Stage) -> Iterator[None]:
    """Each lane begins with the best plan, and goes its own way. It yields after each generation."""
    search.require("sweeps")
    assert search.best
    layout, plan = view.layout, search.best.plan
    sweeps = [new_sweep(layout, rng) for rng in search.rng.spawn(search.threads)]
    first = plan.order, view.modes_of(plan), time_plan(search.problem, plan).start
    for sweep in sweeps:
        load(sweep, *first)
    offered = np.inf
    while stage.fraction < 1 and not search.makespan_is_settled:
        temperature = layout.typical * _HOT * (_COLD / _HOT) ** stage.fraction
        lanes.run([partial(sweep_on, layout, sweep, temperature, WORK_A_GENERATION) for sweep in sweeps])
        leader = min(sweeps, key=lambda sweep: sweep.counters[BEST_MAKESPAN])
        if leader.counters[BEST_MAKESPAN] < offered:
            offered = leader.counters[BEST_MAKESPAN]
            search.offer(view.plan(leader.best_order, leader.best_start, leader.best_mode))
        yield
