"""Converts between the user's amounts and moments and whole seconds from time 0."""

import math
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from .errors import quoted
from .instance import UNIT_SECONDS, Instance
from .zones import time_zone

DAY = 86_400
WEEK = 7 * DAY
_LAST_TIMESTAMP = int(datetime(9999, 1, 1, tzinfo=UTC).timestamp())


@lru_cache(maxsize=65_536)
def _seconds_rounded_up(amount: float, unit: int) -> int:
    # Through decimal text, because 0.1 * 60 is a little over 6 in binary.
    return math.ceil(Decimal(str(amount)) * unit)


def tidy(number: float) -> float:
    """An integer where whole, else six decimals."""
    rounded = round(number, 6)
    return int(rounded) if rounded == int(rounded) else rounded


class Clock:
    def __init__(self, instance: Instance) -> None:
        self.unit = UNIT_SECONDS[instance.time_unit]
        self.zone = time_zone(instance.timezone)
        self.origin = None if instance.start is None else self._timestamp(instance.start)
        self._steady_midnights: dict[date, int | None] = {}

    def seconds(self, amount: float | None) -> int:
        if type(amount) is int:
            return amount * self.unit
        return _seconds_rounded_up(amount, self.unit) if amount else 0

    def moment(self, value: float | str, *, end_of_day: bool = False) -> int:
        if not isinstance(value, str):
            return self.seconds(value)
        if self.origin is None:
            raise ValueError(f"{quoted(value)} is a date, so the instance needs 'start'")
        return self._timestamp(value, end_of_day) - self.origin

    def amount(self, seconds: float) -> float:
        return int(seconds // self.unit) if seconds % self.unit == 0 else tidy(seconds / self.unit)

    def local(self, seconds: int) -> datetime:
        return datetime.fromtimestamp((self.origin or 0) + seconds, self.zone)

    def wall_time(self, day: date, minutes: int) -> int:
        """The moment at which the shop's clocks show `minutes` past midnight of `day`."""
        shown = datetime.combine(day, time(), self.zone) + timedelta(minutes=minutes)
        return int(shown.timestamp()) - (self.origin or 0)

    def wall_times(self, day: date, spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """As `wall_time`, for pairs of minutes within two days. Thousands of calendars may ask about one day."""
        if day not in self._steady_midnights:
            first, last = self.wall_time(day, 0), self.wall_time(day + timedelta(days=2), 0)
            self._steady_midnights[day] = first if last - first == 2 * DAY else None
        if (midnight := self._steady_midnights[day]) is None:  # the clocks change about then
            return [(self.wall_time(day, low), self.wall_time(day, high)) for low, high in spans]
        return [(midnight + 60 * low, midnight + 60 * high) for low, high in spans]

    def day_of(self, seconds: int) -> tuple[int, int]:
        """When the shop's day that holds the moment begins and ends."""
        day = self.local(seconds).date()
        return self.wall_time(day, 0), self.wall_time(day + timedelta(days=1), 0)

    def describe(self, seconds: int) -> str:
        if self.origin is None or seconds > self.last_second:
            return str(self.amount(seconds))
        return self.local(seconds).strftime("%Y-%m-%d %H:%M:%S").removesuffix(":00")

    @property
    def last_second(self) -> int:
        """The latest moment that can be written as a date."""
        return _LAST_TIMESTAMP - (self.origin or 0)

    def _timestamp(self, text: str, end_of_day: bool = False) -> int:
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            raise ValueError(f"{quoted(text)} is not a real date or time") from None
        if not 1900 <= moment.year <= 3000:
            raise ValueError(f"{quoted(text)} is not between the years 1900 and 3000")
        if end_of_day and len(text) == len("2027-03-15"):
            moment += timedelta(days=1)
        return int((moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp())
