"""What lopsided input costs, each in a process with caps on its memory and its time."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.lopsided import FILES, SHOPS, capped

_CAPS = capped(2 * 2**30, 60)


def _cost(*arguments: str | Path) -> str:
    began, command = time.monotonic(), [sys.executable, "-m", "shopplan", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=_CAPS) as process:
        assert process.stderr
        said = process.stderr.read().decode().strip().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
    last_words, is_crash = "".join(said[-1:])[:70], os.WIFSIGNALED(status) or any("Traceback" in line for line in said)
    outcome = f"{'CRASHED' if is_crash else 'refused'} ({last_words})" if status else "done"
    return f"{time.monotonic() - began:.1f} s, {usage.ru_maxrss // 1024} MB, {outcome}"


def main(names: list[str]) -> None:
    with TemporaryDirectory() as folder:
        file = Path(folder, "input")
        for make in (one for one in (*SHOPS, *FILES) if not names or one.__name__ in names):
            file.write_bytes(make() if make in FILES else json.dumps(make(), separators=(",", ":")).encode())
            line = f"{make.__name__}, {file.stat().st_size // 1000:,} KB. Reading: {_cost('convert', file)}."
            if make in SHOPS and line.endswith("done."):
                line += f" Solving for 1 s: {_cost('solve', file, '--time-limit', '1', '--json')}."
            print(line, flush=True)
