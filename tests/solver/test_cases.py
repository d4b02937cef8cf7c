"""The contract's small cases, and shops that the outside checker judges."""

import pytest

from shopplan.solver.model.options import OBJECTIVES
from tests.support.shops import (
    CASES,
    SHOP_40,
    job,
    needs_shared,
    outside_faults,
    planned_shops,
    refusal_of,
    rows,
    shared_tool,
    solve,
)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "refused_naming" not in case])
def test_a_case_gets_its_right_values(name):
    case = CASES[name]
    flags = case.get("options", [])
    options = {flag.removeprefix("--"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    previous = solve(case["previous"]) if "previous" in case else None
    schedule = solve(case["instance"], previous, **options)
    found = {
        "makespan": schedule["makespan"],
        "starts": {step: rows(schedule)[step]["start"] for step in case.get("starts", ())},
        "machines": {step: rows(schedule)[step]["machine"] for step in case.get("machines", ())},
        "changeover": sum(row["changeover"] for row in schedule["operations"]),
        "warns": [word for word in case.get("warns", ()) if word in " ".join(schedule["warnings"])],
    }
    assert {key: found[key] for key in found if key in case} == {key: case[key] for key in found if key in case} != {}
    assert schedule["optimal"]
    by_rules = solve(case["instance"], previous, **options, method="dispatch")
    assert by_rules["objective_value"] >= schedule["objective_value"]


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
    schedule = solve(SHOP_40, max_generations=30)
    assert schedule["lower_bound"] < schedule["weighted_tardiness"] < 0.85 * schedule["dispatch_value"]


@needs_shared
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_the_outside_checker_accepts_generated_shops(objective, method):
    for seed in range((OBJECTIVES.index(objective) + (method == "dispatch")) % 2, 12, 2):  # each objective gets all
        shop = shared_tool("make_shop").make_shop(10 + 15 * seed, seed)
        assert outside_faults(shop, solve(shop, objective=objective, method=method, max_generations=3, seed=seed)) == []


@needs_shared
@pytest.mark.parametrize("timing", ["early", "late"])
def test_the_outside_checker_accepts_every_feature_mixed(timing):
    for document, _ in planned_shops(range(40), jobs=6, steps=4):
        assert outside_faults(document, solve(document, timing=timing, max_generations=1)) == []
