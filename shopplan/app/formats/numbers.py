"""Numbers and durations as people write them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, Context, Decimal
from functools import lru_cache

from ...solver.model.errors import quoted
from ...solver.model.instance import UNIT_SECONDS
from .options import DecimalMark
from .sheet import Cell, CellError, text_of
from .vocabulary import names

SECONDS = UNIT_SECONDS | {"day": 86_400}
_MARKS: tuple[DecimalMark, ...] = (".", ",")
_DIGITS = r"[0-9.,](?:[0-9.,'’]|[ \u202f\u2009](?=[0-9]{3}))*"
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[1-9][0-9]{{0,2}}(?:[{other}'’ \u202f\u2009][0-9]{{2,3}})*[{other}'’ \u202f\u2009][0-9]{{3}}"
        rf"|[0-9]{{1,18}}|(?=[{mark}][0-9]))(?:[{mark}][0-9]{{0,30}})?(?:[eE][+-]?[0-9]{{1,2}})?"
    )
    for mark, other in zip(_MARKS, reversed(_MARKS), strict=True)
}
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?(?: ?(?:h|hrs?|std)\.?)?", re.I)
_PART = re.compile(rf"({_DIGITS}) *([^\W\d_]+)\.?[ ,]*")
_COUNTED = re.compile(r"(?i) *(pcs?|pieces?|units?|ea|uds?|piezas|st|stk|stück)\.?$")
_WIDE_CHARACTERS = str.maketrans("０１２３４５６７８９．，−", "0123456789.,-")
_LONGEST = 100
_EXCEL_EPOCH = datetime(1899, 12, 31)


@lru_cache(maxsize=65_536)
def _readings(text: str) -> dict[DecimalMark, Decimal]:
    """What the text is worth under each decimal mark that it can have."""
    text = text.translate(_WIDE_CHARACTERS)
    return {
        mark: Decimal(re.sub(rf"[^0-9eE+\-{mark}]", "", text).replace(",", "."))
        for mark, spelling in _SPELLINGS.items()
        if len(text) <= _LONGEST and spelling.fullmatch(text)
    }


class Numbers:
    """Reads numbers with the decimal mark that the user gave, or that the whole file bears out."""

    def __init__(self, given: DecimalMark | None, cells: Iterable[Cell]) -> None:
        texts = (text_of(cell)[:_LONGEST] for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell))
        readings = (_readings(digits) for text in texts if ":" not in text for digits in re.findall(_DIGITS, text))
        evidence = {mark for reading in readings if len(reading) == 1 for mark in reading}
        self._given = given
        self.mark = given or (evidence.pop() if len(evidence) == 1 else None)

    def number(self, cell: Cell) -> Decimal:
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            # Without binary dust. An endless fraction is cut, since rounding 2/3 h up would add a second.
            shown = Decimal(f"{cell:.15g}")
            return shown if len(shown.as_tuple().digits) < 15 else Context(15, ROUND_DOWN).create_decimal(repr(cell))
        text = text_of(cell)
        readings = _readings(text)
        if self.mark in readings:
            return readings[self.mark]
        if not readings:
            raise CellError(f"{quoted(text)} is not a number")
        if self._given:
            raise CellError(f"{quoted(text)} is not a number with the decimal mark '{self._given}'")
        if len(values := set(readings.values())) > 1:
            low, high = (f"{value.normalize():f}" for value in sorted(values))
            raise CellError(f"{quoted(text)} could be {low} or {high}; set the option 'decimal' to '.' or ','")
        return values.pop()

    @staticmethod
    def is_bare(cell: Cell) -> bool:
        return isinstance(cell, int | float) or (isinstance(cell, str) and bool(_readings(text_of(cell))))

    def amount(self, cell: Cell) -> Decimal:
        value = self.number(_COUNTED.sub("", cell[:_LONGEST]) or cell if isinstance(cell, str) else cell)
        if value < 0:
            raise CellError(f"{quoted(text_of(cell))} is negative")
        return value

    def duration(self, cell: Cell, unit: str, *, wall_clock: bool = False, mm_ss: bool = False) -> Decimal:
        """In seconds. `unit` is that of a bare number."""
        if isinstance(cell, date | time | timedelta):
            return _spreadsheet_duration(cell)
        text = text_of(cell)
        if not isinstance(cell, str) or _readings(text) or len(text) > _LONGEST:
            return self.amount(cell) * _unit_seconds(unit, wall_clock)
        if clock := _CLOCK.fullmatch(text):
            seconds = int(clock[1]) * 3600 + int(clock[2]) * 60 + Decimal((clock[3] or "0").replace(",", "."))
            return seconds / 60 if mm_ss and clock[3] is None else seconds
        spelled = re.sub(r"(?i)(?<=[0-9]h) ?([0-5][0-9])$", r"\1min", text.removeprefix("PT"))
        parts = [(digits, names.meaning(names.UNITS, word)) for digits, word in _PART.findall(spelled)]
        if not parts or _PART.sub("", spelled) or not all(part_unit for _, part_unit in parts):
            raise CellError(f"{quoted(text)} is not a duration such as 90, 1:30 or 1.5 h")
        return sum((self.amount(digits) * _unit_seconds(u or unit, wall_clock) for digits, u in parts), Decimal(0))


def is_clock_text(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.count(":") == 1


def _unit_seconds(unit: str, wall_clock: bool) -> int:
    if unit == "day" and not wall_clock:
        raise CellError("a day of work has no fixed length; give it in hours or minutes")
    return SECONDS[unit]


def _spreadsheet_duration(cell: date | time | timedelta) -> Decimal:
    if isinstance(cell, date):
        if cell.year > 1900:
            raise CellError(f"it holds the date {cell:%Y-%m-%d}; the spreadsheet may have taken a number for a date")
        cell = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - _EXCEL_EPOCH
    elif isinstance(cell, time):
        cell = datetime.combine(_EXCEL_EPOCH, cell) - _EXCEL_EPOCH
    if cell < timedelta(0):
        raise CellError("it is negative")
    return Decimal(f"{cell.total_seconds():.2f}")


def is_whole(value: Decimal) -> bool:
    """`% 1` would raise past 28 digits."""
    return value == value.to_integral_value()


def plain(value: Decimal) -> float:
    return int(value) if is_whole(value) else float(value)


def in_unit(seconds: Decimal, unit: str) -> float:
    """Exactly where a short decimal can say it, and else so that rounding up gives the same whole second."""
    exact = seconds / SECONDS[unit]
    if len(str(exact)) <= 15 or Decimal(repr(float(exact))) == exact or abs(exact) > 10**15:
        return plain(exact)
    whole = seconds.to_integral_value(ROUND_CEILING)
    return plain((whole / SECONDS[unit]).quantize(Decimal("0.000001"), ROUND_FLOOR))
