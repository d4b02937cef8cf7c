"""Whether a column of times is for the whole step, for the step without its setup, or for one piece."""

from collections import defaultdict
from decimal import Decimal
from statistics import median

from ....solver.model.errors import quoted
from ..columns.column import DURATION_FIELDS, WORK_TIME_FIELDS, Column
from ..columns.headers import stated_unit
from ..columns.words import wording
from ..numbers import SECONDS, Numbers, is_whole
from ..sheet import Cell
from ..tables.table import Table
from ..vocabulary import names
from . import contents

_ENOUGH_TIMES, _FEW_MINUTES, _MANY_HOURS = 5, 10, 60


def settle_times(table: Table) -> None:
    fields = table.by_field
    duration, setup = fields.get("duration"), fields.get("setup")
    if duration and setup and not fields.keys() & {"run", "process", "rate"} and _comes_on_top(table, setup, duration):
        table.assign(duration, "process")
    for kept, dropped in (("process", "run"), ("run", "rate"), ("process", "rate")):
        if kept in fields and dropped in fields and not fields[dropped].is_chosen and _is_always_given(table, kept):
            table.leave_out(fields[dropped])
    if "quantity" not in fields and "remaining_quantity" in fields and "done_quantity" not in fields:
        table.assign(fields["remaining_quantity"], "quantity")
    lot, run = fields.get("lot_size"), fields.get("run")
    has_only_a_lot = lot and "quantity" not in fields and not lot.is_chosen and not lot.says("base", "cycle")
    if lot and has_only_a_lot and "job" in fields and (run is None or run.per_piece):
        table.assign(lot, "quantity")
    if "teardown" in fields and not fields.keys() & {"run", "process", "rate"}:
        table.leave_out(fields["teardown"])
    _join_twins(table)
    unitless = [column for column in table.columns_for(*DURATION_FIELDS) if not column.unit]
    if unitless and (unit := stated_unit(table.titles)):
        for column in unitless:
            column.unit = unit
        table.conventions.warn(f"By the table's title, times that name no unit were read as {unit}s.")


def _join_twins(table: Table) -> None:
    """One time in two units, or its hours and its minutes."""
    first = table.by_field.get("duration")
    twin = next((column for column in table.twins if column.field == "duration" and not column.is_chosen), None)
    if not (first and twin and first.unit and twin.unit and first.unit != twin.unit):
        return
    fine, coarse = sorted((first, twin), key=lambda column: SECONDS[column.unit or ""])
    scale = SECONDS[coarse.unit or ""] // SECONDS[fine.unit or ""]
    sizes = [[contents.size_of(cells[c.index]) or Decimal(0) for c in (coarse, fine)] for _, cells in table.rows]
    if all(abs(large * scale - small) * 20 <= scale for large, small in sizes):
        table.leave_out(coarse, is_explained=True)
        table.assign(fine, "duration")
    elif all(is_whole(large) and small < scale for large, small in sizes):
        texts = [f"{large:.0f} {coarse.unit} {small:f} {fine.unit}" for large, small in sizes]
        table.derive("duration", [coarse, fine], list(texts))


def _may_lack_setup(setup: Column, duration: Column) -> bool:
    return not (
        duration.is_chosen or duration.says("total") or names.key(setup.header).startswith(names.INCLUDED_SETUP)
    )


def _comes_on_top(table: Table, setup: Column, duration: Column) -> bool:
    is_of_work = duration.says("process", "operation", "machine", "work", "production") or not duration.says("duration")
    return _may_lack_setup(setup, duration) and (is_of_work or _exceeds(table, setup, duration))


def ask_about_setups(table: Table) -> None:
    """Our own "Duration" includes the setup, and another one may not."""
    fields = table.by_field
    duration, setup = fields.get("duration"), fields.get("setup")
    if not duration or not setup or fields.keys() & {"run", "process", "rate"} or duration.header.lower() == "duration":
        return
    if _may_lack_setup(setup, duration) and any(map(contents.size_of, table.cells(setup))):
        question = f"map it to 'process' if {quoted(setup.label)} comes on top, or to 'duration' if it includes that"
        table.ask(table.header_row, "duration", question, table.guess(duration, "process"))


def _is_always_given(table: Table, field: str) -> bool:
    return len(table.filled(field)) >= len(table.filled("machine", "alternatives"))


def _exceeds(table: Table, setup: Column, duration: Column) -> bool:
    scale = Decimal(SECONDS[setup.unit or duration.unit or "minute"]) / SECONDS[duration.unit or setup.unit or "minute"]
    if any(name.endswith("unit") for name in table.by_field):
        return False
    return any(
        (contents.size_of(cells[setup.index]) or 0) * scale > whole
        for _, cells in table.rows[: contents.SAMPLE_ROWS]
        if (whole := contents.size_of(cells[duration.index]))
    )


