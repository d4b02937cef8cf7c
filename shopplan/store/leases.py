"""Runs as workers see them. A claim raises `attempt`, and every later write needs that attempt to be current."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import ColumnElement, Connection, case, delete, exists, func, insert, select, update

from ..solver.model.options import Options
from ..solver.model.progress import Generation
from .database import Database
from .deleting import delete_instances, delete_runs
from .runs import IS_CURRENT, UNUSED_INLINE, Status, lease_is_over
from .slots import Slots
from .tables import generations, instances, runs, schedules

_PURGE_BATCH = 50


class LeaseLostError(Exception):
    """The run was handed to another worker, or deleted."""


@dataclass(frozen=True)
class Claim:
    run_id: str
    attempt: int
    instance_id: str
    options: Options
    generation: int
    elapsed: float


@dataclass(frozen=True)
class Progress:
    """What an attempt has added since it last saved."""

    history: Sequence[Generation] = ()
    schedule: bytes | None = None
    figures: dict[str, Any] = field(default_factory=dict)  # columns of `runs`


class Leases:
    def __init__(self, database: Database, host: str, seconds: float) -> None:
        """Workers that share cores give the same `host`."""
        self._database, self.host, self._seconds = database, host, seconds
        on_host = (runs.c.status == "running") & (runs.c.host == host) & ~lease_is_over(database.now)
        self._running_here = select(runs.c.id, runs.c.time_limit).where(on_host).order_by(runs.c.number)
        self._oldest_queued = select(runs).where(runs.c.status == "queued").order_by(runs.c.number).limit(1)

    def has_work(self, slots: Slots) -> bool:
        with self._database.reading() as connection:
            return self._next(connection, slots) is not None

    def claim(self, slots: Slots) -> Claim | None:
        """Takes the oldest queued run for which this host has a slot."""
        if not self.has_work(slots):
            return None
        now = self._database.now
        with self._database.writing(alone=True) as connection:
            while run := self._next(connection, slots):
                taken = update(runs).where(
                    runs.c.id == run.id, runs.c.status == "queued", runs.c.attempt == run.attempt
                )
                taken = taken.values(status="running", attempt=run.attempt + 1, **self._lease())
                taken = taken.values(started_at=func.coalesce(runs.c.started_at, now))
                if connection.execute(taken).rowcount:
                    options = Options.model_validate(run.options)
                    return Claim(run.id, run.attempt + 1, run.instance_id, options, run.generation, run.elapsed)
        return None

    def schedules(self, claim: Claim) -> dict[str, bytes]:
        with self._database.reading() as connection:
            rows = connection.execute(select(schedules.c.role, schedules.c.document).filter_by(run_id=claim.run_id))
            return {row.role: row.document for row in rows}

    def look(self, claim: Claim) -> tuple[bool, list[str]]:
        """Whether the run is to be cancelled, and which runs share this host."""
        with self._database.reading() as connection:
            cancel = connection.scalar(select(runs.c.cancel_requested).where(_held(claim)))
            if cancel is None:
                raise LeaseLostError
            return cancel, list(connection.scalars(self._running_here))

    def renew(self, claim: Claim) -> None:
        self.save(claim, Progress())

    def save(self, claim: Claim, progress: Progress, **changes: Any) -> None:
        values = {**self._lease(), **progress.figures, **changes}
        with self._database.writing() as connection:
            if not connection.execute(update(runs).where(_held(claim)).values(values)).rowcount:
                raise LeaseLostError
            if progress.history:
                # A commit whose answer was lost gets repeated, so these rows may be there already.
                again = generations.c.generation >= progress.history[0].generation
                connection.execute(delete(generations).where(generations.c.run_id == claim.run_id, again))
                connection.execute(insert(generations), [{"run_id": claim.run_id, **vars(g)} for g in progress.history])
            if progress.schedule is not None:
                connection.execute(delete(schedules).filter_by(run_id=claim.run_id, role="best"))
                connection.execute(
                    insert(schedules).values(run_id=claim.run_id, role="best", document=progress.schedule)
                )

    def finish(
        self, claim: Claim, progress: Progress, status: Status, stop_reason: str | None, error: str | None
    ) -> None:
        self.save(claim, progress, status=status, stop_reason=stop_reason, error=error, finished_at=self._database.now)

    def hand_back(self, claim: Claim, progress: Progress) -> None:
        def if_cancelled(value: Any, otherwise: Any = None) -> Any:
            return case((runs.c.cancel_requested, value), else_=otherwise)

        ending = {"stop_reason": if_cancelled("cancelled"), "finished_at": if_cancelled(self._database.now)}
        self.save(claim, progress, status=if_cancelled("cancelled", "queued"), **ending)

    def recover(self, max_attempts: int) -> dict[str, Status]:
        """Takes back the runs whose leases ran out. Gives the new status of each.

        A lease also runs out while the database is away. So a run first only loses its host, and its worker has a
        short grace, from a moment at which writing works, in which to renew.
        """
        now = self._database.now
        expired = (runs.c.status == "running") & lease_is_over(now)
        with self._database.reading() as connection:
            if not connection.scalar(select(exists().where(expired))):
                return {}
        gave_up = f"The worker died or stopped answering on each of {max_attempts} attempts, so the run was given up."
        outcomes: list[tuple[ColumnElement[bool], dict[str, Any]]] = [
            (runs.c.cancel_requested, {"status": "cancelled", "stop_reason": "cancelled", "finished_at": now}),
            (runs.c.lost_attempts + 1 >= max_attempts, {"status": "failed", "error": gave_up, "finished_at": now}),
            (expired, {"status": "queued"}),
        ]
        recovered: dict[str, Status] = {}
        with self._database.writing(alone=True) as connection:
            for condition, values in outcomes:
                lost = (expired, runs.c.host.is_(None), condition)
                for run_id in connection.scalars(select(runs.c.id).where(*lost)).all():  # old SQLite has no RETURNING
                    change = update(runs).where(runs.c.id == run_id, *lost)
                    if connection.execute(change.values(lost_attempts=runs.c.lost_attempts + 1, **values)).rowcount:
                        recovered[run_id] = values["status"]
            connection.execute(update(runs).where(expired).values(self._lease(1 / 3) | {"host": None}))
        return recovered

    def purge(self, age_seconds: float) -> int:
        """Deletes a batch of runs that ended that long ago, and the instances that came inside their requests."""
        cutoff = self._database.now - age_seconds
        old_runs = select(runs.c.id).where(runs.c.finished_at < cutoff, ~IS_CURRENT).limit(_PURGE_BATCH)
        old_instances = select(instances.c.id).where(UNUSED_INLINE, instances.c.created_at < cutoff)
        with self._database.writing(alone=True) as connection:
            count = delete_runs(connection, runs.c.id.in_(old_runs))
            delete_instances(connection, instances.c.id.in_(old_instances.limit(_PURGE_BATCH)))
        return count

    def _lease(self, share: float = 1) -> dict[str, Any]:
        seconds = share * self._seconds
        return {"host": self.host, "lease_until": self._database.now + seconds, "lease_seconds": seconds}

    def _next(self, connection: Connection, slots: Slots) -> Any:
        if (oldest := connection.execute(self._oldest_queued).first()) is None:
            return None
        running = [run.time_limit for run in connection.execute(self._running_here)]
        if oldest.time_limit <= slots.longest_to_start(running, is_oldest=True):
            return oldest
        longest = slots.longest_to_start(running, is_oldest=False)
        return connection.execute(self._oldest_queued.where(runs.c.time_limit <= longest)).first()


def _held(claim: Claim) -> ColumnElement[bool]:
    return (runs.c.id == claim.run_id) & (runs.c.attempt == claim.attempt) & (runs.c.status == "running")
