"""How an operation can be done: on which machines, in what time, and with which people and tools."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache, partial
from itertools import product
from typing import Any

from ....solver.model.errors import quoted
from ....solver.model.shape import suggestion
from . import names
from .floor import status_in
from .needs import NeedColumns, holds_a_setter
from .numbers import in_unit
from .sheet import Cell, CellError, is_blank
from .shop_sheets import ShopSheets
from .structured import entries_in
from .table import Row, Spellings, Table

RowOfWork = tuple[Row, Decimal | None]  # with the order's quantity as of that row
_Fields = dict[str, Any]
_FIELDS_OF_A_WAY = ("machine", "alternatives", "duration", "run")
_ZERO = Decimal(0)


def rows_by_step(
    table: Table, work: list[RowOfWork], alternatives: set[int], number_field: str
) -> list[tuple[RowOfWork, list[RowOfWork]]]:
    """One order's steps, each with the rows that are its alternatives: by their number, or else those below it."""
    steps: dict[int, tuple[RowOfWork, list[RowOfWork]]] = {
        one[0][0]: (one, []) for one in work if one[0][0] not in alternatives
    }
    by_number = {table.text(first[0], number_field): others for first, others in reversed(steps.values())}
    above = None
    for row, quantity in work:
        number = table.text(row, number_field)
        if row[0] in steps:
            above = by_number[number] = steps[row[0]][1]
        elif (others := above if number is None else by_number.get(number)) is not None:
            others.append((row, quantity))
        else:
            which = "above it" if number is None else quoted(number)
            table.complain(row[0], "is_alternative", f"the order has no step {which} of which this is an alternative")
    return list(steps.values())


