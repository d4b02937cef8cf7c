import random

import pytest

from shopplan.solver.model.errors import InputError
from tests.support.brute_force import optima
from tests.support.floor import rush_order
from tests.support.shops import ALL_FEATURES, SHOP_40, job, possible_shops, solve, solving


def promises_of(schedule):
    return {row["id"]: max(row["completion"], row.get("due", 0)) for row in schedule["jobs"] if "status" not in row}


def test_tiny_promises_equal_the_brute_force_optimum():
    broken = kept = 0
    for number, document in enumerate(possible_shops(range(50), jobs=4, features=ALL_FEATURES - {"pins"})):
        for order in document["jobs"]:
            order["weight"] = 1 + number % 3
            order.pop("after", None)
        old = solve(document | {"jobs": document["jobs"][1:]})
        if number % 3 == 0:
            document["machines"][0]["downtime"] = [{"from": 0, "to": 9}]
        if "was assumed" in str(old["warnings"]):  # the brute force does not know where the previous run had it
            continue
        if not (best := optima(document, promises := promises_of(old))):
            continue
        new = solve(document, old, objective="promise")
        late = {row["id"]: row["completion"] - promises.get(row["id"], 1e9) for row in new["jobs"]}
        late = {name: (1 + number % 3) * time for name, time in late.items() if time > 0}
        assert (sum(late.values()), new["objective_value"], new["makespan"]) == pytest.approx(best["promise"][:3])
        assert new["lower_bound"] <= new["objective_value"]
        warning = "".join(warning for warning in new["warnings"] if "promise" in warning)
        assert {name for name in promises if f"'{name}'" in warning} == set(late)
        broken, kept = broken + bool(late), kept + (not late)
    assert broken > 3
    assert kept > 20


@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_a_quote_keeps_every_promise_and_ends_by_itself(method):
    plan = solve(SHOP_40, max_generations=10)
    quoted = SHOP_40 | {"jobs": [*SHOP_40["jobs"], rush_order(SHOP_40, "QUOTE", random.Random(1))]}
    run = solving(quoted, plan, objective="promise", method=method, time_limit=5)
    assert run.run() in ("completed", "optimal")
    *old, new = run.schedule()["jobs"]
    assert {row["id"]: row["promised"] for row in old} == promises_of(plan)
    assert all(row["completion"] <= row["promised"] for row in old)
    assert run.schedule()["objective_value"] == new["completion"]
    assert method == "dispatch" or new["completion"] < plan["makespan"]
    assert run.schedule()["warnings"] == []


def test_a_promise_needs_a_previous_run():
    with pytest.raises(InputError, match="needs 'previous_run'"):
        solve({"jobs": [job("a", ("A", 1))]}, objective="promise")
