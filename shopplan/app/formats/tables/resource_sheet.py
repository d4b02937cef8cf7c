"""What a sheet called Resources holds. ERPs use the word for machines, and for lists that planning does not need."""

from collections.abc import Iterable

from . import names
from .headers import find_header
from .needs import NEED_FIELDS
from .sheet import BrokenCell, Sheet, is_blank, text_of
from .table import Table, loose


def lists_machines(sheet: Sheet, operations: Table | None, has_other_machines: bool) -> bool:
    """It does if it has no skills, and names a machine that the operations use."""
    columns = find_header(sheet, names.SHOP_SHEETS["resources"], {})[1]
    if names.key(sheet.name or "") != "resources" or any(column.field == "skills" for column in columns):
        return False
    if used := operations and _machines_in(operations):
        return bool(used & _machines_in(Table(sheet, *find_header(sheet, names.SHOP_SHEETS["machines"], {}))))
    return not has_other_machines


def lists_resources(table: Table, others: Iterable[Table]) -> bool:
    """It does if it has skills, or if another sheet can ask for what it lists."""
    is_asked_for = any(field in other.by_field for other in others for field in NEED_FIELDS)
    return "skills" in table.by_field or ("resource" in table.by_field and is_asked_for)


def _machines_in(table: Table) -> set[str]:
    cells = (
        cell for cell in table.cells_of("machine", "group") if not (isinstance(cell, BrokenCell) or is_blank(cell))
    )
    return {loose(text_of(cell)).partition("#")[0] for cell in cells}
