"""Overtime, latest starts, late timing and the last two tie-breaks."""

import random
from copy import deepcopy

import pytest

from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.problem.timing import time_plan
from tests.support.shops import SHOP_40, day_calendar, job, planned_shops, refusal_of, rows, solve, solving

SATURDAY = {"from": "2027-03-20T06:00", "to": "2027-03-20T18:00"}
WEEK = {"start": "2027-03-15T08:00", "calendars": [day_calendar()]}


def test_overtime_works_on_holidays_and_yields_to_downtime():
    calendar = day_calendar() | {"holidays": ["2027-03-15"], "overtime": [{"from": "2027-03-15", "to": "2027-03-15"}]}
    machine = {"id": "A", "calendar": "day", "downtime": [{"from": 60, "to": 900}]}
    schedule = solve(WEEK | {"calendars": [calendar], "machines": [machine], "jobs": [job("a", ("A", 130))]})
    assert [(part["start"], part["end"]) for part in rows(schedule)["a/1"]["segments"]] == [
        (0, 60),
        (900, 960),
        (1440, 1450),
    ]


@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_work_that_only_fits_into_overtime_gets_it(method):
    shop = WEEK | {"machines": [{"id": "A", "calendar": "day", "overtime": [SATURDAY]}]}
    cycle, others = ("A", 700, {"interruptible": False}), [job(n, ("A", 500), due=0) for n in range(8)]
    assert "fits no shift" in str(refusal_of(shop | {"jobs": [job("a", ("A", 721, {"interruptible": False}))]}))
    plan = solve(shop | {"jobs": [*others, job("long", cycle)]}, method=method)
    assert rows(plan)["long/1"]["start_at"].startswith("2027-03-20T06")
    with pytest.raises(SolveError, match=r"fits \(job '(long|too)', operation '1'\) into overtime"):
        solve(shop | {"jobs": [job("long", cycle), job("too", cycle)]}, method=method, max_generations=1)


def test_frozen_work_gives_way_where_it_would_miss_its_only_overtime():
    shop = WEEK | {"machines": [{"id": "A", "calendar": "day", "overtime": [SATURDAY]}]}
    cycle = job("long", ("A", 700, {"interruptible": False}))
    plan = solve(shop | {"jobs": [job("a", ("A", 100)), cycle]})
    new = solve(shop | {"jobs": [job("a", ("A", 2500)), cycle]}, plan, freeze=9999)
    assert rows(new)["long/1"]["start_at"] == "2027-03-20T06:00:00+00:00"
    assert "is lifted" in new["warnings"][0]


def test_the_published_methods_refuse_running_work_and_working_day_lags_by_name():
    for fields in ({"status": "running"}, {"lag": 5, "lag_calendar": "day"}):
        with pytest.raises(InputError, match=f"'{list(fields)[-1]}'.*job 'a'"):
            solve(WEEK | {"jobs": [job("a", ("A", 5, fields))]}, method="ga-lp")
    held = {
        "jobs": [
            job("a", ("A", 5, {"status": "done", "lag": 7}), ("A", 5), ("B", 5, {"release": 20})),
            job("b", ("A", 9)),
        ]
    }
    assert solve(held, method="ga-lp", max_generations=2)["makespan"] == solve(held, method="milp")["makespan"] == 25


