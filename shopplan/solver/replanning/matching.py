"""Matches an earlier schedule to today's work."""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import NamedTuple

from ..model.calendars import Span
from ..model.crews import Crew, Roles
from ..model.instance import UNIT_SECONDS
from ..model.schedule import ResourceUse, Schedule
from ..model.shop import Shop

_QUARTER = 900  # seconds; every time zone's days begin on a quarter of an hour


class Place(NamedTuple):
    start: int  # seconds on today's clock
    end: int
    machine: int | None  # None if the shop no longer has it
    machine_id: str
    day: Span | None  # that of its start, in a shop with dates
    way: int | None  # among the step's, if it still has one like it
    crew: Crew  # for that way's roles
    resource_ids: list[str]


def onto_todays_clock(schedule: Schedule, shop: Shop) -> Callable[[float], int]:
    """Converts the schedule's times to seconds, by real time where both have dates."""
    unit, shift = UNIT_SECONDS[schedule["time_unit"]], 0
    if "start_at" in schedule and shop.clock.origin is not None:
        shift = int(datetime.fromisoformat(schedule["start_at"]).timestamp()) - shop.clock.origin
    return lambda time: round(time * unit) + shift


def places_in(schedule: Schedule, shop: Shop) -> dict[int, Place]:
    """Where `schedule` put each of today's open and running operations, in their turn or else earliest first."""
    seconds, origin = onto_todays_clock(schedule, shop), shop.clock.origin
    steps = {shop.key(number): number for number, step in enumerate(shop.steps) if step.status != "done"}
    machines = {machine.id: number for number, machine in enumerate(shop.machines)}
    resources = {name: number for number, name in enumerate(shop.resources.ids)}
    day_of, places = cache(shop.clock.day_of), {}
    for row in sorted(schedule["operations"], key=lambda row: (row.get("turn", -1), row["start"])):
        if (step := steps.get((row["job"], row["operation"]))) is not None:
            start, name = seconds(row["start"]), row["machine"]
            day = None if origin is None else day_of(start - (start + origin) % _QUARTER)
            machine, uses = machines.get(name), row.get("resources", [])
            way, crew = _likest_way(shop, step, machine, [(use, resources.get(use["id"])) for use in uses])
            ids = list(dict.fromkeys(use["id"] for use in uses))
            places[step] = Place(start, seconds(row["end"]), machine, name, day, way, crew, ids)
    return places


def _likest_way(
    shop: Shop, step: int, machine: int | None, uses: list[tuple[ResourceUse, int | None]]
) -> tuple[int | None, Crew]:
    """The way on that machine that keeps the most of the resources and needs the fewest others, and whom it keeps."""
    ways = shop.steps[step].ways
    if machine is None or machine not in ways.machines:
        return None, ()
    first = ways.machines.index(machine)
    if not shop.resources:
        return first, ()

    def crew_for(roles: Roles) -> Crew:
        """Equal uses are matched first, so that a role that was idle takes nobody from another."""
        left, crew = list(uses), list[int | None]([None] * len(roles))
        for fields in (("need", "during", "share"), ("need", "during"), ("during",), ()):
            for seat, role in enumerate(roles):
                alike = (e for e in left if all(e[0].get(field) == getattr(role, field) for field in fields))
                able = (e for e in alike if e[1] is not None and role.need in shop.resources.names[e[1]])
                if crew[seat] is None and left and (entry := next(able, None)):
                    crew[seat] = left.pop(left.index(entry))[1]
        return tuple(crew)

    def rank(number: int) -> tuple[int, int]:
        pairs = list(zip(shop.roles(ways[number]), crews[number], strict=True))
        kept = sum(resource is not None for _, resource in pairs)
        return -kept, sum(resource is None and role.during != "setup" for role, resource in pairs)

    crews = {n: crew_for(shop.roles(ways[n])) for n in range(first, first + ways.machines.count(machine))}
    number = min(crews, key=rank)
    return number, crews[number]


def completions_in(schedule: Schedule, shop: Shop) -> list[int | None]:
    """By job, in seconds on today's clock. None for a new one."""
    seconds = onto_todays_clock(schedule, shop)
    known = {row["id"]: seconds(row["completion"]) for row in schedule["jobs"] if "status" not in row}
    return [known.get(job.id) for job in shop.jobs]
