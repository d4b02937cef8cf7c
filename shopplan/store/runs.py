"""Runs as their users see them: submitted, read, cancelled and deleted. `leases` has the workers' side."""

from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import (
    ColumnElement,
    Connection,
    RowMapping,
    Select,
    bindparam,
    exists,
    func,
    insert,
    literal,
    select,
    update,
)

from ..solver.model.clock import tidy
from ..solver.model.errors import quoted, refusal
from ..solver.model.options import Options
from ..solver.model.progress import Generation
from .database import ConflictError, Database, NotFoundError, lookup, new_id
from .deleting import delete_instances, delete_runs
from .instances import Instances, NewInstance
from .tables import current_plan, generations, instances, runs, schedules, shops

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
IS_CURRENT = exists().where(current_plan.c.run_id == runs.c.id)
NAMED_RUNS = (
    select(runs, instances.c.name.label("instance_name"), IS_CURRENT.label("is_current"))
    .add_columns(shops.c.id.label("shop_id"), shops.c.name.label("shop_name"))
    .select_from(runs.join(instances).outerjoin(shops, shops.c.id == instances.c.shop_id))
)
UNUSED_INLINE = instances.c.inline & ~exists().where(runs.c.instance_id == instances.c.id)
_BY_ID = NAMED_RUNS.where(runs.c.id == bindparam("run_id"))


def lease_is_over(now: ColumnElement[float]) -> ColumnElement[bool]:
    """Also if it ends further ahead than it was given for, as it does once the clock has been set back."""
    return (runs.c.lease_until < now) | (runs.c.lease_until > now + runs.c.lease_seconds + 1)


class QueueFullError(Exception):
    pass


@dataclass(frozen=True)
class NewRun:
    instance: str | NewInstance
    options: Options
    previous_run: str | None = None
    idempotency_key: str | None = None
    request_digest: str | None = None
    label: str | None = None


def run_row(connection: Connection, run_id: str, query: Select[Any] = _BY_ID) -> RowMapping:
    row = connection.execute(query, {"run_id": lookup(run_id)}).mappings().first()
    if row is None:
        raise NotFoundError(f"There is no run {quoted(run_id)}.")
    return row


