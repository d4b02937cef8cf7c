"""The columns that say what has happened: status, remaining time and finish."""

from collections import defaultdict

from ....solver.model.errors import quoted
from . import names
from .numbers import in_unit
from .sheet import Cell, CellError, text_of
from .table import Row, Table, says_nothing

_FIELDS = ("status", "remaining", "finished_at")
_NO_DATE_BEFORE = "1971"  # databases write the year 1900 or 1970 for none


def leave_out_foreign_statuses(table: Table, *, is_ours: bool) -> None:
    """Exports have statuses of their own, often the order's, and their "Remaining" may be a quantity."""
    column = table.by_field.get("status")
    if column and (column.rank < 0 or is_ours or ("job" in table.by_field and _is_status_of_steps(table))):
        return
    for column in table.columns:
        if column.field in _FIELDS and column.rank >= 0:
            table.leave_out(column)


def _is_status_of_steps(table: Table) -> bool:
    status, job = table.by_field["status"], table.by_field["job"]
    meanings: dict[Cell, str | None] = {
        cell: names.meaning(names.STATUSES, cell) for cell in table.cells(status) if isinstance(cell, str)
    }
    if any(twin.field == "status" for twin in table.twins) or not all(
        says_nothing(cell) or meanings.get(cell) for cell in table.cells(status)
    ):
        return False
    by_order: dict[Cell, list[str | None]] = defaultdict(list)
    order: Cell = ""
    for _, cells in table.rows:
        order = cells[job.index] or order
        by_order[order].append(meanings.get(cells[status.index]))
    routes = [set(statuses) for statuses in by_order.values() if len(statuses) > 1]
    return {"running"} not in routes or any(len(route) > 1 for route in routes)


def status_in(table: Table, row: Row) -> str | None:
    return table.value(row, "status", _status)


def remaining(table: Table, row: Row, field: str) -> float | None:
    """The planned time less the booked one is negative after an overrun."""
    if not table.conventions.exact:
        if status_in(table, row) != "running":
            return None
        if (table.text(row, field) or "").startswith("-"):
            return 0
    seconds = table.seconds(row, field)
    return None if seconds is None else in_unit(seconds, table.conventions.unit)


def finished_at(table: Table, row: Row, field: str) -> str | float | None:
    if table.conventions.exact:
        return table.moment(row, field)
    moment = table.moment(row, field) if status_in(table, row) == "done" else None
    return None if isinstance(moment, str) and moment < _NO_DATE_BEFORE else moment


def _status(cell: Cell) -> str:
    if word := names.meaning(names.STATUSES, text_of(cell)):
        return word
    raise CellError(f"{quoted(text_of(cell))} is not open, running or done")
