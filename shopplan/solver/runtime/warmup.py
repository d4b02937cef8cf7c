"""Gets kernels ready, in sets, so that a run waits only for those that it uses.

Compiling is done by child processes, which write to the cache. They can work side by side, can be stopped, and take
the compiler's memory with them.
"""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import import_module

from filelock import FileLock

from ..model.errors import SolveError
from .cores import usable_cores
from .kernel_cache import ALL_SETS, CACHE_FOLDER, CACHE_IS_SHARED, KernelSet
from .tether import as_helper

_MOST_COMPILERS = 2  # each takes about 400 MB
_POLL_SECONDS = 0.05
_loaded: set[KernelSet] = set()


class CancelledError(SolveError):
    def __init__(self) -> None:
        super().__init__("Interrupted before there was a schedule.")


def is_compiled(sets: Iterable[KernelSet] = ALL_SETS) -> bool:
    return all(name in _loaded or (CACHE_FOLDER / f"{name}.compiled").exists() for name in sets)


def warm_up(sets: Iterable[KernelSet] = ALL_SETS, cancelled: Callable[[], bool] = lambda: False) -> None:
    """Loads them into this process, after compiling those that the cache lacks."""
    wanted = [name for name in ALL_SETS if name not in _loaded and name in sets]
    compile_missing(wanted, cancelled)
    for name in wanted:
        _load(name)


def compile_missing(
    sets: Iterable[KernelSet] = ALL_SETS, cancelled: Callable[[], bool] = lambda: False, niceness: int = 0
) -> None:
    """If a child fails, its set stays missing, and whoever loads it compiles it."""
    waiting = [name for name in sets if CACHE_IS_SHARED and not is_compiled([name])]
    running: dict[KernelSet, subprocess.Popen[bytes]] = {}
    try:
        while waiting or running:
            if cancelled():
                raise CancelledError
            if waiting and len(running) < min(_MOST_COMPILERS, usable_cores()):
                name = waiting.pop(0)
                running[name] = _start_compiler(name, niceness)
            else:
                time.sleep(_POLL_SECONDS)
            # Another process may have compiled a set while ours waited for the lock.
            for name in [
                name for name, process in running.items() if process.poll() is not None or is_compiled([name])
            ]:
                _stop(running.pop(name))
    finally:
        for process in running.values():
            _stop(process)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()


def _start_compiler(name: KernelSet, niceness: int) -> "subprocess.Popen[bytes]":
    command, quiet = [sys.executable, "-P", "-m", __name__, name, str(niceness)], subprocess.DEVNULL
    # Its own group keeps Ctrl-C away. In a session of its own, Linux would ignore its niceness.
    return subprocess.Popen(as_helper(command), stdin=quiet, stdout=quiet, stderr=quiet, process_group=0)


def _load(name: KernelSet) -> None:
    getattr(import_module(f"{__package__}.exercises"), name)()
    _loaded.add(name)
    with suppress(OSError):
        (CACHE_FOLDER / f"{name}.compiled").touch()


def _compile(name: KernelSet) -> None:
    """One process at a time writes a kernel's files. Both kinds of walk are versions of the same kernels."""
    with FileLock(CACHE_FOLDER / f"{'walks' if name.endswith('walks') else name}.lock"):
        if not is_compiled([name]):
            _load(name)


if __name__ == "__main__":
    os.nice(int(sys.argv[2]))
    gc.disable()  # the compiler makes millions of objects, and keeps most
    _compile(ALL_SETS[ALL_SETS.index(sys.argv[1])])
