"""Real parts that pip does not install. Without one its tests are skipped, except in CI, where they fail."""

import os
import shutil
import subprocess

import pytest


def needed(found, name):
    if not found:
        assert not os.environ.get("SHOPPLAN_REQUIRE_PARTS"), f"{name} is required, and was not found"
        pytest.skip(f"{name} is missing; .ci/run installs it")
    return found


def system_program(name):
    return needed(shutil.which(name, path="/usr/bin:/usr/sbin:/usr/local/bin"), name)


def with_own_mounts(script, *command):
    """Runs `script` and then the command in a mount namespace of their own."""
    unshare = [system_program("unshare"), "--mount", *["--map-root-user"] * (os.geteuid() != 0)]
    needed(subprocess.run([*unshare, "true"]).returncode == 0, "The right to make a mount namespace")
    return [*unshare, "sh", "-c", f'{script} && exec "$@"', "sh", *command]
