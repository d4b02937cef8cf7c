"""Runs a solver's process: reads its lines as they come, stops it on demand, and says why it failed."""

import os
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ....model.errors import SolveError
from ....runtime.scratch import SCRATCH_IS_FULL, is_full, is_out_of_space, scratch_folder
from ....runtime.tether import as_helper

MODEL_FILE = "model.lp"
_POLL_SECONDS = 0.02
_SHUTDOWN_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
_SHUTDOWN_NEWS_SECONDS = 3


class StoppedError(Exception):
    """The run was interrupted before the solver gave an answer."""


@contextmanager
def folder_with(model: str) -> Iterator[Path]:
    if (scratch := scratch_folder()) is None:
        raise SolveError("The solver needs a folder that it can write to. Set TMPDIR, or use the method 'memetic'.")
    with ExitStack() as stack:
        try:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="shopplan-solver-", dir=scratch)))
            (folder / MODEL_FILE).write_text(model)
            yield folder
        except (OSError, SolveError) as error:
            # A solver that cannot write its answer does not say why.
            if is_out_of_space(error) or is_full(scratch):
                raise SolveError(f"{SCRATCH_IS_FULL} Make room, or use the method 'memetic'.") from None
            raise


def run_solver(
    name: str,
    command: list[str],
    folder: Path,
    interrupted: Callable[[], bool],
    on_line: Callable[[str], None] = lambda _: None,
    grace: Callable[[], float] = lambda: 0,
) -> None:
    """Once interrupted, the process is asked to stop, and is killed after `grace` seconds."""
    with _started(command, folder) as (process, output):
        asked_at, unread = None, b""
        while (chunk := _read(output)) is not None or not _has_ended(process):
            *lines, unread = (unread + (chunk or b"")).split(b"\n")
            for line in lines:
                on_line(line.decode(errors="replace"))
            if asked_at is None and interrupted():
                asked_at = time.monotonic()
                os.killpg(process.pid, signal.SIGINT)
            if asked_at is not None and time.monotonic() >= asked_at + grace():
                raise StoppedError
    if process.returncode == 0:
        return
    if asked_at is not None or (-process.returncode in _SHUTDOWN_SIGNALS and _soon(interrupted)):
        raise StoppedError
    if process.returncode < 0:
        raise SolveError(f"{name} was ended by the signal {signal.Signals(-process.returncode).name}.")
    raise SolveError(f"{name} failed with the exit status {process.returncode}.")


@contextmanager
def _started(command: list[str], folder: Path) -> Iterator[tuple["subprocess.Popen[bytes]", int]]:
    try:
        ours, theirs = os.openpty()  # CBC 2.10 holds its lines back unless it writes to a terminal
    except OSError:
        ours, theirs = os.pipe()
    with open(ours, "rb", buffering=0):
        with open(theirs, "wb"):
            process = subprocess.Popen(
                as_helper([os.path.abspath(command[0]), *command[1:]]),
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=theirs,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        try:
            yield process, ours
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()


def _read(output: int) -> bytes | None:
    """What arrives within a moment, or None once the other end is closed."""
    if not select.select([output], [], [], _POLL_SECONDS)[0]:
        return b""
    try:
        return os.read(output, 1 << 16) or None
    except OSError:
        return None


def _has_ended(process: "subprocess.Popen[bytes]") -> bool:
    try:
        process.wait(_POLL_SECONDS)
    except subprocess.TimeoutExpired:
        return False
    return True


def _soon(interrupted: Callable[[], bool]) -> bool:
    """A shutdown that signals every process may reach a starting solver before the run hears of it."""
    give_up = time.monotonic() + _SHUTDOWN_NEWS_SECONDS
    while not interrupted() and time.monotonic() < give_up:
        time.sleep(_POLL_SECONDS)
    return interrupted()
