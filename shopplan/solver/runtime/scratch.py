"""A place for temporary files, also where the root file system is read-only."""

import os
import tempfile
from pathlib import Path

_SHARED_MEMORY = "/dev/shm"  # which a read-only container still has


def scratch_folder() -> Path | None:
    """Where Python finds none itself, this one becomes the default, for child processes too."""
    try:
        return Path(tempfile.gettempdir())
    except FileNotFoundError:
        if not os.access(_SHARED_MEMORY, os.W_OK):
            return None
        os.environ["TMPDIR"] = _SHARED_MEMORY
        return Path(_SHARED_MEMORY)
