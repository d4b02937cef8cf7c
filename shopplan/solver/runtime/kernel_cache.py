"""Where compiled kernels are kept. A cache that is read-only, damaged or absent costs time, and never a run."""

import hashlib
import os
import pickle
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, get_args

import numba
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import CompileResultCacheImpl, FunctionCache, UserProvidedCacheLocator
from numba.core.codegen import get_host_cpu_features
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from ... import __version__
from .scratch import scratch_folder

# In an order that keeps two compilers busy, and gives a first run its own early
KernelSet = Literal[
    "dispatch", "annealing", "plain_walks", "detailed_walks", "exhaustive", "sweeps", "genetic", "squeezing"
]
ALL_SETS: tuple[KernelSet, ...] = get_args(KernelSet)
_INLINED_SOURCES = ("arrays.py", "placing.py", "crewing.py", "supplying.py", "references.py", "linking.py", "jit.py")


def _version() -> str:
    """Of all kernel sources, because numba misses a change in a function that a cached one calls."""
    built_for = (__version__, numba.__version__, sys.version_info[:2], get_host_cpu_name(), get_host_cpu_features())
    digest = hashlib.sha256(repr(built_for).encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"jit import" in source or path.name in _INLINED_SOURCES:
            digest.update(source)
    return digest.hexdigest()[:16]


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


class _Locator(UserProvidedCacheLocator):
    """Unlike numba's own, it does not have to write in order to read, and does not mind where Shopplan is installed."""

    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self._cache_path = str(CACHE_FOLDER / function.__module__.rpartition(".")[0])

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)


class _CheckedResults(CompileResultCacheImpl):
    """Damaged machine code would crash the process, or worse, would not."""

    _locator_classes = (_Locator,)

    def reduce(self, result: Any) -> tuple[int, bytes]:
        packed = dumps(super().reduce(result))
        return zlib.crc32(packed), packed

    def rebuild(self, context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, packed = payload
        return super().rebuild(context, pickle.loads(packed)) if zlib.crc32(packed) == checksum else None


class KernelCache(FunctionCache):
    _impl_class = _CheckedResults

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            try:
                super().save_overload(signature, result)
            except OSError:
                raise
            except Exception:  # the index is damaged
                self.flush()
                super().save_overload(signature, result)
