"""Where compiled kernels are kept. A cache that is read-only, damaged or absent costs time, and never a run."""

import hashlib
import os
import pickle
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Literal, get_args

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name
from platformdirs import user_cache_path

from ... import __version__
from .scratch import scratch_folder

# In an order that keeps two compilers busy, and gives a first run its own early
KernelSet = Literal[
    "dispatch", "annealing", "plain_walks", "detailed_walks", "exhaustive", "sweeps", "genetic", "squeezing"
]
ALL_SETS: tuple[KernelSet, ...] = get_args(KernelSet)
_SOLVER = Path(__file__).parents[1]
_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def kernel_sources(solver: Path = _SOLVER) -> dict[Path, bytes]:
    """The files that have kernels, all that they import from the solver, directly or not, and what compiles them."""
    sources = {path: path.read_bytes() for path in solver.rglob("*.py")}
    waiting = [path for path, source in sources.items() if b"jit import" in source]
    found = set(waiting)
    while waiting:
        path = waiting.pop()
        for dots, module, names in _RELATIVE_IMPORT.findall(sources[path]):
            target = path.parents[len(dots) - 1].joinpath(*module.decode().split("."))
            submodules = (target / f"{name}.py" for name in ("__init__", *re.findall(r"\w+", names.decode())))
            files = {target.with_suffix(".py"), *submodules}
            waiting += (fresh := (files & sources.keys()) - found)
            found |= fresh
    return {path: sources[path] for path in sorted({*found, *solver.glob("runtime/*.py")})}


def _processor() -> str:
    try:
        return f"{get_host_cpu_name()} {get_host_cpu_features().flatten()}"
    except RuntimeError:  # LLVM cannot list the features of every processor
        return get_host_cpu_name()


def _version() -> str:
    """numba itself misses a change in what a cached function calls, and the switch to bounds checks."""
    built_for = (__version__, numba.__version__, sys.version_info[:2], _processor(), bool(numba.config.BOUNDSCHECK))
    return hashlib.sha256(b"".join([repr(built_for).encode(), *kernel_sources().values()])).hexdigest()[:16]


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


def _cut_files(folder: Path) -> list[Path]:
    """Those that are empty or lack their end, as a power cut or a full disk leaves them."""
    cut = []
    for path in folder.glob("*/*.nb[ci]") if os.access(folder, os.R_OK) else ():
        with suppress(OSError), path.open("rb") as file:
            file.seek(max(0, path.stat().st_size - 1))
            if file.read() != pickle.STOP:
                cut.append(path)
    return cut


def _is_whole(folder: Path) -> bool:
    return all(os.access(folder / f"{name}.compiled", os.R_OK) for name in ALL_SETS) and not _cut_files(folder)


def _private_scratch() -> Path | None:
    """Cached kernels are code, so nobody else may have made this folder."""
    with suppress(OSError):
        if scratch := scratch_folder():
            (folder := scratch / f"shopplan-kernels-{os.getuid()}").mkdir(0o700, exist_ok=True)
            if (found := folder.lstat()).st_uid == os.getuid() and not found.st_mode & 0o077:
                return folder
    return None


def _choose_folder() -> tuple[Path, bool]:
    """The folder, and whether it can be added to."""
    version = _version()
    folder = Path(os.environ.get("SHOPPLAN_CACHE_DIR") or user_cache_path("shopplan")) / version
    if not _is_writable(folder):
        scratch = None if _is_whole(folder) else _private_scratch()
        if scratch is None or not _is_writable(scratch / version):
            return folder, False
        folder = scratch / version
    if cut := _cut_files(folder):
        for file in [*folder.glob("*.compiled"), *cut]:
            with suppress(OSError):
                file.unlink()
    return folder, True


CACHE_FOLDER, CACHE_IS_SHARED = _choose_folder()
