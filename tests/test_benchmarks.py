import re
import subprocess
import sys

import pytest

from benchmarks import costs
from benchmarks.contenders import CONTENDERS
from benchmarks.fire import KINDS, shops_day
from benchmarks.instances import NINE, load, load_yardsticks
from benchmarks.outcome import Budget, Outcome
from shopplan.app.formats.benchmarks import read_benchmark
from shopplan.solver.model.limits import Limits
from tests.support.shops import CASES, ROOT, SHARED, job, needs_shared


@needs_shared
@pytest.mark.parametrize("name", ["ta01", *NINE, "ta71"])
def test_taillards_instances_follow_from_their_seeds(name):
    published = read_benchmark((SHARED / f"instances/jobshop/{name}.txt").read_text(), "", None, Limits(), [])[0]
    assert load(name, None).document["jobs"] == published["jobs"]


def test_one_command_compares_verifies_and_reports(tmp_path):
    (tmp_path / "tiny.txt").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    (tmp_path / "best_known.csv").write_text("file,best_known\ntiny.txt,6\n")
    options = ["--solvers", "memetic,cp-sat,pyjobshop", "--seeds", "1", "--folder", tmp_path, "--out", tmp_path / "out"]
    subprocess.run([sys.executable, "-m", "benchmarks", "compare", "tiny", *options], cwd=ROOT, check=True)
    assert (tmp_path / "out/tables.md").read_text().count("6 (0.00%)") == 3
    assert (tmp_path / "out/plots.png").read_bytes().startswith(b"\x89PNG")


def _with_needs(*needs, **fields):
    resources = [{"id": "operator", "count": 2, **fields}]
    return {
        "resources": resources,
        "jobs": [job(f"J{n}", (f"M{n}", 10, {"needs": [need]})) for n, need in enumerate(needs)],
    }


def _by_worker(name):
    ways = [{"machine": name, "duration": time, "needs": [{"resource": who}]} for who, time in (("Ana", 4), ("Ben", 7))]
    return {"id": name, "operations": [{"alternatives": ways, "setup": 1}]}


OPERATOR = {"resource": "operator"}


@pytest.mark.parametrize(
    ("document", "makespan"),
    [
        (_with_needs(OPERATOR, OPERATOR, OPERATOR, OPERATOR | {"count": 2}), 30),
        ({"resources": [{"id": "Ana"}, {"id": "Ben"}], "jobs": [_by_worker("A"), _by_worker("B")]}, 7),
    ],
)
def test_pyjobshop_has_pools_and_named_workers(document, makespan):
    outcome = CONTENDERS["pyjobshop"](document, Budget(10, 1, 1))
    assert (outcome.value, outcome.optimal) == (makespan, True)


def _on_a_day_shift(*jobs, **machine):
    calendars = [{"id": "day", "shifts": [{"days": ["mon", "tue", "wed"], "from": "08:00", "to": "16:00"}]}]
    machines = [{"id": name, "calendar": "day", **machine} for name in "AB"]
    return {"start": "2027-01-04T08:00", "calendars": calendars, "machines": machines, "jobs": list(jobs)}


TWO_DAYS = _on_a_day_shift(job("a", ("A", 400), ("B", 100.5)), job("b", ("B", 50), ("A", 100)))
CHANGING = {"changeovers": [{"from": "*", "to": "*", "duration": 30}]}
RED, BLUE = {"family": "red"}, {"family": "blue"}


@pytest.mark.parametrize(
    ("solver", "document", "value"),
    [
        ("cp-sat", TWO_DAYS, 1460.5),
        ("pyjobshop", TWO_DAYS, 1460.5),
        ("pyjobshop", _on_a_day_shift(job("a", ("A", 400), ("B", 100, {"interruptible": False}))), 1540),
        # The changeover has to wait for the morning.
        ("pyjobshop", _on_a_day_shift(job("a", ("A", 480, RED), ("A", 10, BLUE)), **CHANGING), 1480),
        (
            "pyjobshop",
            _on_a_day_shift(
                job("part", ("A", 60, {"lag": 30}), release=10),
                job("whole", ("B", 20, {"lag": 5}), after=["part"], due=100, weight=2),
                job("spare", ("A", 300)),
            ),
            50,
        ),
    ],
)
def test_the_peers_keep_to_shifts_changeovers_lags_and_assemblies(solver, document, value):
    assert CONTENDERS[solver](document, Budget(10, 1, 1)).value == value


@pytest.mark.parametrize(
    ("solver", "document", "words"),
    [
        ("pyjobshop", _with_needs(OPERATOR | {"during": "run"}), "operator, which is for the run only"),
        ("pyjobshop", _with_needs(OPERATOR | {"share": 0.5}), "operator, which is for a share"),
        ("pyjobshop", _with_needs(OPERATOR, {"resource": "operator#1"}), "operator and operator#1"),
        ("pyjobshop", _with_needs(OPERATOR, downtime=[{"from": 1, "to": 2}]), "'downtime' .resource operator"),
        ("pyjobshop", {"jobs": [job("a", ("A", 1, {"pinned_start": 0}))]}, "'pinned_start' .operation of a"),
        ("cp-sat", _with_needs(OPERATOR), "resources"),
    ],
)
def test_the_peers_refuse_by_name_what_they_do_not_model(solver, document, words):
    with pytest.raises(SystemExit, match=words):
        CONTENDERS[solver](document, Budget(1, 1, 1))


@needs_shared
def test_a_yardstick_comes_with_its_best_known_value():
    [found] = load_yardsticks("operators/la21-7", SHARED / "tools/yardsticks.py")
    assert (found.best_known, found.document["resources"]) == (1145, [{"id": "operator", "count": 7}])


@needs_shared
def test_shifts_are_scored_in_working_minutes():
    [found] = load_yardsticks("shifts/ta11", SHARED / "tools/yardsticks.py")
    assert found.scored(Outcome(value=1440 + 180)).value == 480 + 60


def test_a_day_of_the_fault_benchmark_has_a_valid_run_of_each_kind(served):
    assert [outcome for _, outcome in shops_day(served, 1)] == ["valid"] * len(KINDS)


@pytest.mark.parametrize("peer", ["cp-sat", "pyjobshop"])
def test_the_peers_follow_branches_and_refuse_lots_and_loads(peer):
    branched = {"jobs": [job("a", ("A", 5, {"after": ["2"]}), ("B", 7, {"after": []}), ("C", 9, {"after": []}))]}
    outcome = CONTENDERS[peer](branched, Budget(10, 1, 1))
    assert (outcome.value, outcome.optimal) == (12, True)
    for case, field in (("passed-on-in-fives", "transfer_lots"), ("fill-the-oven", "batch_size")):
        with pytest.raises(SystemExit, match=field):
            CONTENDERS[peer](CASES[case]["instance"], Budget(1, 1, 1))


def test_costs_are_given_for_each_number_of_lots_and_each_shop(capsys):
    costs.main([load("ta01", None)])
    amounts = re.findall(r": ([\d.]+) (ns|ms)", capsys.readouterr().out)
    assert [(float(amount) > 0, unit) for amount, unit in amounts] == [(True, "ns")] * 4 + [(True, "ms")]
