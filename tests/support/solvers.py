"""The three real solvers that the published methods are tested on."""

import shutil

import cbcbox
import pytest

_SYSTEM_CBC = shutil.which("cbc", path="/usr/bin:/usr/local/bin")
_needs_system_cbc = pytest.mark.skipif(not _SYSTEM_CBC, reason="the system's CBC (coinor-cbc) is missing")

# The program for SHOPPLAN_CBC, and the parameter `solver`
SOLVERS = [
    pytest.param((cbcbox.cbc_bin_path(), "cbc"), id="cbcbox"),
    pytest.param((_SYSTEM_CBC, "cbc"), id="system-cbc", marks=_needs_system_cbc),
    pytest.param(("absent", "scip"), id="scip"),
]
