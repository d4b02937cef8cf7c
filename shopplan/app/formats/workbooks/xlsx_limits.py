"""Refuses an xlsx workbook whose cells would cost out of all proportion to its size, before Calamine reads them."""

import re
import zipfile

from ....solver.model.errors import quoted, refusal
from ....solver.model.limits import Limits
from .grid import Extents, most_unpacked

_FAR_CELL = re.compile(rb""" r=["']([A-Z]{2,3}|[A-Z](?=[0-9]{6}))([0-9]{1,12})["'][^<>/]{0,80}>""")  # with content
_NEAR_CELL = re.compile(rb""" r=["']([A-Z])[0-9]{1,12}["'][^<>/]{0,80}>""")
_ROW_NUMBER = re.compile(rb"""row [^<>]{0,200}?\br=["']([0-9]{1,12})""")
_UNPLACED_CELL = re.compile(rb"<c(?! r=)[ />]")
_SHARED_TEXTS = "xl/sharedStrings.xml"
_END_OF_A_TEXT = re.compile(rb"</(?:\w{1,8}:)?si>|<(?:\w{1,8}:)?si ?/>")
_POINTER_TO_A_TEXT = re.compile(rb' t="s"[^<>]{0,80}><(?:\w{1,8}:)?v>([0-9]{1,9})<')
_LONG_TEXT_BYTES = 500
_NEAR_COLUMNS = 26


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def contents_within_limits(archive: zipfile.ZipFile, parts: dict[str, str], limits: Limits) -> dict[str, bytes]:
    """The XML of these sheets, by their names."""
    extents = Extents(limits, sum(member.file_size for member in archive.infolist()))
    text_sizes, room, contents = _sizes_of_long_texts(archive), most_unpacked(limits), {}
    for name, part in parts.items():
        contents[name] = xml = archive.read(part)
        extents.add(name, *_extent(xml))
        pointers = _POINTER_TO_A_TEXT.finditer(xml) if text_sizes else ()
        room -= len(xml) + sum(text_sizes.get(int(pointer[1]), 0) for pointer in pointers)
        if room < 0:
            raise refusal(f"Sheet {quoted(name)} repeats long texts in so many cells that it is past the limits.")
    return contents


def _extent(xml: bytes) -> tuple[int, int]:
    """Up to the last cell with content. Looking at every cell would take as long as reading them."""
    end = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    height = max([xml.count(b"</row>", 0, end), *map(int, _ROW_NUMBER.findall(xml, 0, end))])
    is_sparse = len(xml) < _NEAR_COLUMNS * height  # else its size pays for the columns A to Z
    width = max(map(column_number, {b"A", *_NEAR_CELL.findall(xml)})) if is_sparse else 1
    for far in _FAR_CELL.finditer(xml):
        height, width = max(height, int(far[2])), max(width, column_number(far[1]))
    if _UNPLACED_CELL.search(xml):  # such a cell follows the one before it
        width = max(width, *(row.count(b"<c") for row in xml[max(0, xml.find(b"<row")) : end].split(b"</row>")))
    return height, width


def _sizes_of_long_texts(archive: zipfile.ZipFile) -> dict[int, int]:
    """By number. A text is stored once, and each cell that points to it gets a copy."""
    texts = _END_OF_A_TEXT.split(archive.read(_SHARED_TEXTS)) if _SHARED_TEXTS in archive.namelist() else []
    return {number: len(text) for number, text in enumerate(texts) if len(text) > _LONG_TEXT_BYTES}
