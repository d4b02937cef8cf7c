"""The contract's small cases, and shops that the outside checker judges."""

import importlib
import json

import pytest

from shopplan.solver.model.options import OBJECTIVES
from tests.support.shops import CASES, DATA, SHARED, job, needs_shared, refusal_of, solve


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "makespan" in case])
def test_a_case_gets_its_optimal_makespan(name):
    schedule = solve(CASES[name]["instance"])
    assert (schedule["makespan"], schedule["optimal"]) == (CASES[name]["makespan"], True)
    assert solve(CASES[name]["instance"], method="dispatch")["makespan"] >= schedule["makespan"]


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "refused_naming" in case])
def test_a_bad_case_is_refused_by_name(name):
    message = str(refusal_of(CASES[name]["instance"]))
    assert all(word in message for word in CASES[name]["refused_naming"])


def test_the_horizon_grows_for_a_plan_of_decades():
    calendar = {"id": "rare", "shifts": [{"days": ["mon"], "from": "08:00", "to": "09:00"}]}
    shop = {"time_unit": "hour", "start": "2027-01-04T08:00", "calendars": [calendar]}
    shop |= {"machines": [{"id": "A", "calendar": "rare"}], "jobs": [job("a", ("A", 1000)), job("b", ("A", 600))]}
    assert solve(shop)["makespan"] == 1599 * 168 + 1


def test_ten_year_operations_to_the_second_do_not_overflow():
    seconds = 315_000_001
    jobs = [job(n, ("A", seconds), ("B", seconds - n), due=0, weight=10**9) for n in range(30)]
    assert solve({"time_unit": "second", "jobs": jobs}, objective="makespan")["makespan"] == 31 * seconds - 29
    assert solve({"time_unit": "second", "jobs": jobs})["late_jobs"] == 30


def test_the_search_beats_dispatching_by_far_on_a_real_looking_shop():
    schedule = solve(json.loads((DATA / "shop-40.json").read_text()), max_generations=30)
    assert schedule["lower_bound"] < schedule["weighted_tardiness"] < 0.85 * schedule["dispatch_value"]


@needs_shared
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_the_outside_checker_accepts_generated_shops(objective, method, monkeypatch):
    monkeypatch.syspath_prepend(SHARED / "tools")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    checker, maker = map(importlib.import_module, ["check_schedule", "make_shop"])
    for seed in range(12):
        shop = maker.make_shop(10 + 15 * seed, seed)
        schedule = solve(shop, objective=objective, method=method, max_generations=3, seed=seed)
        assert checker.check(shop, json.loads(json.dumps(schedule)))[0] == []
