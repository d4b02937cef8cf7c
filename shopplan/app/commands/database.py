"""Gets the database ready for a part of the service, or says in one sentence why it cannot be used."""

import logging
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from ...migrations import NewerSchemaError, migrate
from ...store.database import Database
from ...store.sqlite_files import checkpoint, in_use
from ...store.suitability import UnsuitableError, check_rights, check_server
from .failure import CommandError

log = logging.getLogger(__name__)
DEFAULT_DATA_DIR, DATABASE_NAME = Path("shopplan-data"), "shopplan.db"
_WAIT_SECONDS = 30
_NO_RIGHT, _NO_SCHEMA = "42501", "3F000"  # PostgreSQL's codes


def open_database(url: str) -> Database:
    try:
        return Database(url)
    except (ArgumentError, ImportError, TypeError, ValueError):
        raise CommandError(
            "SHOPPLAN_DATABASE_URL must be like postgresql://user:password@host/name or sqlite:///file.", 2
        ) from None


@contextmanager
def prepared_database(url: str) -> Iterator[None]:
    """Every part migrates as it starts, so none can meet a schema older than its own."""
    database = open_database(url)
    with ExitStack() as stack:
        try:
            if database.file is not None:
                database.file.parent.mkdir(parents=True, exist_ok=True)
                stack.enter_context(in_use(database.file))
            _prepare(database)
        except (NewerSchemaError, UnsuitableError) as error:
            raise CommandError(str(error)) from None
        except OSError as error:
            raise CommandError(f"The database {database.file} cannot be used: {error.strerror}.") from None
        except DBAPIError as error:
            raise CommandError(_complaint(error)) from None
        finally:
            database.engine.dispose()
        if database.file is not None:
            stack.callback(checkpoint, database.file)
        yield


def _prepare(database: Database) -> None:
    give_up = time.monotonic() + (0 if database.is_sqlite else _WAIT_SECONDS)
    while True:
        try:
            check_server(database)
            migrate(database)
            check_rights(database)
            return
        except OperationalError as error:
            if time.monotonic() >= give_up:
                raise
            log.warning("Waiting for the database", extra={"cause": _first_line(error)})
            time.sleep(1)


def _first_line(error: DBAPIError) -> str:
    return str(error.orig).partition("\n")[0].rstrip(".")


def _complaint(error: DBAPIError) -> str:
    if getattr(error.orig, "sqlstate", None) in (_NO_RIGHT, _NO_SCHEMA):
        return (
            f"The database user lacks a right ({_first_line(error)}): let it own the database, "
            "or grant it USAGE and CREATE on a schema and all rights on Shopplan's tables."
        )
    return f"The database cannot be used: {_first_line(error)}."
