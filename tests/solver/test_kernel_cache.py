"""What the cache depends on, and one that is read-only or damaged. Each case uses the set of kernels that compiles fastest."""

import inspect
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core.registry import CPUDispatcher

from shopplan.solver.runtime.kernel_cache import CACHE_FOLDER, kernel_sources
from tests.support.parts import with_own_mounts
from tests.support.processes import SHOPPLAN
from tests.support.shops import job_shop

LOAD = """
from shopplan.solver.methods.memetic.tabu.squeezing import fit_chains
from shopplan.solver.runtime import warmup
print(warmup.is_compiled(["squeezing"]))
warmup.warm_up(["squeezing"])
print("loaded" if fit_chains.stats.cache_hits else "compiled", warmup.CACHE_FOLDER.parent)
"""
READ_ONLY = 'for place in $(findmnt -rno TARGET); do [ "$place" = /dev/shm ] || mount -o remount,bind,ro "$place"; done'


@pytest.fixture
def cache(tmp_path):
    return shutil.copytree(CACHE_FOLDER, tmp_path / CACHE_FOLDER.name)


def run(command, cache, stdin=None):
    env = os.environ | {"SHOPPLAN_CACHE_DIR": str(cache.parent)}
    done = subprocess.run(command, env=env, input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def in_a_read_only_container(*command):
    """Only a new /dev/shm can be written to."""
    return with_own_mounts(f"{READ_ONLY}; mount -t tmpfs tmpfs /dev/shm && [ ! -w /tmp ] && [ ! -w . ]", *command)


@pytest.mark.parametrize("method", ["memetic", "milp"])
def test_a_read_only_file_system_solves_from_its_cache(cache, method):
    shop = json.dumps(job_shop(8, 8, seed=3) if method == "memetic" else job_shop(4, 4))
    command = in_a_read_only_container(*SHOPPLAN, "solve", "-", "--json", "--method", method, "--time-limit", "200")
    done = run(command, cache, shop)
    assert (json.loads(done.stdout)["optimal"], "Compiling" in done.stderr) == (True, False)


def test_a_read_only_cache_is_loaded_if_whole_and_else_rebuilt_elsewhere(cache):
    command = in_a_read_only_container(sys.executable, "-c", LOAD)
    assert run(command, cache).stdout.split() == ["True", "loaded", str(cache.parent)]
    (cache / "annealing.compiled").unlink()
    assert run(command, cache).stdout.split() == ["False", "loaded", "/dev/shm/shopplan-kernels-0"]


@pytest.mark.parametrize(
    ("ending", "damage", "first_time"),
    [
        ("nb[ci]", lambda data: data[: len(data) // 9000], ["False", "loaded"]),
        ("nbi", lambda data: data[:40] + data[-1:], ["True", "compiled"]),
        ("nbc", lambda data: data[:2000] + bytes(2000) + data[4000:], ["True", "compiled"]),
    ],
    ids=["emptied-or-cut", "garbled", "zeroed"],
)
def test_damaged_files_are_rebuilt(cache, ending, damage, first_time):
    for file in cache.glob(f"*/*fit_chains*.{ending}"):
        file.write_bytes(damage(file.read_bytes()))
    assert run([sys.executable, "-c", LOAD], cache).stdout.split()[:2] == first_time
    assert run([sys.executable, "-c", LOAD], cache).stdout.split()[:2] == ["True", "loaded"]


def test_every_file_that_a_kernel_draws_on_counts_for_the_version():
    """By the functions' own globals, which is how numba finds what to inline."""
    files, seen = set(), set()
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("shopplan.")]
    waiting = [item.py_func for module in modules for item in vars(module).values() if type(item) is CPUDispatcher]
    while waiting:
        if (function := waiting.pop()) not in seen and function.__module__.startswith("shopplan"):
            seen.add(function)
            files.add(Path(function.__code__.co_filename))
            used = (function.__globals__.get(name) for name in function.__code__.co_names)
            waiting += [item for item in used if inspect.isfunction(item)]
    names = {path.name for path in kernel_sources()}
    assert {"placing.py", "crewing.py"} <= {path.name for path in files}
    assert files <= kernel_sources().keys()
    assert {"way_lists.py", "linking.py", "references.py", "verifier.py"} - names == {"verifier.py"}


def test_a_file_counts_however_it_is_imported(tmp_path):
    sources = {
        "kernels/walk.py": "from ..runtime.jit import kernel\nfrom ..rules import A, shifts\nfrom .near import A",
        "kernels/near.py": "from ..far import (\n    B,\n)",
        **dict.fromkeys(["far.py", "rules/__init__.py", "rules/shifts.py", "runtime/jit.py", "unused.py"], ""),
    }
    for name, source in sources.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(source)
    assert set(kernel_sources(tmp_path)) == {tmp_path / name for name in sources if name != "unused.py"}


@pytest.mark.parametrize(
    "change",
    [
        "import numba; numba.__version__ = '0.99.0'",
        "import numba.core.caching as c, numba; del c.CompileResultCacheImpl",
    ],
    ids=["an unknown release", "a private name is gone"],
)
def test_without_numbas_private_interfaces_its_public_cache_serves(tmp_path, monkeypatch, change):
    (tmp_path / "sitecustomize.py").write_text(change)  # which reaches the compiler's process too
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    code = f"{LOAD}import numba; print(type(fit_chains._cache).__name__, repr(numba.config.CACHE_DIR))"
    printed = run([sys.executable, "-c", code], tmp_path / "cache/version").stdout.split()
    assert printed == ["False", "loaded", str(tmp_path / "cache"), "FunctionCache", "''"]
    assert list(tmp_path.glob("cache/*/*/*fit_chains*.nbc"))
