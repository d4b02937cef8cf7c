"""Finds a sheet's header row, and what each of its columns means."""

import re
from dataclasses import dataclass

from ....solver.model.errors import quoted, refusal
from ....solver.model.shape import suggestion
from . import names
from .names import Names, key, meaning
from .sheet import BrokenCell, Cell, Sheet, column_letter, folded, text_of

HEADER_ROWS = 50  # how far down a header is looked for
IGNORE = "ignore"
OPERATION_FIELDS = list(dict.fromkeys(field for field, _ in names.OPERATIONS.values()))
_DATE_HINT = re.compile(r"[(\[]([dmyjta]{1,4})[/.-]([dmyjta]{1,4})[/.-]([dmyjta]{1,4})[ hm:s]*[)\]]", re.I)
_MINUTES_HINT = re.compile(r"[(\[]mm?:ss[)\]]", re.I)
# Remarks in brackets, and the paths with which Odoo and ERPNext name the fields of related records.
_DECORATION = re.compile(
    r"[(\[](hh?:mm(:ss)?|optional|opcional|pcs|uds|stk|y/n|yes/no|operations)[)\]]"
    r"|^(work orders|workorder_ids)/|/(reference|name|display name)$",
    re.I,
)
_REMARK = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_PIECES = re.compile(r"[(\[](pcs|uds|stk)[)\]]", re.I)
_SPACE_FIELDS = ("space_in_load", "space_per_load")
_PER_PIECE_WORDS = {"pc", "pcs", "piece", "unit", "part", "ea", "each", "pieza", "pza", "ud", "unidad", "stk", "stuck"}
_LINKING_WORDS = {"in", "en", "per", "por", "pro", "je"}
_TIME_WORDS = {"time", "times", "tiempo", "tiempos", "zeit", "zeiten"}
_DURATION_FIELDS = {"duration", "setup", "run", "lag", "transport", "remaining"}
_TIMED_FIELDS = {*_DURATION_FIELDS, "release", "due", "pinned_start", "step_release", "finished_at", "from", "to"}


@dataclass
class Column:
    index: int
    header: str
    field: str | None = None
    unit: str | None = None
    rank: int = 0  # among the columns that could be this field; the user's own choice is -1
    per_piece: bool = False
    clock_in_minutes: bool = False  # 1:30 is a minute and a half
    date_order: str | None = None

    @property
    def label(self) -> str:
        return self.header or column_letter(self.index)


def parse_mapping(entries: list[str]) -> dict[str, str]:
    """`Header=field` entries, by header."""
    mapping = {}
    for entry in entries:
        header, equals, field = entry.rpartition("=")
        known = [*OPERATION_FIELDS, IGNORE]
        if not equals or field.strip() not in known:
            hint = suggestion(field, known)
            raise refusal(f"The column mapping {quoted(entry)} must be Header=field{hint}. Fields: {', '.join(known)}.")
        mapping[header.strip()] = field.strip()
    return mapping


def find_header(sheet: Sheet, vocabulary: Names, mapping: dict[str, str]) -> tuple[int, list[Column]]:
    """The index of the row with the most known headers, or failing that the most words, and its columns."""
    rows = [_columns(row, vocabulary, mapping) for row in sheet.rows[:HEADER_ROWS]] or [[]]
    best = max(range(len(rows)), key=lambda row: (known_fields(rows[row]), _words(rows[row]), -row))
    if known_fields(rows[best]) < 2:
        widest = max(sum(bool(column.header) for column in row) for row in rows)
        best = next(n for n, row in enumerate(rows) if sum(bool(column.header) for column in row) >= 0.6 * widest)
    columns = rows[best]
    by_letter = {column_letter(column.index): column for column in columns}
    for name, field in mapping.items():
        if name in by_letter and not any(key(column.header) == key(name) for column in columns):
            by_letter[name].field, by_letter[name].rank = None if field == IGNORE else field, -1
    return best, columns


def known_fields(columns: list[Column]) -> int:
    return len({column.field for column in columns if column.field})


def _words(columns: list[Column]) -> int:
    return sum(column.header[:1].isalpha() for column in columns)


