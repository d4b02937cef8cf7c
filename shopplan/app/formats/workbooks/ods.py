"""OpenDocument spreadsheets. Calamine reads the values; a pass over the XML adds what it drops and bounds it."""

import io
import math
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from itertools import product
from typing import cast
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ....solver.model.errors import quoted, refusal
from ....solver.model.limits import Limits
from ..sheet import Cell, Sheet
from .grid import FORMULA_ERROR, NO_NUMBER, NOT_CALCULATED, Extents, Span, at_midnight, fill_merged, padded

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACING = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_PADDED = re.compile(r"0[0-9]+")
# A few bytes can repeat a cell millions of times. Real sheets repeat a few for each that is written out.
_FREE_COPIES, _COPIES_A_CELL = 1_000_000, 10
_DAY_ZERO, _FIRST_REAL_DATE = "1899-12-30", "1901"  # a date between them is a length of time, shown as dd:hh:mm
_Correction = Callable[[Cell], Cell]


@dataclass
class _Notes:
    """Of one sheet: the cells that show other than their value says, each with its rows and columns."""

    corrections: list[tuple[range, range, _Correction]] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)


class _Survey:
    def __init__(self, content: bytes, limits: Limits) -> None:
        self.sheets: dict[str, _Notes] = {}
        self._extents, self._name, self._height, self._width = Extents(limits, len(content)), "", 0, 0
        self._copies_left, self._characters_left = _FREE_COPIES, limits.max_body_bytes
        self._rows, self._columns = range(0), range(0)
        self._cell: dict[str, str] = {}
        self._inside: list[str] | None = None  # the open tags within the cell, if one is open
        self._paragraphs: list[list[str]] = []
        self._foreign_characters = 0  # of comments and drawings
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._open, self._close
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self._add_text, self._refuse
        parser.Parse(content, True)

    def _refuse(self, *_: object) -> None:
        raise ValueError("a document type could define entities of any size")

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if self._inside is not None:
            if tag in _CELLS:
                raise ValueError("Calamine would take a table within a cell for more of the sheet")
            if tag == "text:p" and not self._inside:
                self._paragraphs.append([])
            self._inside.append(tag)
            if tag in _SPACING:
                self._spend(0, count := max(0, int(attributes.get("text:c", 1))))
                self._add_text(_SPACING[tag] * count)
        elif tag in _CELLS:
            self._columns, self._cell = _next(self._columns, attributes, "columns"), attributes
            self._inside, self._paragraphs, self._foreign_characters = [], [], 0
        elif tag == "table:table-row":
            self._rows, self._columns = _next(self._rows, attributes, "rows"), range(0)
        elif tag == "table:table":
            self._name, self._rows, self._height, self._width = attributes.get("table:name", ""), range(0), 0, 0
            self.sheets[self._name] = _Notes()

    def _add_text(self, text: str) -> None:
        if not (inside := self._inside):
            return
        if inside[0] == "text:p" and "text:p" not in inside[1:4] and "office:annotation" not in inside[1:4]:
            self._paragraphs[-1].append(text)
        else:
            self._foreign_characters += len(text)

    def _close(self, tag: str) -> None:
        if self._inside:
            self._inside.pop()
        elif self._inside is not None:
            self._inside = None
            if any(self._paragraphs) or any(name.startswith(("office:", "table:formula")) for name in self._cell):
                self._note_cell("\n".join(map("".join, self._paragraphs)))
        elif tag == "table:table":
            self._extents.add(self._name, self._height, self._width)

    def _note_cell(self, text: str) -> None:
        cell, notes, rows, columns = self._cell, self.sheets[self._name], self._rows, self._columns
        self._height, self._width = rows.stop, max(self._width, columns.stop)
        copies = (rows.stop - rows.start) * (columns.stop - columns.start) - 1
        stored = cell.get("office:string-value", "") + cell.get("table:formula", "")
        self._spend(copies - _COPIES_A_CELL, copies * (len(text) + len(stored) + self._foreign_characters))
        if correction := self._correction(text):
            notes.corrections.append((rows, columns, correction))
        if (height := int(cell.get("table:number-rows-spanned", 1))) > 1:
            notes.merged.append(((rows.start, columns.start), (rows.start + height - 1, columns.start)))

    def _spend(self, copies: int, characters: int) -> None:
        self._copies_left, self._characters_left = self._copies_left - copies, self._characters_left - characters
        if min(self._copies_left, self._characters_left) < 0:
            raise refusal(
                f"Sheet {quoted(self._name)} repeats a cell or a text so often, from row {self._rows.start + 1:,} on, "
                "that it is past the limits. Delete the surplus, or save it as .xlsx or as CSV."
            )

    def _correction(self, text: str) -> _Correction | None:
        cell = self._cell
        kind = cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error":
            return lambda _: FORMULA_ERROR
        if "table:formula" in cell and kind is None and '""' not in cell["table:formula"]:
            return lambda _: NOT_CALCULATED
        if "office:value" in cell and not math.isfinite(float(cell["office:value"])):
            return lambda _: NO_NUMBER
        if kind == "date" and _DAY_ZERO <= cell.get("office:date-value", "") < _FIRST_REAL_DATE:
            return _since_day_zero
        if kind == "date" and ":" in text:
            return at_midnight
        if kind == "float" and _PADDED.fullmatch(text):
            return lambda value: padded(value, len(text))
        if kind == "string" and self._foreign_characters and "office:string-value" not in cell:
            return lambda _: text  # Calamine adds the words of a text box that is anchored here
        return None


def _since_day_zero(value: Cell) -> Cell:
    moment = at_midnight(value)
    return moment - datetime.fromisoformat(_DAY_ZERO) if isinstance(moment, datetime) else value


def _next(before: range, attributes: dict[str, str], kind: str) -> range:
    return range(before.stop, before.stop + max(1, int(attributes.get(f"table:number-{kind}-repeated", 1))))


def read_ods(data: bytes, archive: zipfile.ZipFile, limits: Limits) -> list[Sheet]:
    notes = _Survey(archive.read("content.xml"), limits).sheets
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    visible = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    return [_sheet(workbook, name, notes[name]) for name in visible]


def _sheet(workbook: CalamineWorkbook, name: str, notes: _Notes) -> Sheet:
    rows = cast(list[list[Cell]], workbook.get_sheet_by_name(name).to_python(skip_empty_area=False))
    for numbers, columns, correct in notes.corrections:
        for number, column in product(numbers, columns):
            if number < len(rows) and column < len(rows[number]):
                rows[number][column] = correct(rows[number][column])
    fill_merged(rows, notes.merged)
    return Sheet(name, rows)
