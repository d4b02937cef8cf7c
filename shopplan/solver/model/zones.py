"""Time zones from the tzdata package, so that every host has the same rules however old its system's are."""

from functools import cache
from importlib.resources import files
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from .errors import quoted


class _PackagedZone(ZoneInfo):
    def __reduce__(self) -> tuple[Any, ...]:
        return time_zone, (self.key,)


@cache
def _packaged_names() -> frozenset[str]:
    return frozenset(files("tzdata").joinpath("zones").read_text().split())


@cache
def _system_names() -> frozenset[str]:
    return frozenset(available_timezones())


@cache
def time_zone(name: str | None) -> ZoneInfo:
    if name is None or name in _packaged_names():
        with files("tzdata").joinpath(f"zoneinfo/{name or 'UTC'}").open("rb") as file:
            return _PackagedZone.from_file(file, name or "UTC")
    if name in _system_names():  # such as "localtime"
        return ZoneInfo(name)
    raise ValueError(f"{quoted(name)} is not a known time zone; use a name such as Europe/Madrid")
