"""The table of operations to the instance's jobs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Any

from ....solver.model.errors import Fault, listing, quoted
from . import names
from .floor import finished_at, remaining, status_in
from .headers import Column
from .links import FOLLOWS, Labels, Links
from .numbers import in_unit, plain
from .portions import lots, space
from .sheet import BrokenCell, Cell, CellError, is_blank, text_of
from .shop_sheets import ShopSheets
from .step_numbers import step_number
from .structured import entries_in, json_object
from .table import Row, Spellings, Table, truth
from .ways import RowOfWork, Ways, rows_by_step

NUMBER_FIELDS = (
    "duration", "setup", "run", "quantity", "lot_size", "lag", "transport", "weight", "remaining", "space_in_load",
    "space_per_load",
)  # fmt: skip
MOMENT_FIELDS = ("release", "due", "pinned_start", "step_release", "finished_at")
_WORK_FIELDS = ("machine", "alternatives", "duration", "setup", "run")
_STEP_FIELDS = ("operation_id", "operation", "sequence")
_STEP_COLUMNS = {"id": "operation_id", "release": "step_release", "after": FOLLOWS, "size": "space_in_load"}
_STEPS_GO_ELSEWHERE = "This column names orders; the steps that a step follows go in a column 'Follows steps'"
_LIKE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_ZERO = Decimal(0)
_MANGLED_ID = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")


@dataclass(slots=True)
class _Step:
    row: int
    numbers: tuple[str | None, str | None]  # what it sorts by, and what breaks ties
    fields: dict[str, Any]
    alternative_rows: Sequence[int] = ()


@dataclass(slots=True)
class _Order:
    row: int
    fields: dict[str, Any]
    rows: dict[str, int] = field(default_factory=dict)  # where each of the fields was given
    steps: list[_Step] = field(default_factory=list)
    quantity: Decimal | None = None
    work: list[RowOfWork] = field(default_factory=list)  # its rows, kept where some may be alternatives of others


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
    def __init__(self, table: Table, shop: ShopSheets, *, replanning: bool) -> None:
        self.table, self.conventions, self._replanning = table, table.conventions, replanning
        self._job, self._ways = Spellings(self.conventions), Ways(table, shop)
        family, calendar, numbers = shop.family, shop.calendar, self.conventions.numbers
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
            ("after", FOLLOWS, table.text),  # as text, until the order's steps are all known
            ("transfer_lots", "transfer_lots", partial(table.value, read=partial(lots, numbers=numbers))),
            ("size", "space_in_load", partial(table.value, read=partial(space, numbers=numbers))),
        )
        self._orders: dict[str, _Order] = {}
        self._tied: list[str] = []
        self._alternative_rows = {
            row[0] for row in table.rows_with("is_alternative") if table.value(row, "is_alternative", truth)
        }

    def jobs(self) -> list[dict[str, Any]]:
        table, order = self.table, None
        if "run" in table.by_field and not {"quantity", "duration"} & table.by_field.keys():
            label = quoted(table.by_field["run"].label)
            self.conventions.warn(f"There is no quantity column, so {label} was read as the time for the whole order.")
        with_work = table.filled(*_WORK_FIELDS, *_STEP_FIELDS) | self._alternative_rows
        with_machine = table.filled("machine")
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
            if row[0] not in with_work:
                continue
            if self._alternative_rows:
                order.work.append((row, order.quantity))
            else:
                order.steps.append(self._step(row, self._ways.of_row(row, order.quantity)))
        jobs = [self._finished(order) for order in self._orders.values()]
        if self._tied:
            self.conventions.warn(f"Steps with equal numbers keep the file's order, in {listing(self._tied)}.")
        return jobs

    def locate(self, path: list[str], detail: str) -> Fault:
        """The cell behind a pointer, given from the job's number on."""
        order = list(self._orders.values())[int(path[0])]
        if path[1:2] != ["operations"] or len(path) < 3:
            name = path[1] if len(path) > 1 else "id"
            if name == "after" and _names_its_own_steps(order):
                detail += f" {_STEPS_GO_ELSEWHERE}."
            return self.table.fault(order.rows.get(name, order.row), column_field(name), detail)
        step, path = order.steps[int(path[2])], path[3:]
        row = step.row
        if step.alternative_rows and path[:1] == ["alternatives"] and len(path) > 1:
            row, path = step.alternative_rows[int(path[1])], path[2:] or ["machine"]
        elif path[:1] == ["alternatives"] and path[2:] == ["setup"]:
            path = ["setup"]
        name = path[0] if path else ""
        column = self._ways.needs.field_of(row, path[1:], detail) if name == "needs" else _STEP_COLUMNS.get(name, name)
        if path == ["needs"] and self._ways.asked_by.get(step.fields.get("machine", "")):
            detail += " The needs of its machine count too."
        return self.table.fault(row, column, detail)

    def _present(self, *readers: tuple[str, str, Callable[..., Any]]) -> list[tuple[str, Callable[[Row], Any]]]:
        """From (JSON field, column, reader), those whose column the table has."""
        return [(name, partial(read, field=column)) for name, column, read in readers if column in self.table.by_field]

    def _settle_step_columns(self) -> None:
        """A column called "Operation" holds the steps' numbers in some files, and their names in others."""
        columns = self.table.by_field
        if loose := columns.get("operation"):
            cells = [text_of(c) for c in self.table.cells(loose) if not isinstance(c, BrokenCell) and not is_blank(c)]
            numbered = all((found := step_number(cell)) and found[1] for cell in cells)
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
        if self.conventions.exact or table.has(row, "alternatives") or row[0] in self._alternative_rows:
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
                advice = "give it one" + f". {_STEPS_GO_ELSEWHERE}" * (name == "after")
                table.complain(row[0], column_field(name), f"order {quoted(order.fields['id'])} has {values}; {advice}")
        if (quantity := table.value(row, "quantity", self._quantity)) is not None:
            order.quantity = quantity

    def _step(self, row: Row, fields: dict[str, Any]) -> _Step:
        for name, read in self._step_readers:
            if (value := read(row)) is not None:
                fields[name] = value
        number = fields.get("id") if self._sort_field == self._id_field else self.table.text(row, self._sort_field)
        return _Step(row[0], (number, fields.get("id")), fields)

    def _steps_with_alternatives(self, order: _Order) -> Iterator[_Step]:
        for first, others in rows_by_step(self.table, order.work, self._alternative_rows, self._sort_field):
            if not others:
                yield self._step(first[0], self._ways.of_row(*first))
                continue
            fields, rows = self._ways.of_rows(first, others)
            step = self._step(first[0], fields)
            step.alternative_rows = rows
            for row, _ in others:
                for name, value in self._step(row, {}).fields.items():
                    if name not in ("id", "name") and value != fields.get(name):
                        complaint = f"it holds for the whole step, so give it in row {step.row}"
                        self.table.complain(row[0], _STEP_COLUMNS.get(name, name), complaint)
            yield step

    def _lag(self, row: Row) -> float | None:
        table, wall_clock = self.table, not self.table.has(row, "lag_calendar")
        parts = [time for name in ("lag", "transport") if (time := table.seconds(row, name, wall_clock)) is not None]
        return in_unit(sum(parts, _ZERO), self.conventions.unit) if parts else None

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
        order.steps += self._steps_with_alternatives(order) if order.work else ()
        if not order.steps and not order.work:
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
        if FOLLOWS in self.table.by_field:
            self._link(order)
        return order.fields | {"operations": [step.fields for step in order.steps]}

    def _link(self, order: _Order) -> None:
        labels = [
            Labels(
                step.row, step.fields.get("id", str(place)), step.numbers[1], step.numbers[0], step.fields.get("name")
            )
            for place, step in enumerate(order.steps, 1)
        ]
        links = Links(self.table, order.fields["id"], labels, self._orders, self._replanning).read()
        for step, after in zip(order.steps, links, strict=True):
            step.fields.pop("after", None)
            if after is not None:
                step.fields["after"] = after

    def _sort(self, order: _Order) -> None:
        """By number where every step has one, as in 10 or OP10. Steps that only have names keep the file's order."""
        found = [step_number(step.numbers[0]) for step in order.steps]
        if all(found):
            places = [
                (first and first[0], (step_number(step.numbers[1]) or ((0.0, ""),))[0])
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


def _names_its_own_steps(order: _Order) -> bool:
    labels = {label for step in order.steps for label in (*step.numbers, step.fields.get("name"))}
    return labels.issuperset(order.fields["after"])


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
