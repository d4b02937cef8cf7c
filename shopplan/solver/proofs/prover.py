"""Once the search stalls on a small problem, CP-SAT tries beside it to prove or improve the best plan."""

import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib.util import find_spec

import numpy as np

from ..methods.dispatch.rules import order_by
from ..methods.search import Search
from ..problem.arrays import NEVER, Plan, Score
from ..runtime.scratch import scratch_folder
from ..runtime.tether import as_helper

_MAX_OPERATIONS = 160
_MAX_OPTIONS = 600
_STALLED_GENERATIONS = 25
_MIN_SECONDS = 1.5
_TURN_SECONDS = 0.04
_SCRIPT = f"{__package__}.cpsat"


class Prover:
    """CP-SAT can overrun its own time limit by minutes, so it runs in a process that is killed when the run ends."""

    def __init__(self, search: Search) -> None:
        self._search, problem = search, search.problem
        self._process: subprocess.Popen[bytes] | None = None
        self._unread = b""
        self._pending = (
            len(problem.job) <= _MAX_OPERATIONS
            and len(problem.machine) <= _MAX_OPTIONS
            and bool((problem.opens == 0).all() and (problem.closes == NEVER).all())
            and not (problem.is_staffed or problem.has_lots or problem.has_loads)
            and bool((problem.promise == NEVER).all())
            and bool((problem.weight == np.round(problem.weight)).all())
            and search.options.max_generations is None  # its timing would make the run unrepeatable
            and find_spec("ortools") is not None
            and scratch_folder() is not None
        )

    @property
    def running(self) -> bool:
        return self._process is not None

    def tend(self) -> None:
        """To be called between generations."""
        search = self._search
        if self._process is not None:
            if search.cores() == 1:
                self._process.send_signal(signal.SIGCONT)  # the two take turns on the one core
                time.sleep(_TURN_SECONDS)
                self._process.send_signal(signal.SIGSTOP)
            else:
                self._process.send_signal(signal.SIGCONT)
            self._read(self._process)
        elif (
            self._pending and search.stalled_generations >= _STALLED_GENERATIONS and search.seconds_left > _MIN_SECONDS
        ):
            with suppress(OSError):  # a full disk costs the proof, and not the run
                self._start()

    def close(self) -> None:
        if self._process is not None:
            with self._process:
                self._process.kill()
            self._process = None

    def _start(self) -> None:
        problem, best = self._search.problem, self._search.valid_best
        if best is None:
            return
        self._pending = False
        with tempfile.TemporaryFile() as file:  # a pipe could fill up, and hold the search until the child has started
            pickle.dump((problem, best.score), file)
            file.seek(0)
            self._process = subprocess.Popen(
                as_helper([sys.executable, "-P", "-m", _SCRIPT]),
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                start_new_session=True,
            )
        assert self._process.stdout
        os.set_blocking(self._process.stdout.fileno(), False)

    def _read(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        ended, search = process.poll() is not None, self._search
        *lines, self._unread = (self._unread + (process.stdout.read() or b"")).split(b"\n")
        for message in map(json.loads, lines):
            if "starts" in message:
                order = order_by(search.problem, np.array(message["starts"]))
                search.offer(Plan(order, np.array(message["options"], np.uint32)))
            elif "makespan" in message:
                search.prove(Score(0, 0.0, float(message["objective"]), message["makespan"]))
            else:
                search.raise_bounds(float(message["bound"]))
        if ended:
            self.close()
