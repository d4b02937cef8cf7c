"""Workbooks to their visible sheets: xlsx, the old xls, and OpenDocument's ods."""

import io
import zipfile
import zlib
from typing import Literal
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineError

from ....solver.model.errors import refusal
from ....solver.model.limits import Limits
from ..sheet import Sheet
from .grid import most_unpacked
from .long_texts import with_long_texts
from .ods import read_ods
from .xlsx import read_xlsx

_ZIP_MARK, _OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FREE_BYTES, _MOST_PACKING = 2**24, 300  # spreadsheets pack up to about 100 to 1, and zip can reach 1,000
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ElementTree.ParseError, expat.ExpatError, CalamineError, LookupError, ValueError,
    EOFError, RuntimeError, OverflowError, OSError,
)  # fmt: skip


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP_MARK, _OLD_EXCEL_MARK))


def read_workbook(data: bytes, limits: Limits) -> tuple[list[Sheet], Literal["xlsx", "xls", "ods"]]:
    if data.startswith(_OLD_EXCEL_MARK):
        from .xls import read_xls  # few files need its library

        return with_long_texts(read_xls(data, limits)), "xls"
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            most = min(most_unpacked(limits), _FREE_BYTES + _MOST_PACKING * len(data))
            if (size := sum(member.file_size for member in archive.infolist())) > most:
                raise refusal(f"The workbook unpacks to {size:,} bytes; the limit for its size is {most:,}.")
            if archive.testzip() is not None:  # also catches a member that is larger than it claims
                raise zipfile.BadZipFile
            if "content.xml" in archive.namelist():
                return with_long_texts(read_ods(data, archive, limits)), "ods"
            return with_long_texts(read_xlsx(data, archive, limits)), "xlsx"
    except BaseException as error:
        # Calamine's panics are of a class that cannot be imported, and are no `Exception`.
        if not (isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException"):
            raise
        raise refusal("This is not a readable xlsx or ods workbook. Save it again as .xlsx or as CSV.") from None
