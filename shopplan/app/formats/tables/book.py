"""All of a file's sheets to one instance document."""

from datetime import datetime
from typing import Any

from ....solver.model.errors import Fault, InputError, listing, quoted, refusal, refuse_any
from ....solver.model.instance import UNIT_SECONDS
from ....solver.model.limits import Limits
from ....solver.model.shape import suggestion
from ....solver.model.validation import refuse_too_many_operations
from ....solver.model.zones import time_zone
from ..options import Reading, ReadOptions
from . import names
from .dates import DATE_ORDERS, Dates
from .floor import leave_out_foreign_statuses
from .headers import OPERATION_FIELDS, Column, find_header, known_fields, parse_mapping
from .numbers import Numbers
from .orders import MOMENT_FIELDS, NUMBER_FIELDS, Orders, missing_columns
from .portions import explain_sizes
from .resource_sheet import lists_machines, lists_resources
from .sheet import Cell, CellError, Sheet, column_letter, is_blank, text_of
from .shop_sheets import REQUIRED_COLUMNS, ShopSheets
from .table import Conventions, Table, truth


class Book:
    def __init__(
        self, sheets: list[Sheet], options: ReadOptions, base: dict[str, Any], reading: Reading, warnings: list[str]
    ) -> None:
        self._sheets = [sheet for sheet in sheets if any(not is_blank(cell) for row in sheet.rows for cell in row)]
        self._options, self._base, self._reading, self._warnings = options, base, reading, warnings
        self._tables: dict[str, Table] = {}
        self._orders: Orders | None = None
        self._shop: ShopSheets | None = None

    def document(self, limits: Limits, *, with_jobs: bool) -> dict[str, Any]:
        try:
            self._assign_sheets(with_jobs)
            document = self._read(limits)
        except InputError as error:
            error.reading = self._describe()
            raise
        self._describe()
        return document

    def located(self, error: InputError) -> InputError:
        """Faults that were found in the document, with the cells that they came from."""
        located = InputError([self._locate(fault) for fault in error.faults])
        located.reading = self._reading
        return located

    def _assign_sheets(self, with_jobs: bool) -> None:
        mapping, wanted = parse_mapping(self._options.column), self._options.sheet
        if not self._sheets:
            raise refusal("The file has no rows.")
        if wanted and self._sheets[0].name and wanted not in [sheet.name for sheet in self._sheets]:
            raise refusal(f"There is no sheet {quoted(wanted)}. Sheets: {_sheet_names(self._sheets)}.")
        roles = {sheet.name: names.meaning(names.SHEETS, sheet.name or "") for sheet in self._sheets}
        chosen = self._operations_sheet(roles, mapping) if with_jobs else None
        operations = Table(chosen, *find_header(chosen, names.OPERATIONS, mapping)) if chosen else None
        unused, resource_sheets = [], []
        for sheet in self._sheets:
            role = roles[sheet.name]
            if role == "resources" and lists_machines(sheet, operations, "machines" in roles.values()):
                role = "machines"
            if operations and sheet is chosen:
                self._tables["operations"] = operations
            elif role == "resources":
                resource_sheets.append(sheet)
            elif role in names.SHOP_SHEETS and role not in self._tables:
                self._tables[role] = Table(sheet, *find_header(sheet, names.SHOP_SHEETS[role], {}))
            elif role == "settings":
                columns = [Column(0, "Setting", "setting"), Column(1, "Value", "value")]
                self._tables[role] = Table(Sheet(sheet.name, [*sheet.rows, []]), -1, columns)
            elif role != "help":
                unused.append(sheet)
        for sheet in resource_sheets:
            table = Table(sheet, *find_header(sheet, names.SHOP_SHEETS["resources"], {}))
            if "resources" not in self._tables and lists_resources(table, self._tables.values()):
                self._tables["resources"] = table
            else:
                unused.append(sheet)
        if unused and with_jobs:
            self._warnings.append(f"These sheets were left out: {_sheet_names(unused)}.")

    def _operations_sheet(self, roles: dict[str | None, str | None], mapping: dict[str, str]) -> Sheet:
        candidates = [sheet for sheet in self._sheets if sheet.name == self._options.sheet] or [
            sheet for sheet in self._sheets if roles[sheet.name] in (None, "operations")
        ]
        headers = [(sheet, find_header(sheet, names.OPERATIONS, mapping)[1]) for sheet in candidates or self._sheets]
        complete = [sheet for sheet, columns in headers if not missing_columns(columns)]
        if len(complete) > 1:
            raise refusal(
                f"Several sheets hold operations: {_sheet_names(complete)}. Name one with the option 'sheet'."
            )
        return complete[0] if complete else max(headers, key=lambda header: known_fields(header[1]))[0]

    def _read(self, limits: Limits) -> dict[str, Any]:
        options, operations = self._options, self._tables.get("operations")
        if operations:  # first, so that what is left out does not decide how numbers and dates are read
            leave_out_foreign_statuses(operations, is_ours=self._says_exact_text())
        conventions = self._conventions()
        settings = self._settings(conventions)
        self._check_columns(conventions)
        conventions.exact = settings.pop("exact", False)
        for table in () if conventions.exact else self._tables.values():
            table.drop_placeholder_rows()
        if conventions.exact and conventions.numbers.mark is None:
            conventions.numbers.mark = "."
        conventions.bare_unit = options.time_unit or settings.get("time_unit") or self._base.get("time_unit", "minute")
        conventions.unit = self._base.get("time_unit", conventions.bare_unit)
        self._shop = shop = ShopSheets(self._tables, self._base, conventions, limits.max_machines)
        shop.read_machines()
        jobs = []
        if operations:
            refuse_too_many_operations(len(operations.filled("machine")), limits)
            self._orders = Orders(operations, shop, replanning=options.replanning)
            jobs = self._orders.jobs()
            if not operations.rows:
                operations.complain(None, None, "there are no operations under the header")
        choices = (choice for job in jobs for step in job["operations"] for choice in step.get("alternatives", [step]))
        shop.read_machine_details(list(dict.fromkeys(choice["machine"] for choice in choices)))
        for role, table in self._tables.items():
            if role != "settings":
                table.check_layout()
        self._explain_sizes(shop)
        refuse_any(sorted(conventions.faults, key=lambda fault: (fault.sheet or "", fault.row or 0)))

        document = {"timezone": self._base.get("timezone")} | settings | {"time_unit": conventions.unit}
        document |= options.model_dump(include={"name", "start", "timezone"}, exclude_none=True)
        document |= {
            "calendars": list(shop.calendars.values()) or None,
            "machines": shop.machines or None,
            "resources": shop.resources or None,
            "jobs": jobs,
        }
        owners = (*shop.machines, *shop.resources)
        periods = (period for owner in owners for field in ("downtime", "overtime") for period in owner.get(field, ()))
        dated_stops = any(isinstance(end, str) for period in periods for end in period.values())
        if "start" not in document and (conventions.has_dates or shop.calendars or dated_stops):
            zone = time_zone(document["timezone"])
            document["start"] = f"{datetime.now(zone):%Y-%m-%dT%H:%M}"
            self._warnings.append(f"No 'start' was given, so the plan starts now: {document['start']} ({zone.key}).")
        return {name: value for name, value in document.items() if value is not None}

    def _explain_sizes(self, shop: ShopSheets) -> None:
        machines, operations = self._tables.get("machines"), self._tables.get("operations")
        if any("batch_size" in machine for machine in shop.machines):
            if operations and not operations.filled("space_in_load"):
                explain_sizes(operations, "Space in load")
        elif machines:
            explain_sizes(machines, "Space per load")

    def _says_exact_text(self) -> bool:
        rows = self._tables["settings"].rows if "settings" in self._tables else []
        return any(
            isinstance(name := cells[0], str) and names.meaning(names.SETTINGS, name) == "exact" for _, cells in rows
        )

    def _conventions(self) -> Conventions:
        tables, options = self._tables.values(), self._options
        start = options.start or ""
        year = int(start[:4]) if start[:4].isdecimal() else datetime.now().year
        dated = [table for role, table in self._tables.items() if role not in ("shifts", "changeovers")]
        hints = {column.date_order for table in tables for column in table.by_field.values()} - {None}
        conventions = Conventions(
            numbers=Numbers(options.decimal, (cell for table in tables for cell in table.cells_of(*NUMBER_FIELDS))),
            dates=Dates(
                options.date_order or next((order for order in DATE_ORDERS if {order} == hints), None),
                (cell for table in dated for cell in table.cells_of(*MOMENT_FIELDS, "date", "from", "to", "value")),
                year,
            ),
            unit="minute",
            bare_unit="minute",
            exact=False,
            warnings=self._warnings,
        )
        for table in tables:
            table.conventions = conventions
        self._reading.date_order, self._reading.decimal = conventions.dates.order, conventions.numbers.mark
        return conventions

    def _settings(self, conventions: Conventions) -> dict[str, Any]:
        table, settings = self._tables.get("settings"), {}
        if table is None:
            return {}
        for row in table.rows:
            if name := names.meaning(names.SETTINGS, table.text(row, "setting") or ""):
                settings[name] = row
            elif row[0] > 1:
                conventions.warn(f"Row {row[0]} of sheet {quoted(table.name)} names no setting, and was left out.")
        conventions.exact = "exact" in settings and bool(table.value(settings["exact"], "value", truth))
        readers = {"name": table.read_text, "timezone": _zone, "time_unit": _time_unit, "exact": truth}
        start = table.read_text if conventions.exact else conventions.dates.moment
        values = {name: table.value(row, "value", readers.get(name, start)) for name, row in settings.items()}
        return {name: value for name, value in values.items() if value is not None}

    def _check_columns(self, conventions: Conventions) -> None:
        for role, table in self._tables.items():
            headers = [column.header for column in table.columns if column.header]
            required = [f"'{field}'" for field in REQUIRED_COLUMNS.get(role, ()) if field not in table.by_field]
            if missing := missing_columns(table.columns) if role == "operations" else required:
                advice = " Name it with the option 'column', as in Header=field" * (role == "operations")
                found = listing([quoted(header) for header in headers], most=20)
                complaint = f"no column was recognised for {' or '.join(missing)} among {found}.{advice}"
                table.complain(table.header_row, None, complaint)
            known = {*map(names.key, headers), *(column_letter(column.index) for column in table.columns)}
            for header in parse_mapping(self._options.column) if role == "operations" else ():
                if not {header, names.key(header)} & known:
                    table.complain(
                        table.header_row, None, f"there is no column {quoted(header)}{suggestion(header, headers)}"
                    )
        refuse_any(conventions.faults)

    def _describe(self) -> Reading:
        reading, operations = self._reading, self._tables.get("operations")
        tables = [table for role, table in self._tables.items() if role != "settings"]
        reading.columns, reading.fields = [column for table in tables for column in table.readings()], OPERATION_FIELDS
        if operations:
            reading.sheet, reading.header_row = operations.name, operations.header_row
        return reading

    def _locate(self, fault: Fault) -> Fault:
        path = fault.pointer.split("/")
        if path[1:2] == ["jobs"] and len(path) > 2 and self._orders:
            return self._orders.locate(path[2:], fault.detail)
        return (self._shop and self._shop.locate(path, fault.detail)) or fault


def _sheet_names(sheets: list[Sheet]) -> str:
    return listing([quoted(sheet.name) for sheet in sheets], most=20)


def _time_unit(cell: Cell) -> str:
    if (unit := names.meaning(names.UNITS, text_of(cell))) not in UNIT_SECONDS:
        raise CellError(f"{quoted(text_of(cell))} is not second, minute or hour")
    return unit


def _zone(cell: Cell) -> str:
    try:
        return time_zone(text_of(cell)).key
    except ValueError as error:
        raise CellError(str(error)) from None
