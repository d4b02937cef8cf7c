"""A workbook in which text is always text."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import TypeVar

import xlsxwriter

from ..workbooks import long_texts

_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff]")
_Line = TypeVar("_Line")
_MOST_LISTS = 200
_LONGEST_SHEET_NAME = 31
_WIDEST_COLUMN = 60
_MOST_LINES = 25  # a row cannot be much higher


class Lines(tuple[str, ...]):
    """One cell with a line for each, so that those of neighbouring cells stand side by side."""


def sheets_of(lists: dict[str, list[_Line]], name_of_all: str) -> dict[str, list[_Line]]:
    """A sheet for each list, or one for all where that would be too many."""
    lists = {name: lines for name, lines in lists.items() if lines}
    return {name_of_all: [line for lines in lists.values() for line in lines]} if len(lists) > _MOST_LISTS else lists


def _cut(text: str, units: int) -> str:
    """Excel counts in UTF-16, where an emoji takes two units."""
    return text.encode("utf-16-le", "replace")[: 2 * units].decode("utf-16-le", "ignore")


class Spreadsheet:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._header = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1f3a5f"})
        self._date = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"})
        self._day = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        self._hours = book.add_format({"num_format": "[h]:mm"})
        self._literal = book.add_format({"quote_prefix": True})  # stays text even when the cell is edited
        self._wrapped = book.add_format({"quote_prefix": True, "text_wrap": True})
        self._names = {"history", long_texts.SHEET.lower()}  # Excel keeps the first for itself
        self._long_texts: dict[str, str] = {}  # each with the pointer that stands in its cells

    def add(self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]], *, filters: bool = True) -> None:
        self._write(self._free_name(name), header, rows, filters)

    def _write(self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]], filters: bool) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.write_row(0, 0, header, self._header)
        widths, last = [len(title) + 4 for title in header], 0
        for last, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                is_wrapped = isinstance(value, Lines) and len(value) > 1
                if isinstance(value, Lines):
                    value = ("\n" if len(value) <= _MOST_LINES else "; ").join(value) if any(value) else ""
                if isinstance(value, str) and value:
                    if name != long_texts.SHEET and long_texts.needs_the_sheet(value):
                        value = self._long_texts.setdefault(value, f"{long_texts.POINTER}{len(self._long_texts) + 1}")
                    length = max(map(len, value.split("\n"))) if is_wrapped else len(value)
                    widths[column] = max(widths[column], length + 2)
                    if value.startswith("<r>") and value.endswith("</r>"):  # which XlsxWriter would pass on as XML
                        sheet.write_rich_string(
                            last, column, value[:1], value[1:2], value[2:], *[self._wrapped] * is_wrapped
                        )
                    elif is_wrapped:
                        sheet.write_string(last, column, value, self._wrapped)
                    else:
                        sheet.write_string(last, column, value, self._literal if value[0] in "=+-@" else None)
                elif isinstance(value, datetime):
                    widths[column] = max(widths[column], 18)
                    sheet.write_datetime(last, column, value.replace(tzinfo=None), self._date)
                elif isinstance(value, date):
                    widths[column] = max(widths[column], 12)
                    sheet.write_datetime(last, column, value, self._day)
                elif isinstance(value, timedelta):
                    sheet.write_number(last, column, value / timedelta(days=1), self._hours)
                elif isinstance(value, int | float):
                    sheet.write_number(last, column, value)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, _WIDEST_COLUMN))
        if filters:
            sheet.autofilter(0, 0, last, len(header) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.set_header("&L&A&RPage &P of &N")
        sheet.fit_to_pages(1, 0)

    def to_bytes(self) -> bytes:
        if pieces := [(cell, piece) for text, cell in self._long_texts.items() for piece in long_texts.pieces_of(text)]:
            self._write(long_texts.SHEET, ["Cell", "Its text, piece by piece"], pieces, filters=False)
        self._book.close()
        return self._file.getvalue()

    def _free_name(self, wanted: str) -> str:
        stem = _cut(_NOT_IN_SHEET_NAMES.sub("_", wanted), _LONGEST_SHEET_NAME).strip("' ") or "Sheet"
        name, copy = stem, 1
        while name.lower() in self._names:
            copy += 1
            name = f"{_cut(stem, _LONGEST_SHEET_NAME - len(' (999)'))} ({copy})"
        self._names.add(name.lower())
        return name
