"""Turns moments that count from an instance's start into dates, so that it can be given another start."""

from typing import Any

from .clock import Clock
from .floor import finish_of, status_of
from .instance import Instance, Operation

_Entry = dict[str, Any]


def _date(entry: _Entry, clock: Clock, *fields: str) -> None:
    for field in fields:
        if isinstance(entry.get(field), int | float):
            entry[field] = clock.local(clock.moment(entry[field])).isoformat()


def date_periods(document: _Entry, clock: Clock) -> None:
    """Downtime and overtime."""
    for owner in (entry for kind in ("machines", "resources", "calendars") for entry in document.get(kind) or ()):
        for period in (*(owner.get("downtime") or ()), *(owner.get("overtime") or ())):
            _date(period, clock, "from", "to")


def date_all_moments(document: _Entry) -> None:
    clock = Clock(Instance.model_validate(document | {"jobs": [], "machines": None, "resources": None}))
    date_periods(document, clock)
    for job in document["jobs"]:
        _date(job, clock, "release", "due")
        for operation in job["operations"]:
            if operation.get("lag") and status_of(step := Operation.model_validate(operation), clock) == "done":
                operation["finished_at"] = clock.local(finish_of(step, clock)).isoformat()
            _date(operation, clock, "release", "finished_at")
            if operation.get("pinned_start") is not None and clock.moment(operation["pinned_start"]) == 0:
                operation["pinned_start"] = 0  # it is still running
            else:
                _date(operation, clock, "pinned_start")
