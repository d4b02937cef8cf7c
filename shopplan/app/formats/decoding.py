"""Bytes to text, whatever the encoding and the line ends."""

import codecs
import re

from charset_normalizer import from_bytes

from ...solver.model.errors import InputError, quoted, refusal
from .columns.words import wording

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WESTERN_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1257", "cp932", "gb18030", "cp949", "cp950"]
_SMALL, _CAPITAL = "àáâãäåæçèéêëíîïñóôõöøùúûüßòì", "ÀÁÂÃÄÅÆÇÈÉÊÍÑÓÔÕÖØÚÜ"
# What a wrong code page leaves behind: a sign or a capital inside a word, or a word of nothing but accents.
_UNLIKELY = re.compile(
    rf"[^\x00-\x7f{_SMALL}{_CAPITAL}°ºª€£µ²³½¼¾×–—‘’“”«»¿¡·§\xa0]|[a-z][{_CAPITAL}]"
    rf"|[A-Za-z][^\x00-\x7f{_SMALL}{_CAPITAL}’\xa0][a-z]|[{_SMALL}{_CAPITAL}]{{3}}"
)
_RARE = re.compile("ç[b-df-np-tv-z]|[âêîôû][aeiou]")
_HALF_A_CHARACTER = re.compile(r"[\ud800-\udfff]")  # which UTF-7 and Python's escapes can spell, and UTF-8 cannot
_SAMPLE_BYTES, _HEAD_BYTES = 2**18, 1000
_ENOUGH_SIGNS = 8  # so many Chinese ones hardly all fall among the Korean


def decode(data: bytes, encoding: str | None, warnings: list[str]) -> tuple[str, str]:
    """The text with `\\n` line ends, and the encoding that it had."""
    chosen = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding or _unicode_form(data)
    if chosen is None:
        chosen = _code_page(data)
        warnings.append(f"The file is not UTF-8, and was read as {chosen}. If names look wrong, set 'encoding'.")
    try:
        text = data.decode(chosen)
    except UnicodeDecodeError as error:
        raise _invalid(data.count(b"\n", 0, error.start), chosen) from None
    except (LookupError, ValueError):
        raise refusal(f"{quoted(chosen)} is not a known text encoding.") from None
    if chosen != "utf-8" and (half := _HALF_A_CHARACTER.search(text)):
        raise _invalid(text.count("\n", 0, half.start()), chosen)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise refusal("This is not a text file or a workbook. Send JSON, CSV, TSV, xlsx, xls, ods or benchmark text.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), chosen


def _invalid(lines_before: int, encoding: str) -> InputError:
    return refusal(f"Line {lines_before + 1} is not valid {encoding} text. Save the file as UTF-8, or set 'encoding'.")


def _unicode_form(data: bytes) -> str | None:
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if min(even, odd) > len(head) / 5:
        return "utf-32-le" if head[0] else "utf-32-be"
    if max(even, odd) > len(head) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    # A code page hardly ever forms valid UTF-8, so a file that mostly does is UTF-8 with damage, to be reported.
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    return "utf-8" if 3 * damaged <= len(text) - len(text.encode("ascii", "ignore")) else None


def _code_page(data: bytes) -> str:
    """Detectors need more text than a short order book has, so the Western code pages are tried first."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    oddities = {page: len(_UNLIKELY.findall(sample.decode(page, "replace"))) for page in _WESTERN_CODE_PAGES}
    western = min(oddities, key=lambda page: (oddities[page], len(_RARE.findall(sample.decode(page, "replace")))))
    if oddities[western] * 10 < sum(byte > 127 for byte in sample):
        return western
    if page := _page_of_known_headers(sample) or _chinese_or_korean(sample):
        return page
    guess = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
    return guess.encoding if guess else western


def _page_of_known_headers(sample: bytes) -> str | None:
    """Only the right code page turns the first lines into words of the vocabulary."""

    def known_letters(page: str) -> int:
        cells = re.split(r"[,;\t|\n]", head.decode(page, "replace"))
        words = (word for cell in cells if not cell.isascii() for word in wording(cell).words if word.senses)
        return sum(len(word.text) for word in words if len(word.text) > (2 if word.text.isascii() else 1))

    head = sample[:_HEAD_BYTES]
    scores = {page: known_letters(page) for page in (*_WESTERN_CODE_PAGES, *_OTHER_CODE_PAGES)}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] >= scores["cp1252"] + 2 else None


def _chinese_or_korean(sample: bytes) -> str | None:
    """Korean's syllables have the first bytes B0 to C8, and the common Chinese characters go on to D7."""
    try:
        signs = {sign.encode("gb2312") for sign in sample.decode("gb2312") if sign >= "\u4e00"}
    except UnicodeError:
        return None
    firsts = [sign[0] for sign in signs if sign[0] >= 0xB0]
    if not firsts or sum(first <= 0xD7 for first in firsts) < 0.8 * len(firsts):
        return None
    return "cp949" if len(firsts) >= _ENOUGH_SIGNS and max(firsts) <= 0xC8 else "gb18030"
