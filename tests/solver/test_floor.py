"""What has happened on the floor is planned around, and never refused."""

import random

import pytest

from shopplan.solver.model.doubts import planning_warnings
from tests.support.floor import as_planned, make_untidy, without_done_work
from tests.support.shops import SHARED, SHOP_40, day_calendar, job, outside_faults, rows, shop_of, solve

RUNNING, DONE = {"status": "running"}, {"status": "done"}
DATED = {"start": "2027-03-15T15:00", "calendars": [day_calendar()], "machines": [{"id": "A", "calendar": "day"}]}


@pytest.fixture(scope="module")
def plan():
    return solve(SHOP_40, max_generations=10)


@pytest.mark.parametrize("seed", range(3))
def test_a_fortnight_on_an_untidy_floor(seed, plan):
    rng, today, minutes, warned = random.Random(seed), SHOP_40, 0, 0
    while minutes < 14 * 1440:
        step = rng.randrange(60, 1800)
        today, minutes = as_planned(today, plan, step), minutes + step
        make_untidy(today, plan, rng)
        sent = without_done_work(today) if seed == 2 else today
        options = {
            "freeze": rng.choice([None, 120, 1440]),
            "objective": rng.choice([None, "promise", "late_jobs"]),
            "timing": rng.choice(["early", "early", "late"]),
            "method": rng.choice(["memetic", "dispatch"]),
        }
        plan = solve(sent, plan, max_generations=2, **options)
        warned += bool(plan["warnings"])
        if SHARED.is_dir():
            assert outside_faults(sent, plan) == [], (minutes, options)
    assert warned > 10


@pytest.mark.parametrize("hour", [1, 6.25, 13, 20, 30, 125])
def test_a_floor_that_follows_the_plan_gets_no_warning_and_no_worse_plan(hour, plan):
    today = as_planned(SHOP_40, plan, hour * 60)
    new = solve(today, plan, freeze=600, method="dispatch", objective="promise")
    assert new["warnings"] == []
    promised = {row["id"]: row["completion_at"] for row in plan["jobs"]}
    assert all(row["completion_at"] <= promised[row["id"]] for row in new["jobs"] if "status" not in row)
    assert all(move["to_start"] < move["from_start"] for move in new["changes"]["moved"])  # behind a changeover begun
    assert len(new["changes"]["done"]) == len(plan["operations"]) - len(new["operations"])
    assert new["changes"]["removed"] == new["changes"]["added"] == []


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            {"jobs": [job("x", ("A", 5), ("B", 5, RUNNING))]},
            "ahead of their release, an earlier step, its lag or a part",
        ),
        ({"jobs": [job("x", ("A", 5, DONE | {"lag": 9}), ("B", 5, DONE))]}, "ahead of their release"),
        ({"jobs": [job("p", ("A", 5)), job("x", ("B", 5, RUNNING), after=["p"])]}, "ahead of their release"),
        ({"jobs": [job("x", ("A", 5, RUNNING | {"release": 9}))]}, "ahead of their release"),
        ({"jobs": [job("x", ("A", 5, RUNNING | {"remaining": 0}))]}, "nothing remaining"),
        ({"jobs": [job("x", ("A", 5, DONE | {"finished_at": 9}))]}, "finished after the start"),
        ({"jobs": [job("x", ("A", 5, {"finished_at": -9}))]}, "'finished_at' was left aside"),
        ({"jobs": [job("x", ("A", 5, {"remaining": 2}))]}, "'remaining' was left aside"),
        ({"jobs": [job("x", ("A", 5, RUNNING | {"pinned_start": 9}))]}, "ahead of their pins"),
        ({"jobs": [job("x", ("A", 5, RUNNING)), job("y", ("A", 5, RUNNING))]}, "running on one machine"),
        ({"machines": [{"id": "A"}], "jobs": [job("x", ("SOLD", 5, DONE), ("A", 5))]}, "does not list"),
        ({"machines": [{"id": "A", "count": 2}], "jobs": [job("x", ("A", 5, RUNNING))]}, "on 'A#1'"),
        (
            DATED | {"jobs": [job("x", ("A", 90, RUNNING | {"interruptible": False}))]},
            "while their machines are closed",
        ),
    ],
)
def test_a_contradiction_is_one_warning_in_the_users_names(document, words):
    [warning] = solve(document)["warnings"]
    assert words in warning
    assert "job 'x'" in warning


def test_slips_in_calendars_are_warned_of():
    def warnings(**fields):
        return planning_warnings(shop_of(DATED | {"jobs": [job("x", ("A", 5), due="2027-03-19")]} | fields))

    assert warnings() == warnings(calendars=[{"id": "day"}]) == []
    assert "calendar 'day' ends at 23:59" in warnings(calendars=[day_calendar(closes="23:59")])[0]
    assert "around the clock" in warnings(calendars=None, machines=None)[0]
    assert warnings(calendars=None, machines=None, start=None, jobs=[job("x", ("A", 5), due=9)]) == []


