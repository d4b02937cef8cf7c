"""Ties a child process to its parent, so that nothing is left running when the parent is killed.

Run as a script, it asks Linux for a signal at the parent's death and then becomes the command. It imports only
the standard library, since it starts before every CBC call.
"""

import os
import sys

_SIGKILL, _SIGTERM = 9, 15  # the module `signal` is slow to import


def tethered(command: list[str], signal_number: int = _SIGKILL, *, deaf_to: int = 0) -> list[str]:
    """The tie is to the starting thread, which must therefore outlive the child."""
    if sys.platform != "linux":
        return command
    return [sys.executable, "-I", "-S", __file__, str(os.getpid()), str(int(signal_number)), str(deaf_to), *command]


def as_helper(command: list[str]) -> list[str]:
    """Only its parent stops a helper. It outlives the SIGTERM that systemd sends to every process of a service."""
    return tethered(command, deaf_to=_SIGTERM)


def _become(parent: int, signal_number: int, deaf_to: int, command: list[str]) -> None:
    import ctypes

    libc, set_parent_death_signal, ignore = ctypes.CDLL(None), 1, ctypes.c_void_p(1)
    if deaf_to:
        libc.signal(deaf_to, ignore)
    libc.prctl(set_parent_death_signal, signal_number)
    if os.getppid() != parent:
        os._exit(1)
    os.execv(command[0], command)


if __name__ == "__main__":
    _become(int(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
