"""Any readable file to a checked shop. Formats are told apart by their content."""

import re
from dataclasses import dataclass
from typing import Any

from ...solver.model.anchoring import date_periods
from ...solver.model.clock import Clock
from ...solver.model.doubts import instance_warnings
from ...solver.model.errors import InputError, quoted, refusal
from ...solver.model.limits import Limits
from ...solver.model.shop import Shop
from ...solver.model.validation import checked_shop
from ...solver.model.zones import time_zone
from .benchmark import is_benchmark, read_benchmark
from .decoding import decode
from .json_text import parse_json
from .options import Reading, ReadOptions
from .tables.book import Book
from .tables.delimited import read_delimited
from .tables.workbook import read_workbook

_JSON_OPENING = re.compile(r"\s*(?:(?://|/\*|```).*\n\s*){0,9}(\{|\[\s*[\[\]{\"0-9])")
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class File:
    data: bytes
    name: str = ""

    def check_size(self, limits: Limits) -> None:
        if len(self.data) > limits.max_body_bytes:
            raise refusal(f"The file is larger than {limits.max_body_bytes:,} bytes, which is the limit.")


@dataclass(frozen=True)
class Loaded:
    shop: Shop
    warnings: list[str]
    reading: Reading


def read_instance(file: File, options: ReadOptions, limits: Limits, shop_file: File | None = None) -> Loaded:
    """`shop_file` is any instance, with or without jobs, that supplies the machines, resources and calendars."""
    try:
        time_zone(options.timezone)
    except ValueError as error:
        raise refusal(f"'timezone': {error}.", "/timezone") from None
    base = _shop_description(shop_file, options, limits) if shop_file else {}
    source = _Source(file, options, limits, base)
    shop = source.checked(source.document)
    source.reading.start, source.reading.timezone = shop.instance.start, shop.instance.timezone
    source.reading.time_unit = shop.instance.time_unit
    return Loaded(shop, source.warnings + instance_warnings(shop), source.reading)


class _Source:
    def __init__(
        self, file: File, options: ReadOptions, limits: Limits, base: dict[str, Any], *, jobs: bool = True
    ) -> None:
        self.warnings: list[str] = []
        self._limits, self._replanning, self._book = limits, options.replanning, None
        file.check_size(limits)
        if file.data.startswith(_OLD_EXCEL_MARK):
            raise refusal("This is an old .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV.")
        if file.data.startswith(b"PK\x03\x04"):
            sheets, self.reading = read_workbook(file.data, limits), Reading(format="xlsx")
        else:
            text, encoding = decode(file.data, options.encoding, self.warnings)
            if not text.strip():
                raise refusal("The file is empty.")
            self.reading = Reading(format="json", encoding=encoding)
            if _JSON_OPENING.match(text):
                self.document = _with_options(parse_json(text, limits), options, base)
                return
            table = read_delimited(text, options, limits, only_with_header=is_benchmark(text))
            if table is None:
                document, self.reading.format = read_benchmark(text, file.name, limits, self.warnings)
                self.document = _with_options(document, options, base)
                return
            sheets, self.reading.format, self.reading.separator = [table[0]], "csv", table[1]
        self._book = Book(sheets, options, base, self.reading, self.warnings)
        self.document = self._book.document(limits, with_jobs=jobs)

    def checked(self, document: Any) -> Shop:
        try:
            return checked_shop(document, self._limits, replanning=self._replanning)
        except InputError as error:
            raise self._book.located(error) if self._book else error from None


def _with_options(document: Any, options: ReadOptions, base: dict[str, Any]) -> Any:
    if not isinstance(document, dict):
        return document
    unit = document.get("time_unit", options.time_unit)
    if options.time_unit not in (None, unit):
        raise refusal(
            f"The file's 'time_unit' is {quoted(unit)}, and the option says '{options.time_unit}'.", "/time_unit"
        )
    if base and unit not in (None, base["time_unit"]):
        raise refusal(
            f"The file's 'time_unit' is {quoted(unit)}, and the shop's is '{base['time_unit']}'.", "/time_unit"
        )
    given = options.model_dump(include={"name", "start", "timezone", "time_unit"}, exclude_none=True)
    return base | document | given


def _shop_description(file: File, options: ReadOptions, limits: Limits) -> dict[str, Any]:
    """All but the jobs and the start. Moments in numbers become dates, since the new start may be another."""
    shared = ReadOptions(date_order=options.date_order, decimal=options.decimal)
    try:
        source = _Source(file, shared, limits, {}, jobs=False)
        document = source.document
        if not isinstance(document, dict) or not (document.get("machines") or document.get("resources")):
            raise refusal("It lists no 'machines'.", "/machines")
        anchored, machines = bool(document.get("start")), document.get("machines")
        first = (
            machines[0].get("id") if machines and isinstance(machines, list) and isinstance(machines[0], dict) else None
        )
        stand_in = {
            "id": "-",
            "operations": [{"machine": first if isinstance(first, str | int) else "-", "duration": 0}],
        }
        start = document.get("start") or options.start or "2027-01-01"
        instance = source.checked(document | {"start": start, "jobs": [stand_in]}).instance
    except InputError as error:
        raise error.under("/shop", "In the shop's description: ") from None
    fields = {"machines", "resources", "calendars", "timezone", "time_unit"}
    description = instance.model_dump(include=fields, by_alias=True, exclude_none=True)
    if anchored:
        date_periods(description, Clock(instance))
    return description
