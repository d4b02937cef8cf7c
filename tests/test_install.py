"""What `make` checks before it installs, and the product without its extras."""

import json
import platform
import subprocess
import sys

import pytest

from scripts.check_platform import misfit
from shopplan.solver.methods.published.solvers.cbc import Cbc
from shopplan.solver.model.errors import SolveError
from tests.support.processes import clean_environment
from tests.support.shops import job_shop


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({}, ""),
        ({"python_version_tuple": ("3", "10", "4"), "python_version": "3.10.4"}, "CPython 3.10.4"),
        ({"python_version_tuple": ("3", "15", "0"), "python_version": "3.15.0"}, "CPython 3.15.0"),
        ({"libc_ver": ("glibc", "2.17")}, "Linux with glibc 2.17"),
        ({"libc_ver": ("", "")}, "Linux with musl"),
        ({"machine": "armv7l"}, "Linux on armv7l"),
        ({"system": "Darwin"}, "Darwin on x86_64"),
        ({"system": "Darwin", "machine": "arm64", "mac_ver": ("15.1",)}, ""),
    ],
)
def test_a_platform_without_wheels_is_named(facts, words, monkeypatch):
    usual = {"system": "Linux", "machine": "x86_64", "libc_ver": ("glibc", "2.36")}
    for name, value in (usual | facts).items():
        monkeypatch.setattr(platform, name, lambda value=value: value)
    assert misfit().partition(". ")[0] == words


def test_apple_silicon_without_a_cbc_of_its_own_is_told_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "cbcbox", None)
    assert Cbc().name == "CBC"  # PuLP's
    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    monkeypatch.setattr(platform, "machine", lambda: "arm64")
    with pytest.raises(SolveError, match=r"Apple silicon.*pip install cbcbox"):
        Cbc()


def test_every_method_works_without_the_extras():
    code = f"""
import sys; sys.modules.update(cbcbox=None, ortools=None, pyscipopt=None, pandas=None)
import shopplan
print([shopplan.solve({job_shop(6, 5)}, method=method, max_generations=8, time_limit=200).schedule["makespan"]
       for method in ("memetic", "milp", "ga-lp")])
"""
    done = subprocess.run([sys.executable, "-c", code], env=clean_environment() | {"PATH": ""}, capture_output=True)
    assert done.returncode == 0, done.stderr
    memetic, milp, ga_lp = json.loads(done.stdout)
    assert memetic == milp <= ga_lp
