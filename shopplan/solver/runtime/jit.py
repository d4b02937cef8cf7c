"""How kernels are compiled and cached, and the small tools that they share."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import register_jitable
from platformdirs import user_cache_path

from ..problem.arrays import Array, Problem
from ..problem.arrays import index as index
from .references import by_reference as by_reference

_Function = TypeVar("_Function", bound=Callable[..., Any])

signed: Any = np.int64
uint64: Any = np.uint64
lowest_bit: Any = trailing_zeros


def _cache_folder() -> tuple[Path, bool]:
    """The folder, and whether other processes can add to it for this one.

    It is named after all kernel sources, because numba misses a change in a function that a cached one calls.
    """
    digest = hashlib.sha256(f"{numba.__version__} {__file__}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"jit import" in source or path.name in ("arrays.py", "placing.py", "references.py"):
            digest.update(source)
    folder = Path(os.environ.get("SHOPPLAN_CACHE_DIR") or user_cache_path("shopplan")) / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="shopplan-kernels-")), False
    return folder, os.access(folder, os.W_OK)


CACHE_FOLDER, CACHE_IS_SHARED = _cache_folder()


def _compiler(**flags: bool) -> Callable[[_Function], _Function]:
    def decorate(function: _Function) -> _Function:
        config: Any = numba.config
        theirs, config.CACHE_DIR = config.CACHE_DIR, str(CACHE_FOLDER)
        try:
            return cast(
                _Function, numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **flags)(function)
            )
        finally:
            config.CACHE_DIR = theirs

    return decorate


# Called from Python, and may allocate.
kernel = _compiler(cache=True, _nrt=True)
# Called from Python; allocates nothing, so it runs without reference counting.
hot_kernel = _compiler(cache=True, _nrt=False)
# Called from kernels only, and allocate nothing.
subroutine = _compiler(_nrt=False, no_cpython_wrapper=True)
inlined = _compiler(_nrt=False, no_cpython_wrapper=True, forceinline=True)


by_reference(Problem)


def allow_in_kernels(*functions: Callable[..., Any]) -> None:
    """Kernels may then call these plain functions, as if they were `inlined`."""
    for function in functions:
        register_jitable(_nrt=False, forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def private_zeros(length: int, kind: type) -> Array:
    """With cache lines to itself. Small arrays of different threads would share them, which slows both."""
    return np.zeros(length + 64, kind)[32:-32]


def random_state(rng: np.random.Generator) -> Array:
    state = private_zeros(1, np.uint64)
    state[0] = rng.integers(1, 2**63)
    return state


@inlined
def _random_bits(state: Array) -> Any:
    """The high half of a 64-bit linear congruential generator."""
    state[0] = state[0] * uint64(6364136223846793005) + uint64(1442695040888963407)
    return state[0] >> uint64(32)


@inlined
def random_below(state: Array, count: Any) -> Any:
    return signed((_random_bits(state) * uint64(count)) >> uint64(32))


@inlined
def random_unit(state: Array) -> Any:
    """Strictly between 0 and 1."""
    return (_random_bits(state) + 0.5) / 4294967296.0


@subroutine
def copy_into(target: Array, source: Array) -> None:
    for position in range(len(source)):
        target[position] = source[position]