def _columns(row: list[Cell], vocabulary: Names, mapping: dict[str, str]) -> list[Column]:
    chosen = {key(header): field for header, field in mapping.items()}
    columns = []
    for index, cell in enumerate(row):
        column = Column(index, "" if isinstance(cell, BrokenCell) else " ".join(text_of(cell).split()))
        if column.header:
            _recognise(column, vocabulary)
            if field := chosen.get(key(column.header)):
                column.field, column.rank = None if field == IGNORE else field, -1
        columns.append(column)
    if vocabulary is names.OPERATIONS:
        _read_together([column for column in columns if column.rank >= 0])
    return columns


def _read_together(columns: list[Column]) -> None:
    """Some headers mean one thing or another, by the company that they keep."""
    named = {key(_DECORATION.sub("", column.header[:300])): column for column in columns}
    fields = [column.field for column in columns]
    for name, column in named.items():
        if name in names.WORK_ORDER and (named.keys() & names.MANUFACTURING_ORDER or "reference" in named):
            column.field, column.rank = "name", 0
        elif name in names.STEP and fields.count("operation") > 1 and "sequence" not in fields:
            column.field = "sequence"
        elif name == "no" and "machine" not in fields and {"type", "operationno"} <= named.keys():
            column.field = "machine"  # Business Central's routing lines
        elif name == "id" and "job" not in fields and any("(Operations)" in other.header for other in columns):
            column.field = "job"  # ERPNext's work orders with their child table


def adopt_units(columns: list[Column], row: list[Cell], *, spreading: bool) -> bool:
    """From the row above or below the header. A unit above also covers the columns under its merged cell."""
    unit, found = None, False
    for column, cell in zip(columns, row, strict=False):
        text = text_of(cell) if isinstance(cell, str) else ""
        if text or not spreading:
            rest, unit, _ = _without_unit(folded(text).split())
            if rest and key(" ".join(rest)) not in _TIME_WORDS:
                unit = None
        if unit and column.field in _DURATION_FIELDS:
            column.unit, found = column.unit or unit, True
    return found


def _recognise(column: Column, vocabulary: Names) -> None:
    header = column.header[:300]
    if hint := _DATE_HINT.search(header):
        column.date_order = "".join(part[0] for part in hint.groups()).lower().translate(str.maketrans("tja", "dyy"))
    column.clock_in_minutes = bool(_MINUTES_HINT.search(header))
    for pattern in (_DATE_HINT, _MINUTES_HINT, _DECORATION):
        header = pattern.sub("", header)
    words = folded(header).split()
    if key(header) not in vocabulary:
        words, column.unit, column.per_piece = _without_unit(words)
    name = key(" ".join(words)) if words or not column.unit else "duration"
    field, column.rank = vocabulary.get(name, (None, 0))
    if column.per_piece and field == "duration" and vocabulary is names.OPERATIONS:
        field = "run"
    if column.unit is None or field in _TIMED_FIELDS:
        column.field = field
    if field == "transfer_lots" and _PIECES.search(column.header):
        column.field = None  # the size of a lot, not their number
    elif field is None and (bare := meaning(vocabulary, _REMARK.sub("", header))) in _SPACE_FIELDS:
        column.field, column.unit = bare, None  # space has any unit, such as (kg) or (trays)
    column.clock_in_minutes |= column.unit == "second"
    column.per_piece |= name in names.PER_PIECE
    if name in names.ALWAYS_MINUTES:
        column.unit = column.unit or "minute"


def _without_unit(words: list[str]) -> tuple[list[str], str | None, bool]:
    """Takes an ending such as "(in mins)" or "min/pc" off a header."""
    rest = list(words)
    per_piece = bool(rest) and rest[-1] in _PER_PIECE_WORDS
    if per_piece:
        rest.pop()
        rest = rest[:-1] if rest and rest[-1] in _LINKING_WORDS else rest
    unit = meaning(names.UNITS, rest.pop()) if rest else None
    if unit is None:
        return words, None, False
    return rest[:-1] if rest and rest[-1] in _LINKING_WORDS else rest, unit, per_piece
