"""Seeded random shops in which needs meet all other features. `solve` verifies every schedule that it gives."""

import random
from contextlib import suppress

import pytest

from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.options import OBJECTIVES, RULES
from tests.support.brute_force import may_use_every_freedom, solvable_shops
from tests.support.floor import as_planned, make_untidy
from tests.support.shops import WITH_PEOPLE, judged, mixed_shop, needs_shared, planned_shops, shared_tool, solve


@pytest.mark.parametrize("block", range(2))
def test_tiny_shops_equal_the_true_optimum_unless_they_say_that_they_may_not(block):
    outcomes = []
    for document, best in solvable_shops(range(60 * block, 60 * block + 60), features=WITH_PEOPLE):
        for objective, optimum in best.items():
            schedule = solve(document, objective=objective, max_generations=3)
            if may_use_every_freedom(schedule):
                found = round(schedule["objective_value"], 5), round(schedule["makespan"], 5)
                optimum = tuple(round(figure, 5) for figure in optimum)
                assert schedule["lower_bound"] <= optimum[0] + 1e-5
                assert found >= optimum
                assert found[0] == optimum[0] or not schedule["optimal"]
                outcomes.append(found == optimum)
    assert sum(outcomes) > max(100, 0.96 * len(outcomes))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_search_alone_finds_the_best_list_of_tiny_shops(objective):
    for document, _ in planned_shops(range(1000, 1020), features=WITH_PEOPLE):
        value = solve(document, objective=objective)["objective_value"]
        schedule = solve(document, objective=objective, target=value, max_generations=40, parameters={"prove": False})
        assert schedule["objective_value"] == pytest.approx(value)


def test_every_rule_and_late_timing_verify():
    for number, (document, _) in enumerate(planned_shops(range(40), jobs=8, steps=4, features=WITH_PEOPLE)):
        rule = {"method": "dispatch", "parameters": {"rule": RULES[number % len(RULES)]}}
        early, late = judged(document, **rule), judged(document, timing="late", **rule)
        assert late["weighted_tardiness"] == early["weighted_tardiness"]
        for before, after in zip(early["operations"], late["operations"], strict=True):
            assert (after["resources"], after["start"]) == (before["resources"], before["latest_start"])


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_an_unchanged_shop_gets_no_worse_plan_and_keeps_its_promises(objective):
    first, quoted = 20 * OBJECTIVES.index(objective), 0
    for seed, (document, _) in enumerate(
        planned_shops(range(first, first + 14), jobs=8, steps=4, features=WITH_PEOPLE)
    ):
        old, freeze = judged(document, objective=objective), [None, 3, 80][seed % 3]
        new = judged(document, old, objective=objective, freeze=freeze)
        assert (new["objective_value"], new["makespan"]) <= (old["objective_value"], old["makespan"])
        assert new["warnings"] == old["warnings"]
        order = {"id": "NEW", "operations": [{"machine": "AB", "duration": 3, "needs": [{"resource": "MOULD"}]}]}
        with suppress(InputError):  # no machine of the group may have a crew
            quote = judged(document | {"jobs": [*document["jobs"], order]}, old, objective="promise", freeze=freeze)
            assert all(row["completion"] <= row["promised"] for row in quote["jobs"] if "promised" in row)
            quoted += 1
    assert quoted


def test_any_plan_can_be_frozen_under_any_other_shop():
    solved = 0
    for seed in range(50):
        old, new = (mixed_shop(number, jobs=5, steps=3, features=WITH_PEOPLE) for number in (seed, seed + 500))
        try:
            plan, _ = solve(old, method="dispatch"), solve(new, method="dispatch")
        except (InputError, SolveError):
            continue
        solved += bool(judged(new, plan, freeze=2 * seed)["changes"]["moved"])
    assert solved > 20


@needs_shared
@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_the_outside_checker_accepts_generated_shops_and_the_search_beats_dispatching(method):
    tool = shared_tool("make_shop")
    for seed in range(8):
        shop = tool.add_people(tool.make_shop(30 + 15 * seed, seed))
        schedule = judged(shop, method=method, objective=OBJECTIVES[seed % 4], max_generations=4, seed=seed)
        assert schedule["lower_bound"] <= schedule["objective_value"] <= schedule["dispatch_value"]
        assert method == "dispatch" or schedule["objective_value"] < schedule["dispatch_value"]


@needs_shared
def test_a_week_with_people_on_an_untidy_floor():
    tool, rng, minutes = shared_tool("make_shop"), random.Random(1), 0
    plan = judged(today := tool.add_people(tool.make_shop(30, 1)))
    while minutes < 7 * 1440:
        step = rng.randrange(60, 1500)
        today, minutes = as_planned(today, plan, step), minutes + step
        make_untidy(today, plan, rng)
        options = {"objective": rng.choice([None, "promise"]), "timing": rng.choice(["early", "late"])}
        plan = judged(today, plan, freeze=rng.choice([None, 120, 1440]), **options)
    assert 0 < len(plan["operations"]) < sum(len(order["operations"]) for order in today["jobs"])
