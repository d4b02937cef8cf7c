"""Brings a database to the current schema."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from sqlalchemy import Connection

from ..store.database import Database


class NewerSchemaError(Exception):
    pass


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    """Safe to call from several processes at once: one migrates, and the others then find nothing to do."""
    with _sole_migrator(database) as connection:
        refuse_unknown_revision(MigrationContext.configure(connection).get_current_revision())
        command.upgrade(alembic_config(connection), "head")


def refuse_unknown_revision(revision: str | None) -> None:
    known = (script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions())
    if revision not in {None, *known}:
        raise NewerSchemaError(f"The database has the schema {revision}, from a later Shopplan. Upgrade Shopplan.")


@contextmanager
def _sole_migrator(database: Database) -> Iterator[Connection]:
    if not database.is_sqlite:
        with database.writing(alone=True) as connection:
            yield connection
        return
    # The switch to WAL does not wait for SQLite's own lock, so a lock file stands before it.
    with FileLock(f"{database.file}.migrating"), database.engine.begin() as connection:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        # With foreign keys on, a migration that rebuilds a table would delete the rows that refer to it.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield connection
    database.engine.dispose()
