"""xlsx workbooks. Calamine reads the values; a look at the XML adds what it drops and guards its memory."""

import io
import posixpath
import re
import zipfile
import zlib
from typing import cast
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ....solver.model.errors import quoted, refusal
from ....solver.model.limits import Limits
from .delimited import MAX_COLUMNS, ROWS_AN_OPERATION
from .headers import HEADER_ROWS
from .sheet import BrokenCell, Cell, Sheet

_UNPACKED_TO_BODY = 6  # 200,000 rows of twenty columns unpack to about five times the body limit
_CELLS_A_ROW = 30
_MAX_INDEX_BYTES = 2**23
_OPENING = rb"<(?:\w{1,8}:)?c "
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3}|[A-Z](?=[0-9]{6}))([0-9]{1,12})"[^<>/]{0,80}>')  # with content
_ERROR_CELL = re.compile(_OPENING + rb'([^<>]{0,80}?t="e"[^<>]{0,80})>')
_UNSAVED_FORMULA = re.compile(_OPENING + rb"([^<>]{0,160})><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>")
_REFERENCE = re.compile(rb'\br="([A-Z]{1,3})([0-9]{1,7})"')


def read_workbook(data: bytes, limits: Limits) -> list[Sheet]:
    """The visible sheets."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            most = _UNPACKED_TO_BODY * limits.max_body_bytes
            if (size := sum(member.file_size for member in archive.infolist())) > most:
                raise refusal(f"The workbook unpacks to {size:,} bytes; the limit is {most:,}.")
            if archive.testzip() is not None:  # also catches a member that is larger than it claims
                raise zipfile.BadZipFile
            parts, padding = _sheet_parts(archive), _zero_padded_styles(archive)
            workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
            return [
                _sheet(workbook, sheet.name, archive.read(parts[sheet.name]), padding, limits)
                for sheet in workbook.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            ]
    except (
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        CalamineError,
        KeyError,
        ValueError,
        EOFError,
        RuntimeError,
    ):
        raise refusal("This is not a readable xlsx workbook. Save it again as .xlsx or as CSV.") from None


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


def _zero_padded_styles(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """The styles that show 10 as 0010, each with its width."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _xml(archive, "xl/styles.xml")
    codes = {style.get("numFmtId"): style.get("formatCode", "") for style in styles.iterfind("{*}numFmts/*")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % number: len(code) for number, code in enumerate(used) if re.fullmatch("0{2,}", code)}


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _sheet(workbook: CalamineWorkbook, name: str, xml: bytes, padding: dict[bytes, int], limits: Limits) -> Sheet:
    most_rows = ROWS_AN_OPERATION * limits.max_operations + HEADER_ROWS
    # Calamine allocates the whole rectangle, so one stray cell far out would take gigabytes.
    height, width = xml.count(b"</row>"), 1
    for far in _FAR_CELL.finditer(xml):
        height, width = max(height, int(far[2])), max(width, _column_number(far[1]))
    if height > most_rows or width > MAX_COLUMNS or height * width > _CELLS_A_ROW * most_rows:
        raise refusal(f"Sheet {quoted(name)} has cells as far as row {height:,} and column {width:,}, past the limits.")
    source = workbook.get_sheet_by_name(name)
    rows = cast(list[list[Cell]], source.to_python(skip_empty_area=False))

    def place(attributes: bytes) -> tuple[int, int] | None:
        found = _REFERENCE.search(attributes)
        row, column = (int(found[2]) - 1, _column_number(found[1]) - 1) if found else (-1, -1)
        return (row, column) if 0 <= row < len(rows) and column < len(rows[row]) else None

    for pattern, sign, complaint in (
        (_ERROR_CELL, b't="e"', "its formula gives an error, such as #N/A"),
        (_UNSAVED_FORMULA, b"<f", "its formula has no saved value; open the workbook in a spreadsheet and save it"),
    ):
        for match in pattern.finditer(xml) if sign in xml else ():
            if b't="str"' not in match[1] and (cell := place(match[1])):
                rows[cell[0]][cell[1]] = BrokenCell(complaint)
    if padding:
        for match in re.finditer(_OPENING + rb'([^<>]{0,80}?\bs="(%b)"[^<>]{0,80})>' % b"|".join(padding), xml):
            if (cell := place(match[1])) and isinstance(value := rows[cell[0]][cell[1]], float) and value.is_integer():
                rows[cell[0]][cell[1]] = f"{int(value):0{padding[match[2]]}d}"
    merged = source.merged_cell_ranges or ()
    # A row with nothing of its own is only the lower half of the one above.
    lower = {number for (top, _), (bottom, _) in merged for number in range(top + 1, min(bottom + 1, len(rows)))}
    with_content = {number for number in lower if any(cell != "" for cell in rows[number])}
    for (top, left), (bottom, _) in merged:
        for number in range(top + 1, min(bottom + 1, len(rows))):
            if number in with_content and left < len(rows[top]):
                rows[number][left] = rows[top][left]
    return Sheet(name, rows)
