"""The one run that the shop follows."""

from sqlalchemy import Connection, RowMapping, delete, insert, select, update

from ..solver.model.errors import quoted, refusal
from .database import ConflictError, Database, NotFoundError
from .runs import NAMED_RUNS, run_row
from .tables import current_plan, runs


class CurrentPlan:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self) -> RowMapping | None:
        with self._database.reading() as connection:
            return _current(connection)

    def adopt(self, run_id: str, replaces: str | None, *, is_named: bool) -> RowMapping:
        """Only in place of the plan that its adopter knows of: the named one, or else the one that it was made from."""
        with self._database.writing(alone=True) as connection:
            try:
                run = run_row(connection, run_id)
            except NotFoundError as error:
                raise refusal(str(error), "/run_id") from None
            if run["is_current"]:
                return run
            if run["finished_at"] is None:
                raise ConflictError(f"The run is still {run['status']}. Wait for it, or cancel it and keep its plan.")
            if run["best_cmax"] is None:
                raise ConflictError(f"The run ended as {run['status']} without a schedule.")
            current = _current(connection)
            known = replaces if is_named else _last_adopted_before(connection, run)
            if current and current["id"] != known and (is_named or known):
                raise ConflictError(
                    f"Run {quoted(current['id'])} has become the current plan meanwhile, and nothing was changed. "
                    "Make your change again from that run, or name it in 'replaces' to drop it."
                )
            connection.execute(delete(current_plan))
            connection.execute(insert(current_plan).values(run_id=run["id"]))
            connection.execute(update(runs).filter_by(id=run["id"]).values(adopted_at=self._database.now))
            return run_row(connection, run_id)

    def clear(self) -> None:
        with self._database.writing(alone=True) as connection:
            connection.execute(delete(current_plan))


def _current(connection: Connection) -> RowMapping | None:
    return connection.execute(NAMED_RUNS.where(runs.c.id.in_(select(current_plan.c.run_id)))).mappings().first()


def _last_adopted_before(connection: Connection, run: RowMapping) -> str | None:
    """One that is gone was adopted, since `made_from` passes over deleted what-ifs."""
    earlier = run["made_from"]
    while earlier:
        row = connection.execute(select(runs.c.made_from, runs.c.adopted_at).filter_by(id=earlier)).first()
        if row is None or row.adopted_at is not None:
            break
        earlier = row.made_from
    return earlier
