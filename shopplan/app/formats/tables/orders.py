"""The table of operations to the instance's jobs."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from ....solver.model.errors import listing, quoted
from ....solver.model.shape import suggestion
from . import names
from .floor import finished_at, remaining, status_in
from .headers import Column
from .numbers import in_unit, plain
from .sheet import BrokenCell, Cell, CellError, is_blank, text_of
from .structured import entries_in, json_object
from .table import Row, Spellings, Table, truth

NUMBER_FIELDS = ("duration", "setup", "run", "quantity", "lot_size", "lag", "transport", "weight", "remaining")
MOMENT_FIELDS = ("release", "due", "pinned_start", "step_release", "finished_at")
_WORK_FIELDS = ("machine", "alternatives", "duration", "setup", "run")
_STEP_FIELDS = ("operation_id", "operation", "sequence")
_NUMBERED = re.compile(r"(\D{0,12}?)([0-9]{1,15}(?:[.,][0-9]{1,9})?)([A-Za-z]?)( .*)?", re.DOTALL)
_LIKE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_ZERO = Decimal(0)
_MANGLED_ID = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")


@dataclass(slots=True)
class _Step:
    row: int
    numbers: tuple[str | None, str | None]  # what it sorts by, and what breaks ties
    fields: dict[str, Any]


@dataclass(slots=True)
class _Order:
    row: int
    fields: dict[str, Any]
    rows: dict[str, int] = field(default_factory=dict)  # where each of the fields was given
    steps: list[_Step] = field(default_factory=list)
    quantity: Decimal | None = None


def missing_columns(columns: list[Column]) -> list[str]:
    present = {column.field for column in columns}
    needs = {
        "the order ('job')": {"job"},
        "the machine ('machine')": {"machine", "alternatives"},
        "the time ('duration', or 'setup' and 'run')": {"duration", "run", "alternatives"},
    }
    if "duration" not in present and any(column.field == "run" and column.per_piece for column in columns):
        needs["the number of pieces ('quantity')"] = {"quantity"}
    return [words for words, fields in needs.items() if not fields & present]


class Orders:
    def __init__(self, table: Table, machines: list[str] | None, family: Spellings, calendar: Spellings) -> None:
        """`machines` holds the shop's machines and groups, if it lists them."""
        self.table, self.conventions = table, table.conventions
        self._machines = dict.fromkeys(machines) if machines else None
        self._job, self._machine = Spellings(self.conventions), Spellings(self.conventions, machines)
        self._settle_step_columns()
        self._order_readers = self._present(
            ("name", "job_name", table.text),
            ("release", "release", table.moment),
            ("due", "due", table.moment),
            ("weight", "weight", partial(table.value, read=self._weight)),
            ("after", "after", table.text),
            ("metadata", "job_metadata", partial(table.value, read=json_object)),
        )
        self._step_readers = self._present(
            ("id", self._id_field, partial(table.value, read=self._step_id)),
            ("name", "name", table.text),
            ("family", "family", partial(table.value, read=lambda cell: family(table.read_text(cell)))),
            ("interruptible", "interruptible", partial(table.value, read=truth)),
            ("lag", "lag" if "lag" in table.by_field else "transport", lambda row, field: self._lag(row)),
            ("lag_calendar", "lag_calendar", partial(table.value, read=lambda cell: calendar(table.read_text(cell)))),
            ("release", "step_release", table.moment),
            ("pinned_start", "pinned_start", table.moment),
            ("status", "status", lambda row, field: status_in(table, row)),
            ("remaining", "remaining", partial(remaining, table)),
            ("finished_at", "finished_at", partial(finished_at, table)),
            ("metadata", "metadata", partial(table.value, read=json_object)),
        )
        self._orders: dict[str, _Order] = {}
        self._tied: list[str] = []
        self.origins: list[tuple[int, dict[str, int], list[int]]] = []  # by job: its row, its fields', its steps'

    def jobs(self) -> list[dict[str, Any]]:
        table, order = self.table, None
        if "run" in table.by_field and not {"quantity", "duration"} & table.by_field.keys():
            label = quoted(table.by_field["run"].label)
            self.conventions.warn(f"There is no quantity column, so {label} was read as the time for the whole order.")
        with_work, with_machine = table.filled(*_WORK_FIELDS, *_STEP_FIELDS), table.filled("machine")
        ruled = any(map(_is_rule, table.cells_of("machine")))
        # Most rows are plainly operations, and need no closer look.
        plain_rows = set() if ruled else with_machine & table.filled(*_STEP_FIELDS)
        last_operation = max(with_machine, default=0)
        for row in table.rows:
            if row[0] not in plain_rows and self._is_remark(row, row[0] in with_work, row[0] > last_operation):
                self.conventions.warn(f"Row {row[0]} holds no operation, and was left out.")
                continue
            if (job := table.value(row, "job", self._order_id)) is not None:
                job = self._job(job)
                order = self._orders.get(job) or self._orders.setdefault(job, _Order(row[0], {"id": job}))
            if order is None:
                table.need(row, "job")
                continue
            self._read_order_fields(order, row)
            if row[0] in with_work:
                order.steps.append(self._step(order, row))
        jobs = [self._finished(order) for order in self._orders.values()]
        if self._tied:
            self.conventions.warn(f"Steps with equal numbers keep the file's order, in {listing(self._tied)}.")
        return jobs

    def _present(self, *readers: tuple[str, str, Callable[..., Any]]) -> list[tuple[str, Callable[[Row], Any]]]:
        """From (JSON field, column, reader), those whose column the table has."""
        return [(name, partial(read, field=column)) for name, column, read in readers if column in self.table.by_field]

    def _settle_step_columns(self) -> None:
        """A column called "Operation" holds the steps' numbers in some files, and their names in others."""
        columns = self.table.by_field
        if loose := columns.get("operation"):
            cells = [text_of(c) for c in self.table.cells(loose) if not isinstance(c, BrokenCell) and not is_blank(c)]
            numbered = all((found := _step_number(cell)) and found[1] for cell in cells)
            if "operation_id" in columns or ("sequence" in columns and not numbered and "name" not in columns):
                loose.field = None if "name" in columns else "name"
            else:
                loose.field = "operation_id"
            del columns["operation"]
            if loose.field:
                columns[loose.field] = loose
        self._id_field = "operation_id" if "operation_id" in columns else "sequence"
        self._sort_field = "sequence" if "sequence" in columns else "operation_id"

    def _is_remark(self, row: Row, has_work: bool, is_at_the_end: bool) -> bool:
        """A line of totals, a ruled line, or a lone sentence such as a footer."""
        table = self.table
        if self.conventions.exact or table.has(row, "alternatives"):
            return False
        is_step = any(table.has(row, name) for name in (*_STEP_FIELDS, "name"))
        if table.has(row, "machine") and (is_step or self._sort_field not in table.by_field):
            return is_step and _is_rule(row[1][table.by_field["machine"].index])
        texts = [text_of(cell) for cell in row[1] if not isinstance(cell, BrokenCell) and not is_blank(cell)]
        words = texts[0].split() if texts else [""]
        if table.has(row, "machine"):
            return names.key(texts[0] if texts else "") in names.TOTALS
        is_total = any(names.key(word) in names.TOTALS for word in (words[0], words[-1]))
        is_bare_sum = is_at_the_end and has_work and not is_step and not table.has(row, "job")
        is_sentence = len(texts) == 1 and not has_work and ((is_at_the_end and len(words) > 1) or words[0][0] == "#")
        return (
            (is_total and (not is_step or names.key(texts[0]) in names.TOTALS))
            or is_bare_sum
            or is_sentence
            or (bool(texts) and all(map(_is_rule, texts)))
        )

    def _order_id(self, cell: Cell) -> str:
        text = self.table.read_text(cell)
        if not self.conventions.exact and _MANGLED_ID.fullmatch(text):
            raise CellError(
                f"{quoted(text)} is a long number that a spreadsheet has shortened; format the column as text"
            )
        return text

    def _read_order_fields(self, order: _Order, row: Row) -> None:
        table = self.table
        for name, read in self._order_readers:
            if (value := read(row)) is None:
                continue
            first = order.rows.setdefault(name, row[0])
            if order.fields.setdefault(name, value) == value:
                continue
            values = f"{quoted(order.fields[name])} in row {first} and {quoted(value)} in row {row[0]}"
            if name == "name":
                self.conventions.warn(f"Order {quoted(order.fields['id'])} is named {values}; the first was kept.")
            else:
                table.complain(
                    row[0], column_field(name), f"order {quoted(order.fields['id'])} has {values}; give it one"
                )
        if (quantity := table.value(row, "quantity", self._quantity)) is not None:
            order.quantity = quantity

    def _step(self, order: _Order, row: Row) -> _Step:
        fields = self._choices(order, row)
        for name, read in self._step_readers:
            if (value := read(row)) is not None:
                fields[name] = value
        number = fields.get("id") if self._sort_field == self._id_field else self.table.text(row, self._sort_field)
        return _Step(row[0], (number, fields.get("id")), fields)

    def _lag(self, row: Row) -> float | None:
        table, wall_clock = self.table, not self.table.has(row, "lag_calendar")
        parts = [time for name in ("lag", "transport") if (time := table.seconds(row, name, wall_clock)) is not None]
        return in_unit(sum(parts, _ZERO), self.conventions.unit) if parts else None

    def _choices(self, order: _Order, row: Row) -> dict[str, Any]:
        table = self.table
        is_done = status_in(table, row) == "done"
        machine = table.value(row, "machine", self._any_machine if is_done else self._known_machine)
        if machine and "alternatives" not in table.by_field:
            return {"machine": machine, "duration": in_unit(self._seconds(order, row) or _ZERO, self.conventions.unit)}
        others = table.value(row, "alternatives", self._others)
        if not table.has(row, "alternatives"):
            table.need(row, "machine" if "machine" in table.by_field else "alternatives")
        choices = [*([(machine, None)] if machine else []), *(others or ())]
        if "run" in table.by_field and any(seconds is not None for _, seconds in choices):
            self.conventions.warn("The times of alternatives were read as whole times, not as times for one piece.")
        own = self._seconds(order, row) if not others or any(seconds is None for _, seconds in choices) else None
        options = [
            {
                "machine": name,
                "duration": in_unit(own or _ZERO if seconds is None else seconds, self.conventions.unit),
            }
            for name, seconds in choices
        ]
        return {"alternatives": options} if others or not options else options[0]

    def _seconds(self, order: _Order, row: Row) -> Decimal | None:
        table = self.table
        total, setup, run = table.seconds(row, "duration"), table.seconds(row, "setup"), table.seconds(row, "run")
        has_parts = run is not None or table.has(row, "setup") or table.has(row, "run")
        if table.has(row, "duration") and not (total == 0 and has_parts):
            if has_parts:
                label = quoted(table.by_field["duration"].label)
                self.conventions.warn(f"{label} was read as the whole time; setup and run times were not added to it.")
            return total
        if not has_parts:
            column = next((name for name in ("duration", "run", "setup") if name in table.by_field), "alternatives")
            table.complain(row[0], column, "the operation has no time; write 0 for a milestone")
            return None
        if run is None and "run" in table.by_field:
            self.conventions.warn(f"Where {quoted(table.by_field['run'].label)} is empty, only the setup was counted.")
        if run and order.quantity is None and "quantity" in table.by_field:
            table.need(row, "quantity")
        # Business Central writes a lot size of 0 for 1.
        lot_size = table.value(row, "lot_size", self.conventions.numbers.amount) or 1
        if run and lot_size != 1 and table.by_field["run"].per_piece:
            self.conventions.warn("The run time is given for one piece, so it was not divided by the lot size.")
            lot_size = 1
        return (setup or _ZERO) + (run or _ZERO) * (lot_size if order.quantity is None else order.quantity) / lot_size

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

    def _quantity(self, cell: Cell) -> Decimal:
        quantity = self.conventions.numbers.amount(cell)
        if quantity != int(quantity) and isinstance(cell, str) and _LIKE_THOUSANDS.fullmatch(text_of(cell)):
            self.conventions.warn(
                f"The quantity {quoted(text_of(cell))} was read as {plain(quantity)}, not as thousands."
            )
        return quantity

    def _step_id(self, cell: Cell) -> str:
        text = self.table.read_text(cell)
        return text if self.conventions.exact else re.sub(r"^([0-9]+)[.,]0$", r"\1", text)

    def _weight(self, cell: Cell) -> float:
        return plain(self.conventions.numbers.amount(cell))

    def _finished(self, order: _Order) -> dict[str, Any]:
        if not order.steps:
            self.table.complain(order.row, "job", f"order {quoted(order.fields['id'])} has no operations")
        if (parts := order.fields.get("after")) is not None:
            try:
                listed = [parts] if parts in self._orders else entries_in(parts, r"[;,|\n]")
                order.fields["after"] = [self._job(str(part)) for part in listed]
            except CellError as error:
                self.table.complain(order.rows["after"], "after", str(error))
        self._sort(order)
        if not self.conventions.exact:
            _make_ids_distinct(order.steps)
        self.origins.append((order.row, order.rows, [step.row for step in order.steps]))
        return order.fields | {"operations": [step.fields for step in order.steps]}

    def _sort(self, order: _Order) -> None:
        """By number where every step has one, as in 10 or OP10. Steps that only have names keep the file's order."""
        found = [_step_number(step.numbers[0]) for step in order.steps]
        if all(found):
            places = [
                (first and first[0], (_step_number(step.numbers[1]) or ((0.0, ""),))[0])
                for first, step in zip(found, order.steps, strict=True)
            ]
            if len(set(places)) < len(places):
                self._tied.append(quoted(order.fields["id"]))
            order.steps = [order.steps[place] for place in sorted(range(len(places)), key=places.__getitem__)]
        elif any(number and number[1] for number in found):
            for step in (step for step, number in zip(order.steps, found, strict=True) if not number):
                self.table.complain(
                    step.row, self._sort_field, "the order's other steps have numbers, and this has none"
                )


@lru_cache(maxsize=4096)
def _step_number(text: str | None) -> tuple[tuple[float, str], bool] | None:
    """Where "10", "OP 10a" or "10 Saw" sorts, and whether it is nothing but a number. "Grind 80" has no number."""
    found = _NUMBERED.fullmatch(text or "")
    if not found or names.key(found[1]) not in names.STEP_PREFIXES:
        return None
    return (float(found[2].replace(",", ".")), found[3].lower()), not found[4]


def _is_rule(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"[-=_+| ]{3,}", cell))


def column_field(job_field: str) -> str:
    return {"id": "job", "name": "job_name", "metadata": "job_metadata"}.get(job_field, job_field)


def _make_ids_distinct(steps: list[_Step]) -> None:
    ids = [step.fields.get("id", str(position)) for position, step in enumerate(steps, 1)]
    taken, copies = set(ids), dict.fromkeys(ids, 0)
    for step, given in zip(steps, ids, strict=True) if len(taken) < len(ids) else ():
        copies[given] += 1
        while copies[given] > 1 and f"{given}-{copies[given]}" in taken:
            copies[given] += 1
        if copies[given] > 1:
            step.fields["id"] = f"{given}-{copies[given]}"
            taken.add(step.fields["id"])
