"""Compiles a function that only kernels call no further than its callers need it.

numba optimises each function with all that it calls, and makes machine code of that, once more at every level of the
call tree. Here the kernel at the root does it once for all, which saves about a third of the time.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkedOnly(JITCodeLibrary):
    codegen = SimpleNamespace(set_env=lambda *_: None)  # only calls from Python need an environment

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class ForLinking(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, library or _LinkedOnly(target.codegen(), "subroutine"), *rest)
