"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import gzip
import os
import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from pydantic_core import from_json, to_json
from sqlalchemy import (
    URL,
    Connection,
    Double,
    RowMapping,
    Select,
    Table,
    create_engine,
    event,
    literal_column,
    make_url,
)
from sqlalchemy.exc import InterfaceError, InternalError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

# InternalError is PostgreSQL ending a stalled transaction, or being read-only during a failover.
DATABASE_AWAY = (OperationalError, InterfaceError, InternalError, PoolTimeoutError)
DISK_IS_FULL = "The database's disk is full, or takes no writes."
# SQLite says "full" only for ENOSPC in a plain write. A quota, or a log that cannot grow, gives the others.
_SQLITE_DISK_FULL = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
_POSTGRES_DISK_FULL = "53100"
_QUEUE_LOCK = 0x53484F50  # any number that no other program uses in this database
_POSTGRES_LIMITS = {
    "connect_timeout": 3,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 15_000,
}
_POSTGRES_IDENTITY = (
    "SELECT md5(concat_ws(' ', current_database(), 'runs'::regclass::oid,"
    " date_part('epoch', pg_postmaster_start_time())::bigint))"
    " WHERE current_setting('transaction_read_only') = 'off'"
)


class NotFoundError(Exception):
    pass


class ConflictError(Exception):
    pass


def is_disk_full(error: BaseException) -> bool:
    """Such an error is among `DATABASE_AWAY`, since the cure is the same: to try again."""
    cause = getattr(error, "orig", error)
    return getattr(cause, "sqlite_errorcode", 0) in _SQLITE_DISK_FULL or (
        getattr(cause, "sqlstate", "") == _POSTGRES_DISK_FULL
    )


def cause_of(error: Exception) -> str:
    """For the log. The driver's own words might hold an address or a password."""
    return DISK_IS_FULL if is_disk_full(error) else type(error).__name__


class Database:
    def __init__(self, url: str, connections: int | None = None) -> None:
        """`connections` caps those to PostgreSQL, which has few to share out."""
        address = make_url(url)
        self.is_sqlite = address.get_backend_name() == "sqlite"
        if address.drivername in ("postgres", "postgresql"):
            address = address.set(drivername="postgresql+psycopg")
        if address.database in (None, "", ":memory:") if self.is_sqlite else address.get_backend_name() != "postgresql":
            raise ValueError("neither an SQLite file nor PostgreSQL")
        self.file = _sqlite_file(address) if self.is_sqlite else None
        connections = None if self.is_sqlite else connections
        self.engine = create_engine(
            address,
            connect_args={"timeout": 10, "isolation_level": None} if self.is_sqlite else _postgres_arguments(address),
            pool_pre_ping=not self.is_sqlite,
            pool_size=connections or 8,
            max_overflow=0 if connections else 8,
            pool_timeout=10,
            hide_parameters=True,
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        # One clock for every lease, whatever the workers' own clocks say.
        clock = "(julianday('now') - 2440587.5) * 86400" if self.is_sqlite else "date_part('epoch', clock_timestamp())"
        self.now = literal_column(f"({clock})", Double)

    def on_disk_full(self, notify: Callable[[], None]) -> None:
        def look(context: Any) -> None:
            if is_disk_full(context.original_exception):
                notify()

        event.listen(self.engine, "handle_error", look)

    def identity(self) -> str | None:
        """The same for all who share this database, whatever their URLs. None if it takes no writes; raises if away."""
        with self.reading() as connection:
            if self.file is None:
                return connection.exec_driver_sql(_POSTGRES_IDENTITY).scalar()
            connection.exec_driver_sql("SELECT 1 FROM runs LIMIT 1").all()
        return str(self.file.stat().st_ino) if os.access(self.file, os.W_OK) else None

    def try_writing(self) -> None:
        """Raises if SQLite's disk is full, which no read shows. It changes nothing."""
        if self.is_sqlite:
            with self.writing() as connection:
                connection.exec_driver_sql("PRAGMA user_version = 0")

    def let_go(self) -> None:
        """Closes idle connections to PostgreSQL."""
        if not self.is_sqlite:
            self.engine.dispose()

    def reading(self) -> Connection:
        return self.engine.connect()

    @contextmanager
    def writing(self, *, alone: bool = False) -> Iterator[Connection]:
        """One transaction. With `alone` it waits for others that asked the same, so its counts stay true."""
        with self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                # A process that freezes in mid-transaction must not keep its locks.
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '10s'")
                if alone:
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_QUEUE_LOCK})")
            yield connection

    def page(
        self, query: Select[Any], table: Table, before: int | None, limit: int
    ) -> tuple[list[RowMapping], int | None]:
        """Newest first, and the `before` that gives the next page."""
        if before is not None:
            query = query.where(table.c.number < before)
        with self.reading() as connection:
            rows = list(connection.execute(query.order_by(table.c.number.desc()).limit(limit + 1)).mappings())
        return rows[:limit], rows[limit - 1]["number"] if len(rows) > limit else None


def _sqlite_file(address: URL) -> Path:
    name = address.database or ""
    return Path(unquote(urlsplit(name).path) if address.query.get("uri") else name).resolve()


def _postgres_arguments(address: URL) -> dict[str, Any]:
    arguments: dict[str, Any] = {name: value for name, value in _POSTGRES_LIMITS.items() if name not in address.query}
    # PgBouncer may give the next transaction another connection, which lacks this one's prepared statements.
    unprepared = {"prepare_threshold": None} if address.get_driver_name() == "psycopg" else {}
    return arguments | unprepared | {"client_encoding": "utf8"}


def _prepare_sqlite(connection: Any, _: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")


def new_id() -> str:
    return secrets.token_hex(12)


def lookup(given: str) -> str:
    """A user's id, safe to look up: PostgreSQL refuses NUL and overlong text, which no id of ours has."""
    return given if given.isascii() and given.isalnum() and len(given) <= 32 else ""


def pack(document: Any) -> bytes:
    return gzip.compress(document if isinstance(document, bytes) else to_json(document), compresslevel=1)


def unpack(packed: bytes) -> Any:
    return from_json(gzip.decompress(packed))


def unpacked_size(packed: bytes) -> int:
    return int.from_bytes(packed[-4:], "little")
