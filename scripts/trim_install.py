"""Deletes from this virtual environment what Shopplan's dependencies ship and never load."""

import hashlib
import os
import shutil
import sysconfig
from pathlib import Path

_UNUSED = (
    "cbcbox/cbc_dist_debug*", "cbcbox/*/include", "numba/**/tests", "numpy/**/tests", "pandas/tests", "pyomo/**/tests",
)  # fmt: skip


def _link_copies(folder: Path) -> None:
    """Wheels cannot hold links, so each library is there under three names."""
    first_with: dict[bytes, Path] = {}
    for file in sorted(folder.rglob("*.so*")):
        first = first_with.setdefault(hashlib.sha256(file.read_bytes()).digest(), file)
        if not first.samefile(file):
            os.link(first, link := file.with_name(f"{file.name}.link"))
            link.replace(file)


def trim(packages: Path) -> None:
    for folder in [folder for pattern in _UNUSED for folder in packages.glob(pattern)]:
        shutil.rmtree(folder, ignore_errors=True)
    _link_copies(packages / "cbcbox")


if __name__ == "__main__":
    trim(Path(sysconfig.get_path("purelib")))
