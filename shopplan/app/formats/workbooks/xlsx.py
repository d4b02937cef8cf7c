"""xlsx workbooks. Calamine reads the values; a look at the XML adds what it drops and guards its memory."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import cast
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ....solver.model.limits import Limits
from ..sheet import Cell, Sheet
from .grid import (
    FORMULA_ERROR,
    NOT_CALCULATED,
    at_midnight,
    fill_merged,
    padded,
    padded_width,
    shows_date_or_time,
    shows_elapsed_time,
    shows_time,
)
from .xlsx_limits import column_number, contents_within_limits
from .xlsx_numbers import MARKS, with_marks

_MAX_INDEX_BYTES = 2**23
_OPENING = rb"<(?:\w{1,8}:)?c "
_ERROR_CELL = re.compile(_OPENING + rb'([^<>]{0,80}?t="e"[^<>]{0,80})>')
_UNSAVED_FORMULA = re.compile(_OPENING + rb"([^<>]{0,160})><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>")
_ZERO_FORMULA = re.compile(_OPENING + rb"([^<>]{0,160})><f[^<]*(?:</f>)?<v>0</v>")
_CALCULATED_FORMULA = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)<v>(?!0?<)")
_REFERENCE = re.compile(rb'\br="([A-Z]{1,3})([0-9]{1,7})"')
# The others that show a date or a time differ by language, and any date's code serves for them.
_DATE_FORMATS = (*range(14, 22), *range(27, 37), 45, 47, *range(50, 59), *range(71, 79), 80, 81)
_BUILT_IN_FORMATS = {str(number): "d" for number in _DATE_FORMATS} | {"22": "m/d/yy h:mm", "46": "[h]", "79": "[h]"}


@dataclass(frozen=True)
class _Styles:
    """By their numbers."""

    padded: dict[bytes, int]  # those that show 10 as 0010, each with its width
    timed: list[bytes]  # those that show the time of day
    dated: set[bytes]  # those that show a date or the time of day
    elapsed: set[bytes]


def read_xlsx(data: bytes, archive: zipfile.ZipFile, limits: Limits) -> list[Sheet]:
    parts, styles = _sheet_parts(archive), _styles(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    settings = _xml(archive, "xl/workbook.xml").find("{*}calcPr")
    awaits_calculation = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")
    visible = {
        sheet.name: parts[sheet.name]
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    }
    contents, sheets = contents_within_limits(archive, visible, limits), []
    marked = {
        parts[name]: new for name, xml in contents.items() if (new := with_marks(xml, styles.dated, styles.elapsed))
    }
    workbook = _with_parts(archive, marked) if marked else workbook
    for name, xml in contents.items():
        source = workbook.get_sheet_by_name(name)
        rows = cast(list[list[Cell]], source.to_python(skip_empty_area=False))
        rows = [[MARKS.get(cell, cell) for cell in row] for row in rows] if parts[name] in marked else rows
        _add_what_calamine_drops(rows, xml, styles, awaits_calculation)
        fill_merged(rows, source.merged_cell_ranges or ())
        sheets.append(Sheet(name, rows))
    return sheets


def _with_parts(archive: zipfile.ZipFile, replaced: dict[str, bytes]) -> CalamineWorkbook:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, replaced.get(name) or archive.read(name))
    file.seek(0)
    return CalamineWorkbook.from_filelike(file)


def _xml(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    if archive.getinfo(part).file_size > _MAX_INDEX_BYTES or b"<!DOCTYPE" in (content := archive.read(part)):
        raise ValueError(part)
    return ElementTree.fromstring(content)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
    return {
        sheet.attrib["name"]: posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
        for sheet in _xml(archive, "xl/workbook.xml").iterfind(".//{*}sheet")
        for attribute, link in sheet.attrib.items()
        if attribute.endswith("}id")
    }


def _styles(archive: zipfile.ZipFile) -> _Styles:
    if "xl/styles.xml" not in archive.namelist():
        return _Styles({}, [], set(), set())
    styles = _xml(archive, "xl/styles.xml")
    own = {style.get("numFmtId", ""): style.get("formatCode", "") for style in styles.iterfind("{*}numFmts/*")}
    codes = _BUILT_IN_FORMATS | own
    used = {
        b"%d" % n: codes.get(style.get("numFmtId", ""), "") for n, style in enumerate(styles.iterfind("{*}cellXfs/*"))
    }
    return _Styles(
        {number: width for number, code in used.items() if (width := padded_width(code))},
        [number for number, code in used.items() if shows_time(code)],
        {number for number, code in used.items() if shows_date_or_time(code)},
        {number for number, code in used.items() if shows_elapsed_time(code)},
    )


def _styled(xml: bytes, styles: Iterable[bytes]) -> Iterator[re.Match[bytes]]:
    """The cells in these styles that hold a whole number."""
    if numbers := b"|".join(styles):
        whole = rb"(?:<f[^<]*(?:</f>)?)?(?!<v>[0-9]+\.0*[1-9])<"
        yield from re.finditer(_OPENING + rb'([^<>]{0,80}?\bs="(%b)"[^<>/]{0,80})>%b' % (numbers, whole), xml)


def _add_what_calamine_drops(rows: list[list[Cell]], xml: bytes, styles: _Styles, awaits_calculation: bool) -> None:
    def places(cells: Iterable[re.Match[bytes]]) -> Iterator[tuple[list[Cell], int, re.Match[bytes]]]:
        for cell in cells:
            found = _REFERENCE.search(cell[1])
            row, column = (int(found[2]) - 1, column_number(found[1]) - 1) if found else (-1, -1)
            if 0 <= row < len(rows) and column < len(rows[row]):
                yield rows[row], column, cell

    has_formulas = b"<f" in xml
    # Libraries that cannot calculate save 0 for every formula, and ask the spreadsheet to put that right.
    has_stand_ins = has_formulas and awaits_calculation and not _CALCULATED_FORMULA.search(xml)
    for pattern, is_there, broken in (
        (_ERROR_CELL, b't="e"' in xml, FORMULA_ERROR),
        (_UNSAVED_FORMULA, has_formulas, NOT_CALCULATED),
        (_ZERO_FORMULA, has_stand_ins, NOT_CALCULATED),
    ):
        for row, column, cell in places(pattern.finditer(xml) if is_there else ()):
            if b't="str"' not in cell[1]:
                row[column] = broken
    for row, column, cell in places(_styled(xml, styles.padded)):
        row[column] = padded(row[column], styles.padded[cell[2]])
    for row, column, _ in places(_styled(xml, styles.timed)):
        row[column] = at_midnight(row[column])
