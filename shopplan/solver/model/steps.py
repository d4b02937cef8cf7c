"""The steps that are still to happen, each with its machines and with what holds it back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .calendars import FOREVER, WorkingTime
from .crews import IMPOSSIBLE
from .floor import OpenLag, finish_of, status_of
from .instance import Job, Operation, Status
from .ways import Way, Ways

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

_NO_MACHINE_TIME = Ways.of([Way(0, 0)])


@dataclass(slots=True)
class Step:
    """One operation. Steps are numbered through the jobs, in the instance's order.

    A done one stands only at the end of an order, as a milestone at the end of its lag.
    """

    job: int
    id: str
    position: int  # among the job's operations
    source: Operation
    status: Status
    ways: Ways  # a milestone has one, of 0 seconds; without any, the shop is refused
    unbroken: bool = False
    earliest: int = 0  # by its own release, or by `earlier_lag`
    latest: int = FOREVER  # its last start, if only overtime has room for it
    needs_overtime: bool = False  # if only for a changeover
    pin: int | None = None
    lag: int = 0
    lag_calendar: WorkingTime | None = None
    earlier_lag: OpenLag | None = None

    @property
    def options(self) -> tuple[tuple[int, int], ...]:
        """The ways as (machine, seconds), for programs written against earlier releases."""
        return tuple(zip(self.ways.machines, self.ways.seconds, strict=True))

    @property
    def is_milestone(self) -> bool:
        return self.ways.seconds[0] == 0

    @property
    def is_over(self) -> bool:
        """Whether it only stands in for a shop in which everything is done."""
        return self.status == "done" and self.earliest == 0

    def wait_for(self, lag: OpenLag | None) -> None:
        if lag is not None and (self.earlier_lag is None or lag > self.earlier_lag):
            self.earlier_lag, self.earliest = lag, max(self.earliest, lag.until)


class StepMaker:
    def __init__(self, shop: "Shop") -> None:
        self._shop, self._clock, self._left_out_lags = shop, shop.clock, shop.hindsight.lags

    def routes(self) -> dict[int, list[Step]]:
        """The steps of each order that is not over, by its place in the instance. There is at least one."""
        jobs, routes = self._shop.instance.jobs, dict[int, list[Step]]()
        for place, job in enumerate(jobs):
            if steps := self._route(len(routes), job):
                routes[place] = steps
        last_lags = {
            jobs[place].id: steps[-1].earlier_lag for place, steps in routes.items() if steps[-1].status == "done"
        }
        for place, steps in routes.items() if last_lags else ():
            for first_open in [step for step in steps if step.status == "open"][:1]:
                for part in jobs[place].after or ():
                    first_open.wait_for(last_lags.get(part))
        name, operation = next(jobs[0].steps())
        return routes or {0: [Step(0, name, 0, operation, "done", _NO_MACHINE_TIME)]}

    def _route(self, number: int, job: Job) -> list[Step]:
        steps: list[Step] = []
        drying: Step | None = None  # the done step with the longest lag since the last open one
        for position, (name, operation) in enumerate(job.steps()):
            step = Step(number, name, position, operation, status_of(operation, self._clock), _NO_MACHINE_TIME)
            if step.status == "done":
                until = self._shop.end_of_lag(operation, finish_of(operation, self._clock))
                if until > (drying.earliest if drying else 0):
                    step.wait_for(OpenLag(until, job.id, name))
                    drying = step
                continue
            step.unbroken = operation.interruptible is False
            if step.status == "open":
                self._constrain(step)
                if drying or self._left_out_lags:
                    step.wait_for(drying.earlier_lag if drying else None)
                    step.wait_for(self._left_out_lags.get((job.id, name)))
                drying = None
            self._find_ways(step)
            steps.append(step)
        return [*steps, drying] if drying else steps

    def _constrain(self, step: Step) -> None:
        """Gives an open step its release, pin and lag."""
        shop, clock, operation = self._shop, self._clock, step.source
        if operation.release is not None:
            step.earliest = max(0, clock.moment(operation.release))
        if operation.pinned_start is not None:
            step.pin = clock.moment(operation.pinned_start)
        if operation.lag:
            step.lag, step.lag_calendar = clock.seconds(operation.lag), shop.calendars.get(operation.lag_calendar)

    def _find_ways(self, step: Step) -> None:
        """Without those that it cannot or need not take."""
        ways = self._shop.way_maker.ways(step.source, is_running=step.status == "running", pin=step.pin)
        if step.status == "open" and 0 in ways.seconds:
            step.ways = ways if len(ways) == 1 else Ways.of([ways[ways.seconds.index(0)]])
            return
        if IMPOSSIBLE in ways.demands:
            ways = Ways.of(way for way in ways if way.demand != IMPOSSIBLE)
        if step.status == "open" and (step.unbroken or self._shop.crews.need_overtime):
            last = {way: self._last_start(step, way) for way in ways}
            if step.pin is None:
                ways = Ways.of(way for way in ways if last[way] is not None)
                step.latest = max((start for start in last.values() if start is not None), default=FOREVER)
            demands = self._shop.crews.demands
            step.needs_overtime = step.latest < FOREVER or all(demands[way.demand].needs_overtime for way in ways)
        step.ways = ways

    def _last_start(self, step: Step, way: Way) -> int | None:
        if way.demand or not step.unbroken:
            return self._shop.crews.demands[way.demand].last_start
        return self._shop.working_time[way.machine].last_unbroken_start(way.seconds)
