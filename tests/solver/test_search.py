"""Stopping rules, repeatability, rules and proofs."""

import json

import pytest

from shopplan.solver.model.options import OBJECTIVES
from shopplan.solver.model.progress import Checkpoint
from shopplan.solver.proofs.cpsat import prove
from tests.support.brute_force import solvable_shops
from tests.support.shops import SHOP_40, job, job_shop, rows, solve, solving, with_operators


class Supervisor:
    def __init__(self, cores=2, cancel_after=None):
        self.generations, self._cores, self._cancel_after = [], cores, cancel_after
        self.hooks = {"supervisor": self, "on_generation": self.generations.append}

    def cancelled(self):
        return self._cancel_after is not None and len(self.generations) >= self._cancel_after

    def cores(self):
        return self._cores


CROWDED = {"jobs": [order | {"due": 2500} for order in job_shop(80, 25)["jobs"]]}


@pytest.mark.parametrize(
    "document",
    [job_shop(15, 15), SHOP_40, CROWDED, with_operators(job_shop(12, 12), 8)],
    ids=["textbook", "shop", "windows", "sweeps"],
)
def test_the_same_seed_gives_the_same_schedule_on_any_number_of_cores(document):
    def schedule(seed, cores, time_limit):
        run = solving(
            document, hooks=Supervisor(cores).hooks, seed=seed, threads=3, max_generations=12, time_limit=time_limit
        )
        assert run.run() == "max_generations"
        return run.schedule()

    assert schedule(5, 1, 100) == schedule(5, 2, 900) != schedule(6, 2, 100)


@pytest.mark.parametrize("document", [job_shop(15, 15), SHOP_40], ids=["textbook", "shop"])
def test_each_way_to_stop(document):
    first = solve(document, method="dispatch")["objective_value"]
    for options, reason in [
        ({"time_limit": 0.2}, "time_limit"),
        ({"target": first - 1}, "target"),
        ({"stall_limit": 3}, "stall_limit"),
        ({"time_limit": 1e-9}, "time_limit"),
    ]:
        run = solving(document, **{"time_limit": 200, **options})
        assert run.run() == reason
        assert run.schedule()["objective_value"] <= options.get("target", float("inf"))
    watcher = Supervisor(cancel_after=3)
    run = solving(document, hooks=watcher.hooks, time_limit=200)
    assert run.run() == "cancelled"
    assert [entry.generation for entry in watcher.generations] == [1, 2, 3]
    assert run.schedule()["objective_value"] == watcher.generations[-1].best_objective < first


@pytest.mark.parametrize("method", ["memetic", "dispatch"])
def test_a_run_without_time_for_all_rules_is_no_worse_than_plain_dispatching(method):
    schedule = solve(SHOP_40, method=method, time_limit=1e-6)
    assert schedule["objective_value"] <= schedule["dispatch_value"]


def test_a_checkpoint_is_resumed_with_the_time_that_remains():
    saved = solve(SHOP_40, max_generations=20)
    run = solving(SHOP_40, hooks={"checkpoint": Checkpoint(saved, generation=20, elapsed=500)}, time_limit=500)
    assert (run.run(), run.search.generation) == ("time_limit", 21)
    resumed = run.schedule()
    assert (resumed["objective_value"], resumed["makespan"]) == (saved["objective_value"], saved["makespan"])


def test_a_run_goes_on_while_the_tie_break_can_improve():
    shop = job_shop(6, 6) | {"name": "no job can be late"}
    for order in shop["jobs"]:
        order["due"] = 10_000
    relaxed = solve(shop, max_generations=60)
    assert (relaxed["objective"], relaxed["optimal"]) == ("tardiness", True)
    assert relaxed["makespan"] == solve(shop, objective="makespan")["makespan"]


# Four jobs wait for machine A at time 10; each rule starts the one that is named.
QUEUE = [
    job("blocker", ("A", 10), ("Z", 1)),
    job("busy", ("B", 500)),
    job("queued", ("B", 400), release=1),
    job("p", ("A", 4), ("B", 1), release=1, due=40),
    job("q", ("A", 2), ("B", 20), ("C", 20), release=2, due=60),
    job("r", ("A", 9), release=3, due=50),
    job("s", ("A", 5), ("B", 1), ("C", 1), ("D", 1), release=4, due=74),
]


@pytest.mark.parametrize(
    ("rule", "first"),
    {
        "FIFO": "p", "LIFO": "s", "SOT": "q", "LOT": "r", "SROT": "p", "LRPT": "q", "LRO": "r", "MRO": "s",
        "WINQ": "r", "DD": "p", "SS": "p", "DS": "q", "SS/TPR": "q", "DS/TPR": "q", "SS/RO": "p", "DS/RO": "q",
    }.items(),
)  # fmt: skip
def test_each_rule_picks_its_job(rule, first):
    schedule = solve({"jobs": QUEUE}, method="dispatch", parameters={"rule": rule})
    assert rows(schedule)[f"{first}/1"]["start"] == 10


def test_a_job_without_a_due_date_ranks_last_or_by_its_work():
    def first(*jobs):
        schedule = solve({"jobs": list(jobs)}, method="dispatch", parameters={"rule": "DD"})
        return next(row["job"] for row in schedule["operations"] if row["start"] == 0)

    assert first(job("long", ("A", 9)), job("short", ("A", 2))) == "short"
    assert first(job("short", ("A", 2)), job("long", ("A", 9), due=9999)) == "long"


def test_cp_sat_proves_what_the_bound_cannot():
    run = solving(job_shop(8, 8, seed=3), time_limit=200)
    weak = run.search.bounds.makespan
    assert run.run() == "optimal"
    assert weak < run.schedule()["lower_bound"] == run.schedule()["makespan"]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_cp_sat_agrees_with_brute_force(objective, capsys):
    for document, best in solvable_shops(range(40), jobs=4, features={"choice", "changeovers", "pins", "floor"}):
        run = solving(document, method="dispatch", objective=objective, parameters={"rule": "LIFO"})
        run.run()
        prove(run.search.problem, run.search.best.score)
        proof = json.loads(capsys.readouterr().out.splitlines()[-1])
        found = proof["objective"] * run._unit, proof["makespan"] * run.search.problem.tick / 3600
        assert found == pytest.approx(best[objective][:2]), document
