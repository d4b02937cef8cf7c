"""Instances, runs, schedules and generations."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _identity(table: str) -> list[Any]:
    return [
        *_required(sa.BigInteger().with_variant(sa.Integer, "sqlite"), "number"),
        *_required(sa.String(32), "id"),
        *_required(sa.Double, "created_at"),
        sa.PrimaryKeyConstraint("number", name=f"pk_{table}"),
        sa.UniqueConstraint("id", name=f"uq_{table}_id"),
    ]


def _belongs_to(table: str, column: str, parent: str) -> list[Any]:
    key = sa.ForeignKeyConstraint([column], [f"{parent}.id"], name=f"fk_{table}_{column}", ondelete="CASCADE")
    return [*_required(sa.String(32), column), key]


def upgrade() -> None:
    op.create_table(
        "instances",
        *_identity("instances"),
        sa.Column("name", sa.Text),
        *_required(sa.Integer, "job_count", "machine_count", "operation_count"),
        *_required(sa.Boolean, "inline"),
        *_required(sa.JSON, "traits", "warnings"),
        sa.Column("reading", sa.JSON),
        *_required(sa.LargeBinary, "document"),
    )
    op.create_table(
        "runs",
        *_identity("runs"),
        *_belongs_to("runs", "instance_id", "instances"),
        sa.Column("previous_run", sa.String(32)),
        *_required(sa.JSON, "options"),
        sa.Column("idempotency_key", sa.String(255)),
        sa.Column("request_digest", sa.String(64)),
        *_required(sa.String(16), "status"),
        *_required(sa.Boolean, "cancel_requested", "optimal"),
        *_required(sa.Integer, "attempt", "lost_attempts"),
        sa.Column("host", sa.String(64)),
        *(sa.Column(name, sa.Double) for name in ("lease_until", "started_at", "finished_at")),
        *_required(sa.Double, "elapsed"),
        *_required(sa.BigInteger, "generation"),
        *(sa.Column(name, sa.Double) for name in ("best_cmax", "best_objective", "lower_bound")),
        sa.Column("stop_reason", sa.String(32)),
        sa.Column("error", sa.Text),
        sa.UniqueConstraint("idempotency_key", name="uq_runs_idempotency_key"),
    )
    op.create_index("ix_runs_instance_id", "runs", ["instance_id"])
    op.create_index("ix_runs_finished_at", "runs", ["finished_at"])
    op.create_index("ix_runs_status", "runs", ["status", "number"])
    op.create_table(
        "schedules",
        *_belongs_to("schedules", "run_id", "runs"),
        *_required(sa.String(16), "role"),
        *_required(sa.LargeBinary, "document"),
        sa.PrimaryKeyConstraint("run_id", "role", name="pk_schedules"),
    )
    op.create_table(
        "generations",
        *_belongs_to("generations", "run_id", "runs"),
        *_required(sa.BigInteger, "generation"),
        *_required(sa.Double, "best_cmax", "best_objective", "lower_bound", "elapsed"),
        sa.PrimaryKeyConstraint("run_id", "generation", name="pk_generations"),
    )
