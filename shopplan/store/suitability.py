"""What a database must offer. It is checked at the start, so that a lack is one sentence and not a later error."""

import sqlite3

from sqlalchemy import text

from .database import Database
from .tables import metadata

_OLDEST_SQLITE = (3, 27)  # for VACUUM INTO
_RIGHTS = ("SELECT", "INSERT", "UPDATE", "DELETE")
_HAS_RIGHT = text("SELECT has_table_privilege(:table, :right)")
_MAY_COUNT = text("SELECT has_sequence_privilege(pg_get_serial_sequence(:table, 'number'), 'USAGE, UPDATE')")


class UnsuitableError(Exception):
    pass


def check_server(database: Database) -> None:
    if database.is_sqlite:
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise UnsuitableError(f"Shopplan needs SQLite 3.27 or later, and this Python has {sqlite3.sqlite_version}.")
        return
    with database.reading() as connection:
        encoding = connection.scalar(text("SHOW server_encoding"))
    if encoding != "UTF8":
        raise UnsuitableError(
            f"The database has the encoding {encoding}, and Shopplan needs UTF8: make one with "
            "`createdb --encoding UTF8 --template template0`, and move any data over with pg_dump."
        )


def check_rights(database: Database) -> None:
    """Another user may have made the tables."""
    if database.is_sqlite:
        return
    with database.reading() as connection:
        user = connection.scalar(text("SELECT current_user"))
        for name, table in metadata.tables.items():
            lacking = [right for right in _RIGHTS if not connection.scalar(_HAS_RIGHT, {"table": name, "right": right})]
            if lacking:
                raise UnsuitableError(f"The database user {user} needs {', '.join(lacking)} on the table {name}.")
            if "number" in table.c and not connection.scalar(_MAY_COUNT, {"table": name}):
                raise UnsuitableError(f"The database user {user} needs USAGE on the sequence of the table {name}.")
