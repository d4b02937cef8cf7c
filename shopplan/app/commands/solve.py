"""`solve`: one run in this process, with no server."""

import signal
import sys
import time
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from ...solver.model.errors import SolveError
from ...solver.model.options import Options
from ...solver.model.progress import Generation
from ...solver.model.schedule import Schedule
from ...solver.model.shop import Shop
from ...solver.solving import Solving, Unsupervised
from ..formats.writers.words import OBJECTIVE_NAMES, number
from .failure import CommandError
from .files import read_file
from .terminal import tell

_MAX_SCHEDULE_BYTES = 2**30


class _Keyboard(Unsupervised):
    """The first Ctrl-C stops the search and keeps its best plan; a second one ends the command."""

    def __init__(self) -> None:
        super().__init__()
        self._pressed = False
        signal.signal(signal.SIGINT, self._press)

    def cancelled(self) -> bool:
        return self._pressed

    def _press(self, *_: object) -> None:
        self._pressed = True
        signal.signal(signal.SIGINT, signal.default_int_handler)


class _ProgressLine:
    """Rewrites one line on a terminal, and elsewhere writes a line every second."""

    def __init__(self, options: Options) -> None:
        self._options, self._live = options, sys.stderr.isatty()
        self._next, self._explained = 0.0, False

    def explain_wait(self) -> None:
        if not self._explained:
            self._explained = True
            self.clear()
            tell("Compiling the parts of the solver that this run needs. This takes up to a minute, and happens once.")

    def show(self, entry: Generation) -> None:
        if time.monotonic() < self._next:
            return
        self._next = time.monotonic() + (0.1 if self._live else 1)
        objective = OBJECTIVE_NAMES[self._options.objective or "makespan"]
        text = (
            f"{entry.elapsed:5.1f}/{self._options.time_limit:g} s  generation {entry.generation}  "
            f"{objective} {number(entry.best_objective)}  bound {number(entry.lower_bound)}"
        )
        print(f"\r\x1b[K{text}" if self._live else text, end="" if self._live else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def read_schedule(path: Path) -> Schedule:
    try:
        return TypeAdapter(Schedule).validate_json(
            read_file(path, _MAX_SCHEDULE_BYTES).data.removeprefix(b"\xef\xbb\xbf")
        )
    except ValidationError:
        raise CommandError(f"{path} is not a schedule as `shopplan solve --json` writes it.", 2) from None


def solve(shop: Shop, options: Options, previous: Schedule | None) -> tuple[Schedule, str, float]:
    """The schedule, why the run stopped, and its seconds."""
    progress = _ProgressLine(options)
    solving = Solving(
        shop,
        options,
        previous=previous,
        supervisor=_Keyboard(),
        on_generation=progress.show,
        on_compiling=progress.explain_wait,
    )
    try:
        reason, seconds = solving.run(), solving.elapsed
    finally:
        progress.clear()
    if (schedule := solving.schedule()) is None:
        raise SolveError("Interrupted before there was a schedule.")
    for warning in schedule["warnings"]:
        tell(f"Warning: {warning}")
    return schedule, reason, seconds
