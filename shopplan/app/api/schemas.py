"""The bodies of requests and answers."""

import math
from datetime import UTC, datetime
from typing import Any, Self

from pydantic import BaseModel, Field
from sqlalchemy import RowMapping

from ...solver.model.clock import tidy
from ...solver.model.edit import Edit
from ...solver.model.fields import Id, Name, StrictModel
from ...solver.model.instance import Instance
from ...solver.model.options import Method, Objective, Options, StopReason, Timing
from ...solver.model.progress import Generation
from ...solver.model.schedule import Schedule, gap
from ...store.runs import Status
from ..formats.options import Reading

Number = int | float


class RunRequest(Options):
    """Give one of `instance_id`, `instance` and `edit`."""

    instance_id: Id | None = None
    instance: Instance | None = None
    edit: Edit | None = Field(None, description="Changes to the instance of `previous_run`, stored as a new one.")
    previous_run: Id | None = Field(None, description="Replan: start from this run's schedule.")
    label: Name | None = Field(None, description="What it tries, for people who look at the runs.")


class Adoption(StrictModel):
    run_id: Id
    replaces: Id | None = Field(
        None,
        description="The run that must be the current plan, or null if there must be none. Left out, it is the last "
        "plan among the run's `previous_run`s; a run without one replaces any plan.",
    )


class ShopSummary(BaseModel):
    id: str
    name: str
    revision: int = Field(description="It rises with every change.")
    created_at: datetime


class ShopDetail(ShopSummary):
    shop: Instance


class InstanceSummary(BaseModel):
    id: str
    name: str | None
    job_count: int
    machine_count: int
    operation_count: int
    warnings: list[str]
    reading: Reading | None = Field(description="How the file was read.")
    shop_id: str | None = Field(None, description="The named shop that it was read with, or that of its previous run.")
    shop_name: str | None = None
    created_at: datetime


class InstanceDetail(InstanceSummary):
    instance: Instance


class Run(BaseModel):
    id: str
    instance_id: str
    instance_name: str | None
    status: Status
    generation: int
    best_cmax: Number | None = Field(description="The makespan of the best plan so far.")
    best_objective: Number | None
    lower_bound: Number | None = Field(description="No plan has a lower objective.")
    gap: Number | None = Field(description="(best_objective - lower_bound) / best_objective")
    optimal: bool
    stop_reason: StopReason | None
    error: str | None
    has_schedule: bool = Field(description="Whether a schedule can be fetched yet.")
    cancel_requested: bool
    attempt: int = Field(description="How many times a worker has taken it.")
    elapsed: float = Field(description="Seconds of solving, over all attempts.")
    method: Method
    objective: Objective
    time_limit: Number
    max_generations: int | None
    target: Number | None
    stall_limit: int | None
    seed: int
    threads: int | None
    parameters: dict[str, Any]
    previous_run: str | None
    freeze: Number | None
    timing: Timing = "early"
    buffer: Number | None = None
    made_from: str | None = Field(None, description="`previous_run`, passing over what-ifs that have been deleted.")
    label: str | None = None
    late_jobs: int | None = Field(None, description="In the schedule that can be fetched.")
    shop_id: str | None = None
    shop_name: str | None = None
    is_current: bool = Field(False, description="Whether it is the current plan.")
    adopted_at: datetime | None = Field(None, description="When it last became the current plan.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None

    @classmethod
    def of(cls, row: RowMapping, latest: Generation | None = None) -> Self:
        """`latest` comes from the live stream, which runs ahead of the database, and of CBC's handing over."""
        fields = {**row, **row["options"], "has_schedule": row["best_cmax"] is not None}
        if latest and (latest.generation > row["generation"] or latest.best_objective < _stored_objective(row)):
            fields |= vars(latest) | {name: max(row[name], vars(latest)[name]) for name in ("generation", "elapsed")}
        for name in ("best_cmax", "best_objective", "lower_bound", "elapsed", "time_limit"):
            fields[name] = None if fields[name] is None else tidy(fields[name])
        for name in ("created_at", "started_at", "finished_at", "adopted_at"):
            fields[name] = fields[name] and datetime.fromtimestamp(round(fields[name], 3), UTC)
        fields["gap"] = None if fields["lower_bound"] is None else gap(fields["best_objective"], fields["lower_bound"])
        return cls.model_validate(fields)


def _stored_objective(row: RowMapping) -> float:
    return math.inf if row["best_objective"] is None else row["best_objective"]


class AcceptedRun(Run):
    instance_warnings: list[str] = Field([], description="Those of reading or editing the instance.")


class SubmittedRun(AcceptedRun):
    schedule: Schedule | None = Field(None, description="Present when `Prefer: wait` saw the run end with one.")


class Plan(BaseModel):
    run: Run | None = Field(description="Null until one is adopted.")


class ShopPage(BaseModel):
    items: list[ShopSummary]
    next: str | None = Field(description="The `cursor` of the next page.")


class InstancePage(BaseModel):
    items: list[InstanceSummary]
    next: str | None = Field(description="The `cursor` of the next page.")


class RunPage(BaseModel):
    items: list[Run]
    next: str | None = Field(description="The `cursor` of the next page.")


class Readiness(BaseModel):
    database: bool
    redis: bool
    worker: bool


class ErrorEntry(BaseModel):
    detail: str
    pointer: str = Field(description="A JSON pointer into the body, or /sheet/row/column in a table.")
    sheet: str | None = None
    row: int | None = None
    column: str | None = None


class Problem(BaseModel):
    """RFC 9457."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[ErrorEntry] | None = None
    reading: Reading | None = Field(None, description="How far a table was understood.")
    checks: Readiness | None = None
