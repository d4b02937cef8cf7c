"""Seeded random shops with all features mixed. `solve` verifies every schedule that it gives."""

import pytest

from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.options import OBJECTIVES, RULES
from tests.support.brute_force import optima, solvable_shops
from tests.support.shops import ALL_FEATURES, mixed_shop, possible_shops, rows, shop_of, solve, solving


@pytest.mark.parametrize("block", range(10))
def test_tiny_shops_equal_the_brute_force_optimum_and_no_bound_exceeds_it(block):
    solved = 0
    for seed in range(40 * block, 40 * block + 40):
        document = mixed_shop(seed, jobs=3 + seed % 2)
        try:
            shop_of(document)
        except InputError as error:
            assert "fits no shift" in str(error) or not optima(document), (seed, str(error))
            continue
        if not (best := optima(document)):
            with pytest.raises(SolveError, match=r"pin|overtime"):
                solve(document)
            continue
        for objective, (value, *ties) in best.items():
            run = solving(document, objective=objective, max_generations=3, threads=1, time_limit=60)
            bounds, tick = run.search.bounds, run.search.problem.tick / 3600
            assert bounds.makespan * tick <= best["makespan"][0] + 1e-6, seed
            assert bounds.objective * run._unit <= value + 1e-6, (seed, objective)
            assert run.run() == "optimal"
            schedule = run.schedule()
            figures = [schedule[name] for name in ("objective_value", "makespan", "machine_time", "weighted_flow_time")]
            assert figures == pytest.approx([value, *ties]), (seed, objective)
            solved += 1
    assert solved > 60


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_search_alone_finds_the_optimum_of_tiny_shops(objective):
    for document, best in solvable_shops(range(1000, 1030), jobs=4):
        value = best[objective][0]
        schedule = solve(document, objective=objective, target=value, max_generations=60, parameters={"prove": False})
        assert schedule["objective_value"] == pytest.approx(value)


@pytest.mark.parametrize("features", [set(), {"choice"}, {"floor"}])
def test_tabu_search_alone_finds_the_optimum_with_lags_releases_and_assemblies(features):
    for document in possible_shops(range(60), jobs=4, features=features):
        value = optima(document)["makespan"][0]
        schedule = solve(document, objective="makespan", target=value, parameters={"prove": False})
        assert schedule["makespan"] == pytest.approx(value)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("features", [ALL_FEATURES, {"choice"}, set()])
def test_larger_shops_verify_and_are_no_worse_than_any_rule(objective, features):
    for document in possible_shops(range(10), jobs=14, steps=6, features=features):
        found = solve(document, objective=objective, max_generations=4, threads=2)
        assert found["objective_value"] <= solve(document, objective=objective, method="dispatch")["objective_value"]


def _pins(document):
    steps = (
        (f"{order['id']}/{n}", step) for order in document["jobs"] for n, step in enumerate(order["operations"], 1)
    )
    return {name: step["pinned_start"] for name, step in steps if step.get("pinned_start") and "status" not in step}


def test_every_rule_keeps_pins_and_calendars():
    documents = [document for document in possible_shops(range(80), jobs=8, steps=4) if _pins(document)]
    assert len(documents) > 3
    for document in documents:
        pins = _pins(document)
        for rule in RULES:
            starts = rows(solve(document, method="dispatch", parameters={"rule": rule}))
            assert {name: starts[name]["start"] for name in pins} == pins
