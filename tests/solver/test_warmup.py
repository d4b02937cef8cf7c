"""Kernels are compiled when a run first needs them, and only those."""

import gc
import os
import shutil
import subprocess
import sys
import time
from threading import Timer

import psutil
from numba.core.registry import CPUDispatcher

from shopplan.solver.model.options import OBJECTIVES
from shopplan.solver.runtime import warmup
from shopplan.solver.runtime.kernel_cache import CACHE_FOLDER
from tests.support.shops import (
    ALL_FEATURES,
    ROOT,
    WITH_ROUTINGS,
    job_shop,
    mixed_shop,
    possible_shops,
    solve,
    solving,
    with_operators,
)


def in_a_fresh_process(function, **env):
    """Where no other test has loaded a kernel."""
    code = f"from tests.solver.test_warmup import *; {function.__name__}()"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=os.environ | env).returncode == 0


def kernels():
    found = (item for item in gc.get_objects() if type(item) is CPUDispatcher)
    return {k.__name__: len(k.signatures) for k in found if k.stats.cache_path and "shopplan" in k.__module__}


def solve_in_every_way():
    warmup.warm_up()
    before = kernels()
    assert before["anneal"] == 1
    for features in (ALL_FEATURES, WITH_ROUTINGS - {"pins"}, WITH_ROUTINGS - {"people"}, {"choice"}, set()):
        for document in possible_shops(range(3), jobs=9, steps=4, features=features):
            for objective in OBJECTIVES:
                solve(document, solve(document, objective=objective), objective=objective, freeze=4)
    for document in (job_shop(10, 10), job_shop(50, 50)):
        published = solve(document, method="ga-lp", max_generations=2, parameters={"fitness": "graph"})
        assert solve(document)["makespan"] < published["makespan"]
    solve(with_operators(job_shop(8, 8), 5))
    large = mixed_shop(1, jobs=600, steps=6, features=ALL_FEATURES - {"pins"})
    for step in (step for order in large["jobs"] for step in order["operations"]):
        step.pop("interruptible", None)  # some would fit no shift
    for objective in ("makespan", "tardiness"):
        solve(large, objective=objective, max_generations=12)
    assert kernels() == before


def test_nothing_is_compiled_after_the_warm_up():
    in_a_fresh_process(solve_in_every_way)


def solve_a_textbook_shop():
    solve(job_shop(10, 10))
    assert warmup._loaded == {"dispatch", "plain_walks", "annealing"}
    assert kernels()["advance"] == 1


def test_a_textbook_shop_needs_no_walk_with_details():
    in_a_fresh_process(solve_a_textbook_shop)


class Impatient:
    """Cancels once the run has waited for the compiler for a second longer than its time limit."""

    since = float("inf")

    def compiling(self):
        self.since = time.monotonic()

    def cancelled(self):
        return time.monotonic() > self.since + 3

    def cores(self):
        return 1


def cancel_while_compiling():
    user = Impatient()
    run = solving(job_shop(10, 10), hooks={"supervisor": user, "on_compiling": user.compiling}, time_limit=2)
    assert run.run() == "cancelled"
    assert run.elapsed < 2 < time.monotonic() - user.since
    assert run.schedule()["makespan"] == solve(job_shop(10, 10), method="dispatch")["makespan"]
    assert not psutil.Process().children()
    assert not warmup.is_compiled(["plain_walks"])


def test_waiting_for_the_compiler_costs_no_solving_time_and_can_be_cancelled(tmp_path):
    without_walks = shutil.ignore_patterns("*walks.compiled", "*tabu*")
    folder = shutil.copytree(CACHE_FOLDER, tmp_path / CACHE_FOLDER.name, ignore=without_walks)
    with warmup.FileLock(folder / "walks.lock"):  # as if another process were slow to compile them
        in_a_fresh_process(cancel_while_compiling, SHOPPLAN_CACHE_DIR=str(tmp_path))


def test_the_wait_ends_when_another_process_has_compiled_the_set(tmp_path, monkeypatch):
    folder = tmp_path / CACHE_FOLDER.name
    folder.mkdir()
    monkeypatch.setenv("SHOPPLAN_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(warmup, "CACHE_FOLDER", folder)
    monkeypatch.setattr(warmup, "_loaded", set())
    with warmup.FileLock(folder / "walks.lock"):  # that process goes on to the other kind of walk
        Timer(0.3, (folder / "plain_walks.compiled").touch).start()
        warmup.compile_missing(["plain_walks"])
        assert warmup.is_compiled(["plain_walks"])
