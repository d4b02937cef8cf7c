"""Seeded random shops in which branches, lots and loads meet all other features. `solve` verifies every schedule."""

import random
from collections import Counter
from contextlib import suppress

import pytest

from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.instance import Instance
from shopplan.solver.model.options import OBJECTIVES, RULES
from shopplan.solver.results.verifier import verify
from tests.support.brute_force import may_use_every_freedom, optima
from tests.support.floor import as_planned, make_untidy, without_done_work
from tests.support.people_optimum import UndeterminedError, people_optima
from tests.support.plain_shop import links
from tests.support.random_routings import ROUTINGS
from tests.support.retiming import Retiming
from tests.support.shops import (
    CASES,
    SHARED,
    WITH_ROUTINGS,
    job,
    judged,
    mixed_shop,
    needs_shared,
    outside_faults,
    rows,
    shared_tool,
    shop_of,
    solve,
)

UNSTAFFED = WITH_ROUTINGS - {"people"}
MIXES = [WITH_ROUTINGS, UNSTAFFED, ROUTINGS | {"choice"}, WITH_ROUTINGS - {"pins", "floor"}, UNSTAFFED - {"loads"}]


def planned(seed, features=None, jobs=6, steps=4):
    """The first shop from that seed on whose pins and overtime a rule can keep."""
    for number in range(100 * seed, 100 * seed + 100):
        document = mixed_shop(number, jobs, steps, features or MIXES[seed % len(MIXES)])
        with suppress(InputError, SolveError):
            solve(document, method="dispatch")
            return document
    raise AssertionError("no shop can be planned")


def tiny(seed, features, most):
    """The first shop from that seed on that is small enough and has an optimum, or is impossible."""
    for number in range(100 * seed, 100 * seed + 100):
        document = mixed_shop(number, 2 + seed % 3, 4 - seed % 3, features)
        if 4 <= sum(len(order["operations"]) for order in document["jobs"]) <= most:
            with suppress(UndeterminedError):
                return document, optima(document)
    raise AssertionError("no shop is small enough")


def retimed(seed, features, method):
    """The first shop from that seed on whose plan can be timed again."""
    for number in range(seed, seed + 1000, 100):
        document = planned(number, features, jobs=5)
        with suppress(UndeterminedError):
            again = Retiming(document, judged(document, method=method))
            return document, again, again.times()
    raise AssertionError("no plan can be timed again")


def loads_of(schedule):
    loads = {}
    for name, row in rows(schedule).items():
        if "load" in row:
            loads.setdefault(row["load"], set()).add(name)
    return sorted(map(sorted, loads.values()))


def followed(order, step, unfinished):
    """Done steps are passed over."""
    groups = ({s} if f"{order['id']}/{s}" in unfinished else followed(order, s, unfinished) for s in links(order)[step])
    return set().union(*groups)


def figures_of(schedule):
    return [schedule[name] for name in ("objective_value", "makespan", "machine_time", "weighted_flow_time")]


def test_the_brute_force_gives_the_makespans_of_the_cases_in_valid_schedules():
    for name in ("longest-branch-is-not-last", "lots-across-the-night", "fill-the-oven", "wait-for-a-full-load"):
        assert optima(CASES[name]["instance"])["makespan"][0] == CASES[name]["makespan"]
    for seed in range(8):
        document, _ = tiny(seed, WITH_ROUTINGS, 4)
        for optimum in (people_optima(document) or {}).values():
            verify(Instance.model_validate(document), optimum.schedule)
            assert not SHARED.is_dir() or outside_faults(document, optimum.schedule) == []


