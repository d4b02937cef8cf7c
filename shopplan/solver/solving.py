"""One run of a method, from a checked shop to a verified schedule."""

import time
from collections.abc import Callable
from importlib import import_module

import numpy as np

from .bounds import Bounds, lower_bounds
from .build import build_problem
from .cores import usable_cores
from .model.clock import WEEK, tidy
from .model.errors import SolveError
from .model.options import Options, StopReason
from .model.progress import Checkpoint, Generation
from .model.schedule import Schedule
from .model.shop import Shop
from .problem import LATE_JOBS, NEVER, Plan, Problem
from .replan import Replan, places_in
from .report import Report, bottleneck
from .rules import Dispatcher
from .search import Search, Supervisor, objective_unit
from .timing import score_plan, time_plan
from .verifier import verify

_MOST_OPERATION_COPIES = 2_000_000  # every thread holds its own copy of the plan
_REPORT_SECONDS_AN_OPERATION = 2e-5
_FRESH = Checkpoint()
_MODULES = {"memetic": "memetic", "dispatch": "dispatch", "ga-lp": "published.genetic", "milp": "published.milp"}


class Unsupervised:
    def __init__(self) -> None:
        self._cores = usable_cores()

    def cancelled(self) -> bool:
        return False

    def cores(self) -> int:
        return self._cores