class Runs:
    def __init__(self, database: Database, max_queued: int) -> None:
        self._database, self._max_queued = database, max_queued

    def submit(self, run: NewRun) -> tuple[RowMapping, bool]:
        """The run, and whether it is new. A known idempotency key gives the run that it made before."""
        with self._database.writing(alone=True) as connection:
            if earlier := self._repeated(connection, run.idempotency_key, run.request_digest):
                return earlier, False
            self._need_room(connection)
            if isinstance(run.instance, NewInstance):
                of_previous = select(instances.c.shop_id).join(runs).where(runs.c.id == lookup(run.previous_run or ""))
                shop_id = connection.scalar(of_previous) if run.previous_run else None
                instance_id = Instances(self._database).insert(connection, run.instance, shop_id, inline=True)
            elif not (instance_id := connection.scalar(select(instances.c.id).filter_by(id=lookup(run.instance)))):
                raise refusal(f"There is no instance {quoted(run.instance)}.", "/instance_id")
            run_id, previous_run = new_id(), run.previous_run and lookup(run.previous_run)
            connection.execute(
                insert(runs).values(
                    id=run_id,
                    created_at=self._database.now,
                    status="queued",
                    instance_id=instance_id,
                    previous_run=previous_run,
                    made_from=previous_run,
                    options=run.options.model_dump(),
                    time_limit=run.options.time_limit,
                    idempotency_key=run.idempotency_key,
                    request_digest=run.request_digest,
                    label=run.label,
                )
            )
            if run.previous_run is not None:
                self._copy_schedule(connection, run.previous_run, run_id)
            return run_row(connection, run_id), True

    def repeated(self, idempotency_key: str | None, request_digest: str) -> RowMapping | None:
        """The run that the same request made before."""
        with self._database.reading() as connection:
            return self._repeated(connection, idempotency_key, request_digest)

    def need_room(self, idempotency_key: str | None) -> None:
        """Refuses early, before a large body is read."""
        with self._database.reading() as connection:
            if not self._with_key(connection, idempotency_key):
                self._need_room(connection)

    def get(self, run_id: str) -> RowMapping:
        with self._database.reading() as connection:
            return run_row(connection, run_id)

    def page(
        self, before: int | None, limit: int, status: Status | None, instance_id: str | None
    ) -> tuple[list[RowMapping], int | None]:
        query = NAMED_RUNS
        if status is not None:
            query = query.where(runs.c.status == status)
        if instance_id is not None:
            query = query.where(runs.c.instance_id == lookup(instance_id))
        return self._database.page(query, runs, before, limit)

    def history(self, run_id: str, after: int, limit: int) -> list[Generation]:
        query = select(generations).where(generations.c.run_id == run_id, generations.c.generation > after)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(generations.c.generation).limit(limit))
            return [Generation(row.generation, *map(tidy, row[2:])) for row in rows]

    def schedule(self, run_id: str) -> bytes:
        # In one statement, since the run may end between two.
        best = (schedules.c.run_id == runs.c.id) & (schedules.c.role == "best")
        with self._database.reading() as connection:
            run = run_row(connection, run_id, _BY_ID.outerjoin(schedules, best).add_columns(schedules.c.document))
        if run["document"] is not None:
            return run["document"]
        if run["finished_at"] is None:
            raise ConflictError(f"The run is {run['status']} and has no schedule yet.")
        raise ConflictError(f"The run ended as {run['status']} without a schedule. {run['error'] or ''}".strip())

    def cancel(self, run_id: str) -> RowMapping:
        """A worker that holds the run sees the flag and ends it; a run that nobody holds ends here."""
        now = self._database.now
        unfinished = update(runs).where(runs.c.id == lookup(run_id), runs.c.finished_at.is_(None))
        with self._database.writing() as connection:
            connection.execute(unfinished.values(cancel_requested=True))
            unheld = unfinished.where((runs.c.status == "queued") | lease_is_over(now))
            connection.execute(unheld.values(status="cancelled", stop_reason="cancelled", finished_at=now))
            return run_row(connection, run_id)

    def delete(self, run_id: str) -> None:
        """An instance that came inside its request goes with it, unless another run uses it."""
        with self._database.writing(alone=True) as connection:
            run = run_row(connection, run_id)
            if run["is_current"]:
                raise ConflictError("This run is the current plan. Adopt another plan first.")
            delete_runs(connection, runs.c.id == run["id"])
            delete_instances(connection, (instances.c.id == run["instance_id"]) & UNUSED_INLINE)

    def census(self) -> tuple[dict[str, int], float]:
        """How many runs have each status, and for how many seconds the oldest queued one has existed."""
        with self._database.reading() as connection:
            counts = connection.execute(select(runs.c.status, func.count()).group_by(runs.c.status))
            by_status = {row[0]: row[1] for row in counts}
            oldest = select(self._database.now - func.min(runs.c.created_at)).where(runs.c.status == "queued")
            return by_status, max(0.0, connection.scalar(oldest) or 0.0)

    def _need_room(self, connection: Connection) -> None:
        if connection.execute(select(func.count()).where(runs.c.status == "queued")).scalar_one() >= self._max_queued:
            raise QueueFullError(f"{self._max_queued:,} runs are already queued, which is the limit. Try again later.")

    def _repeated(self, connection: Connection, key: str | None, digest: str | None) -> RowMapping | None:
        earlier = self._with_key(connection, key)
        if earlier and earlier["request_digest"] != digest:
            raise refusal("This Idempotency-Key was already used with a different request body.")
        return earlier

    @staticmethod
    def _with_key(connection: Connection, key: str | None) -> RowMapping | None:
        if key is None:
            return None
        return connection.execute(NAMED_RUNS.where(runs.c.idempotency_key == key)).mappings().first()

    @staticmethod
    def _copy_schedule(connection: Connection, source: str, run_id: str) -> None:
        copy = select(literal(run_id), literal("previous"), schedules.c.document)
        copy = copy.where(schedules.c.run_id == lookup(source), schedules.c.role == "best")
        connection.execute(insert(schedules).from_select(["run_id", "role", "document"], copy))
        if not connection.scalar(select(schedules.c.role).filter_by(run_id=run_id)):
            raise refusal(f"There is no run {quoted(source)} with a schedule to start from.", "/previous_run")
