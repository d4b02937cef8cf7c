"""Runs heavy reading and writing in a short-lived process, so that it cannot stall polling or keep its memory."""

import asyncio
import gc
import os
import pickle
import resource
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from ...solver.model.errors import InputError
from ...solver.runtime.tether import as_helper

_Result = TypeVar("_Result")
HEAVY_BYTES = 2**19
_AT_ONCE = 2
_PATIENCE_SECONDS = 120


class Offloader:
    def __init__(self, memory_cap: int) -> None:
        self._memory_cap = memory_cap
        self._light_turn, self._heavy_turn = asyncio.Semaphore(_AT_ONCE), asyncio.Semaphore(_AT_ONCE)

    async def run(self, heavy: bool, prepare: Callable[[], Callable[[], _Result]]) -> _Result:
        """`prepare` gives a call that can be pickled. It runs only when the call's turn has come."""
        async with self._heavy_turn if heavy else self._light_turn:
            return await run_in_threadpool(lambda: self._in_a_process(prepare()) if heavy else prepare()())

    def _in_a_process(self, call: Callable[[], _Result]) -> _Result:
        command = as_helper([sys.executable, "-P", "-m", __name__, str(self._memory_cap)])
        try:
            done = subprocess.run(command, input=pickle.dumps(call), capture_output=True, timeout=_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            raise HTTPException(
                413, f"This takes more than {_PATIENCE_SECONDS} s to process, which is the limit."
            ) from None
        if -done.returncode in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            raise HTTPException(503, "The service is restarting. Try again shortly.", {"Retry-After": "5"})
        if done.returncode < 0 or b"MemoryError" in done.stderr:
            raise HTTPException(413, f"This takes more than {self._memory_cap:,} bytes of memory, which is the limit.")
        if done.returncode:
            raise RuntimeError(done.stderr.decode(errors="replace"))
        outcome = pickle.loads(done.stdout)
        if isinstance(outcome, InputError):
            raise outcome
        return outcome


def _serve_one_call(memory_cap: int) -> None:
    os.nice(5)
    gc.disable()  # nearly all that is made here lives to the end, and collecting would double the time
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (memory_cap, memory_cap))
    outcome: Any
    try:
        outcome = pickle.load(sys.stdin.buffer)()
    except InputError as error:
        outcome = error
    pickle.dump(outcome, sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve_one_call(int(sys.argv[1]))
