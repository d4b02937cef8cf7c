from copy import deepcopy
from datetime import datetime

import pytest

from shopplan.solver.methods.memetic.annealing.cooling import Cooling
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.options import OBJECTIVES
from tests.support.shops import SHOP_40, day_calendar, job, job_shop, mixed_shop, planned_shops, rows, solve, solving

FREEZE = 600


@pytest.fixture(scope="module")
def plan():
    return solve(SHOP_40, max_generations=30)


def queues(schedule, only=None):
    result = {}
    for name, row in sorted(rows(schedule).items(), key=lambda item: item[1]["start"]):
        if only is None or name in only:
            result.setdefault(row["machine"], []).append(name)
    return result


def assert_frozen_work_stays(old, new, until=FREEZE):
    frozen = {name for name, row in rows(old).items() if row["start"] < until and name in rows(new)}
    assert len(frozen) > 5
    assert frozen == {name for name, row in rows(new).items() if row.get("frozen")}
    assert queues(new, frozen) == queues(old, frozen)
    return frozen


def test_a_rush_order_delays_no_frozen_work(plan):
    rush = job("RUSH", ("SAW", 30), ("LATHE", 60), due="2027-03-15", weight=100)
    new = solve(SHOP_40 | {"jobs": [*SHOP_40["jobs"], rush]}, plan, freeze=FREEZE)
    assert all(rows(new)[name]["start"] == rows(plan)[name]["start"] for name in assert_frozen_work_stays(plan, new))
    assert [entry["job"] for entry in new["changes"]["added"]] == ["RUSH", "RUSH"]
    place = lambda row: (row["machine"], row["start"])  # noqa: E731
    moved = {name for name, row in rows(plan).items() if place(row) != place(rows(new)[name])}
    assert moved == {f"{move['job']}/{move['operation']}" for move in new["changes"]["moved"]}
    assert new["warnings"] == []


def test_a_breakdown_makes_frozen_work_slip_in_its_order(plan):
    broken = deepcopy(SHOP_40)
    broken["machines"][0]["downtime"] = [{"from": 0, "to": 300}]
    new = solve(broken, plan, freeze=FREEZE)
    assert_frozen_work_stays(plan, new)
    assert rows(new)[queues(plan)["SAW-1"][0]]["start"] == 300
    assert "later than planned" in new["warnings"][0]


def test_a_cancelled_order_delays_nothing_frozen(plan):
    needed = {part for order in SHOP_40["jobs"] for part in order.get("after", [])}
    gone = next(row["job"] for row in plan["operations"] if row["start"] < FREEZE and row["job"] not in needed)
    new = solve(SHOP_40 | {"jobs": [order for order in SHOP_40["jobs"] if order["id"] != gone]}, plan, freeze=FREEZE)
    assert all(rows(new)[name]["start"] <= rows(plan)[name]["start"] for name in assert_frozen_work_stays(plan, new))
    assert {entry["job"] for entry in new["changes"]["removed"]} == {gone}


def test_work_in_progress_is_matched_by_real_time(plan):
    now, old, today = 1440 + 180, rows(plan), deepcopy(SHOP_40) | {"start": "2027-03-16T09:00"}
    for order in today["jobs"]:
        order["operations"] = [step for step in order["operations"] if old[f"{order['id']}/{step['id']}"]["end"] > now]
        for step in order["operations"]:
            if (row := old[f"{order['id']}/{step['id']}"])["start"] < now:
                left = sum(max(0, part["end"] - max(now, part["start"])) for part in row["segments"])
                step.pop("alternatives", None)
                step |= {"machine": row["machine"], "duration": round(left, 1), "pinned_start": 0}
    today["jobs"] = [order for order in today["jobs"] if order["operations"]]
    for order in today["jobs"]:
        order["after"] = [
            part for part in order.get("after", []) if any(part == other["id"] for other in today["jobs"])
        ]
    new = solve(today, plan, freeze=FREEZE)
    assert any(row.get("pinned") and row["start"] == 0 for row in new["operations"])
    for name in assert_frozen_work_stays(plan, new, now + FREEZE):
        assert datetime.fromisoformat(rows(new)[name]["end_at"]) <= datetime.fromisoformat(old[name]["end_at"])


