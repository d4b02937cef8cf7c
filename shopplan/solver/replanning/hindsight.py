"""What the previous run tells of the floor: the lags of steps that have been left out, and where running work is."""

from collections import defaultdict
from collections.abc import Iterator

from ..model.floor import Hindsight, Key, OpenLag
from ..model.instance import UNIT_SECONDS
from ..model.schedule import OperationRow, Schedule
from ..model.shop import Shop
from .matching import onto_todays_clock


def with_hindsight(shop: Shop, previous: Schedule) -> Shop:
    lags: dict[Key, OpenLag] = {}
    for step, lag in _LeftOut(shop, previous).lags():
        if lag.until > 0:
            lags[shop.key(step)] = max(lag, lags.get(shop.key(step), lag))
    guessed = {shop.key(step): shop.machines[work.machine].id for step, work in shop.running.items()}
    machines = {
        key: row["machine"] for row in previous["operations"] if (key := (row["job"], row["operation"])) in guessed
    }
    if lags or any(guessed[key] != machine for key, machine in machines.items()):
        return Shop(shop.instance, Hindsight(lags, machines))
    return shop


class _LeftOut:
    def __init__(self, shop: Shop, previous: Schedule) -> None:
        self._shop, self._previous, self._seconds = shop, previous, onto_todays_clock(previous, shop)
        self._positions = {(job.id, name): n for job in shop.instance.jobs for n, (name, _) in enumerate(job.steps())}
        self._numbers = {job.id: number for number, job in enumerate(shop.jobs)}
        self._assemblies: dict[str, list[str]] = defaultdict(list)
        for job in shop.jobs:
            for part in job.after or ():
                self._assemblies[part].append(job.id)

    def lags(self) -> Iterator[tuple[int, OpenLag]]:
        """Each with an open step that has to wait for it."""
        routes: dict[str, list[OperationRow]] = defaultdict(list)
        for row in self._previous["operations"]:
            routes[row["job"]].append(row)
        completions = {job["id"]: job["completion"] for job in self._previous["jobs"]}
        for job, rows in routes.items():
            position = 0  # today's steps from here on follow the row
            for row, following in zip(rows, [*rows[1:], None], strict=True):
                # A lag that the previous run was still waiting out lasts on, however many replans it takes.
                if (carried := row.get("earlier_lag")) and (
                    carried["job"],
                    carried["operation"],
                ) not in self._positions:
                    lag = OpenLag(self._seconds(carried["until"]), carried["job"], carried["operation"])
                    yield from ((step, lag) for step in self._held(job, position))
                if (job, row["operation"]) in self._positions:
                    position = max(position, self._positions[job, row["operation"]] + 1)
                    continue
                ready = following["start"] - following["waiting"] if following else completions.get(job, row["end"])
                lag = OpenLag(self._end_of_lag(row, ready), job, row["operation"])
                yield from ((step, lag) for step in self._held(job, position))

    def _end_of_lag(self, row: OperationRow, ready: float) -> int:
        """`ready` is when what followed it could start, which is all that the first release stored of a lag."""
        amount = row.get("lag", 0) if "latest_start" in row else ready - row["end"]
        lag, end = round(amount * UNIT_SECONDS[self._previous["time_unit"]]), min(0, self._seconds(row["end"]))
        calendar = self._shop.calendars.get(row.get("lag_calendar"))
        return calendar.end_of(end, lag) if calendar else end + lag

    def _held(self, job: str, position: int) -> list[int]:
        """The order's first open step from that position on, or else those of the orders that follow it."""
        return self._first_open(job, position) or [
            step for assembly in self._assemblies.get(job, ()) for step in self._first_open(assembly, 0)
        ]

    def _first_open(self, job: str, position: int) -> list[int]:
        shop, number = self._shop, self._numbers.get(job)
        steps = range(0) if number is None else range(shop.job_first[number], shop.job_first[number + 1])
        return [n for n in steps if shop.steps[n].status == "open" and shop.steps[n].position >= position][:1]