def test_a_latest_start_harms_no_order_and_any_later_one_does():
    checked = 0
    for document, _ in planned_shops(range(40), jobs=5, steps=3):
        run = solving(document, method="dispatch", parameters={"rule": "DD"})
        run.run()
        # In seconds, so that there is a start that is just a little later.
        shop, plan, problem, planned = run._shop, run.search.best.plan, run.search.problem, rows(run.schedule())
        fields = ("earliest", "lag", "duration", "busy_until", "changeovers", "opens", "closes", "latest", "due")
        scaled = {name: getattr(problem, name).clip(max=2**60 // problem.tick) * problem.tick for name in fields}
        problem = problem._replace(**scaled)
        limits = [max(done, due or 0) for done, due in zip(time_plan(problem, plan).completion, shop.due, strict=True)]
        for number in (number for number, step in enumerate(shop.steps) if step.status == "open"):
            latest = round(3600 * planned["/".join(shop.key(number))]["latest_start"])
            for delay in (0, 1):
                earliest = problem.earliest.copy()
                earliest[number] = latest + delay
                times = time_plan(problem._replace(earliest=earliest), plan)
                harms = (times.completion > limits).any() or (times.start > problem.latest).any()
                assert harms == bool(delay), (document, shop.key(number))
                assert delay or times.start[number] == latest
            checked += 1
    assert checked > 150


@pytest.mark.parametrize("buffer", [0, 2.5])
def test_late_timing_keeps_the_orders_of_work_and_every_limit(buffer):
    moved = 0
    for document, _ in planned_shops(range(36), jobs=5, steps=3):
        for order in document["jobs"][::2]:
            order["due"] = 400
        early, late = (
            solve(document, method="dispatch", **more) for more in ({}, {"timing": "late", "buffer": buffer})
        )
        for before, after in zip(early["jobs"], late["jobs"], strict=True):
            assert (
                before["completion"] <= after["completion"] <= max(before["completion"], before.get("due", 0) - buffer)
            )
        for before, after in zip(early["operations"], late["operations"], strict=True):
            assert (after["machine"], after["changeover"]) == (before["machine"], before["changeover"])
            assert before["start"] <= after["start"] <= before["latest_start"] == after["latest_start"]
            assert buffer or after["start"] == before["latest_start"]
            moved += after["waited_for"]["reason"] == "timing"
        assert late["weighted_tardiness"] == early["weighted_tardiness"]
    assert moved > 50


def test_late_timing_changes_over_just_before_and_reports_what_it_costs():
    machine = {"id": "A", "initial_family": "x", "changeovers": [{"from": "*", "to": "*", "duration": 30}]}
    shop = {"machines": [machine], "jobs": [job("a", ("A", 60, {"family": "y"}), due=1000)]}
    schedule = solve(shop, timing="late", objective="makespan")
    assert rows(schedule)["a/1"]["changeover_segments"] == [{"start": 910, "end": 940}]
    assert (schedule["objective_value"], schedule["lower_bound"], schedule["optimal"]) == (1000, 90, False)
    with pytest.raises(InputError, match="'buffer' needs"):
        solve(shop, buffer=5)


def test_a_late_plan_keeps_its_frozen_starts():
    shop = {"jobs": [job("a", ("A", 60), due=400)]}
    plan, later = solve(shop, timing="late"), deepcopy(shop)
    later["jobs"][0]["due"] = 900
    new = solve(later, plan, timing="late", freeze=480)
    assert rows(new)["a/1"]["start"] == rows(plan)["a/1"]["start"] == 340
    assert rows(new)["a/1"]["waited_for"] == {"reason": "freeze"}


def test_no_changeover_or_slow_machine_is_used_for_nothing_in_a_larger_shop():
    rng, machines = random.Random(1), [{"id": "A", "changeovers": [{"from": "*", "to": "*", "duration": 45}]}]
    saws = {"alternatives": [{"machine": "OLD", "duration": 120}, {"machine": "NEW", "duration": 30}]}
    orders = [job(n, ("A", 20, {"family": rng.choice("xyz")}), due=9000) for n in range(30)]
    for order in orders:
        order["operations"].insert(0, saws)
    machines += [{"id": name} for name in ("OLD", "NEW", "B")]
    run = solving({"machines": machines, "jobs": [*orders, job("long", ("B", 5000))]}, max_generations=40, threads=1)
    assert (run.run(), run.search.generation) == ("optimal", 1)
    assert run.schedule()["machine_time"] == 5000 + 30 * (30 + 20) + 2 * 45


def test_a_heavy_order_goes_first_in_a_larger_shop():
    orders = [job(n, ("A", 50), ("B", 20), due=9000) for n in range(30)]
    schedule = solve({"jobs": [*orders, job("rush", ("A", 60), ("B", 20), weight=100)]}, max_generations=40)
    assert rows(schedule)["rush/1"]["start"] == 0


def test_a_heavy_order_goes_ahead_in_a_shop_with_changeovers_and_time_to_spare():
    orders = [order | {"due": "2027-09-01"} for order in SHOP_40["jobs"]]
    orders += [job("long", ("Z", 90_000)), job("rush", ("SAW", 30), ("INSPECT", 90), weight=100)]
    schedule = solve(SHOP_40 | {"machines": [*SHOP_40["machines"], {"id": "Z"}], "jobs": orders}, max_generations=50)
    assert schedule["jobs"][-1]["completion"] == 180  # the shift begins at 60
