"""The tables. Times are seconds since 1970 by the database's clock, and documents are gzipped JSON."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
    }
)


def _identity() -> list[Column[Any]]:
    """`number` gives the order of arrival; `id` is what users see, and cannot be guessed."""
    return [
        Column("number", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
        Column("id", String(32), nullable=False, unique=True),
        Column("created_at", Double, nullable=False),
    ]


def _run_key() -> Column[Any]:
    return Column("run_id", String(32), ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)


shops = Table(
    "shops",
    metadata,
    *_identity(),
    Column("name", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("document", LargeBinary, nullable=False),
)

# The `routings` of instances, which are mostly their shop's and so the same for thousands of them.
catalogues = Table(
    "catalogues",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("document", LargeBinary, nullable=False),
)

instances = Table(
    "instances",
    metadata,
    *_identity(),
    Column("name", Text),
    Column("job_count", Integer, nullable=False),
    Column("machine_count", Integer, nullable=False),
    Column("operation_count", Integer, nullable=False),
    Column("inline", Boolean, nullable=False),  # it came inside a run request
    Column("traits", JSON, nullable=False),
    Column("warnings", JSON, nullable=False),
    Column("reading", JSON),
    Column("document", LargeBinary, nullable=False),
    Column("shop_id", String(32)),
    Column("catalogue", String(64), index=True),  # without one, any routings are in the document
)

runs = Table(
    "runs",
    metadata,
    *_identity(),
    Column("instance_id", String(32), ForeignKey("instances.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("previous_run", String(32)),
    Column("options", JSON, nullable=False),
    Column("idempotency_key", String(255), unique=True),
    Column("request_digest", String(64)),
    Column("status", String(16), nullable=False),
    Column("cancel_requested", Boolean, nullable=False, default=False),
    Column("attempt", Integer, nullable=False, default=0),
    Column("lost_attempts", Integer, nullable=False, default=0),
    Column("host", String(64)),
    Column("lease_until", Double),
    Column("started_at", Double),
    Column("finished_at", Double, index=True),
    Column("elapsed", Double, nullable=False, default=0),
    Column("generation", BigInteger, nullable=False, default=0),
    Column("best_cmax", Double),
    Column("best_objective", Double),
    Column("lower_bound", Double),
    Column("optimal", Boolean, nullable=False, default=False),
    Column("stop_reason", String(32)),
    Column("error", Text),
    Column("label", Text),
    Column("late_jobs", Integer),
    Column("adopted_at", Double),
    Column("made_from", String(32), index=True),  # `previous_run`, passing over deleted what-ifs
    Column("time_limit", Double, nullable=False, server_default="10"),  # for the queue: old SQLite reads no JSON
    Column("lease_seconds", Double, nullable=False, server_default="10"),
    Index("ix_runs_status", "status", "number"),
)

# One row, or none.
current_plan = Table("current_plan", metadata, Column("run_id", String(32), ForeignKey("runs.id"), primary_key=True))

# A run's "best" schedule, and its own copy of the "previous" one, which outlives the previous run.
schedules = Table(
    "schedules",
    metadata,
    _run_key(),
    Column("role", String(16), primary_key=True),
    Column("document", LargeBinary, nullable=False),
)

generations = Table(
    "generations",
    metadata,
    _run_key(),
    Column("generation", BigInteger, primary_key=True),
    Column("best_cmax", Double, nullable=False),
    Column("best_objective", Double, nullable=False),
    Column("lower_bound", Double, nullable=False),
    Column("elapsed", Double, nullable=False),
)
