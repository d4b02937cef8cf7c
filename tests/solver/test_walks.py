"""The tabu walk keeps its own times. These tests hold them against the timing routine, move by move."""

import random

import numpy as np
import pytest

from shopplan.solver.methods.memetic.tabu.cutting import Window
from shopplan.solver.methods.memetic.tabu.steps import MISSED_LIMIT, Tuning, Walker
from shopplan.solver.methods.memetic.tabu.view import GraphView
from shopplan.solver.model.errors import SolveError
from shopplan.solver.model.options import OBJECTIVES
from shopplan.solver.problem.arrays import Plan
from shopplan.solver.problem.scoring import score_plan
from shopplan.solver.problem.timing import time_plan
from tests.support.shops import ALL_FEATURES, day_calendar, job, job_shop, possible_shops, solve, solving

TUNING = Tuning(arc_tenure=1, arc_spread=6, option_tenure=3, blur=10.0)
FEATURES = [ALL_FEATURES, {"calendars"}, {"changeovers", "choice", "pins"}, set()]


def searches(objective, features, seeds=range(30)):
    """Every other one is a replan with a freeze."""
    for number, document in enumerate(possible_shops(seeds, jobs=9, steps=5, features=features)):
        try:
            previous = solve(document, method="dispatch") if number % 2 else None
        except SolveError:
            continue
        search = solving(document, previous, objective=objective, freeze=5 if previous else None).search
        search.try_rules(["LIFO"])
        yield search


def walker_for(search):
    view = GraphView(search.problem, search.best.score.makespan)
    walker = Walker(view.graph, view.conditions, np.random.default_rng(1))
    walker.begin(*view.start(search.best.plan), step=5.0)
    return view, walker


def assert_is_in_order(problem, plan):
    position = np.argsort(plan.order)
    assert sorted(plan.order) == list(range(len(problem.job)))
    assert (position[problem.predecessors] < np.repeat(position, np.diff(problem.predecessor_first))).all()


@pytest.mark.parametrize("features", FEATURES)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_walk_never_deadlocks_and_its_times_are_exact(objective, features):
    orders, compared = set(), 0
    for search in searches(objective, features):
        (view, walker), problem = walker_for(search), search.problem
        count = len(problem.job)
        for work in [1] * 20 + [3000] * 20:
            walker.advance(TUNING, work)
            walker.advance(TUNING._replace(patience=0), 1)  # times the last move, and makes no other
            walk = walker.walk
            plan = Plan(walk.order[walk.order < count], walk.option[:count].copy())
            assert_is_in_order(problem, plan)
            orders.add(plan.order.tobytes())
            if view.cost_of_makespan(1) == 1:
                ends = walker.details.wall_end if walker.details else walk.end
                assert (ends[:count] == time_plan(problem, plan).end).all()
                compared += 1
    assert len(orders) > 100
    assert compared


@pytest.mark.parametrize("features", FEATURES)
def test_a_walk_ranks_plans_by_their_pins_and_then_their_tardiness(features):
    improved = 0
    for search in searches("tardiness", features):
        view, walker = walker_for(search)
        first = walker.timed(*view.start(search.best.plan)).cost
        walker.advance(TUNING, 500_000)
        before, after = search.best.score, score_plan(search.problem, view.plan(walker.best()))
        assert (walker.best_cost >= MISSED_LIMIT) == (after.violation > 0)
        if not before.violation:
            assert first - walker.best_cost == before.objective - after.objective
            improved += after.objective < before.objective
    assert improved > 5


@pytest.mark.parametrize("features", FEATURES)
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_a_window_has_the_times_of_the_whole_graph_after_any_moves(objective, features):
    rng, changed = random.Random(1), 0
    for search in searches(objective, features):
        view, whole = walker_for(search)
        order, option, _ = whole.timed(*view.start(search.best.plan))
        low, high = sorted(rng.sample(range(len(order) + 1), 2))
        window = Window(whole, order, low, high)
        part = Walker(window.graph, window.conditions, np.random.default_rng(1))
        part.begin(np.arange(high - low, dtype=np.uint32), option[window.nodes] - window.option_offset, step=5.0)
        part.advance(TUNING, 20_000)
        part.advance(TUNING._replace(patience=0), 1)
        joined, options = order.copy(), option.copy()
        joined[low:high], options[window.nodes] = window.nodes[part.walk.order], part.walk.option + window.option_offset
        assert_is_in_order(search.problem, view.plan(whole.timed(joined, options)))
        assert (whole.walk.end[window.nodes] == part.walk.end[: high - low]).all()
        changed += (joined != order).any()
    assert changed > 3


def on_day_shifts(shop):
    machines = sorted({step["machine"] for order in shop["jobs"] for step in order["operations"]})
    dates = {"start": "2027-01-04T08:00", "calendars": [day_calendar()]}
    return shop | dates | {"machines": [{"id": name, "calendar": "day"} for name in machines]}


def test_one_shift_for_all_costs_nothing_in_working_time():
    shop = job_shop(12, 12)
    plain, dated = (solve(document, max_generations=20)["makespan"] for document in (shop, on_day_shifts(shop)))
    days, minutes = divmod(dated, 1440)
    assert 480 * days + minutes <= 1.01 * plain


@pytest.mark.parametrize("tightest", [10_000, 700])
def test_once_no_job_is_late_the_makespan_is_searched_as_well_as_without_due_dates(tightest):
    shop = job_shop(20, 15)
    plain = solve(shop, max_generations=20)["makespan"]
    for number, order in enumerate(shop["jobs"]):
        order["due"] = 10_000 if number else max(tightest, 300 + sum(step["duration"] for step in order["operations"]))
    dated = solve(shop, max_generations=30)
    assert dated["weighted_tardiness"] == 0
    assert dated["makespan"] <= 1.025 * plain


@pytest.mark.parametrize(("objective", "most"), [("tardiness", 0.6), ("late_jobs", 0.7), ("flow_time", 0.93)])
@pytest.mark.parametrize("size", [(20, 10), (100, 25)], ids=["population", "windows"])
def test_sums_improve_far_on_the_rules(objective, most, size):
    shop, rng = job_shop(*size), random.Random(1)
    for order in shop["jobs"]:
        order |= {"due": rng.randint(40, 50) * size[0], "weight": rng.choice([1, 2, 4])}
    found = solve(shop, objective=objective, max_generations=25, threads=2)["objective_value"]
    assert found < most * solve(shop, objective=objective, method="dispatch")["objective_value"]


def test_times_beyond_32_bits_are_walked_in_coarser_units():
    shop = job_shop(10, 10)
    plain = solve(shop, max_generations=10)["makespan"]
    jobs = [
        job(
            order["id"],
            *((step["machine"], step["duration"] * 3_000_000 + n) for n, step in enumerate(order["operations"])),
        )
        for order in shop["jobs"]
    ]
    assert solve({"time_unit": "second", "jobs": jobs}, max_generations=15)["makespan"] < 1.02 * 3_000_000 * plain


def test_coarser_units_miss_no_pin_that_is_kept():
    pins = [job("p", ("Y", 3, {"pinned_start": 1}), ("Y", 3, {"pinned_start": 4}))]
    search = solving({"time_unit": "second", "jobs": [*pins, job("x", ("Z", 1, {"pinned_start": 3 * 10**8}))]}).search
    search.try_rules(["FIFO"])
    view, walker = walker_for(search)
    assert view.scale > 1
    assert walker.timed(*view.start(search.best.plan)).cost < MISSED_LIMIT
