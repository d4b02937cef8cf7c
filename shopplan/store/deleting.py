"""Deletes runs and instances, and keeps right what refers to them. The transaction must be `alone`."""

from sqlalchemy import ColumnElement, Connection, delete, exists, select, update

from .tables import catalogues, instances, runs


def delete_runs(connection: Connection, which: ColumnElement[bool]) -> int:
    """Runs made from a what-if that goes now count as made from that what-if's own origin."""
    doomed = select(runs.c.id, runs.c.made_from, runs.c.adopted_at).where(which)
    # Newest first, so that a chain of them hands its successors down link by link.
    rows = connection.execute(doomed.order_by(runs.c.number.desc())).all()
    for run in rows:
        if run.adopted_at is None:
            connection.execute(update(runs).filter_by(made_from=run.id).values(made_from=run.made_from))
        connection.execute(delete(runs).filter_by(id=run.id))
    return len(rows)


def delete_instances(connection: Connection, which: ColumnElement[bool]) -> int:
    """With their runs, and the catalogues that no other instance has."""
    rows = connection.execute(select(instances.c.id, instances.c.catalogue).where(which)).all()
    for instance in rows:
        delete_runs(connection, runs.c.instance_id == instance.id)
        connection.execute(delete(instances).filter_by(id=instance.id))
    for digest in {instance.catalogue for instance in rows} - {None}:
        is_used = exists().where(instances.c.catalogue == digest)
        connection.execute(delete(catalogues).where(catalogues.c.digest == digest, ~is_used))
    return len(rows)
