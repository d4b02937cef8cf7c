"""A sheet under its header: reads cells by field, and reports each fault with its sheet, row and column."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, TypeVar

from ....solver.model.errors import Fault, quoted
from ..columns.column import WORK_TIME_FIELDS, Column
from ..columns.headers import adopt_units
from ..numbers import is_clock_text
from ..options import Guess
from ..sheet import BrokenCell, Cell, CellError, Origin, Sheet, column_letter, is_blank, label_of, says_nothing, text_of
from ..vocabulary import names
from .cell_words import is_surely_a_time_unit, time_unit
from .complaints import Complaints, located_fault
from .conventions import Conventions
from .moments import Moments

_Value = TypeVar("_Value")
Row = tuple[int, list[Cell]]  # its number as a spreadsheet shows it, and its cells
_FORMULA_ERROR = re.compile(r"#(N/A|N/D|NV|[¡¿]?[A-Z/0]{3,6}[!?])|#{3,}")
_FIELDS_OF_THE_WORK = {"job", "machine", "setup", "quantity", *WORK_TIME_FIELDS}


class Table:
    def __init__(
        self, sheet: Sheet, header_index: int, columns: list[Column], settle: Callable[["Table"], None] | None = None
    ) -> None:
        """`settle` may change the columns' fields by what their cells hold, before the best for each is chosen."""
        self.sheet, self.name, self.header_row, self.columns = sheet, sheet.name, header_index + 1, columns
        self.conventions = Conventions.provisional()
        self.sources = [self]  # the tables as the file has them, if this one was reshaped
        self.joined_from: list[Table] = []  # if this one has the columns of two
        self.origin: Callable[[int, str | None], Origin] | None = None
        self._complaints = Complaints()
        self._distinct: dict[int, set[Cell]] = {}
        self._remembered: dict[tuple[Any, ...], Any] = {}
        self._explained: set[int] = set()  # columns that are not to be listed as left out
        self._filled: dict[str, set[int]] = {}
        self._unit_doubts: dict[str, bool] = {}
        self._moments: dict[str, Moments] = {}
        header = sheet.rows[header_index] if sheet.rows and header_index >= 0 else []
        self.rows: list[Row] = [
            (number, cells + [""] * (len(columns) - len(cells)) if len(cells) < len(columns) else cells)
            for number, cells in enumerate(sheet.rows[header_index + 1 :], header_index + 2)
            if cells != header and cells.count("") < len(cells) and not all(map(is_blank, cells))
        ]
        if header_index > 0:
            adopt_units(columns, sheet.rows[header_index - 1], spreading=True)
        if self.rows and self._is_row_of_units(self.rows[0][1]):
            del self.rows[0]
        self.overfull = self._overfull_rows() if sheet.is_text and header else []
        for column in columns:
            if column.field == "unit" and not column.is_chosen and names.key(column.header) in names.ANY_UNIT:
                column.field = "unit" if all(map(is_surely_a_time_unit, self.cells(column))) else None
        self.by_field: dict[str, Column] = {}
        self.twins: list[Column] = []
        if settle:
            settle(self)
        self._choose_columns()
        self._forget()

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns if column.header and not column.is_derived]

    @property
    def is_reshaped(self) -> bool:
        return self.sources[0] is not self

    @property
    def titles(self) -> list[str]:
        above = (label_of(cell) for cells in self.sheet.rows[: max(0, self.header_row - 1)] for cell in cells)
        return [*filter(None, above), "" if self.sheet.is_text else self.name or ""]

    def adopt(self, conventions: Conventions) -> None:
        """The file's, which all of its tables decide together."""
        found, self.conventions = self.conventions, conventions
        conventions.take_findings(found)
        self._forget()

    def assign(self, column: Column, field: str) -> None:
        """In place of the column that was this field."""
        for other in (column, self.by_field.get(field)):
            if other:
                self.leave_out(other)
        column.field, self.by_field[field] = field, column
        self._forget()

    def derive(self, field: str, parts: list[Column], cells: list[Cell]) -> None:
        """A column that is made of others, with a cell for each row."""
        column = Column(len(self.columns), " / ".join(part.label for part in parts), is_derived=True)
        self.rows = [
            (number, [*old[: column.index], cell]) for (number, old), cell in zip(self.rows, cells, strict=True)
        ]
        self.columns.append(column)
        for part in parts:
            if part.field in (field, None):
                self.leave_out(part, is_explained=True)
                part.part_of = field
        self.assign(column, field)

    def keep_rows(self, rows: list[Row]) -> None:
        if len(rows) < len(self.rows):
            self.rows, self._distinct = rows, {}
            self._forget()

    def drop_placeholder_rows(self) -> None:
        telling = self.filled("machine")
        self.keep_rows([row for row in self.rows if row[0] in telling or not all(map(says_nothing, row[1]))])

    def leave_out(self, column: Column, *, is_explained: bool = False) -> None:
        if is_explained:
            self._explained.add(column.index)
        for name in [name for name, other in self.by_field.items() if other is column]:
            del self.by_field[name]
        self._filled.pop(column.field or "", None)
        self.twins, column.field = [twin for twin in self.twins if twin is not column], None

    def columns_for(self, *fields: str) -> list[Column]:
        """Of those that the table has."""
        return [self.by_field[name] for name in fields if name in self.by_field]

    def unread(self) -> list[Column]:
        """Those that hold something, and that the user has not spoken of."""
        columns = (c for c in self.columns if not (c.field or c.is_chosen or c.index in self._explained))
        return [column for column in columns if self.example(column)]

    def row(self, number: int) -> Row:
        return self.rows[bisect_left(self.rows, number, key=lambda row: row[0])]

    def rows_with(self, field: str) -> list[Row]:
        return [self.row(number) for number in sorted(self.filled(field))]

    def example(self, column: Column) -> str | None:
        cells = (cells[column.index] for _, cells in self.rows)
        return next((text_of(c)[:60] for c in cells if not isinstance(c, BrokenCell) and not is_blank(c)), None)

    def cells(self, column: Column) -> set[Cell]:
        """The distinct ones."""
        if column.index not in self._distinct:
            self._distinct[column.index] = {cells[column.index] for _, cells in self.rows}
        return self._distinct[column.index]

    def cells_of(self, *fields: str) -> Iterator[Cell]:
        for name in fields:
            yield from self.cells(self.by_field[name]) if name in self.by_field else ()

    def number_cells(self, *fields: str) -> Iterator[Cell]:
        """Without lists, whose commas say nothing of the decimal mark."""
        return self.cells_of(
            *(name for name in fields if name in self.by_field and not self.by_field[name].holds_lists)
        )

    def fault(self, row: int | None, field: str | None, complaint: str) -> Fault:
        sheet, column = self.name, self.by_field[field].label if field in self.by_field else None
        if self.origin and row:
            sheet, row, column = self.origin(row, field)
        return located_fault(sheet, row, column, complaint)

    def complain(self, row: int | None, field: str | None, complaint: str) -> None:
        self._complaints.report(self.fault(row, field, complaint), complaint, self.conventions)

    def ask(self, row: int | None, field: str | None, question: str, *guesses: Guess) -> None:
        """A fault that an option settles, with the likeliest answer."""
        self.conventions.offer(*guesses)
        self.complain(row, field, question)

    def ask_whether(self, column: Column, field: str, seeming: str) -> None:
        """About a column that was not read. `seeming` says `field` in words."""
        question = f"{quoted(column.label)} may be {seeming}; map it to '{field}', or to 'ignore'"
        self.ask(self.header_row, None, question, self.guess(column, field))

    def mapping(self, column: Column, field: str) -> str:
        """What the option 'column' takes, for this column and no other."""
        twice = sum(other.header == column.header for other in self.columns) > 1
        name = column_letter(column.index) if twice else column.label
        return f"{self.name}!{name}={field}" if self.sheet.has_company else f"{name}={field}"

    def guess(self, column: Column, field: str) -> Guess:
        return Guess(option="column", value=self.mapping(column, field))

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
        if self._has_units_by_row:
            unit = self.value(row, f"{field}_unit", time_unit) or column.unit or self.value(row, "unit", time_unit)
            return self.value(row, field, self._duration, field, unit, wall_clock)
        cell = row[1][column.index]
        memory = field, cell, type(cell), wall_clock  # a short cut, since most cells come through here
        if (seconds := self._remembered.get(memory)) is None:
            seconds = self._remembered[memory] = self.value(row, field, self._duration, field, column.unit, wall_clock)
        return seconds

    def moment(self, row: Row, field: str) -> str | float | None:
        if field not in self._moments and field in self.by_field:
            self._moments[field] = Moments(self.by_field[field], self.cells_of(field), self.conventions)
        return self.value(row, field, self._moments[field].read) if field in self.by_field else None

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

    def _overfull_rows(self) -> list[int]:
        width = max((column.index + 1 for column in self.columns if column.header or column.field), default=0)
        return [number for number, cells in self.rows if len(cells) > width and not all(map(is_blank, cells[width:]))]

    def _choose_columns(self) -> None:
        for column in sorted(self.columns, key=lambda column: column.rank):
            if column.field and (first := self.by_field.setdefault(column.field, column)) is not column:
                matters = column.is_listed or column.is_chosen or column.field in _FIELDS_OF_THE_WORK
                if first.rank == column.rank and matters and self._differ(first, column):
                    self.twins.append(column)
                else:
                    column.field = None

    def _differ(self, first: Column, other: Column) -> bool:
        return any(cells[other.index] not in ("", cells[first.index]) for _, cells in self.rows)

    def _forget(self) -> None:
        self._remembered, self._filled, self._unit_doubts, self._moments = {}, {}, {}, {}
        self._has_units_by_row = any(name.endswith("unit") for name in self.by_field)
