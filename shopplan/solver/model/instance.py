"""The instance JSON, in the user's names. `null` in an optional field means that it is absent."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, get_args

from pydantic import Field, StrictBool

from .fields import (
    Amount,
    Copies,
    DateText,
    Id,
    Lots,
    Moment,
    MomentText,
    Name,
    Portion,
    ShiftEnd,
    ShiftStart,
    Size,
    StrictModel,
    Weight,
)

TimeUnit = Literal["second", "minute", "hour"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
Status = Literal["open", "running", "done"]
During = Literal["all", "setup", "run"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
UNIT_SECONDS: dict[str, int] = {"second": 1, "minute": 60, "hour": 3600}
ANY_FAMILY = "*"


def copy_ids(name: str, count: int) -> list[str]:
    """The ids that an entry with that `count` makes."""
    return [f"{name}#{number + 1}" for number in range(count)] if count > 1 else [name]


def direct_links(afters: Iterable[tuple[str, list[str] | None]]) -> dict[str, list[str]]:
    """From each step's id and `after`: those that it follows directly. Without `after`, that is the one before it."""
    links: dict[str, list[str]] = {}
    before: list[str] = []
    for name, after in afters:
        links[name], before = before if after is None else after, [name]
    return links


class Shift(StrictModel):
    days: list[Weekday] = Field(fail_fast=True)
    from_: ShiftStart = Field(alias="from")
    to: ShiftEnd = Field(description="Not later than `from` means the next day.")


class Downtime(StrictModel):
    from_: Moment = Field(alias="from")
    to: Moment


class Overtime(Downtime):
    """Further working time, on holidays too. Downtime wins over it."""


class Calendar(StrictModel):
    id: Id
    shifts: list[Shift] | None = Field(None, fail_fast=True, description="None means all day, every day.")
    holidays: list[DateText] | None = Field(None, fail_fast=True)
    overtime: list[Overtime] | None = Field(None, fail_fast=True)


class Changeover(StrictModel):
    from_: Id = Field(alias="from", description="A family, or `*` for any.")
    to: Id
    duration: Amount


class Need(StrictModel):
    resource: Id = Field(description="A resource or a skill.")
    during: During | None = Field(None, description="Defaults to `all`. `setup` includes the changeover.")
    share: Portion | None = Field(None, description="How much of each resource it takes. Defaults to 1.")
    count: Copies | None = Field(None, description="So many different resources. Defaults to 1.")


class Resource(StrictModel):
    """A person or a tool."""

    id: Id
    skills: list[Id] | None = Field(None, fail_fast=True)
    count: Copies | None = Field(None, description="3 makes X#1, X#2 and X#3, for which X stands as a skill.")
    calendar: Id | None = None
    downtime: list[Downtime] | None = Field(None, fail_fast=True)
    overtime: list[Overtime] | None = Field(None, fail_fast=True)

    def copy_ids(self) -> list[str]:
        return copy_ids(self.id, self.count or 1)


class Machine(StrictModel):
    id: Id
    group: Id | None = None
    count: Copies | None = Field(None, description="3 makes X#1, X#2 and X#3, for which X stands as a group.")
    calendar: Id | None = None
    initial_family: Id | None = None
    downtime: list[Downtime] | None = Field(None, fail_fast=True)
    overtime: list[Overtime] | None = Field(None, fail_fast=True)
    changeovers: list[Changeover] | None = Field(None, fail_fast=True)
    needs: list[Need] | None = Field(None, fail_fast=True, description="Of all work on it.")
    batch_size: Size | None = Field(None, description="It works in loads of at most this total `size`.")

    def copy_ids(self) -> list[str]:
        return copy_ids(self.id, self.count or 1)


class Alternative(StrictModel):
    machine: Id
    duration: Amount
    setup: Amount | None = Field(None, description="Defaults to the operation's.")
    needs: list[Need] | None = Field(None, fail_fast=True, description="Besides the machine's and the operation's.")


