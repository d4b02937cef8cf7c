"""CBC's command line, in both version 2.10, which Debian and PuLP have, and the later one of cbcbox."""

import math
import os
import platform
import re
import shutil
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ....model.errors import SolveError
from . import Answer, Effort, Incumbent, Prefixes
from .process import MODEL_FILE, StoppedError, folder_with, run_solver

_GRACE_WITHOUT_A_SOLUTION = 0.35
_LOGGED_DIGITS = 6
_ROSETTA = Path("/Library/Apple/usr/libexec/oah/libRosettaRuntime")  # with which Apple silicon runs x86-64 programs
# The text solution has the names but only eight digits; the binary one has the exact values.
_SOLVE = ["-solve", "-solution", "names.txt", "-saveSolution", "values.bin"]
_INCUMBENT = re.compile(
    r"""(?: ^Cbc\d+I\ (?:Integer\ solution|Solution\ found)\ of  # 2.10
          | ^\s*[★*] (?: .*\ solution | (?:\s*[\d.]+[KM]?){3} )  # later: a heuristic, or nodes, tree size and depth
        ) \s+ (\d[\d.]*(?:e[+-]?\d+)?) (?:\s|$)""",
    re.VERBOSE,
)


class Cbc:
    name = "CBC"

    def __init__(self) -> None:
        self._binary = _find_cbc()

    def solve_lp(self, model: str, wanted: Prefixes, interrupted: Callable[[], bool]) -> Answer:
        with folder_with(model) as folder:
            run_solver(self.name, [self._binary, MODEL_FILE, *_SOLVE], folder, interrupted)
            return _read_answer(folder, wanted, interrupted)

    def solve_milp(
        self,
        model: str,
        wanted: Prefixes,
        interrupted: Callable[[], bool],
        effort: Effort,
        on_incumbent: Callable[[Incumbent], None],
    ) -> Answer:
        has_solution = False

        def on_line(line: str) -> None:
            nonlocal has_solution
            if (objective := logged_incumbent(line)) is not None:
                has_solution = True
                on_incumbent(Incumbent(objective, None))

        def grace() -> float:
            return effort.patience() if has_solution else _GRACE_WITHOUT_A_SOLUTION

        # A little early, because CBC looks at its clock seldom and has yet to write its answer.
        seconds = max(0.05, 0.95 * effort.seconds - 0.1)
        command = [self._binary, MODEL_FILE, "-timeMode", "elapsed", "-seconds", f"{seconds:.2f}", "-ratioGap", "0"]
        command += ["-integerTolerance", f"{effort.integer_tolerance:g}", "-randomCbcSeed", str(effort.seed), *_SOLVE]
        with folder_with(model) as folder:
            run_solver(self.name, command, folder, interrupted, on_line, grace)
            return _read_answer(folder, wanted, interrupted)


def logged_incumbent(line: str) -> float | None:
    """The objective of the solution that this line of the log announces. If digits are missing, it is rounded up."""
    if (match := _INCUMBENT.search(line)) is None:
        return None
    logged = float(match[1])
    return logged + (5 * 10 ** (math.floor(math.log10(logged)) - _LOGGED_DIGITS) if "e+" in match[1] else 0)


def _read_answer(folder: Path, wanted: Prefixes, interrupted: Callable[[], bool]) -> Answer:
    try:
        text, raw = (folder / "names.txt").read_text(), (folder / "values.bin").read_bytes()
        rows, columns = np.frombuffer(raw, np.int32, 2).tolist()
        exact = np.frombuffer(raw, np.float64, columns, offset=8 * (2 + 2 * rows))
        entries = re.findall(rf"\n[ *]*(\d+) +((?:{'|'.join(wanted)})\S*)", text)
        values = {name: float(exact[int(column)]) for column, name in entries}
    except (OSError, ValueError, IndexError):
        if interrupted():
            raise StoppedError from None
        raise SolveError("CBC ended without writing a readable solution.") from None
    status = text.partition("\n")[0]
    is_optimal, is_stopped = status.startswith("Optimal"), status.startswith("Stopped")
    has_solution = is_optimal or (is_stopped and "no integer solution" not in status)
    return Answer(status, is_optimal, is_stopped, values if has_solution else None)


def _find_cbc() -> str:
    if chosen := os.environ.get("SHOPPLAN_CBC"):
        if path := shutil.which(chosen):
            return path
        raise SolveError("CBC was not found where SHOPPLAN_CBC points. The method 'memetic' needs no CBC.")
    path = shutil.which("cbc")
    # cbcbox's own `cbc` is a script whose child would outlive it, so its binary is used directly.
    if find_spec("cbcbox") and (path is None or _is_cbcbox_launcher(path)):
        import cbcbox

        return str(cbcbox.cbc_bin_path())
    if path is None and find_spec("pulp"):
        from pulp.apis import coin_api

        path = shutil.which(getattr(coin_api, "pulp_cbc_path", ""))
        if path and (platform.system(), platform.machine()) == ("Darwin", "arm64") and not _ROSETTA.exists():
            raise SolveError(
                "PuLP's CBC does not run on Apple silicon. Install one that does (`pip install cbcbox`, or "
                "`brew install cbc`), or use the method 'memetic'."
            )
    if path is None:
        raise SolveError("CBC was not found. Install it (`pip install cbcbox`), or use the method 'memetic'.")
    return path


def _is_cbcbox_launcher(path: str) -> bool:
    with open(path, "rb") as file:
        head = file.read(1000)
    return head.startswith(b"#!") and b"cbcbox.__main__" in head
