"""Excel's old binary workbooks. xlrd reads them, since Calamine gives neither their errors nor their formats."""

import io
import math
from datetime import timedelta

import xlrd

from ....solver.model.errors import InputError, refusal
from ....solver.model.limits import Limits
from ..sheet import Cell, Sheet
from .grid import (
    FORMULA_ERROR,
    LONGEST_ELAPSED_DAYS,
    NO_NUMBER,
    NO_TIME,
    Extents,
    fill_merged,
    padded,
    padded_width,
    shows_elapsed_time,
    shows_time,
)

_LONGEST_DURATION_DAYS = 366  # a date cell below this holds a length of time
_LAST_DAY = 2_957_003  # in the year 9999 by either of Excel's calendars


def read_xls(data: bytes, limits: Limits) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # as Excel does, for the many programs that write a careless container
        )
        formats = [found.format_str if (found := book.format_map.get(xf.format_key)) else "" for xf in book.xf_list]
        extents = Extents(limits, len(data))
        return [_sheet(sheet, formats, book.datemode, extents) for sheet in book.sheets() if not sheet.visibility]
    except (InputError, MemoryError):
        raise
    except Exception:  # xlrd raises all kinds on damaged files
        raise refusal(
            "This is not a readable xls workbook; it may have a password. Save it as a plain .xlsx or as CSV."
        ) from None


def _sheet(source: xlrd.sheet.Sheet, formats: list[str], epoch: int, extents: Extents) -> Sheet:
    extents.add(source.name, source.nrows, source.ncols)
    rows = [
        [_cell(cell, formats, epoch) for cell in row] + [""] * (source.ncols - len(row)) for row in source.get_rows()
    ]
    fill_merged(rows, [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells])
    return Sheet(source.name, rows)


def _cell(cell: xlrd.sheet.Cell, formats: list[str], epoch: int) -> Cell:
    number_format = formats[cell.xf_index] if cell.xf_index < len(formats) else ""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return FORMULA_ERROR
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell.value
    if not math.isfinite(cell.value):
        return NO_NUMBER
    if shows_elapsed_time(number_format):  # xlrd takes [mm] for a plain number, and [h]:mm for a date
        return _length_of_time(cell.value) if abs(cell.value) < LONGEST_ELAPSED_DAYS else NO_TIME
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return padded(float(cell.value), width) if (width := padded_width(number_format)) else float(cell.value)
    if cell.value < _LONGEST_DURATION_DAYS:
        return NO_TIME if cell.value < 0 else _length_of_time(cell.value)
    if cell.value >= _LAST_DAY:
        return "9999-12-31" if cell.value < _LAST_DAY + 1500 else cell.value
    moment = xlrd.xldate_as_datetime(cell.value, epoch)
    return moment if cell.value % 1 or shows_time(number_format) else moment.date()


def _length_of_time(days: float) -> timedelta:
    return timedelta(seconds=round(days * 86_400, 3))
