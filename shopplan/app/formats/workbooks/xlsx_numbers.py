"""Numbers of an xlsx sheet that Calamine would misread or crash on. A text stands in for each while it reads.

It takes -1:30 for 22:30, and a date of -5 for midnight.
"""

import math
import re

from ..sheet import Cell
from .grid import LONGEST_ELAPSED_DAYS, NO_NUMBER, NO_TIME

_NO_TIME, _NO_NUMBER = "\U0010fffdtime", "\U0010fffdnumber"  # a character for private use
MARKS: dict[Cell, Cell] = {_NO_TIME: NO_TIME, _NO_NUMBER: NO_NUMBER}
# Negative, of nine digits or more, with a positive exponent, NaN or INF
_UNUSUAL = re.compile(
    rb"v>\s{0,9}(-[0-9.iI][^<]{0,400}|\+?(?:[0-9]{9}|[0-9.]{1,40}[eE][+0-9]|[nN][aA][nN]|[iI][nN][fF])[^<]{0,400})<"
)
_CELL_OPENING = re.compile(
    rb"<((?:\w{1,8}:)?)c\b([^<>]*)>(?:<(?:\w{1,8}:)?f\b[^<]*(?:</(?:\w{1,8}:)?f>)?)?<(?:\w{1,8}:)?$"
)
_STYLE, _TYPE = (re.compile(rb"""\s%b=["']([^"']*)["']""" % name) for name in (b"s", b"t"))
_LONGEST_OPENING = 9000  # with its formula


def with_marks(xml: bytes, dated: set[bytes], elapsed: set[bytes]) -> bytes | None:
    """None if no cell needs one. The sets are of style numbers."""
    pieces, done = [], 0
    for value in _UNUSUAL.finditer(xml):
        try:
            number = float(value[1])
        except ValueError:
            continue
        is_finite = math.isfinite(number)
        if is_finite and not (elapsed or (dated and number < 0)):
            continue
        if (opening := _opening_before(xml, value.start())) is None:
            continue
        prefix, attributes = opening.groups()
        style, kind = (found[1] if (found := pattern.search(attributes)) else b"" for pattern in (_STYLE, _TYPE))
        style = style or b"0"
        is_no_time = abs(number) >= LONGEST_ELAPSED_DAYS if style in elapsed else style in dated and number < 0
        if kind in (b"", b"n") and (is_no_time or not is_finite):
            mark = (_NO_TIME if is_finite else _NO_NUMBER).encode()
            cell = b'<%bc%b t="str"><%bv>%b' % (prefix, _TYPE.sub(b"", attributes), prefix, mark)
            pieces += [xml[done : opening.start()], cell]
            done = value.end(1)
    return b"".join([*pieces, xml[done:]]) if pieces else None


def _opening_before(xml: bytes, place: int) -> re.Match[bytes] | None:
    """Of the cell whose value's tag goes on at `place`. It is at most four tags back."""
    start = place
    for _ in range(4):
        start = xml.rfind(b"<", max(0, place - _LONGEST_OPENING), start)
        if start < 0:
            break
        if opening := _CELL_OPENING.match(xml, start, place):
            return opening
    return None
