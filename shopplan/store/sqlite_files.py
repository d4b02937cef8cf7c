"""An SQLite database as files: who is using it, folding its log into it, copying it, and replacing it."""

import fcntl
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

Check = Callable[[sqlite3.Connection], None]  # raises if the copy is of no use
_COMPANIONS = ("-wal", "-shm", "-journal")


class InUseError(Exception):
    pass


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def _connected(path: Path, wait_seconds: float = 10) -> "closing[sqlite3.Connection]":
    """Never makes the file."""
    address = f"{path.absolute().as_uri()}?mode=rw"
    return closing(sqlite3.connect(address, uri=True, timeout=wait_seconds, isolation_level=None))


@contextmanager
def in_use(path: Path, *, alone: bool = False) -> Iterator[None]:
    """Every part of the service holds this while it runs, since an idle one may have no connection."""
    # Reading is enough to lock it, so it does not matter which user made it.
    with open(os.open(_beside(path, ".in-use"), os.O_RDONLY | os.O_CREAT, 0o644)) as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB if alone else fcntl.LOCK_SH)
        except BlockingIOError:
            raise InUseError from None
        yield


def checkpoint(path: Path) -> None:
    """Moves all of the log into the database's own file. The last connection to close then deletes the log."""
    with suppress(sqlite3.Error), _connected(path, 2) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def has_log(path: Path) -> bool:
    return any(_beside(path, ending).exists() for ending in _COMPANIONS)


def back_up(path: Path, target: Path, check: Check) -> None:
    """One moment's state, in one file. Writers neither wait for it nor make it start again."""
    with in_use(path), _draft_for(target) as draft:
        with _connected(path) as connection:
            connection.execute("VACUUM INTO ?", [str(draft)])
        _finish(draft, check, owned_like=path)
        _rename(draft, target)


def restore(backup: Path, path: Path, check: Check) -> Path | None:
    """Gives the new name of what was replaced."""
    backup = backup.resolve()
    with in_use(path, alone=True), _draft_for(path) as draft:
        shutil.copyfile(backup, draft)
        if _beside(backup, "-wal").exists():  # a plain copy of a data folder has its latest runs in the log
            shutil.copyfile(_beside(backup, "-wal"), _beside(draft, "-wal"))
        _finish(draft, check, owned_like=path if path.exists() else path.parent)
        kept = _set_aside(path)
        _rename(draft, path)
    return kept


def _set_aside(path: Path) -> Path | None:
    # Leaving WAL mode folds the log in, and fails while any other program has the database open.
    try:
        with _connected(path, 0) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InUseError from None
    kept = _beside(path, f".replaced-{datetime.now():%Y%m%d-%H%M%S-%f}")
    # A log that stayed, as a damaged database's does, would be applied to the restored one.
    present = [ending for ending in (*_COMPANIONS, "") if _beside(path, ending).exists()]
    for ending in present:
        _beside(path, ending).rename(_beside(kept, ending))
    return kept if "" in present else None


@contextmanager
def _draft_for(target: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".shopplan-") as folder:
        yield Path(folder, "draft").absolute()


def _finish(draft: Path, check: Check, owned_like: Path) -> None:
    """All that can fail, before anything is replaced. The owner matters if root does it for the service's user."""
    with _connected(draft) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")
        if connection.execute("PRAGMA integrity_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("it is damaged")
        check(connection)
    owner = owned_like.stat()
    with suppress(OSError):
        draft.chmod(owner.st_mode & 0o660)
        os.chown(draft, owner.st_uid, owner.st_gid)
    _flush(draft)


def _rename(draft: Path, target: Path) -> None:
    draft.replace(target)
    with suppress(OSError):  # not every file system can flush a folder
        _flush(target.parent)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
