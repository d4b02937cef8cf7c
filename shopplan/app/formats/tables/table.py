"""A sheet under its header: reads cells by field, and reports each fault with its sheet, row and column."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from ....solver.model.errors import MAX_FAULTS, Fault, listing, quoted, refuse_any
from ....solver.model.shape import capitalised, json_pointer
from ..options import ColumnReading
from . import names
from .dates import Dates, from_serial, is_never, looks_like_date
from .headers import Column, adopt_units
from .numbers import SECONDS, Numbers, in_unit, is_clock_text
from .sheet import BrokenCell, Cell, CellError, Sheet, column_letter, folded, is_blank, text_of

_Value = TypeVar("_Value")
Row = tuple[int, list[Cell]]  # its number as a spreadsheet shows it, and its cells
_SERIAL_DATES = range(40_000, 60_000)  # 2009 to 2064, as spreadsheets count days
_DATE_WORDS = ("date", "fecha", "datum", "termin", "deadline")
_NO_VALUE = {"", "-", "–", "—", "n/a", "null", '"', "〃", "00000000", "00.00.0000", "00/00/0000", "0000-00-00"}
_FORMULA_ERROR = re.compile(r"#(N/A|N/D|NV|[¡¿]?[A-Z/0]{3,6}[!?])|#{3,}")


@dataclass
class Conventions:
    """What holds for the whole file, and what has been found wrong with it."""

    numbers: Numbers
    dates: Dates
    unit: str  # the instance's
    bare_unit: str  # that of numbers for which no header or column names one
    exact: bool  # take text as it stands, as in a workbook that Shopplan wrote
    warnings: list[str]
    faults: list[Fault] = field(default_factory=list)
    has_dates: bool = False

    def report(self, fault: Fault) -> None:
        self.faults.append(fault)
        if len(self.faults) > MAX_FAULTS:
            refuse_any(self.faults)

    def warn(self, text: str) -> None:
        if text not in self.warnings and len(self.warnings) < MAX_FAULTS:
            self.warnings.append(text)


class Table:
    conventions: Conventions  # set once every table has been seen, since all of them decide it

    def __init__(self, sheet: Sheet, header_index: int, columns: list[Column]) -> None:
        self.name, self.header_row, self.columns = sheet.name, header_index + 1, columns
        self._distinct: dict[int, set[Cell]] = {}
        header = sheet.rows[header_index] if sheet.rows else []
        self.rows: list[Row] = [
            (number, cells + [""] * (len(columns) - len(cells)) if len(cells) < len(columns) else cells)
            for number, cells in enumerate(sheet.rows[header_index + 1 :], header_index + 2)
            if cells != header and not all(map(is_blank, cells))
        ]
        if header_index > 0:
            adopt_units(columns, sheet.rows[header_index - 1], spreading=True)
        if self.rows and self._is_row_of_units(self.rows[0][1]):
            del self.rows[0]
        for column in columns:
            if column.field == "unit" and column.rank >= 0 and names.key(column.header) in names.ANY_UNIT:
                column.field = "unit" if all(map(_is_surely_a_time_unit, self.cells(column))) else None
        self.by_field: dict[str, Column] = {}
        self.twins: list[Column] = []
        for column in sorted(columns, key=lambda column: column.rank):
            if column.field and (first := self.by_field.setdefault(column.field, column)) is not column:
                if first.rank == column.rank and self.cells(column) - {""}:
                    self.twins.append(column)
                else:
                    column.field = None
        self._has_units_by_row = any(name.endswith("unit") for name in self.by_field)
        self._remembered: dict[tuple[Any, ...], Any] = {}
        self._explained: set[int] = set()  # columns that were left out with a warning of their own
        self._filled: dict[str, set[int]] = {}
        self._unit_doubts: dict[str, bool] = {}
        self._moment_styles: dict[str, tuple[bool, bool, bool]] = {}

    def drop_placeholder_rows(self) -> None:
        telling = self.filled("machine")
        self.rows = [row for row in self.rows if row[0] in telling or not all(map(says_nothing, row[1]))]

    def leave_out(self, column: Column, *, is_explained: bool = False) -> None:
        if is_explained:
            self._explained.add(column.index)
        self.by_field = {name: other for name, other in self.by_field.items() if other is not column}
        self.twins, column.field = [twin for twin in self.twins if twin is not column], None

    def row(self, number: int) -> Row:
        return self.rows[bisect_left(self.rows, number, key=lambda row: row[0])]

    def rows_with(self, field: str) -> list[Row]:
        return [self.row(number) for number in sorted(self.filled(field))]

    def cells(self, column: Column) -> set[Cell]:
        """The distinct ones."""
        if column.index not in self._distinct:
            self._distinct[column.index] = {cells[column.index] for _, cells in self.rows}
        return self._distinct[column.index]

    def cells_of(self, *fields: str) -> Iterator[Cell]:
        for name in fields:
            yield from self.cells(self.by_field[name]) if name in self.by_field else ()

    def fault(self, row: int | None, field: str | None, complaint: str) -> Fault:
        column = self.by_field[field].label if field in self.by_field else None
        places = [f"sheet {quoted(self.name)}" if self.name else "", f"row {row}" if row else ""]
        where = ", ".join(filter(None, [*places, f"column {quoted(column)}" if column else ""]))
        path = [part for part in (self.name or "rows", row, column) if part]
        text = f"{where}: {complaint}" if where else complaint
        return Fault(capitalised(text.removesuffix(".")) + ".", json_pointer(*path), self.name, row, column)

    def complain(self, row: int | None, field: str | None, complaint: str) -> None:
        self.conventions.report(self.fault(row, field, complaint))

    def check_layout(self) -> None:
        for twin in self.twins:
            complaint = f"column {column_letter(twin.index)} is read as '{twin.field}' too; map one of them to 'ignore'"
            self.complain(self.header_row, twin.field, complaint)
        width = max((column.index + 1 for column in self.columns if column.header or column.field), default=0)
        for number, cells in self.rows if self.name is None else ():
            if len(cells) > width and not all(map(is_blank, cells[width:])):
                self.complain(
                    number, None, "it has more cells than the header; put quotes around a cell that holds the separator"
                )
        unread = (c for c in self.columns if not c.field and c.rank >= 0 and c.index not in self._explained)
        if left_out := [quoted(column.label) for column in unread if self.example(column)]:
            sheet = f" of sheet {quoted(self.name)}" if self.name else ""
            self.conventions.warn(f"These columns{sheet} were left out: {listing(left_out, most=20)}.")

    def readings(self) -> list[ColumnReading]:
        return [
            ColumnReading(
                sheet=self.name,
                column=column_letter(column.index),
                header=column.header[:200],
                field=column.field,
                unit=column.unit if column.field else None,
                example=self.example(column),
            )
            for column in self.columns
            if column.header or column.field
        ]

    def value(self, row: Row, field: str, read: Callable[..., _Value], *arguments: Any) -> _Value | None:
        """None for a blank or missing cell, and for a bad one, which is reported. Each distinct cell is read once."""
        column = self.by_field.get(field)
        if column is None or (cell := row[1][column.index]) == "":
            return None
        memory = field, cell, type(cell), read, arguments
        if (known := self._remembered.get(memory)) is not None or not self.has(row, field):
            return known
        try:
            if isinstance(cell, str) and not self.conventions.exact and _FORMULA_ERROR.fullmatch(cell):
                raise CellError(f"it holds the formula error {cell}")
            return self._remembered.setdefault(memory, read(cell, *arguments))
        except CellError as error:
            self.complain(row[0], field, str(error))
            return None

    def has(self, row: Row, field: str) -> bool:
        return field in self.by_field and row[0] in (self._filled.get(field) or self.filled(field))

    def filled(self, *fields: str) -> set[int]:
        """The rows in which one of the fields holds more than blanks or a placeholder such as a dash."""
        for name in fields:
            if name in self.by_field and name not in self._filled:
                column = self.by_field[name]
                empty = {""} if self.conventions.exact else set(filter(says_nothing, self.cells(column)))
                self._filled[name] = {number for number, cells in self.rows if cells[column.index] not in empty}
        return set().union(*(self._filled.get(name, ()) for name in fields))

    def need(self, row: Row, *fields: str) -> bool:
        """Reports those that are blank."""
        blank = [field for field in fields if not self.has(row, field)]
        for name in blank:
            self.complain(row[0], name, "it is empty")
        return not blank

    def text(self, row: Row, field: str) -> str | None:
        return self.value(row, field, self.read_text)

    def seconds(self, row: Row, field: str, wall_clock: bool = False) -> Decimal | None:
        """Only a time on the wall clock may be given in days, since a working day has no one length."""
        if (column := self.by_field.get(field)) is None:
            return None
        unit = column.unit
        if self._has_units_by_row:
            unit = self.value(row, f"{field}_unit", _unit) or unit or self.value(row, "unit", _unit)
        return self.value(row, field, self._duration, field, unit, wall_clock)

    def moment(self, row: Row, field: str) -> str | float | None:
        return self.value(row, field, self._moment, field)

    def read_text(self, cell: Cell) -> str:
        return cell if self.conventions.exact and isinstance(cell, str) else text_of(cell)

    def _duration(self, cell: Cell, field: str, unit: str | None, wall_clock: bool) -> Decimal:
        conventions, column = self.conventions, self.by_field[field]
        if is_clock_text(cell) and column.unit == "minute" and not column.clock_in_minutes:
            conventions.warn(f"In column {quoted(column.label)}, a time such as 1:30 was read as hours and minutes.")
        if unit is None and conventions.numbers.is_bare(cell) and self._suggests_another_unit(field):
            conventions.warn(f"Plain numbers in column {quoted(column.label)} were read as {conventions.bare_unit}s.")
        manner = {"wall_clock": wall_clock, "mm_ss": column.clock_in_minutes}
        return conventions.numbers.duration(cell, unit or conventions.bare_unit, **manner)

    def _suggests_another_unit(self, field: str) -> bool:
        if field not in self._unit_doubts:
            in_headers = any(column.unit not in (None, self.conventions.bare_unit) for column in self.by_field.values())
            self._unit_doubts[field] = in_headers or any(map(is_clock_text, self.cells(self.by_field[field])))
        return self._unit_doubts[field]

    def _is_row_of_units(self, cells: list[Cell]) -> bool:
        is_work = any(
            column.field in ("job", "machine") and not is_blank(cells[column.index]) for column in self.columns
        )
        return not is_work and adopt_units(self.columns, cells, spreading=False)

    def _moment(self, cell: Cell, field: str) -> str | float | None:
        conventions, column = self.conventions, self.by_field[field]
        if is_never(cell):
            return None
        if conventions.exact and isinstance(cell, str) and cell[4:5] == "-":
            conventions.has_dates = True
            return cell
        is_dated, only_serials, only_midnights = self._moment_style(field)
        numeric = isinstance(cell, float | int) and (conventions.exact or column.unit)
        if numeric or not looks_like_date(cell):
            try:
                number = conventions.numbers.number(cell)
            except CellError:
                return conventions.dates.moment(cell)
            if conventions.exact or column.unit or not (is_dated or only_serials):
                if number and not (conventions.exact or column.unit):
                    unit = conventions.bare_unit
                    conventions.warn(f"Numbers in column {quoted(column.label)} were read as {unit}s from the start.")
                return in_unit(number * SECONDS[column.unit or conventions.bare_unit], conventions.unit)
            if not (is_dated and int(number) in _SERIAL_DATES):
                if number == 0:
                    return None if field in ("due", "finished_at") else 0
                raise CellError(
                    f"it is not clear whether {quoted(text_of(cell))} is a date or a time from the start; "
                    f"write a date, or put a unit in the header, as in '{column.label} (min)'"
                )
            conventions.warn(f"Numbers in column {quoted(column.label)} were read as spreadsheet dates.")
            cell = from_serial(float(number))
        moment = conventions.dates.moment(cell)
        conventions.has_dates = True
        if only_midnights and moment.endswith("T00:00") and field == "due":
            conventions.warn(
                f"Every time in column {quoted(column.label)} is 00:00, so each was read as that whole day."
            )
            return moment[:10]
        return moment

    def _moment_style(self, field: str) -> tuple[bool, bool, bool]:
        """Whether it is a column of dates, holds only numbers that could be dates, and has no time but midnight."""
        if field not in self._moment_styles:
            column = self.by_field[field]
            cells = [cell for cell in self.cells(column) if not (isinstance(cell, BrokenCell) or says_nothing(cell))]
            dates = [cell for cell in cells if looks_like_date(cell)]
            wholes = [text_of(cell).replace(",", ".").partition(".")[0] for cell in cells]
            serials = [len(whole) == 5 and whole.isdecimal() and int(whole) in _SERIAL_DATES for whole in wholes]
            named = any(word in folded(column.header) for word in _DATE_WORDS)
            midnights = all(self._time_in(cell) in ("", "T00:00") for cell in dates)
            self._moment_styles[field] = bool(dates) or named, all(serials), midnights
        return self._moment_styles[field]

    def _time_in(self, cell: Cell) -> str:
        try:
            return self.conventions.dates.moment(cell)[10:]
        except CellError:
            return ""

    def example(self, column: Column) -> str | None:
        cells = (cells[column.index] for _, cells in self.rows)
        return next((text_of(c)[:60] for c in cells if not isinstance(c, BrokenCell) and not is_blank(c)), None)


def says_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and text_of(cell).lower() in _NO_VALUE


def _is_surely_a_time_unit(cell: Cell) -> bool:
    """An M may be a metre."""
    return is_blank(cell) or (isinstance(cell, str) and folded(cell) != "m" and bool(names.meaning(names.UNITS, cell)))


def _unit(cell: Cell) -> str:
    if unit := names.meaning(names.UNITS, text_of(cell)):
        return unit
    raise CellError(f"{quoted(text_of(cell))} is not a time unit such as min, h or s")


def truth(cell: Cell) -> bool:
    if word := names.meaning(names.TRUTHS, text_of(cell)):
        return word == "yes"
    raise CellError(f"{quoted(text_of(cell))} is neither yes nor no")


class Spellings:
    """Names that differ only in case or inner spaces are one name, spelled as it was first."""

    def __init__(self, conventions: Conventions, known: list[str] | None = None) -> None:
        self._conventions = conventions
        self._spelled = {name: name for name in known or ()}
        self._first = {loose(name): name for name in reversed(known or ())}

    def __call__(self, name: str) -> str:
        if self._conventions.exact:
            return name
        if name not in self._spelled:
            first = self._spelled[name] = self._first.setdefault(loose(name), name)
            if first != name:
                self._conventions.warn(f"{quoted(name)} was read as {quoted(first)}.")
        return self._spelled[name]


def loose(name: str) -> str:
    return " ".join(name.casefold().split())