def test_a_freeze_that_cannot_hold_is_a_warning():
    old = solve({"jobs": [job("a", ("A", 10)), job("b", ("A", 10), release=1)]})
    moved = solve({"jobs": [job("a", ("B", 10)), job("b", ("A", 10), release=1)]}, old, freeze=50)
    assert "can no longer do the work, for (job 'a', operation '1')" in moved["warnings"][0]
    urgent = job("c", ("A", 5), ("B", 5, {"pinned_start": 16}))
    pinned = solve({"jobs": [job("a", ("A", 10)), job("b", ("A", 10), release=1), urgent]}, old, freeze=50)
    assert "lifted for (job 'b', operation '1')" in pinned["warnings"][0]
    assert [rows(pinned)[name]["start"] for name in ("a/1", "c/1", "b/1")] == [0, 10, 15]


def test_new_steps_ahead_of_frozen_work_keep_its_order_and_prove_nothing():
    old = solve({"jobs": [job(name, ("A", 100, {"id": "x"}), release=n) for n, name in enumerate("abc")]})

    def starts(*jobs):
        new = solve({"jobs": list(jobs)}, old, freeze=250)
        return new, [rows(new)[f"{name}/x"]["start"] for name in "abc"]

    work, c = ("A", 100, {"id": "x"}), job("c", ("A", 100, {"id": "x"}))
    assert starts(job("b", ("X", 100), work), job("a", ("X", 1), work), c)[1] == [1, 101, 201]
    assert starts(job("a", ("A", 1), work), job("b", work), c)[1] == [1, 101, 201]
    assert starts(job("a", ("A", 100, {"id": "x", "pinned_start": 9000})), job("b", work), c)[1] == [9000, 0, 100]
    new, _ = starts(job("a", ("X", 5), ("Y", 50), work), job("b", ("Y", 10), work), c)
    assert new["lower_bound"] <= 355 <= new["makespan"]


def test_a_broken_machine_frees_its_work_and_what_follows_that():
    jobs = [job("a", ("A", 10), ("B", 10)), job("b", ("B", 10), release=15)]
    machines = [{"id": "A", "downtime": [{"from": 0, "to": 500}]}, {"id": "B"}]
    new = solve({"machines": machines, "jobs": jobs}, solve({"jobs": jobs}, objective="flow_time"), freeze=100)
    assert {name: row["start"] for name, row in rows(new).items()} == {"a/1": 500, "a/2": 510, "b/1": 15}
    assert new["warnings"] == [
        "The freeze is lifted, as a machine is down for all of it, for (job 'a', operation '1'), (job 'a', operation '2')."
    ]


def test_frozen_work_that_a_breakdown_draws_out_is_named():
    shop = {"jobs": [job("a", ("A", 60))]}
    new = solve(shop | {"machines": [{"id": "A", "downtime": [{"from": 1, "to": 999}]}]}, solve(shop), freeze=480)
    assert new["warnings"] == ["Frozen work starts as planned, but ends later: (job 'a', operation '1')."]


def test_a_night_does_not_free_frozen_work():
    shop = {"start": "2027-03-15T15:00", "calendars": [day_calendar()], "jobs": [job("a", ("A", 10))]}
    machine = {"id": "A", "calendar": "day", "downtime": [{"from": "2027-03-16T08:00", "to": "2027-03-16T09:00"}]}
    old = solve(shop | {"machines": [machine]})
    new = solve(shop | {"machines": [machine], "start": "2027-03-15T20:00"}, old, freeze=120)
    assert rows(new)["a/1"]["frozen"]