class Operation(StrictModel):
    id: Id | None = Field(None, description="Defaults to the position in the job, from 1.")
    name: Name | None = None
    quantity: Amount | None = Field(
        None, description="Pieces, for the lists. Defaults to its job's. It changes no time."
    )
    machine: Id | None = Field(None, description="A machine or a group. Give it with `duration`, or `alternatives`.")
    duration: Amount | None = Field(None, description="0 is a milestone.")
    setup: Amount | None = Field(None, description="The first part of `duration`. The rest is the run.")
    alternatives: list[Alternative] | None = Field(None, fail_fast=True)
    needs: list[Need] | None = Field(None, fail_fast=True, description="Besides the machine's.")
    family: Id | None = None
    after: list[Id] | None = Field(
        None, fail_fast=True, description="The steps of its job that it follows. Defaults to the one before it."
    )
    transfer_lots: Lots | None = Field(None, description="It passes its pieces on in so many equal lots.")
    size: Size | None = Field(None, description="What it takes of a machine's `batch_size`. Defaults to 1.")
    interruptible: StrictBool | None = Field(None, description="False: it must fit in one stretch of working time.")
    lag: Amount | None = Field(None, description="Waiting after the operation, by default around the clock.")
    lag_calendar: Id | None = Field(None, description="The calendar in whose working time `lag` counts.")
    release: Moment | None = Field(None, description="Holds back this step alone, as for its material.")
    pinned_start: Moment | None = Field(None, description="Fixes the start. Time 0 means the same as `running`.")
    status: Status | None = Field(None, description="Defaults to `open`. What has happened wins over the routing.")
    remaining: Amount | None = Field(None, description="Of a running operation, the work left. Defaults to `duration`.")
    finished_at: Moment | None = Field(None, description="Of a done operation. Default and at most time 0.")
    metadata: dict[str, Any] | None = None

    def choices(self) -> list[tuple[str, float]]:
        """(machine or group, duration) for each way to do it."""
        if self.machine is not None and self.duration is not None:
            return [(self.machine, self.duration)]
        return [(choice.machine, choice.duration) for choice in self.alternatives or ()]


class Job(StrictModel):
    id: Id
    name: Name | None = None
    quantity: Amount | None = Field(None, description="Pieces, for the lists. It changes no time.")
    release: Moment | None = None
    due: Moment | None = None
    weight: Weight | None = Field(None, description="Defaults to 1.")
    after: list[Id] | None = Field(None, fail_fast=True, description="Jobs that must be complete first.")
    operations: list[Operation] = Field(fail_fast=True)
    metadata: dict[str, Any] | None = None

    def steps(self) -> Iterator[tuple[str, Operation]]:
        """Each operation with its id."""
        for position, operation in enumerate(self.operations, 1):
            yield operation.id or str(position), operation

    @property
    def is_chain(self) -> bool:
        """Whether no operation has an `after`."""
        return all(operation.after is None for operation in self.operations)

    def links(self) -> dict[str, list[str]]:
        """By operation: the ids of those that it follows directly."""
        return direct_links(
            (name, None if step.after is None else list(dict.fromkeys(step.after))) for name, step in self.steps()
        )


class RoutingAlternative(Alternative):
    per_piece: Amount | None = Field(None, description="Added to `duration` for each piece ordered.")


class RoutingStep(Operation):
    per_piece: Amount | None = Field(None, description="Added to `duration` for each piece ordered.")
    alternatives: list[RoutingAlternative] | None = Field(None, fail_fast=True)  # type: ignore[assignment]


class Routing(StrictModel):
    """How an item is made."""

    item: Id
    operations: list[RoutingStep] = Field(min_length=1, fail_fast=True)


class TableMapping(StrictModel):
    """The options with which a table of these headers was read."""

    headers: list[Name] = Field(fail_fast=True)
    column: list[Name] | None = Field(None, fail_fast=True)
    status: list[Name] | None = Field(None, fail_fast=True)
    assume: list[Name] | None = Field(None, fail_fast=True)
    time_unit: TimeUnit | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None


class Instance(StrictModel):
    name: Name | None = None
    time_unit: TimeUnit = "minute"
    start: MomentText | None = Field(None, description="Time 0. Dates and calendars need it.")
    timezone: Name | None = Field(None, description="An IANA name such as Europe/Madrid. Defaults to UTC.")
    calendars: list[Calendar] | None = Field(None, fail_fast=True)
    machines: list[Machine] | None = Field(None, fail_fast=True)
    resources: list[Resource] | None = Field(None, fail_fast=True)
    jobs: list[Job] = Field(fail_fast=True)
    routings: list[Routing] | None = Field(None, fail_fast=True, description="For order lists read with this `shop`.")
    mappings: list[TableMapping] | None = Field(None, fail_fast=True, description="For tables read with this `shop`.")

    def to_json(self, indent: int | None = None, **fields: Any) -> str:
        """`fields` are pydantic's `include` or `exclude`."""
        return self.model_dump_json(by_alias=True, exclude_unset=True, exclude_none=True, indent=indent, **fields)
