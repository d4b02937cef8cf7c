"""The instance's jobs and routings, from operations alone or joined with an order list, by order or by item."""

from decimal import Decimal
from typing import Any

from ....solver.model.errors import Fault, listing, quoted
from ....solver.model.limits import Limits
from ....solver.model.validation import refuse_too_many_operations
from ..numbers import SECONDS, in_unit
from ..tables.conventions import Conventions, Spellings, assume, counted
from ..tables.shop_sheets import ShopSheets
from ..tables.table import Table
from .operations import Operations
from .order_fields import column_field
from .order_list import Listed, OrderList
from .setups import set_up_for_each_batch
from .ways import Demand

_Fields = dict[str, Any]
_MOST_NAMED = 20


class Jobs:
    def __init__(self, tables: dict[str, Table], shop: ShopSheets, stored: list[_Fields], limits: Limits) -> None:
        """`stored` are the shop's routings, which those in the tables replace item by item."""
        self._tables, self._shop, self._limits = tables, shop, limits
        self._conventions: Conventions = shop.conventions
        self.routings = {routing["item"]: routing["operations"] for routing in stored}
        self._orders, self._items = Spellings(self._conventions), Spellings(self._conventions, list(self.routings))
        self._operations: Operations | None = None
        self._new_routings: Operations | None = None
        self._listed: dict[str, Listed] = {}
        self.jobs: list[_Fields] = []

    def read(self, *, replanning: bool) -> None:
        tables = self._tables
        for role in ("operations", "routings"):
            if role in tables:
                refuse_too_many_operations(len(tables[role].filled("machine")), self._limits)
                if not tables[role].rows and (role == "operations" or "orders" in tables):
                    tables[role].complain(None, None, "there are no operations under the header")
        if "routings" in tables:
            self._new_routings = Operations(tables["routings"], self._shop, self._items)
            self.routings |= {item: fields["operations"] for item, fields in self._new_routings.read().items()}
        if "operations" in tables:
            self._operations = Operations(tables["operations"], self._shop, self._orders, replanning=replanning)
        if "orders" not in tables:
            self.jobs = (
                [{"id": name} | job for name, job in self._operations.read().items()] if self._operations else []
            )
            return
        order_list = OrderList(tables["orders"], self._orders, self._items)
        self._listed = order_list.read()
        if not order_list.table.rows:
            order_list.table.complain(None, None, "there are no orders under the header")
        self.jobs = (
            self._by_order(order_list, self._operations) if self._operations else self._by_item(order_list.table)
        )

    def locate(self, path: list[str], detail: str) -> Fault | None:
        """The cell behind a pointer into "jobs" or "routings", unless that part came from the stored shop."""
        kind, number, rest = path[0], int(path[1]), path[2:]
        name = self.jobs[number]["id"] if kind == "jobs" else list(self.routings)[number]
        listed = self._listed.get(name) if kind == "jobs" else None
        field = rest[0] if rest else "id"
        if kind == "jobs" and self._operations and not (listed and field in listed.order.fields):
            return self._operations.locate(name, rest, detail)
        item = listed.item if listed else name
        if self._new_routings and item in self._new_routings.orders and (field == "operations" or not listed):
            return self._new_routings.locate(item, rest, detail)
        if listed is None:
            return None
        row = listed.order.given_in.get(field, listed.order.rows[0][0])
        return self._tables["orders"].fault(row, "item" if field == "operations" else column_field(field), detail)

    def _by_order(self, order_list: OrderList, operations: Operations) -> list[_Fields]:
        table, assumed = order_list.table, self._conventions.assumed
        self._report_unrouted(table, "job", {n: one for n, one in self._listed.items() if n not in operations.orders})
        demands = {name: one.demand for name, one in self._listed.items()}
        needs_pieces = (
            operations.table.by_field.keys() & {"run", "rate"} and "quantity" not in operations.table.by_field
        )
        for one in self._listed.values() if needs_pieces and "quantity" in table.by_field else ():
            if one.demand.quantity is None:
                table.need(one.order.rows[0], "quantity")
        known = {*demands, *order_list.closed}
        if unlisted := [name for name in operations.orders if name not in known]:
            orders = listing([quoted(name) for name in unlisted])
            if "keep_unlisted" in assumed:
                demands |= dict.fromkeys(unlisted, Demand(None))
            elif "skip_unlisted" in assumed:
                self._conventions.warn(
                    f"Left out as not in the order list: {counted(len(unlisted), 'order')} ({orders})."
                )
            else:
                question = (
                    f"the order list lacks {orders}; assume 'skip_unlisted' to leave such orders out, "
                    "or 'keep_unlisted' to plan them too"
                )
                row = operations.orders[unlisted[0]].rows[0][0]
                operations.table.ask(row, "job", question, assume("skip_unlisted"))
        jobs = operations.read(demands)
        own = {name: one.order.fields for name, one in self._listed.items()}
        return [
            {"id": name} | jobs[name] | own.get(name, {}) | {"operations": jobs[name].pop("operations")}
            for name in demands
            if name in jobs
        ]

    def _by_item(self, table: Table) -> list[_Fields]:
        unrouted = {one.item or "": one for one in reversed(self._listed.values()) if one.item not in self.routings}
        self._report_unrouted(table, "item", dict(reversed(unrouted.items())))
        routed = [(one, self.routings[one.item]) for one in self._listed.values() if one.item in self.routings]
        refuse_too_many_operations(sum(len(steps) for _, steps in routed), self._limits)
        jobs = []
        for one, steps in routed:
            if one.demand.quantity is None and any(
                "per_piece" in way for step in steps for way in step.get("alternatives", [step])
            ):
                if "quantity" in table.by_field:
                    table.need(one.order.rows[0], "quantity")
                else:
                    self._conventions.warn("The order list has no quantities, so each order is for one piece.")
            pieces, batch = (one.demand.quantity or Decimal(1)) * one.demand.share, one.demand.pieces_per_setup
            operations = [set_up_for_each_batch(self._for_pieces(step, pieces), pieces, batch) for step in steps]
            counted_as = {} if one.demand.pieces is None else {"quantity": one.demand.pieces}
            jobs.append(
                {"id": one.order.id, "name": one.item} | counted_as | one.order.fields | {"operations": operations}
            )
        return jobs

    def _for_pieces(self, step: _Fields, pieces: Decimal) -> _Fields:
        fields, unit = dict(step), self._conventions.unit
        if "alternatives" in fields:
            fields["alternatives"] = [self._for_pieces(way, pieces) for way in fields["alternatives"]]
        if (per_piece := fields.pop("per_piece", None)) and "duration" in fields:
            time = Decimal(repr(fields["duration"])) + Decimal(repr(per_piece)) * pieces
            fields["duration"] = in_unit(Decimal(f"{time * SECONDS[unit]:.4f}").normalize() + 0, unit)
        return fields

    def _report_unrouted(self, table: Table, field: str, unrouted: dict[str, Listed]) -> None:
        if not unrouted:
            return
        named = listing([quoted(name) for name in unrouted], most=_MOST_NAMED)
        if "skip_unrouted" in self._conventions.assumed:
            self._conventions.warn(f"Orders were left out, as there is no routing for {named}.")
        else:
            row = next(iter(unrouted.values())).order.rows[0][0]
            question = f"there is no routing for {named}; add it, or assume 'skip_unrouted' to leave those orders out"
            table.ask(row, field, question, assume("skip_unrouted"))
