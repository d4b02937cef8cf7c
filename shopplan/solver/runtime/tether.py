"""Ties a child process to its parent, so that nothing is left running when the parent is killed.

Run as a script, it asks Linux for a signal at the parent's death and then becomes the command. It imports only
the standard library, since it starts before every CBC call.
"""

import os
import sys


def tethered(command: list[str], signal_number: int = 9) -> list[str]:
    """The tie is to the starting thread, which must therefore outlive the child."""
    if sys.platform != "linux":
        return command
    return [sys.executable, "-I", "-S", __file__, str(os.getpid()), str(int(signal_number)), *command]


def die_with(parent: int, signal_number: int = 9) -> None:
    if sys.platform == "linux":
        import ctypes

        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal_number)
        if os.getppid() != parent:
            os._exit(1)


if __name__ == "__main__":
    die_with(int(sys.argv[1]), int(sys.argv[2]))
    os.execv(sys.argv[3], sys.argv[3:])