def test_moves_are_told_apart_by_kind():
    def shop(**starts):
        steps = {name: (machine, 10, {"pinned_start": start}) for name, (machine, start) in starts.items()}
        return {
            "start": "2027-03-15T23:00",
            "timezone": "Asia/Kathmandu",
            "jobs": [job(*item) for item in steps.items()],
        }

    old = solve(shop(a=("A", 1), b=("A", 11), c=("A", 21), d=("A", 31), e=("B", 1), f=("B", 50), g=("C", 49)))
    new = solve(shop(d=("A", 1), a=("A", 11), b=("A", 21), c=("A", 31), e=("C", 1), f=("B", 60), g=("C", 49)), old)
    kinds = {move["job"]: move["kind"] for move in new["changes"]["moved"]}
    assert kinds == {"a": "time", "b": "time", "c": "time", "d": "order", "e": "machine", "f": "day"}
    assert new["changes"]["counts"] == {"machine": 1, "order": 1, "day": 1, "time": 3}
    assert {job["id"]: job["to_completion"] - job["from_completion"] for job in new["changes"]["jobs"]} == {
        "a": 10, "b": 10, "c": 10, "d": -30, "f": 10
    }  # fmt: skip


@pytest.mark.parametrize("count", [5, 30])
def test_many_shifts_are_preferred_to_one_change_of_order(count):
    orders = [job(f"j{n}", ("A", 10), due=1000) for n in range(count)]
    old = solve({"jobs": orders}, method="dispatch", parameters={"rule": "FIFO"})
    # Moving j0 to the end would leave all others where they were.
    new = solve({"jobs": [job("late", ("A", 10, {"status": "running"})), *orders]}, old, max_generations=20)
    assert new["changes"]["counts"] == {"machine": 0, "order": 0, "day": 0, "time": count}


def test_a_pin_lifts_the_freeze_only_where_it_must():
    jobs = [job("a", ("A", 10)), job("b", ("B", 10), release=5)]
    new = solve({"jobs": [*jobs, job("c", ("A", 5), ("C", 5, {"pinned_start": 5}))]}, solve({"jobs": jobs}), freeze=50)
    assert [name for name, row in rows(new).items() if row.get("frozen")] == ["b/1"]


@pytest.mark.parametrize("count", [4, 40])
def test_of_equally_good_plans_the_old_one_wins(count):
    shop = {"jobs": [job(f"j{n}", ("A", 1 + n % 7), due=1000) for n in range(count)]}
    old = solve(shop, method="dispatch", parameters={"rule": "LOT"})
    for objective in ("makespan", "tardiness"):
        assert solve(shop, old, objective=objective)["changes"]["moved"] == []
        more = {"jobs": [job("new", ("A", 3), due=1000), *shop["jobs"]]}
        assert solve(more, old, objective=objective)["changes"]["moved"] == []


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_unchanged_input_never_gets_a_worse_plan(objective):
    mixed = (document for document, _ in planned_shops(range(16), jobs=10, steps=4))
    for seed, document in enumerate([job_shop(8, 8), *mixed]):
        old = solve(document, objective=objective, max_generations=5)
        new = solve(document, old, objective=objective, max_generations=2, seed=seed, freeze=[None, 3, 80][seed % 3])
        assert (new["objective_value"], new["makespan"]) <= (old["objective_value"], old["makespan"])
        assert new["warnings"] == old["warnings"]


def test_any_plan_can_be_frozen_under_any_other_shop():
    solved = 0
    for seed in range(150):
        old, new = (mixed_shop(number, jobs=5, steps=3) for number in (seed, seed + 500))
        try:
            plan, _ = solve(old, max_generations=1), solve(new, max_generations=1)
        except (InputError, SolveError):
            continue
        solved += len(solve(new, plan, freeze=seed % 100, max_generations=1)["changes"]["moved"]) > 0
    assert solved > 30


def test_a_replan_that_stalls_is_calmed_before_it_stops(monkeypatch):
    shop, calmed_at, calm = job_shop(15, 15), [], Cooling.calm
    old = solve(shop, max_generations=1)
    monkeypatch.setattr(Cooling, "calm", lambda self, stage: calmed_at.append(self.search.best) or calm(self, stage))
    run = solving(shop, old, stall_limit=12, max_generations=5000, time_limit=600, threads=1)
    assert run.run() == "stall_limit"
    assert calmed_at[-1].score.makespan == run.search.best.score.makespan < calmed_at[0].score.makespan
