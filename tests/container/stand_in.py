"""A base image for machines that reach no image registry: Debian 12 with its own Python 3.11.

`python -m tests.container.stand_in` makes it ahead of time. That takes root and debootstrap.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

ARCHIVE = Path(__file__).parents[2] / ".venv/stand-in.tar"
_PACKAGES = "python3,python3-pip,python-is-python3,ca-certificates"
_LEFT_OUT = ("./usr/lib/python3*/EXTERNALLY-MANAGED", "./var/cache/apt/*", "./var/lib/apt/lists/*", "./dev/*")


def stand_in_archive():
    if not ARCHIVE.exists():
        debootstrap = shutil.which("debootstrap") or shutil.which("debootstrap", path="/usr/sbin")
        assert debootstrap, "The base image cannot be pulled, and making a stand-in takes debootstrap."
        with tempfile.TemporaryDirectory() as root:
            Path(root).chmod(0o755)
            command = [debootstrap, "--variant=minbase", f"--include={_PACKAGES}", "bookworm", root]
            done = subprocess.run(command, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout[-2000:] + done.stderr
            ARCHIVE.parent.mkdir(exist_ok=True)
            draft, exclusions = ARCHIVE.with_suffix(".draft"), [f"--exclude={pattern}" for pattern in _LEFT_OUT]
            subprocess.run(["tar", "-C", root, "--one-file-system", *exclusions, "-cf", draft, "."], check=True)
            draft.replace(ARCHIVE)
    return ARCHIVE


if __name__ == "__main__":
    stand_in_archive()
