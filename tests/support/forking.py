"""Starts Shopplan's commands as forks of a process that has imported them, which saves each two seconds of CPU."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload([__name__, "tests.support.preloaded"])


def _run_command(arguments, env, log):
    from shopplan.app.cli import main

    os.setsid()
    os.environ.clear()
    os.environ.update(env)
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    sys.argv = ["shopplan", *arguments]
    gc.enable()
    main()


class ForkedCommand:
    """As much of Popen as the tests use."""

    def __init__(self, arguments, env, log):
        self._process = _CONTEXT.Process(target=_run_command, args=(arguments, env, log))
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired("shopplan", timeout)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)
