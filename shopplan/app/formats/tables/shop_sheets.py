"""A workbook's further sheets to the instance's machines and calendars."""

from copy import deepcopy
from datetime import date, timedelta
from typing import Any

from ....solver.model.errors import quoted
from ....solver.model.instance import copy_ids
from ....solver.model.shape import suggestion
from .dates import time_of_day, weekdays
from .numbers import in_unit
from .sheet import Cell, CellError, text_of
from .table import Conventions, Row, Spellings, Table

REQUIRED_COLUMNS = {
    "machines": ("machine",),
    "shifts": ("calendar", "days", "from", "to"),
    "holidays": ("date",),
    "downtime": ("machine", "from", "to"),
    "overtime": ("from", "to"),
    "changeovers": ("machine", "from", "to", "duration"),
}
_LONGEST_HOLIDAY = 366


class ShopSheets:
    """Machines and shifts replace those of the stored shop. The other sheets add to them."""

    def __init__(self, tables: dict[str, Table], base: dict[str, Any], conventions: Conventions) -> None:
        self.tables, self.conventions = tables, conventions
        self.machines: list[dict[str, Any]] = [] if "machines" in tables else deepcopy(base.get("machines", []))
        self.calendars = (
            {} if "shifts" in tables else {entry["id"]: deepcopy(entry) for entry in base.get("calendars", [])}
        )
        self.origins: dict[str, tuple[Table, int]] = {}  # by JSON pointer
        self.calendar = Spellings(conventions, list(self.calendars))
        self._group, self.family = Spellings(conventions), Spellings(conventions, self._families())
        self._members: dict[str, list[int]] = {}
        self._machine = Spellings(conventions)

    def read_machines(self) -> None:
        for role, read in (("shifts", self._shift), ("holidays", self._holiday), ("machines", self._machine_row)):
            for row in self.tables[role].rows if role in self.tables else ():
                read(self.tables[role], row)

    def read_machine_details(self, used: list[str]) -> None:
        """`used` stands in for a sheet of machines where there is none."""
        has_details = any(self.tables[role].rows for role in self.tables.keys() & {"downtime", "changeovers"})
        has_details |= "overtime" in self.tables and bool(self.tables["overtime"].filled("machine"))
        unassigned = self.calendars and "shifts" in self.tables and not self.conventions.exact
        if not self.machines and (has_details or unassigned):
            self.machines = [{"id": name} for name in used]
        if unassigned and not any("calendar" in machine for machine in self.machines):
            self._assign_the_only_calendar()
        for number, machine in enumerate(self.machines):
            for name in filter(None, (machine["id"], machine.get("group"))):
                self._members.setdefault(name, []).append(number)
        self._machine = Spellings(self.conventions, list(self._members))
        for role in ("downtime", "changeovers"):
            for row in self.tables[role].rows if role in self.tables else ():
                if self.tables[role].need(row, *REQUIRED_COLUMNS[role]):
                    self._machine_detail(role, self.tables[role], row)
        for row in self.tables["overtime"].rows if "overtime" in self.tables else ():
            self._overtime(self.tables["overtime"], row)

    def names(self, most: int) -> list[str]:
        """What operations may name. A count beyond all limits is refused later."""
        return [
            name
            for machine in self.machines
            for name in (
                machine["id"],
                machine.get("group"),
                *copy_ids(machine["id"], min(machine.get("count", 1), most)),
            )
            if name
        ]

    def _families(self) -> list[str]:
        rows = (row for machine in self.machines for row in machine.get("changeovers", ()))
        initial = (machine["initial_family"] for machine in self.machines if "initial_family" in machine)
        return [*initial, *(row[end] for row in rows for end in ("from", "to"))]

    def _assign_the_only_calendar(self) -> None:
        if len(self.calendars) > 1:
            self.tables["shifts"].complain(
                None, None, "no machine uses these calendars; name them on a sheet 'Machines'"
            )
            return
        name = next(iter(self.calendars))
        self.conventions.warn(f"No machine names a calendar, so all follow {quoted(name)}.")
        for machine in self.machines:
            machine["calendar"] = name

    def _shift(self, table: Table, row: Row) -> None:
        if (name := table.text(row, "calendar")) is None and self.calendars:
            name = next(reversed(self.calendars))
        if name is None:
            table.need(row, "calendar")
            return
        calendar = self.calendars.setdefault(self.calendar(name), {"id": self.calendar(name)})
        self.origins.setdefault(f"/calendars/{list(self.calendars).index(calendar['id'])}", (table, row[0]))
        if not any(table.has(row, field) for field in ("days", "from", "to")):
            return
        shifts = calendar.setdefault("shifts", [])
        if table.need(row, "from", "to", *(() if shifts else ("days",))):
            opens, closes = (table.value(row, end, time_of_day) for end in ("from", "to"))
            days = table.value(row, "days", weekdays) if table.has(row, "days") else shifts[-1]["days"]
            shifts.append({"days": days, "from": opens, "to": closes})
            if opens and closes and "00:00" < closes < opens < "13:00" and not self.conventions.exact:
                self.conventions.warn(f"The shift from {opens} to {closes} was read as running into the next day.")

    def _holiday(self, table: Table, row: Row) -> None:
        name = table.text(row, "calendar")
        if not self.calendars or (name is not None and self.calendar(name) not in self.calendars):
            table.complain(row[0], "calendar", f"there are no shifts for {quoted(name) if name else 'any calendar'}")
            return
        first, last = (table.moment(row, field) for field in ("date", "to"))
        if not table.need(row, "date") or first is None:
            return
        try:
            begin, end = (date.fromisoformat(str(moment).removesuffix("T00:00")) for moment in (first, last or first))
        except ValueError:
            table.complain(row[0], "date", "a holiday is a whole day; give part of a day as downtime")
            return
        if not 0 <= (end - begin).days <= _LONGEST_HOLIDAY:
            table.complain(row[0], "to", "the holidays must end within a year after they begin")
            return
        days = [str(begin + timedelta(days=offset)) for offset in range((end - begin).days + 1)]
        for calendar in self.calendars.values() if name is None else [self.calendars[self.calendar(name)]]:
            calendar.setdefault("holidays", []).extend(days)

    def _machine_row(self, table: Table, row: Row) -> None:
        if table.need(row, "machine") and (name := table.text(row, "machine")):
            machine: dict[str, Any] = {"id": name}
            for field, spelled in (
                ("group", self._group),
                ("calendar", self.calendar),
                ("initial_family", self.family),
            ):
                if (value := table.text(row, field)) is not None:
                    machine[field] = spelled(value)
            if (count := table.value(row, "count", self._count)) is not None:
                machine["count"] = count
            self.origins[f"/machines/{len(self.machines)}"] = table, row[0]
            self.machines.append(machine)

    def _count(self, cell: Cell) -> int:
        count = self.conventions.numbers.amount(cell)
        if count < 1 or count != int(count):
            raise CellError(f"{quoted(text_of(cell))} is not a whole number of machines, 1 or more")
        return int(count)

    def _overtime(self, table: Table, row: Row) -> None:
        name = table.text(row, "calendar")
        if not table.need(row, "from", "to"):
            return
        if table.has(row, "machine") == (name is not None):
            table.complain(row[0], "machine", "give either a machine or a calendar")
        elif name is None:
            self._machine_detail("overtime", table, row)
        elif self.calendar(name) not in self.calendars:
            table.complain(row[0], "calendar", f"there are no shifts for {quoted(name)}")
        else:
            number, periods = (
                list(self.calendars).index(self.calendar(name)),
                self.calendars[self.calendar(name)].setdefault("overtime", []),
            )
            self.origins[f"/calendars/{number}/overtime/{len(periods)}"] = table, row[0]
            periods.append({end: table.moment(row, end) for end in ("from", "to")})

    def _machine_detail(self, role: str, table: Table, row: Row) -> None:
        name = self._machine(table.text(row, "machine") or "")
        if name not in self._members:
            hint = suggestion(name, list(self._members))
            table.complain(row[0], "machine", f"there is no machine or group {quoted(name)}{hint}")
            return
        entry: dict[str, Any]
        if role != "changeovers":
            entry = {end: table.moment(row, end) for end in ("from", "to")}
        else:
            seconds = table.seconds(row, "duration")
            entry = {end: self.family(table.text(row, end) or "") for end in ("from", "to")}
            entry["duration"] = None if seconds is None else in_unit(seconds, self.conventions.unit)
        for number in self._members[name]:
            entries = self.machines[number].setdefault(role, [])
            self.origins[f"/machines/{number}/{role}/{len(entries)}"] = table, row[0]
            entries.append(entry)
