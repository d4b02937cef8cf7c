"""Stored instances."""

import gzip
import hashlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, RowMapping, insert, select, update

from ..solver.model.errors import quoted
from ..solver.model.options import traits_of
from ..solver.model.shop import Shop
from .database import ConflictError, Database, NotFoundError, lookup, new_id, pack
from .deleting import delete_instances
from .tables import catalogues, current_plan, instances, runs, shops

_SUMMARY = select(
    *(column for column in instances.c if column.name != "document"), shops.c.name.label("shop_name")
).outerjoin(shops, shops.c.id == instances.c.shop_id)


class Catalogue(NamedTuple):
    """An instance's routings, as a JSON object with that one field."""

    digest: str
    document: bytes

    @classmethod
    def of(cls, text: bytes) -> "Catalogue":
        return cls(hashlib.sha256(text).hexdigest(), pack(text))


@dataclass(frozen=True)
class NewInstance:
    name: str | None
    job_count: int
    machine_count: int
    operation_count: int
    traits: dict[str, Any]
    warnings: list[str]
    reading: dict[str, Any] | None
    document: bytes
    catalogue: Catalogue | None = None

    @classmethod
    def of(cls, shop: Shop, warnings: list[str], reading: dict[str, Any] | None = None) -> "NewInstance":
        instance, traits = shop.instance, traits_of(shop).model_dump()
        catalogue = Catalogue.of(instance.to_json(include={"routings"}).encode()) if instance.routings else None
        document = pack(instance.to_json(exclude=catalogue and {"routings"}).encode())
        return cls(instance.name, *shop.counts, traits, warnings, reading, document, catalogue)


def _missing(instance_id: str) -> NotFoundError:
    return NotFoundError(f"There is no instance {quoted(instance_id)}.")


class Instances:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, instance: NewInstance, shop_id: str | None = None) -> RowMapping:
        with self._database.writing(alone=True) as connection:
            instance_id = self.insert(connection, instance, shop_id, inline=False)
            return connection.execute(_SUMMARY.where(instances.c.id == instance_id)).mappings().one()

    def insert(self, connection: Connection, instance: NewInstance, shop_id: str | None, *, inline: bool) -> str:
        """The transaction must be `alone`, or its shop or its catalogue might be deleted meanwhile."""
        instance_id, catalogue = new_id(), instance.catalogue
        if catalogue and not connection.scalar(select(catalogues.c.digest).filter_by(digest=catalogue.digest)):
            connection.execute(insert(catalogues).values(catalogue._asdict()))
        values = vars(instance) | {"id": instance_id, "created_at": self._database.now, "inline": inline}
        values["catalogue"] = catalogue and catalogue.digest
        values["shop_id"] = shop_id and connection.scalar(select(shops.c.id).filter_by(id=shop_id))
        connection.execute(insert(instances).values(values))
        return instance_id

    def summary(self, instance_id: str) -> RowMapping:
        with self._database.reading() as connection:
            row = connection.execute(_SUMMARY.where(instances.c.id == lookup(instance_id))).mappings().first()
        if row is None:
            raise _missing(instance_id)
        return row

    def document(self, instance_id: str, *, with_catalogue: bool = True) -> bytes:
        query = select(instances.c.document).where(instances.c.id == lookup(instance_id))
        if with_catalogue:
            query = query.add_columns(catalogues.c.document.label("routings"))
            query = query.outerjoin(catalogues, catalogues.c.digest == instances.c.catalogue)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row is None:
            raise _missing(instance_id)
        if not (with_catalogue and row.routings):
            return row.document
        return pack(gzip.decompress(row.document)[:-1] + b"," + gzip.decompress(row.routings)[1:])

    def replace_document(self, instance_id: str, old: bytes, new: bytes) -> bytes | None:
        """If it is not `old`, changes nothing and returns what it is. All of these are without the catalogue."""
        is_it = instances.c.id == lookup(instance_id)
        with self._database.writing() as connection:
            change = update(instances).where(is_it, instances.c.document == old).values(document=new)
            if connection.execute(change).rowcount:
                return None
            return connection.scalar(select(instances.c.document).where(is_it))

    def page(self, before: int | None, limit: int) -> tuple[list[RowMapping], int | None]:
        return self._database.page(_SUMMARY, instances, before, limit)

    def delete(self, instance_id: str) -> None:
        """Its ended runs go with it."""
        with self._database.writing(alone=True) as connection:
            active = select(runs.c.id).where(runs.c.instance_id == lookup(instance_id), runs.c.finished_at.is_(None))
            if run_id := connection.scalar(active.limit(1)):
                raise ConflictError(f"Run {quoted(run_id)} is still using this instance. Cancel it first.")
            if connection.scalar(select(runs.c.id).join(current_plan).where(runs.c.instance_id == lookup(instance_id))):
                raise ConflictError("The current plan is a run of this instance. Adopt another plan first.")
            if not delete_instances(connection, instances.c.id == lookup(instance_id)):
                raise _missing(instance_id)