@pytest.mark.parametrize("seed", range(30))
def test_tiny_shops_equal_the_optimum_and_no_bound_exceeds_it(seed):
    document, best = tiny(seed, [UNSTAFFED, UNSTAFFED, ROUTINGS | {"choice", "changeovers"}][seed // 3 % 3], 6)
    if not best:
        with pytest.raises((InputError, SolveError), match=r"pin|overtime|fits no shift"):
            solve(document)
    for objective, optimum in best.items():
        assert judged(document, objective=objective, method="dispatch")["lower_bound"] <= optimum[0] + 1e-5
        schedule = judged(document, objective=objective, max_generations=3)
        assert figures_of(schedule) == pytest.approx(optimum, abs=1e-5), objective
        assert schedule["optimal"], objective


@pytest.mark.parametrize("seed", range(8))
def test_the_search_alone_finds_the_optimum_of_tiny_shops(seed):
    document, best = tiny(1000 + seed, UNSTAFFED - {"pins"}, 6)
    for objective, (value, *_) in best.items():
        options = {"target": value + 1e-5, "max_generations": 60, "parameters": {"prove": False}}
        assert judged(document, objective=objective, **options)["objective_value"] == pytest.approx(value, abs=1e-5)


@pytest.mark.parametrize("seed", range(16))
def test_tiny_shops_with_people_claim_no_false_optimum(seed):
    document, best = tiny(seed, WITH_ROUTINGS - {"pins"}, 5)
    for objective, (value, _) in best.items():
        schedule = judged(document, objective=objective, max_generations=3)
        if may_use_every_freedom(schedule):
            assert schedule["lower_bound"] - 1e-5 <= value <= schedule["objective_value"] + 1e-5, objective
            assert schedule["objective_value"] <= value + 1e-5 or not schedule["optimal"], objective


@pytest.mark.parametrize("seed", range(20))
def test_both_methods_give_valid_schedules_that_describe_their_routings(seed):
    document, objective = planned(seed, jobs=8), OBJECTIVES[seed % 4]
    by_rules = judged(document, objective=objective, method="dispatch")
    schedule = judged(document, objective=objective, max_generations=2, seed=seed)
    assert by_rules["lower_bound"] <= schedule["objective_value"] <= by_rules["objective_value"]
    found, busy = rows(schedule), Counter()
    for order in document["jobs"]:
        is_branched = any("after" in step for step in order["operations"])
        for step, name in zip(order["operations"], links(order), strict=True):
            if row := found.get(f"{order['id']}/{name}"):
                unfinished = sorted(followed(order, name, found))
                assert sorted(row["after"]) == unfinished if is_branched else "after" not in row
                assert row.get("transfer_lots", 1) == step.get("transfer_lots", 1)
    for row in {(row.get("load", name), row["machine"]): row for name, row in found.items()}.values():
        busy[row["machine"]] += row["duration"] + row["changeover"]
    for name, row in found.items():
        if (wait := row["waited_for"])["reason"] == "load":
            assert {name} != {name, f"{wait['job']}/{wait['operation']}"} <= set(found)
            assert found[f"{wait['job']}/{wait['operation']}"]["load"] == row["load"]
        assert row["waiting"] >= 0
    for machine in schedule["machines"]:
        assert machine["load"] + machine["changeover"] == pytest.approx(busy[machine["id"]], abs=1e-4)
    assert schedule["machine_time"] == pytest.approx(busy.total(), abs=1e-4)
    assert all(row["utilization"] <= 1 for row in (*schedule["machines"], *schedule["resources"]))


@pytest.mark.parametrize("seed", range(15))
def test_starts_are_the_earliest_and_a_start_after_the_latest_harms_an_order(seed):
    features = UNSTAFFED if seed % 3 else UNSTAFFED - {"floor", "pins"}
    document, again, (starts, completions) = retimed(seed, features, "dispatch" if seed % 2 else "memetic")
    assert starts == {number: round(3600 * row["start"]) for number, row in again.rows.items()}
    limits = {order["id"]: max(completions[order["id"]], 3600 * order.get("due", 0)) for order in document["jobs"]}
    for number, row in again.rows.items():
        latest, name = round(3600 * row["latest_start"]), f"{row['job']}/{row['operation']}"
        at_latest, later = again.times({number: latest}), again.times({number: latest + 1})
        assert at_latest and at_latest[0][number] == latest, name
        assert all(at_latest[1][order] <= limit for order, limit in limits.items()), name
        assert not later or any(later[1][order] > limit for order, limit in limits.items()), name


@pytest.mark.parametrize("seed", range(20))
def test_late_timing_keeps_the_loads_and_every_limit(seed):
    document, buffer = planned(seed), [0, 0, 2.5][seed % 3]
    for order in document["jobs"][:: 2 + seed % 2]:
        order["due"] = 400
    rule = {"method": "dispatch", "parameters": {"rule": RULES[seed % len(RULES)]}}
    early = judged(document, **rule)
    late = judged(document, timing="late", buffer=buffer, **rule)
    assert (loads_of(late), late["weighted_tardiness"]) == (loads_of(early), early["weighted_tardiness"])
    for before, after in zip(early["jobs"], late["jobs"], strict=True):
        assert after["completion"] <= max(before["completion"], before.get("due", 0) - buffer)
    for before, after in zip(early["operations"], late["operations"], strict=True):
        assert all(after[field] == before[field] for field in ("machine", "changeover", "resources"))
        assert before["start"] <= after["start"] <= before["latest_start"] == after["latest_start"]
        assert buffer or after["start"] == before["latest_start"]


@pytest.mark.parametrize("seed", range(15))
def test_an_unchanged_shop_keeps_its_plan_unless_it_finds_a_better_one(seed):
    document, objective, freeze = planned(seed), OBJECTIVES[seed % 4], [None, 3, 80][seed % 3]
    old = judged(document, objective=objective)
    new = judged(document, old, objective=objective, freeze=freeze, seed=seed)
    assert figures_of(new)[:2] <= figures_of(old)[:2]
    assert new["warnings"] == old["warnings"]
    if figures_of(new)[:2] == figures_of(old)[:2]:
        assert (new["changes"]["moved"], loads_of(new)) == ([], loads_of(old))


@pytest.mark.parametrize("seed", range(15))
def test_a_rush_order_delays_no_frozen_work_and_breaks_no_promise(seed):
    document, freeze = planned(seed), [3, 12, 80][seed % 3]
    steps = ("AB", 3, {"family": "red", "size": 0.5, "transfer_lots": 3}), ("C", 2, {"size": 0.5})
    more = document | {"jobs": [*document["jobs"], job("RUSH", *steps, due=0, weight=50)]}
    old = judged(document)
    new = judged(more, old, freeze=freeze)
    for name, row in rows(old).items():
        if row["start"] < freeze:
            assert all(rows(new)[name][field] == row[field] for field in ("machine", "start", "end")), name
    quote = judged(more, old, objective="promise", freeze=freeze if seed % 2 else None)
    assert all(row["completion"] <= row["promised"] for row in quote["jobs"] if "promised" in row)


@pytest.mark.parametrize("seed", range(15))
def test_pins_at_the_starts_of_a_valid_schedule_are_not_refused(seed):
    document, rng = planned(seed), random.Random(seed)
    found = rows(judged(document))
    for order in document["jobs"]:
        for number, step in enumerate(order["operations"], 1):
            row = found.get(f"{order['id']}/{number}")
            if row and row["start"] and step.get("machine") == row["machine"] and "status" not in row:
                step |= {"pinned_start": row["start"]} if rng.random() < 0.5 else {}
    assert len(shop_of(document).steps) >= len(found)


@pytest.mark.parametrize("seed", range(15))
def test_any_plan_can_be_frozen_under_any_other_shop(seed):
    old, new = planned(seed, jobs=5, steps=3), planned(seed + 500 + seed % 2, jobs=5, steps=3)
    judged(new, solve(old, method="dispatch"), freeze=7 * seed, timing="late" if seed % 3 == 0 else "early")


@needs_shared
@pytest.mark.parametrize("seed", range(8))
def test_the_outside_checker_accepts_generated_shops(seed):
    tool = shared_tool("make_shop")
    shop = tool.make_shop(20 + 8 * seed, seed)
    shop = tool.add_routings(tool.add_people(shop) if seed % 3 else shop)
    options = {"objective": OBJECTIVES[seed % 4], "timing": "late" if seed % 5 == 1 else "early", "seed": seed}
    by_rules, schedule = (judged(shop, method=method, **options) for method in ("dispatch", "memetic"))
    assert by_rules["lower_bound"] <= schedule["objective_value"]


@needs_shared
@pytest.mark.parametrize("seed", range(2))
def test_days_on_an_untidy_floor(seed):
    tool, rng, minutes = shared_tool("make_shop"), random.Random(seed), 0
    shop = tool.make_shop(20, seed)
    plan = judged(today := tool.add_routings(tool.add_people(shop) if seed % 2 else shop))
    while minutes < 4 * 1440:
        step = rng.randrange(60, 1500)
        today, minutes = as_planned(today, plan, step), minutes + step
        make_untidy(today, plan, rng)
        options = {"objective": rng.choice([None, "promise"]), "timing": rng.choice(["early", "late"])}
        sent = without_done_work(today) if rng.random() < 0.4 else today
        plan = judged(sent, plan, freeze=rng.choice([None, 120, 1440]), **options)


@pytest.mark.parametrize("seed", range(4))
def test_the_published_methods_solve_branched_textbook_shops(seed):
    document, best = tiny(3 * seed, {"branches"}, 7)
    value = best["makespan"][0]
    exact = judged(document, method="milp", objective="makespan", max_generations=None)
    assert (exact["makespan"], exact["optimal"]) == (value, True)
    parameters = {"fitness": "graph"} if seed % 2 else {}
    bred = judged(
        document, method="ga-lp", objective="makespan", max_generations=3, target=value, parameters=parameters
    )
    assert bred["lower_bound"] <= value <= bred["makespan"]


@pytest.mark.parametrize("method", ["ga-lp", "milp"])
@pytest.mark.parametrize(("case", "field"), [("passed-on-in-fives", "transfer_lots"), ("fill-the-oven", "batch_size")])
def test_the_published_methods_refuse_lots_and_loads_by_name(method, case, field):
    with pytest.raises(InputError, match=f"{field}.*memetic"):
        solve(CASES[case]["instance"], method=method)
