"""How kernels are compiled, and the small tools that they share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, register_jitable

from ..problem.arrays import Array, Problem, Staffing
from ..problem.arrays import index as index
from .kernel_cache import CACHE_FOLDER, CACHE_IS_SHARED
from .numba_internals import IS_KNOWN_RELEASE, CheckedCache, ForLinking
from .references import by_reference as by_reference

_Function = TypeVar("_Function", bound=Callable[..., Any])

signed: Any = np.int64
uint64: Any = np.uint64


def _flags(*, allocates: bool, is_called_from_python: bool) -> dict[str, Any]:
    flags: dict[str, Any] = {"error_model": "numpy"}
    if IS_KNOWN_RELEASE:
        flags |= {"_nrt": allocates, "no_cfunc_wrapper": True}
    if ForLinking and not is_called_from_python:
        flags |= {"pipeline_class": ForLinking}
    return flags


def _cached(*, allocates: bool) -> Callable[[_Function], _Function]:
    flags = _flags(allocates=allocates, is_called_from_python=True)

    def decorate(function: _Function) -> _Function:
        if CheckedCache:
            compiled: Any = numba.njit(nogil=True, **flags)(function)
            compiled._cache = CheckedCache(function)
            return cast(_Function, compiled)
        # numba's public cache. The folder is set only for this moment, as the program may have kernels of its own.
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)
        try:
            return cast(_Function, numba.njit(nogil=True, cache=CACHE_IS_SHARED, **flags)(function))
        finally:
            numba.config.CACHE_DIR = usual

    return decorate


def _linked(*, inline: bool) -> Callable[[_Function], _Function]:
    flags = _flags(allocates=False, is_called_from_python=False)
    # numba would pass `forceinline` on to whatever does not say.
    return numba.njit(nogil=True, no_cpython_wrapper=True, forceinline=inline, **flags)


# Called from Python, and may allocate.
kernel = _cached(allocates=True)
# Called from Python; allocates nothing, so it runs without reference counting.
hot_kernel = _cached(allocates=False)
# Called from kernels only, and allocate nothing.
subroutine = _linked(inline=False)
inlined = _linked(inline=True)


by_reference(Problem)
by_reference(Staffing)


def allow_in_kernels(*functions: Callable[..., Any], inline: bool = True) -> None:
    """Kernels may then call these plain functions, as if they were `inlined`, or else subroutines."""
    for function in functions:
        register_jitable(forceinline=inline, **_flags(allocates=False, is_called_from_python=False))(function)


def _count_trailing_zeros(_: Any, bits: Any) -> Any:
    return bits(bits), lambda _context, builder, _signature, values: builder.cttz(values[0], ir.IntType(1)(0))


lowest_bit: Any = intrinsic(_count_trailing_zeros)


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
