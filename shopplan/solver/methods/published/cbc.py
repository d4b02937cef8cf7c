"""Solves a Pyomo model with CBC in a process that we own, since Pyomo's own runner cannot be stopped."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from pyomo.repn.plugins.lp_writer import LPWriter

from ...model.errors import SolveError
from ...runtime.tether import tethered

_POLL_SECONDS = 0.005


class StoppedError(Exception):
    """The run was interrupted before CBC gave an answer."""


@dataclass(frozen=True)
class Answer:
    status: str  # the first line of CBC's solution file
    values: dict[int, float]  # by the id() of the Pyomo variable

    @property
    def is_optimal(self) -> bool:
        return self.status.startswith("Optimal")

    @property
    def has_solution(self) -> bool:
        return self.is_optimal or (self.status.startswith("Stopped") and "no integer solution" not in self.status)

    def value(self, variable: Any) -> float:
        return self.values.get(id(variable), 0.0)


def find_cbc() -> str:
    if chosen := os.environ.get("SHOPPLAN_CBC"):
        if path := shutil.which(chosen):
            return path
        raise SolveError("CBC was not found where SHOPPLAN_CBC points. The method 'memetic' needs no CBC.")
    path = shutil.which("cbc")
    # cbcbox's own `cbc` is a script whose child would outlive it, so its binary is used directly.
    if find_spec("cbcbox") and (path is None or _is_cbcbox_launcher(path)):
        import cbcbox

        return str(cbcbox.cbc_bin_path())
    if path is None:
        raise SolveError("CBC was not found. Install it (`pip install cbcbox`), or use the method 'memetic'.")
    return path


def _is_cbcbox_launcher(path: str) -> bool:
    with open(path, "rb") as file:
        head = file.read(1000)
    return head.startswith(b"#!") and b"cbcbox.__main__" in head


class _StoppableFile:
    def __init__(self, file: TextIO, interrupted: Callable[[], bool]) -> None:
        self._file, self._interrupted, self._writes = file, interrupted, 0

    def write(self, text: str) -> None:
        self._writes += 1
        if self._writes % 2000 == 0 and self._interrupted():
            raise StoppedError
        self._file.write(text)


def solve_with_cbc(
    model: Any, commands: Callable[[], list[str]], interrupted: Callable[[], bool], grace: float = 0
) -> Answer:
    """`commands` is asked once the model is written. An interrupted CBC gets `grace` seconds to hand in its best."""
    binary = find_cbc()
    with tempfile.TemporaryDirectory(prefix="shopplan-cbc-") as folder:
        with open(Path(folder, "model.lp"), "w") as file:
            symbols = LPWriter().write(model, _StoppableFile(file, interrupted)).symbol_map.bySymbol
        # The text solution has the names but only eight digits; the binary one has the exact values.
        command = [binary, "model.lp", *commands(), "-solution", "names.txt", "-saveSolution", "values.bin"]
        _run(command, folder, interrupted, grace)
        try:
            status, *lines = Path(folder, "names.txt").read_text().splitlines()
            raw = Path(folder, "values.bin").read_bytes()
            rows, columns = np.frombuffer(raw, np.int32, 2).tolist()
            values = np.frombuffer(raw, np.float64, columns, offset=8 * (2 + 2 * rows)).tolist()
            entries = (line.removeprefix("**").split()[:2] for line in lines)
            return Answer(status, {id(symbols[name]): values[int(n)] for n, name in entries if name in symbols})
        except (OSError, ValueError, IndexError):
            if interrupted():
                raise StoppedError from None
            raise SolveError("CBC ended without writing a readable solution.") from None


def _run(command: list[str], folder: str, interrupted: Callable[[], bool], grace: float) -> None:
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        tethered([os.path.abspath(command[0]), *command[1:]]),
        cwd=folder,
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
        start_new_session=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    kill_at = None
    try:
        while process.poll() is None:
            if kill_at is None and interrupted():
                kill_at = time.monotonic() + grace
                process.send_signal(signal.SIGINT)
            if kill_at is not None and time.monotonic() >= kill_at:
                raise StoppedError
            time.sleep(_POLL_SECONDS)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    if process.returncode < 0 and kill_at is None:
        raise SolveError(f"CBC was ended by the signal {signal.Signals(-process.returncode).name}.")
    if process.returncode > 0 and kill_at is None:
        raise SolveError(f"CBC failed with the exit status {process.returncode}.")