class Ways:
    def __init__(self, table: Table, shop: ShopSheets) -> None:
        self.table, self.conventions = table, table.conventions
        self.needs = NeedColumns(table, shop.need_text)
        machines = shop.names()
        self._machines = dict.fromkeys(machines) if machines else None
        self._machine = Spellings(self.conventions, machines)
        self._with_setters = shop.names_with_setters()
        self.asked_by = shop.needs_by_machine()
        self._skills = {} if self.conventions.exact else {one["id"]: one.get("skills", ()) for one in shop.resources}
        self._amount = lru_cache(maxsize=4096)(partial(in_unit, unit=self.conventions.unit))
        self._setup_matters = bool(shop.resources) or self.conventions.exact
        setup = table.by_field.get("setup")
        self._has_setup_or_needs = setup is not None or bool(self.needs.fields)
        self._setup_is_included = setup is not None and names.key(setup.header).startswith(names.INCLUDED_SETUP)

    def of_row(self, row: Row, quantity: Decimal | None) -> _Fields:
        """The fields of an operation that has one row."""
        status = status_in(self.table, row) if "status" in self.table.by_field else None
        choices, is_list = self._choices(row, quantity, status)
        fields = {"alternatives": choices} if is_list or not choices else choices[0]
        return fields | self._setup_and_needs(row, choices, status) if self._has_setup_or_needs else fields

    def of_rows(self, first: RowOfWork, others: list[RowOfWork]) -> tuple[_Fields, list[int]]:
        """Each row is a way, but a first without machine and time holds what all share. Also gives each way's row."""
        table, head = self.table, first[0]
        status, is_way = status_in(table, head), any(table.has(head, field) for field in _FIELDS_OF_A_WAY)
        rows = [first, *others] if is_way else others
        shared_setup = None if is_way else table.seconds(head, "setup")
        by_row = [(row, self._choices(row, quantity, status, shared_setup)[0]) for row, quantity in rows]
        shared = {} if is_way else self._setup_and_needs(head, [one for _, some in by_row for one in some], status)
        alternatives, origins = [], []
        for row, choices in by_row:
            own = self._setup_and_needs(row, choices, status, shared.get("needs", ()))
            alternatives += [choice | own for choice in choices]
            origins += [row[0]] * len(choices)
        return {"alternatives": alternatives} | shared, origins

    def _setup_and_needs(
        self, row: Row, choices: list[_Fields], status: str | None, shared: Iterable[_Fields] = ()
    ) -> _Fields:
        fields: _Fields = {}
        if (seconds := self.table.seconds(row, "setup")) is not None:
            setup = self._amount(seconds)
            if self._setup_matters or all(setup <= choice["duration"] for choice in choices):
                fields["setup"] = setup
            else:
                self.conventions.warn("Setup times that are longer than the whole time were left out.")
        if self.needs.fields:
            has_setter = holds_a_setter(shared) or all(choice["machine"] in self._with_setters for choice in choices)
            if needs := self.needs.read(row, has_setter=has_setter, has_begun=status in ("running", "done")):
                fields["needs"] = needs
                self._warn_of_second_people(needs, choices)
        return fields

    def _warn_of_second_people(self, needs: list[_Fields], choices: list[_Fields]) -> None:
        """Who names a person on a row may mean to choose the machine's operator."""
        for need, choice in product(needs, choices):
            for asked in self.asked_by.get(choice["machine"], ()):
                name, skill = str(need.get("resource")), asked.get("resource")
                if skill in self._skills.get(name, ()) and asked.get("during") == need.get("during"):
                    self.conventions.warn(
                        f"On {quoted(choice['machine'])}, {quoted(name)} is needed as well as the machine's "
                        f"{quoted(skill)}: the needs of a machine and a row add up."
                    )

    def _choices(
        self, row: Row, quantity: Decimal | None, status: str | None, shared_setup: Decimal | None = None
    ) -> tuple[list[_Fields], bool]:
        """The row's machines with their times, and whether they were given as alternatives."""
        table = self.table
        machine = table.value(row, "machine", self._any_machine if status == "done" else self._known_machine)
        if machine and "alternatives" not in table.by_field:
            whole = self._seconds(row, quantity, shared_setup)
            return [{"machine": machine, "duration": self._amount(whole or _ZERO)}], False
        others = table.value(row, "alternatives", self._others)
        if not table.has(row, "alternatives"):
            table.need(row, "machine" if "machine" in table.by_field else "alternatives")
        choices = [*([(machine, None)] if machine else []), *(others or ())]
        if "run" in table.by_field and any(seconds is not None for _, seconds in choices):
            self.conventions.warn("The times of alternatives were read as whole times, not as times for one piece.")
        needs_own = not others or any(seconds is None for _, seconds in choices)
        own = self._seconds(row, quantity, shared_setup) if needs_own else None
        return [
            {"machine": name, "duration": self._amount(own or _ZERO if seconds is None else seconds)}
            for name, seconds in choices
        ], bool(others)

    def _seconds(self, row: Row, quantity: Decimal | None, shared_setup: Decimal | None) -> Decimal | None:
        table = self.table
        total, setup, run = table.seconds(row, "duration"), table.seconds(row, "setup"), table.seconds(row, "run")
        has_parts = run is not None or table.has(row, "setup") or table.has(row, "run")
        if table.has(row, "duration") and not (total == 0 and has_parts):
            if table.has(row, "run") or (has_parts and not self._setup_is_included):
                label = quoted(table.by_field["duration"].label)
                self.conventions.warn(f"{label} was read as the whole time; setup and run times were not added to it.")
            return total
        is_only_a_part = self._setup_is_included and "run" not in table.by_field and not table.has(row, "duration")
        if not has_parts or is_only_a_part:
            column = next((name for name in ("duration", "run", "setup") if name in table.by_field), "alternatives")
            table.complain(row[0], column, "the operation has no time; write 0 for a milestone")
            return None
        if run is None and "run" in table.by_field:
            self.conventions.warn(f"Where {quoted(table.by_field['run'].label)} is empty, only the setup was counted.")
        if run and quantity is None and "quantity" in table.by_field:
            table.need(row, "quantity")
        # Business Central writes a lot size of 0 for 1.
        lot_size = table.value(row, "lot_size", self.conventions.numbers.amount) or 1
        if run and lot_size != 1 and table.by_field["run"].per_piece:
            self.conventions.warn("The run time is given for one piece, so it was not divided by the lot size.")
            lot_size = 1
        setup = shared_setup if setup is None else setup
        return (setup or _ZERO) + (run or _ZERO) * (lot_size if quantity is None else quantity) / lot_size

    def _any_machine(self, cell: Cell) -> str:
        return self._machine(self.table.read_text(cell))

    def _known_machine(self, cell: Cell) -> str:
        name = self._any_machine(cell)
        if self._machines is not None and name not in self._machines:
            raise CellError(f"there is no machine or group {quoted(name)}{suggestion(name, list(self._machines))}")
        return name

    def _others(self, cell: Cell) -> list[tuple[str, Decimal | None]]:
        """From "MILL: 24; DRILL", where a machine without a time takes the row's."""
        unit = self.table.by_field["alternatives"].unit or self.conventions.bare_unit
        choices = []
        for entry in entries_in(self.table.read_text(cell), r"[;|\n]|,(?![0-9])"):
            name, _, time = (
                (entry[0], "", entry[1]) if isinstance(entry, list) else re.sub("=", ":", entry).partition(":")
            )
            seconds = None if is_blank(time) else self.conventions.numbers.duration(time, unit)
            choices.append((self._known_machine(name if isinstance(entry, list) else name.strip()), seconds))
        return choices
