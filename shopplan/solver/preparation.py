"""What a search needs before it can begin: a problem whose calendars reach far enough, its bounds, and old plans."""

from typing import NamedTuple

import numpy as np

from .methods.dispatch.rules import Dispatcher
from .model.clock import WEEK
from .model.errors import SolveError
from .model.limits import FIRST_HORIZON, MOST_STRETCHES
from .model.options import Objective
from .model.schedule import Schedule
from .model.shop import Shop
from .problem.arrays import LATE_JOBS, NEVER, Plan, Problem, Score
from .problem.build import build_problem
from .problem.scoring import missed_starts, score_plan
from .problem.timing import time_plan
from .proofs.bounds import Bounds, lower_bounds
from .replanning.matching import places_in
from .replanning.replan import Replan


class Layout(NamedTuple):
    """A problem, with the plan that a shop would get without us: by due date, or first come, first served."""

    dispatcher: Dispatcher
    plain_plan: Plan
    plain_score: Score


def lay_out(shop: Shop, objective: Objective, replan: Replan | None) -> Layout:
    """Gives up as much of the freeze as the pins demand."""
    layout = _within_the_horizon(shop, objective, replan)
    while layout.plain_score.violation and replan and replan.frozen:
        problem, plans = layout.dispatcher.problem, [layout.plain_plan, *layout.dispatcher.following(replan.places)]
        if not replan.thaw(missed_starts(problem, min(plans, key=lambda plan: score_plan(problem, plan)))):
            break
        layout = _within_the_horizon(shop, objective, replan)
    return layout


def _within_the_horizon(shop: Shop, objective: Objective, replan: Replan | None) -> Layout:
    """Lays the calendars out well past the plain plan."""
    last_second = NEVER if shop.clock.origin is None else shop.clock.last_second
    horizon = FIRST_HORIZON
    while True:
        problem = build_problem(shop, objective, horizon, replan)
        dispatcher = Dispatcher(problem)
        plan = dispatcher.by_rule("DD" if shop.has_due_dates else "FIFO")
        score = score_plan(problem, plan)
        length = _length(shop, problem, plan, score)
        if length > last_second:
            raise SolveError("The plan would end after the year 9998. Check the durations and the time unit.")
        needed, ample = (min(times * length + 4 * WEEK, last_second) for times in (2, 4))
        if problem.horizon == NEVER or needed <= horizon:
            return Layout(dispatcher, plan, score)
        if (count := shop.count_stretches(needed, length)) > MOST_STRETCHES:
            raise SolveError(
                f"The plan would take {length // WEEK:,} weeks or more, for which the calendars come to {count:,} "
                f"stretches of working time; the limit is {MOST_STRETCHES:,}. Check the durations and the time unit."
            )
        horizon = ample if shop.count_stretches(ample, length) <= MOST_STRETCHES else min(needed + length // 4, ample)


def _length(shop: Shop, problem: Problem, plan: Plan, score: Score) -> int:
    """In seconds. Work that has missed the last overtime with room for it lands past any horizon, however far."""
    if score.makespan > problem.horizon and (lost := lost_steps(shop, problem, plan)):
        times = [*shop.working_time, *shop.resources.working_time]
        last_chance = max(*(time.last_overtime for time in times), *(shop.steps[step].pin or 0 for step in lost))
        return (score.makespan - problem.horizon) * problem.tick + last_chance
    return score.makespan * problem.tick


def lost_steps(shop: Shop, problem: Problem, plan: Plan) -> list[int]:
    """Those that end past the horizon, and may have no chance in any later week."""
    late = np.flatnonzero(time_plan(problem, plan).end > problem.horizon).tolist()
    missed = set(missed_starts(problem, plan))
    return [step for step in late if step in missed or shop.steps[step].needs_overtime]


def first_bounds(shop: Shop, objective: Objective, problem: Problem, replan: Replan | None) -> Bounds:
    if not (replan and replan.made_choices):
        return lower_bounds(problem)
    # Those choices are ours and not the user's, so nothing may be proven from them.
    free = build_problem(shop, objective, min(problem.horizon, NEVER // problem.tick) * problem.tick, replan.thawed())
    bounds, scale = lower_bounds(free), 1 if problem.objective == LATE_JOBS else free.tick / problem.tick
    return Bounds(bounds.objective * scale, bounds.makespan * free.tick // problem.tick)


def earlier_plans(shop: Shop, dispatcher: Dispatcher, saved: Schedule | None, replan: Replan | None) -> list[Plan]:
    """From this run's checkpoint, and from the previous run."""
    plans = dispatcher.following(places_in(saved, shop))[:1] if saved else []
    return plans + (dispatcher.following(replan.places) if replan and replan.places else [])