class Solving:
    """Takes options that `checked_options` has passed. The time limit runs from its creation."""

    def __init__(
        self,
        shop: Shop,
        options: Options,
        *,
        previous: Schedule | None = None,
        checkpoint: Checkpoint = _FRESH,
        supervisor: Supervisor | None = None,
        on_generation: Callable[[Generation], None] = lambda _: None,
    ) -> None:
        self._method = import_module(f"{__package__}.methods.{_MODULES[options.method]}").solve
        self._began = time.monotonic() - checkpoint.elapsed
        self._shop, self._options, self._on_generation = shop, options, on_generation
        self._objective = options.objective or "makespan"
        self._replan = Replan(shop, previous, options.freeze) if previous else None
        dispatcher = self._dispatcher()
        problem = dispatcher.problem
        self._unit = objective_unit(problem, shop.clock.unit)
        self.search = search = Search(
            problem=problem,
            dispatcher=dispatcher,
            options=options,
            bounds=self._bounds(problem),
            may_prove=not (self._replan and self._replan.made_choices),
            threads=min(options.threads or usable_cores(), max(2, _MOST_OPERATION_COPIES // len(shop.steps))),
            deadline=self._began + options.time_limit - _time_for_the_report(len(shop.steps), options.time_limit),
            target=None if options.target is None else (options.target + 5e-7) / self._unit,
            supervisor=supervisor or Unsupervised(),
            on_generation=self._report_generation,
            generation=checkpoint.generation,
        )
        plans = dispatcher.following(places_in(checkpoint.schedule, shop))[:1] if checkpoint.schedule else []
        if self._replan and self._replan.places:
            plans += dispatcher.following(self._replan.places)
        search.starts = [search.offer(plan) for plan in plans]

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def run(self) -> StopReason:
        self._method(self.search)
        reason = self.search.stop_reason() or "completed"
        if self.search.valid_best is None and reason != "cancelled":
            raise SolveError(self._why_no_schedule())
        return reason

    def schedule(self) -> Schedule | None:
        """The best schedule so far, verified. Another thread may ask for it while the run goes on."""
        search, shop, clock = self.search, self._shop, self._shop.clock
        bounds, best = search.bounds, search.valid_best
        if best is None:
            return None
        report = Report(shop, search.problem, best.plan, self._replan)
        machines = report.machines()
        value = tidy(best.score.objective * self._unit)
        schedule: Schedule = {
            "time_unit": shop.instance.time_unit,
            "method": self._options.method,
            "objective": self._objective,
            "objective_value": value,
            "lower_bound": tidy(bounds.objective * self._unit),
            "optimal": best.score.objective <= bounds.objective,
            "makespan": clock.amount(report.makespan),
            "weighted_tardiness": report.weighted_sum(report.tardiness),
            "late_jobs": sum(late > 0 for late in report.tardiness),
            "weighted_flow_time": report.weighted_sum(np.subtract(report.completion, shop.release).tolist()),
            "bottleneck": bottleneck(machines),
            "warnings": self._replan.warnings if self._replan else [],
            "operations": report.operations(),
            "jobs": report.jobs(),
            "machines": machines,
        }
        if report.dated:
            schedule |= {"start_at": report.date(0), "end_at": report.date(report.makespan), "timezone": clock.zone.key}
        if self._plain_dispatch is not None:
            schedule["dispatch_value"] = tidy(self._plain_dispatch * self._unit)
        if self._replan:
            schedule["changes"] = self._replan.changes(report.machine, report.start)
        verify(shop.instance, schedule)
        return schedule

    def _dispatcher(self) -> Dispatcher:
        """Builds the problem, with calendars laid out well past a dispatched plan, and a freeze that pins allow."""
        shop = self._shop
        last_second = NEVER if shop.clock.origin is None else shop.clock.last_second
        horizon = 16 * WEEK
        while True:
            problem = build_problem(shop, self._objective, horizon, self._replan)
            dispatcher = Dispatcher(problem)
            plan = dispatcher.by_rule("FIFO" if all(due is None for due in shop.due) else "DD")
            score = score_plan(problem, plan)
            length = score.makespan * problem.tick
            if length > last_second:
                raise SolveError("The plan would end after the year 9998. Check the durations and the time unit.")
            if problem.horizon < NEVER and min(2 * length + 4 * WEEK, last_second) > horizon:
                horizon = min(4 * length + 4 * WEEK, last_second)
                continue
            self._plain_dispatch = None if score.violation else score.objective
            if not (score.violation and self._replan and self._replan.frozen):
                return dispatcher
            best = min([plan, *dispatcher.following(self._replan.places)], key=lambda one: score_plan(problem, one))
            if not self._replan.thaw(_missed_pins(problem, best)):
                return dispatcher

    def _bounds(self, problem: Problem) -> Bounds:
        if not (self._replan and self._replan.made_choices):
            return lower_bounds(problem)
        # Those choices are ours and not the user's, so nothing may be proven from them.
        free = build_problem(self._shop, self._objective, min(problem.horizon, NEVER // problem.tick) * problem.tick)
        bounds, scale = lower_bounds(free), 1 if problem.objective == LATE_JOBS else free.tick / problem.tick
        return Bounds(bounds.objective * scale, bounds.makespan * free.tick // problem.tick)

    def _report_generation(self) -> None:
        search = self.search
        if best := search.valid_best:
            self._on_generation(
                Generation(
                    generation=search.generation,
                    best_cmax=self._shop.clock.amount(best.score.makespan * search.problem.tick),
                    best_objective=tidy(best.score.objective * self._unit),
                    lower_bound=tidy(search.bounds.objective * self._unit),
                    elapsed=round(self.elapsed, 3),
                )
            )

    def _why_no_schedule(self) -> str:
        search = self.search
        missed = _missed_pins(search.problem, search.best.plan) if search.best else []
        if not missed:
            return "No schedule was found within the time limit."
        return f"No schedule was found that keeps every pin. Move or remove the pin of {self._shop.labels(missed)}."


def _time_for_the_report(operations: int, time_limit: float) -> float:
    """Writing out and verifying a very large schedule takes seconds, which the search leaves over."""
    return min(max(0.0, operations * _REPORT_SECONDS_AN_OPERATION - 0.2), time_limit / 2)


def _missed_pins(problem: Problem, plan: Plan) -> list[int]:
    return np.flatnonzero(time_plan(problem, plan).start > problem.pin).tolist()
