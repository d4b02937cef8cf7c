"""Matches an earlier schedule to today's work."""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import NamedTuple

from ..model.calendars import Span
from ..model.instance import UNIT_SECONDS
from ..model.schedule import Schedule
from ..model.shop import Shop

_QUARTER = 900  # seconds; every time zone's days begin on a quarter of an hour


class Place(NamedTuple):
    start: int  # seconds on today's clock
    end: int
    machine: int | None  # None if the shop no longer has it
    machine_id: str
    day: Span | None  # that of its start, in a shop with dates


def onto_todays_clock(schedule: Schedule, shop: Shop) -> Callable[[float], int]:
    """Converts the schedule's times to seconds, by real time where both have dates."""
    unit, shift = UNIT_SECONDS[schedule["time_unit"]], 0
    if "start_at" in schedule and shop.clock.origin is not None:
        shift = int(datetime.fromisoformat(schedule["start_at"]).timestamp()) - shop.clock.origin
    return lambda time: round(time * unit) + shift


def places_in(schedule: Schedule, shop: Shop) -> dict[int, Place]:
    """Where `schedule` put each of today's open and running operations, earliest first."""
    seconds, origin = onto_todays_clock(schedule, shop), shop.clock.origin
    steps = {shop.key(number): number for number, step in enumerate(shop.steps) if step.status != "done"}
    machines = {machine.id: number for number, machine in enumerate(shop.machines)}
    day_of, places = cache(shop.clock.day_of), {}
    for row in sorted(schedule["operations"], key=lambda row: row["start"]):
        if (step := steps.get((row["job"], row["operation"]))) is not None:
            start, name = seconds(row["start"]), row["machine"]
            day = None if origin is None else day_of(start - (start + origin) % _QUARTER)
            places[step] = Place(start, seconds(row["end"]), machines.get(name), name, day)
    return places


def completions_in(schedule: Schedule, shop: Shop) -> list[int | None]:
    """By job, in seconds on today's clock. None for a new one."""
    seconds = onto_todays_clock(schedule, shop)
    known = {row["id"]: seconds(row["completion"]) for row in schedule["jobs"] if "status" not in row}
    return [known.get(job.id) for job in shop.jobs]
