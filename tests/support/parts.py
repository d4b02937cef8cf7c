"""Real parts that pip does not install. Without one its tests are skipped, except in CI, where they fail."""

import os
import shutil

import pytest


def needed(found, name):
    if not found:
        assert not os.environ.get("SHOPPLAN_REQUIRE_PARTS"), f"{name} is required, and was not found"
        pytest.skip(f"{name} is missing; .ci/run installs it")
    return found


def system_program(name):
    return needed(shutil.which(name, path="/usr/bin:/usr/sbin:/usr/local/bin"), name)
