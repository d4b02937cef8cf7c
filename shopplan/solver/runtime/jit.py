"""How kernels are compiled, and the small tools that they share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import register_jitable

from ..problem.arrays import Array, Problem, Staffing
from ..problem.arrays import index as index
from .kernel_cache import KernelCache
from .linking import ForLinking
from .references import by_reference as by_reference

_Function = TypeVar("_Function", bound=Callable[..., Any])

signed: Any = np.int64
uint64: Any = np.uint64
lowest_bit: Any = trailing_zeros


def _compiler(*, cache: bool = False, **flags: Any) -> Callable[[_Function], _Function]:
    def decorate(function: _Function) -> _Function:
        compiled: Any = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **flags)(function)
        if cache:
            compiled._cache = KernelCache(function)
        return cast(_Function, compiled)

    return decorate


# Called from Python, and may allocate.
kernel = _compiler(cache=True, _nrt=True)
# Called from Python; allocates nothing, so it runs without reference counting.
hot_kernel = _compiler(cache=True, _nrt=False)
# Called from kernels only, and allocate nothing. numba would pass `forceinline` on to whatever does not say.
subroutine = _compiler(_nrt=False, no_cpython_wrapper=True, pipeline_class=ForLinking, forceinline=False)
inlined = _compiler(_nrt=False, no_cpython_wrapper=True, pipeline_class=ForLinking, forceinline=True)


by_reference(Problem)
by_reference(Staffing)


def allow_in_kernels(*functions: Callable[..., Any], inline: bool = True) -> None:
    """Kernels may then call these plain functions, as if they were `inlined`, or else subroutines."""
    for function in functions:
        flags = {"error_model": "numpy", "no_cfunc_wrapper": True, "pipeline_class": ForLinking}
        register_jitable(_nrt=False, forceinline=inline, **flags)(function)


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