def test_running_work_stays_on_its_planned_machine_unless_it_names_another():
    machines = [{"id": "L", "count": 3}]
    old = solve({"machines": machines, "jobs": [job("a", ("L#2", 60))]})
    assumed = solve({"machines": machines, "jobs": [job("a", ("L", 60, RUNNING))]}, old, freeze=99)
    assert (rows(assumed)["a/1"]["machine"], assumed["changes"]["moved"]) == ("L#2", [])
    elsewhere = solve({"machines": machines, "jobs": [job("a", ("L#3", 60, RUNNING))]}, old, freeze=99)
    assert (elsewhere["warnings"], elsewhere["changes"]["moved"][0]["kind"]) == ([], "machine")


def test_a_finished_order_counts_in_no_figure_once_its_lags_are_over():
    over, drying = (job("a", ("A", 5, DONE | {"finished_at": -10, "lag": lag}), due=-99, weight=2) for lag in (10, 30))
    for method in ("memetic", "dispatch", "ga-lp"):
        schedule = solve({"jobs": [over]}, method=method, max_generations=1)
        assert (schedule["makespan"], schedule["late_jobs"], schedule["operations"]) == (0, 0, [])
        assert schedule["jobs"] == [
            {"id": "a", "weight": 2, "completion": 0, "tardiness": 0, "due": -99, "status": "done"}
        ]
    schedule = solve({"jobs": [drying, job("b", ("A", 5), after=["a"])]})
    assert (schedule["makespan"], schedule["weighted_tardiness"]) == (25, 2 * 119)
    assert rows(schedule)["b/1"]["waited_for"] == {"reason": "assembly", "job": "a", "operation": "1"}


@pytest.mark.parametrize("stored_by_the_first_release", [False, True])
def test_the_lag_of_work_that_is_left_out_lasts_through_any_number_of_replans(stored_by_the_first_release):
    paint, pack = ("PAINT", 60, {"id": "10", "lag": 3 * 1440}), ("PACK", 30, {"id": "20"})
    unit = job("unit", ("PACK", 30), after=["part"])
    plan = solve({"start": "2027-03-15T08:00", "jobs": [job("a", paint, pack), job("part", paint, release=1), unit]})
    if stored_by_the_first_release:
        for row in plan["operations"]:
            del row["latest_start"]
            row.pop("lag", None)
    expected = {name: rows(plan)[name]["start_at"] for name in ("a/20", "unit/1")}
    for day in (16, 17, 18):
        plan = solve({"start": f"2027-03-{day}T08:00", "jobs": [job("a", pack), unit]}, plan)
        assert {name: row["start_at"] for name, row in rows(plan).items()} == expected
        assert rows(plan)["a/20"]["waited_for"] == {"reason": "previous_step", "job": "a", "operation": "10"}
        assert plan["warnings"] == []
    mistyped = solve({"jobs": [job("unit", ("PACK", 30), after=["prat"])]}, plan)
    assert "count as done: 'prat'" in mistyped["warnings"][0]


def test_a_step_left_out_ahead_of_its_time_counts_as_done_at_the_start():
    first, second = ("A", 30, {"id": "10", "lag": 120, "lag_calendar": "day"}), ("A", 30, {"id": "20"})
    plan = solve(DATED | {"jobs": [job("a", first, second, release="2027-03-22")]})
    new = solve(DATED | {"jobs": [job("a", second)]}, plan)
    assert rows(new)["a/20"]["start_at"] == "2027-03-16T09:00:00+00:00"
    assert "left out before they were to begin" in new["warnings"][0]


def test_the_lag_of_a_finished_order_lasts_for_an_order_that_comes_later():
    other = job("other", ("B", 5))
    plan = solve(
        {"start": "2027-03-15T06:00", "jobs": [job("a", ("A", 60, DONE | {"lag": 1440, "finished_at": -60})), other]}
    )
    plan = solve({"start": "2027-03-15T07:00", "jobs": [other]}, plan)
    plan = solve({"start": "2027-03-15T08:00", "jobs": [job("b", ("B", 5), after=["a"])]}, plan)
    assert rows(plan)["b/1"]["start"] == 1260


def test_a_pin_wins_over_what_is_only_inferred():
    plan = solve({"jobs": [job("a", ("A", 60, {"id": "10", "lag": 1440}), ("B", 60, {"id": "20"}))]})
    new = solve({"jobs": [job("a", ("B", 60, {"id": "20", "pinned_start": 60}))]}, plan)
    assert new["warnings"] == [
        "The lags of these steps, which were left out, are cut short by pins: (job 'a', operation '10')."
    ]
    shop = {"machines": [{"id": "L", "count": 2}], "jobs": [job("a", ("L#1", 60))]}
    new = solve(shop | {"jobs": [job("a", ("L", 60, RUNNING)), job("b", ("L#1", 5, {"pinned_start": 9}))]}, solve(shop))
    assert rows(new)["a/1"]["machine"] == "L#2"


def test_running_work_is_not_assumed_to_be_where_it_would_break_a_pin():
    pinned = [job("b", ("L#1", 60, {"pinned_start": 10})), job("c", ("L#2", 60, {"pinned_start": 100}))]
    schedule = solve({"machines": [{"id": "L", "count": 2}], "jobs": [job("a", ("L", 60, RUNNING)), *pinned]})
    assert rows(schedule)["a/1"]["machine"] == "L#2"
