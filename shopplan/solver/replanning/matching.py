"""Matches an earlier schedule to today's work."""

from datetime import datetime
from typing import NamedTuple

from ..model.instance import UNIT_SECONDS
from ..model.schedule import Schedule
from ..model.shop import Shop


class Place(NamedTuple):
    start: int  # seconds on today's clock
    machine: int | None  # None if the shop no longer has it
    machine_id: str


def places_in(schedule: Schedule, shop: Shop) -> dict[int, Place]:
    """Where `schedule` put each of today's operations, earliest first."""
    unit, shift = UNIT_SECONDS[schedule["time_unit"]], 0
    if "start_at" in schedule and shop.clock.origin is not None:
        shift = int(datetime.fromisoformat(schedule["start_at"]).timestamp()) - shop.clock.origin
    steps = {shop.key(step): step for step in range(len(shop.steps))}
    machines = {machine.id: number for number, machine in enumerate(shop.machines)}
    return {
        steps[key]: Place(round(row["start"] * unit) + shift, machines.get(row["machine"]), row["machine"])
        for row in sorted(schedule["operations"], key=lambda row: row["start"])
        if (key := (row["job"], row["operation"])) in steps
    }
