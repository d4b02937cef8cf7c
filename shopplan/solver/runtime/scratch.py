"""A place for temporary files, also where the root file system is read-only."""

import errno
import os
import shutil
import tempfile
from pathlib import Path

_SHARED_MEMORY = "/dev/shm"  # which a read-only container still has
_NEXT_TO_NOTHING = 2**16  # bytes
SCRATCH_IS_FULL = "The disk of the temporary folder (TMPDIR) is full."


def is_out_of_space(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def is_full(folder: Path) -> bool:
    return shutil.disk_usage(folder).free < _NEXT_TO_NOTHING


def scratch_folder() -> Path | None:
    """Where Python finds none itself, this one becomes the default, for child processes too."""
    try:
        return Path(tempfile.gettempdir())
    except FileNotFoundError:
        if not os.access(_SHARED_MEMORY, os.W_OK):
            return None
        os.environ["TMPDIR"] = _SHARED_MEMORY
        return Path(_SHARED_MEMORY)