def check_times(table: Table) -> None:
    """Against the quantities: one item's step takes the same for each piece, and more for more pieces."""
    fields = table.by_field
    for name in (*WORK_TIME_FIELDS, "setup"):
        if (column := fields.get(name)) and column.is_chosen and not column.unit and column.says("odd_unit"):
            table.conventions.warn(f"The unit of {quoted(column.label)} is not known, so it was read as having none.")
    time = fields.get("duration") or fields.get("process") or fields.get("run")
    if not time or time.is_chosen or time.is_derived or "quantity" not in fields:
        ask_about_setups(table)
        return
    if time.field == "run":
        if not time.per_piece and "lot_size" not in fields and _follows_quantity(table, time) is True:
            _ask_about_pieces(table, time, "grows with the quantity", "process")
        elif not time.per_piece and not fields.keys() & {"lot_size", "run_method"} and _would_take_weeks(table, time):
            _ask_about_pieces(table, time, "would take weeks if it were for each piece", "process")
    elif not time.says("total") and not fields.keys() & {"run", "rate"} and not _has_our_headers(table):
        if _follows_quantity(table, time) is False:
            _ask_about_pieces(table, time, "is the same for any quantity of an item", "run")
            return
        ask_about_setups(table)
        if wording(time.header).name not in ("duration", "durationexpected", "expectedduration"):
            warn_of_whole_times(table, time)


def _has_our_headers(table: Table) -> bool:
    """In the workbooks that Shopplan writes, Duration is the whole time whatever the quantity."""
    return any(column.header in ("Of which setup", "Pieces in step") for column in table.columns)


def _would_take_weeks(table: Table, run: Column) -> bool:
    columns = run, table.by_field["quantity"]
    sizes = ([contents.size_of(cells[c.index]) for c in columns] for _, cells in table.rows[: contents.SAMPLE_ROWS])
    hours = [time * quantity for time, quantity in sizes if time and quantity]
    return run.unit == "hour" and bool(hours) and median(hours) > _MANY_HOURS


def warn_of_small_times(table: Table, orders: Table | None) -> None:
    """ERPs keep hours, and often do not say so. As every time may be wrong, this warning comes first."""
    fields = table.by_field
    time = fields.get("duration") or fields.get("process") or fields.get("run")
    if not time or time.unit or fields.keys() & {"unit", "run_unit", "run_method"}:
        return
    sizes, pieces = _bare_sizes(table, time), Decimal(1)
    if time.field == "run":
        counting = orders if orders and "quantity" not in fields else table
        if quantity := counting.by_field.get("quantity"):
            pieces = median(_bare_sizes(counting, quantity) or [pieces])
    if (
        len(sizes) >= _ENOUGH_TIMES
        and median(sizes) * pieces / time.pieces < _FEW_MINUTES
        and sum(not is_whole(size) for size in sizes) > len(sizes) / 4
    ):
        table.conventions.warnings.insert(
            0, f"{quoted(time.label)} names no unit, and was read as minutes. If it is in hours, set 'time_unit'."
        )


def _bare_sizes(table: Table, column: Column) -> list[Decimal]:
    cells = filter(Numbers.is_bare, contents.sample(table, column))
    return [size for cell in cells if (size := contents.size_of(cell))]


def warn_of_whole_times(table: Table, time: Column) -> None:
    table.conventions.warn(
        f"{quoted(time.label)} was read as the time for the whole quantity. If it is for one piece, map it to 'run'."
    )


def ask_about_routing_times(table: Table, orders: Table) -> None:
    """Where the orders have quantities, and the routings' header does not say that it is for a piece."""
    fields = table.by_field
    time = fields.get("duration") or fields.get("process")
    if not time or time.is_chosen or fields.keys() & {"run", "rate"}:
        return
    if time.is_derived and (quantity := orders.by_field["quantity"]).is_chosen:
        table.assign(time, "run")
    elif time.is_derived:
        question = "map it to 'quantity' if the routings' times are for one piece, or to 'ignore' if they are for all"
        orders.ask(orders.header_row, "quantity", question, orders.guess(quantity, "quantity"))
    else:
        _ask_about_pieces(table, time, "is given for an item, and the orders have quantities", "run")


def _ask_about_pieces(table: Table, time: Column, finding: str, likeliest: str) -> None:
    whole = "duration" if time.field == "duration" else "process"
    question = f"it {finding}; map it to 'run' if it is for one piece, or to '{whole}' if it is for all of them"
    table.ask(table.header_row, time.field, question, table.guess(time, likeliest))


def _follows_quantity(table: Table, time: Column) -> bool | None:
    """None where the file does not tell."""
    fields = table.by_field
    item, machine = fields.get("item") or fields.get("job_name"), fields.get("machine") or fields.get("alternatives")
    if not item or not machine:
        return None
    keys = [item, machine, *table.columns_for("sequence", "name")]
    seen: dict[tuple[Cell, ...], dict[Decimal, Decimal]] = defaultdict(dict)
    for _, cells in table.rows[: contents.SAMPLE_ROWS]:
        quantity, size = contents.size_of(cells[fields["quantity"].index]), contents.size_of(cells[time.index])
        if quantity and size and cells[item.index] != "":
            seen[tuple(cells[key.index] for key in keys)].setdefault(quantity, size)
    steps = [times for times in seen.values() if len(times) > 1]
    rates = ([size / quantity for quantity, size in times.items()] for times in steps)
    if len(steps) >= 2 and sum(len(set(times.values())) == 1 for times in steps) >= contents.MOSTLY * len(steps):
        return False
    return (
        True
        if steps and sum(max(one) < min(one) * Decimal("1.05") for one in rates) >= contents.MOSTLY * len(steps)
        else None
    )
