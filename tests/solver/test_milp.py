"""The disjunctive model on the real solvers."""

import json
import random
import sys

import pytest

from shopplan.solver.methods.published.solvers.cbc import logged_incumbent
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.progress import Checkpoint
from shopplan.solver.solving import Unsupervised
from tests.support.brute_force import optima
from tests.support.shops import DATA, job, job_shop, mixed_shop, solve, solving


def milp(document, solver, hooks=(), **options):
    """The run, why it stopped, and each generation's Cmax."""
    seen = []
    hooks = {"on_generation": lambda entry: seen.append(entry.best_cmax), **dict(hooks)}
    run = solving(document, hooks=hooks, method="milp", parameters={"solver": solver}, **{"time_limit": 200, **options})
    return run, run.run(), seen


@pytest.mark.parametrize("seed", range(6))
def test_it_is_optimal_with_releases_lags_and_assemblies(seed, solver):
    document = mixed_shop(seed, jobs=4, features=())
    schedule = solve(document, method="milp", parameters={"solver": solver})
    assert (schedule["makespan"], schedule["optimal"]) == (pytest.approx(optima(document)["makespan"][0]), True)


@pytest.mark.parametrize("early_work", [[], [job("early", ("M0", 0.1))]])
def test_a_small_relative_gap_is_not_called_optimal(early_work, solver):
    document = json.loads((DATA / "milp-false-optimum.json").read_text())
    schedule = milp({"jobs": document["jobs"] + early_work}, solver)[0].schedule()
    assert (schedule["makespan"], schedule["lower_bound"], schedule["optimal"]) == (288_404.7, 288_404.7, True)


def test_a_proof_is_not_believed_where_a_tick_is_lost_in_rounding():
    for seed in range(6):
        rng = random.Random(seed)
        routes = [[(f"M{m}", rng.randint(1, 99)) for m in rng.sample(range(4), 4)] for _ in range(5)]
        jobs = [job(f"J{n}", *route, release=300_000_000 * bool(n)) for n, route in enumerate(routes)]
        document = {"time_unit": "second", "jobs": jobs}
        bound = milp(document, "scip")[0].schedule()["lower_bound"]
        assert bound == solve(document, method="dispatch")["lower_bound"] <= solve(document)["makespan"]


def test_each_better_schedule_is_a_generation(solver):
    run, reason, seen = milp(job_shop(6, 5), solver)
    assert len(seen) > 2
    assert seen == sorted(set(seen), reverse=True)
    assert (reason, seen[-1]) == ("optimal", run.schedule()["makespan"])

    run, reason, few = milp(job_shop(6, 5), solver, max_generations=2, stall_limit=1)
    assert (reason, few) == ("optimal", [seen[0], seen[-1]])


def test_a_target_ends_the_solver(solver):
    run, reason, seen = milp(job_shop(10, 10), solver, target=3000)
    assert reason == "target"
    assert run.schedule()["makespan"] == seen[-1] <= 3000


def test_a_cancelled_run_keeps_its_schedule_and_a_later_attempt_reports_only_better_ones(solver):
    news, document = [], job_shop(15, 10)
    run, reason, _ = milp(
        document, solver, {"supervisor": Unsupervised(lambda: bool(news)), "on_generation": news.append}
    )
    assert reason == "cancelled"
    assert run.schedule()["makespan"] == news[-1].best_cmax <= news[0].best_cmax

    good = solve(document)
    run, reason, seen = milp(document, solver, {"checkpoint": Checkpoint(good, 5, 0)}, time_limit=1)
    assert max(seen, default=0) < good["makespan"]
    assert run.schedule()["makespan"] <= good["makespan"]


def test_a_cbc_that_is_slow_to_stop_is_waited_for(tmp_path, monkeypatch):
    """The real CBC, behind a program that passes an interruption on a second late."""
    slow = tmp_path / "cbc"
    slow.write_text(f"""#!{sys.executable}
import cbcbox, signal, subprocess, sys, time
cbc = subprocess.Popen([cbcbox.cbc_bin_path(), *sys.argv[1:]], start_new_session=True)
signal.signal(signal.SIGINT, lambda *_: (time.sleep(1), cbc.send_signal(signal.SIGINT)))
sys.exit(cbc.wait())
""")
    slow.chmod(0o755)
    monkeypatch.setenv("SHOPPLAN_CBC", str(slow))
    run, reason, seen = milp(job_shop(10, 10), "cbc", target=100_000)
    assert (reason, run.schedule()["makespan"]) == ("target", seen[-1])


@pytest.mark.parametrize(
    ("line", "objective"),
    [
        ("Cbc0012I Integer solution of 1311 found by feasibility pump after 0 iterations and 0 nodes (0.18 seconds)", 1311),
        ("Cbc0004I Integer solution of 2.88404e+06 found after 12 iterations and 3 nodes (1.2 seconds)\r", 2_884_045),
        ("Cbc0038I Solution found of 1.8e+06", 1_800_005),
        ("Cbc0038I Solution found of 3019.6\r", 3019.6),
        ("Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 625.69667 (1.95 seconds)", None),
        (" ★    2      2            6       0.0651 solution                 3297    0.092", 3297),
        (" ★RINS                     solution                799    0.105", 799),
        (" ★     101       60     54             774 RINS                    623.3370   19.47%      2.57", 774),
        (" ★   12.6K     1.2K     54             756 B&B                     623.3370   19.47%      2.57", 756),
        ("       102       59      0             756                         623.3370   17.55%      2.87", None),
        ("  FeasibilityJump          no solution                    0.000", None),
    ],
)  # fmt: skip
def test_cbcs_log(line, objective):
    assert logged_incumbent(line) == objective


@pytest.mark.parametrize("name", ["cbc", "scip"])
def test_it_says_when_the_solver_finds_nothing(name):
    with pytest.raises(SolveError, match=f"{name.upper()} found no schedule within the time limit"):
        milp(job_shop(100, 20), name, time_limit=1)


@pytest.mark.parametrize("method", ["ga-lp", "milp"])
def test_scip_is_refused_where_it_is_not_installed(method, monkeypatch):
    accepted_elsewhere = solving(job_shop(2, 2), method=method, parameters={"solver": "scip"})
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    with pytest.raises(InputError, match=r"'scip' is not installed.*\[scip\]") as refusal:
        solving(job_shop(2, 2), method=method, parameters={"solver": "scip"})
    assert refusal.value.faults[0].pointer == "/parameters/solver"
    with pytest.raises(SolveError, match="'scip' is not installed"):
        accepted_elsewhere.run()
