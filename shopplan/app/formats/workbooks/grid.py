"""What all kinds of workbook share: the limits on their size, number formats, and merged cells."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time
from functools import lru_cache

from ....solver.model.errors import quoted, refusal
from ....solver.model.limits import Limits
from ..sheet import MAX_COLUMNS, BrokenCell, Cell, most_rows

FORMULA_ERROR = BrokenCell("its formula gives an error, such as #N/A")
NOT_CALCULATED = BrokenCell(
    "its formula has no saved value; open the workbook in a spreadsheet, recalculate all of it and save it"
)
NO_NUMBER = BrokenCell("it holds no real number")
NO_TIME = BrokenCell("it is formatted as a date or a time, but its number is negative or far too large for one")
LONGEST_ELAPSED_DAYS = 10**8  # Python holds ten times as many
Span = tuple[tuple[int, int], tuple[int, int]]  # the first and last (row, column)
_CELLS_A_ROW, _FREE_CELLS, _MOST_SHEETS = 30, 4_000_000, 1000
_MERGED_PAST_THE_TABLE = 100  # columns of empty merged cells, as a form has them
_QUOTED = re.compile(r'"[^"]*"|[\\_*].')
_IN_BRACKETS = re.compile(r"\[[^\]\[]*\]")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")


def most_unpacked(limits: Limits) -> int:
    """In bytes. 200,000 rows of twenty columns unpack to about five times the body limit."""
    return 6 * limits.max_body_bytes


class Extents:
    """Each sheet's whole rectangle is allocated, so stray cells far out would take gigabytes."""

    def __init__(self, limits: Limits, size: int) -> None:
        """`size` is the workbook's, in unpacked bytes. Only a large one may have a large area."""
        self._most_rows, self._most_cells = most_rows(limits), min(_CELLS_A_ROW * most_rows(limits), _FREE_CELLS + size)
        self._sheets = self._rows = self._cells = 0

    def add(self, name: str, height: int, width: int) -> None:
        self._sheets, self._rows, self._cells = self._sheets + 1, self._rows + height, self._cells + height * width
        if self._sheets > _MOST_SHEETS:
            raise refusal(f"The workbook has more than {_MOST_SHEETS:,} sheets, which is the limit.")
        most = self._most_rows
        if height > most or width > MAX_COLUMNS or self._rows > 3 * most or self._cells > self._most_cells:
            others = " with the sheets before it" * (self._rows > height)
            raise refusal(
                f"Sheet {quoted(name)} has cells as far as row {height:,} and column {width:,}, "
                f"which{others} is past the limits. Delete any stray cells far from the table."
            )


def padded_width(number_format: str) -> int:
    """4 for the format that shows 10 as 0010, and else 0."""
    return len(number_format) if re.fullmatch("0{2,}", number_format) else 0


def shows_time(number_format: str) -> bool:
    return "h" in _IN_BRACKETS.sub("", _codes(number_format))


def shows_date_or_time(number_format: str) -> bool:
    return not set("dmyhs").isdisjoint(_IN_BRACKETS.sub("", _codes(number_format)))


@lru_cache(maxsize=1024)
def shows_elapsed_time(number_format: str) -> bool:
    """Such as [h]:mm or [mm], which go on counting past a day or an hour. The number is still in days."""
    return bool(_ELAPSED.search(_codes(number_format)))


def _codes(number_format: str) -> str:
    """Of the part for positive numbers, without its literal text."""
    return _QUOTED.sub("", number_format[:255]).lower().partition(";")[0]


def padded(cell: Cell, width: int) -> Cell:
    return f"{int(cell):0{width}d}" if isinstance(cell, float) and cell.is_integer() else cell


def at_midnight(cell: Cell) -> Cell:
    """A bare date can mean the whole day, which a cell that shows 00:00 does not."""
    return datetime.combine(cell, time()) if type(cell) is date else cell


def fill_merged(rows: list[list[Cell]], merged: Sequence[Span]) -> None:
    covered = sum(max(0, min(bottom + 1, len(rows)) - top - 1) for (top, _), (bottom, _) in merged)
    if covered > len(rows) * (len(rows[0]) + _MERGED_PAST_THE_TABLE if rows else 0):
        raise ValueError("merged cells overlap")
    # A row with nothing of its own is only the lower half of the one above.
    lower = {number for (top, _), (bottom, _) in merged for number in range(top + 1, min(bottom + 1, len(rows)))}
    with_content = {number for number in lower if any(cell != "" for cell in rows[number])}
    for (top, left), (bottom, _) in merged:
        for number in range(top + 1, min(bottom + 1, len(rows))):
            if number in with_content and left < len(rows[top]):
                rows[number][left] = rows[top][left]
