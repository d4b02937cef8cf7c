"""Routings that instances share, and what the queue, the leases and adopting need to know of a run."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "catalogues",
        sa.Column("digest", sa.String(64), nullable=False),
        sa.Column("document", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("digest", name="pk_catalogues"),
    )
    op.add_column("instances", sa.Column("catalogue", sa.String(64)))
    op.create_index("ix_instances_catalogue", "instances", ["catalogue"])
    op.execute("UPDATE instances SET shop_id = NULL WHERE shop_id NOT IN (SELECT id FROM shops)")

    op.add_column("runs", sa.Column("made_from", sa.String(32)))
    op.execute("UPDATE runs SET made_from = previous_run WHERE previous_run IS NOT NULL")
    op.create_index("ix_runs_made_from", "runs", ["made_from"])

    for name in ("time_limit", "lease_seconds"):
        op.add_column("runs", sa.Column(name, sa.Double, nullable=False, server_default="10"))
    _copy_time_limits()


def _copy_time_limits() -> None:
    """Only the queue reads them, so ended runs need none."""
    connection = op.get_bind()
    unfinished = sa.text("SELECT id, options FROM runs WHERE finished_at IS NULL").columns(options=sa.JSON)
    change = sa.text("UPDATE runs SET time_limit = :time_limit WHERE id = :id")
    for run_id, options in connection.execute(unfinished).all():
        connection.execute(change, {"time_limit": options["time_limit"], "id": run_id})
