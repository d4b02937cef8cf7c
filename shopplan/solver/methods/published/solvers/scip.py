"""SCIP, which PySCIPOpt runs in `scip_script`."""

import json
import sys
from collections.abc import Callable
from typing import Any

from ....model.errors import SolveError
from ....model.options import SCIP_IS_MISSING, has_scip
from . import Answer, Effort, Incumbent, Prefixes
from .process import MODEL_FILE, folder_with, run_solver

_SCRIPT = f"{__package__}.scip_script"


class Scip:
    name = "SCIP"

    def __init__(self) -> None:
        if not has_scip():
            raise SolveError(SCIP_IS_MISSING)

    def solve_lp(self, model: str, wanted: Prefixes, interrupted: Callable[[], bool]) -> Answer:
        return self._solve(model, wanted, interrupted, {}, lambda _: None)

    def solve_milp(
        self,
        model: str,
        wanted: Prefixes,
        interrupted: Callable[[], bool],
        effort: Effort,
        on_incumbent: Callable[[Incumbent], None],
    ) -> Answer:
        settings = {
            "limits/time": max(0.0, effort.seconds),
            "randomization/randomseedshift": effort.seed % 2**16,
            "numerics/feastol": effort.integer_tolerance,
            "separating/maxroundsroot": 5,  # cuts hardly help against V, and SCIP would go on with them for long
        }
        return self._solve(model, wanted, interrupted, settings, on_incumbent)

    def _solve(
        self,
        model: str,
        wanted: Prefixes,
        interrupted: Callable[[], bool],
        settings: dict[str, Any],
        on_incumbent: Callable[[Incumbent], None],
    ) -> Answer:
        """Every solution is handed over as it is found, so an interrupted SCIP is killed at once."""
        heard: dict[str, Any] = {"status": "no answer", "values": None}

        def on_line(line: str) -> None:
            if line.startswith("{"):
                heard.update(message := json.loads(line))
                if "objective" in message:
                    on_incumbent(Incumbent(**message))

        command = [sys.executable, "-P", "-m", _SCRIPT, MODEL_FILE, json.dumps(settings), *wanted]
        with folder_with(model) as folder:
            run_solver(self.name, command, folder, interrupted, on_line)
        status = heard["status"]
        return Answer(status, status == "optimal", status in ("timelimit", "userinterrupt"), heard["values"])
