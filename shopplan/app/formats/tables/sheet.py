"""Cells as they come from a file, before they mean anything."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache


@dataclass(frozen=True)
class BrokenCell:
    """A cell whose formula has no usable value."""

    complaint: str


Cell = str | float | bool | date | datetime | time | timedelta | BrokenCell


class CellError(Exception):
    """What is wrong with a cell. Whoever catches it knows where the cell is."""


@dataclass(frozen=True)
class Sheet:
    name: str | None  # None for a text file
    rows: list[list[Cell]]  # row 1 first, empty rows included


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
# How exports keep a spreadsheet from changing a text: ="0010" and '0010.
_PROTECTED = re.compile(r'="(.*)"|\'([0-9=+\-@][^\']*)', re.DOTALL)


def text_of(cell: Cell) -> str:
    if isinstance(cell, BrokenCell):
        raise CellError(cell.complaint)
    if not isinstance(cell, str):
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE).replace("\xa0", " "))
    cell = cell.strip()
    protected = _PROTECTED.fullmatch(cell) if cell[:1] in "='" else None
    return protected[protected.lastindex or 0] if protected else cell


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not text_of(cell)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower-case words without accents or punctuation, for looking a name up."""
    plain = "".join(
        c
        for c in unicodedata.normalize("NFKD", text[:300].casefold().replace("º", " "))
        if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", plain))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
