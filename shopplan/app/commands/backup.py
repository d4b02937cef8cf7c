"""`backup` and `restore`, for SQLite."""

import sqlite3
from pathlib import Path

from ...migrations import NewerSchemaError, refuse_unknown_revision
from ...store import sqlite_files
from ...store.settings import load_settings
from .database import DATABASE_NAME, DEFAULT_DATA_DIR, open_database
from .failure import CommandError
from .terminal import tell


def _database_file(data_dir: Path | None, other_tool: str) -> Path:
    url = load_settings().database_url.get_secret_value()
    served = ((data_dir or DEFAULT_DATA_DIR) / DATABASE_NAME).resolve()
    if data_dir is not None or not url:
        return served
    if (file := open_database(url).file) is None:
        raise CommandError(f"SHOPPLAN_DATABASE_URL names PostgreSQL. Use {other_tool}, or give --data-dir.", 2)
    if served.exists() and served != file:
        tell(f"Warning: this is about SHOPPLAN_DATABASE_URL. For {served}, which `serve` uses, give --data-dir.")
    return file


def back_up(target: Path, data_dir: Path | None, overwrite: bool) -> None:
    file = _database_file(data_dir, "pg_dump")
    if not file.is_file():
        raise CommandError(f"There is no database at {file}. Give the --data-dir that `shopplan serve` uses.", 2)
    if target.is_dir():
        raise CommandError(f"{target} is a folder. Give the name of a file.", 2)
    if str(target.resolve()).removesuffix("-wal").removesuffix("-shm") == str(file) or sqlite_files.has_log(target):
        raise CommandError(f"{target} belongs to a database that is in use. Give another name.", 2)
    if target.exists() and not overwrite:
        raise CommandError(f"{target} exists already. Give another name, or --overwrite.", 2)
    try:
        sqlite_files.back_up(file, target, _check_tables)
    except (OSError, sqlite3.Error) as error:
        raise CommandError(f"Cannot back up {file} to {target}: {_cause(error)}.") from None
    tell(f"Backed up {file} to {target}.")


def restore(backup: Path, data_dir: Path | None) -> None:
    file = _database_file(data_dir, "pg_restore")
    if not backup.is_file():
        raise CommandError(f"There is no file {backup}.", 2)
    try:
        file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        kept = sqlite_files.restore(backup, file, _check_backup)
    except sqlite_files.InUseError:
        raise CommandError(f"{file} is in use. Stop Shopplan first. Nothing was changed.") from None
    except (sqlite3.Error, NewerSchemaError) as error:
        raise CommandError(
            f"{backup} is not a backup that can be used: {_cause(error)}. Nothing was changed.", 2
        ) from None
    except OSError as error:
        raise CommandError(f"Cannot restore {backup} to {file}: {_cause(error)}.") from None
    tell(f"Restored {file} from {backup}." + (f" What it replaced is kept as {kept}." if kept else ""))


def _check_tables(connection: sqlite3.Connection) -> None:
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    if not tables >= {"alembic_version", "runs", "schedules"}:
        raise sqlite3.DatabaseError("it does not hold Shopplan's tables")


def _check_backup(connection: sqlite3.Connection) -> None:
    _check_tables(connection)
    refuse_unknown_revision(connection.execute("SELECT max(version_num) FROM alembic_version").fetchone()[0])


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).rstrip(".")
