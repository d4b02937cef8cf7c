"""The steps that are still to happen, each with its machines and with what holds it back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from .calendars import FOREVER, WorkingTime
from .crews import IMPOSSIBLE
from .floor import OpenLag, finish_of, status_of
from .instance import Job, Operation, Status
from .routes import in_turn
from .ways import Way, Ways

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

_NO_MACHINE_TIME = Ways.of([Way(0, 0)])


@dataclass(slots=True)
class Step:
    """One operation. Steps are numbered through the jobs, each after those that it follows.

    An order is complete with its last step. A done one is a milestone, and stands only where branches meet or at the
    end of an order, for the lags that are left and for all branches.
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
    follows: tuple[int, ...] = ()  # how many steps back; without any, it follows its order's parts
    feeders: tuple[int, ...] = ()  # those among them whose lots it may start on
    lots: int = 1  # that it passes on
    is_over: bool = False  # it only stands in for a shop in which everything is done

    @property
    def options(self) -> tuple[tuple[int, int], ...]:
        """The ways as (machine, seconds), for programs written against earlier releases."""
        return tuple(zip(self.ways.machines, self.ways.seconds, strict=True))

    @property
    def is_milestone(self) -> bool:
        return self.ways.seconds[0] == 0

    def wait_for(self, lag: OpenLag | None) -> None:
        if lag is not None and (self.earlier_lag is None or lag > self.earlier_lag):
            self.earlier_lag, self.earliest = lag, max(self.earliest, lag.until)


def first_open_steps(route: list[Step]) -> list[Step]:
    """Those of one order that have no open step anywhere before them."""
    is_first: list[bool] = []
    for number, step in enumerate(route):
        is_first.append(all(is_first[number - n] and route[number - n].status != "open" for n in step.follows))
    return [step for step, first in zip(route, is_first, strict=True) if first and step.status == "open"]


def _longest(lags: Iterable[Step | None]) -> Step | None:
    return max(filter(None, lags), key=lambda step: step.earliest, default=None)


class StepMaker:
    def __init__(self, shop: "Shop") -> None:
        self._shop, self._clock, self._left_out_lags = shop, shop.clock, shop.hindsight.lags
        self._has_batch_machines, self._inherited = any(shop.room), shop.hindsight.links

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
            for first_open in first_open_steps(steps) if jobs[place].after else ():
                for part in jobs[place].after or ():
                    first_open.wait_for(last_lags.get(part))
        name, operation = next(jobs[0].steps())
        return routes or {0: [Step(0, name, 0, operation, "done", _NO_MACHINE_TIME, is_over=True)]}

    def _route(self, number: int, job: Job) -> list[Step]:
        steps: list[Step] = []
        standing: dict[int, int] = {}  # by position: its place among the steps, or a done one's forerunner's
        drying: dict[int, Step] = {}  # by position: the done step with the longest lag since the last open ones
        for position, name, operation, earlier in in_turn(job, self._inherited.get(job.id)):
            step = Step(number, name, position, operation, status_of(operation, self._clock), _NO_MACHINE_TIME)
            lag = _longest(map(drying.get, earlier)) if drying else None
            step.follows = tuple({len(steps) - standing[other]: 0 for other in earlier if other in standing})
            if step.status == "open":
                self._constrain(step)
                step.wait_for(lag.earlier_lag if lag else None)
                step.wait_for(self._left_out_lags.get((job.id, name)) if self._left_out_lags else None)
            elif lag := _longest([lag, self._drying(job, step)]):
                drying[position] = lag
            if step.status != "done":
                step.unbroken = operation.interruptible is False
                self._find_ways(step)
                if step.status == "open" and any(steps[-back].lots > 1 for back in step.follows):
                    indirect = {standing[n] for n in earlier if n in standing and steps[standing[n]].position != n}
                    step.feeders = self._feeders(step, steps, indirect)
            if step.status != "done" or len(step.follows) > 1:
                standing[position] = len(steps)
                steps.append(step)
            elif step.follows:
                standing[position] = len(steps) - step.follows[0]
        return steps + self._closing(job, steps, drying)

    def _drying(self, job: Job, step: Step) -> Step | None:
        """A copy of a done step that waits out its lag, unless that is over."""
        until = self._shop.end_of_lag(step.source, finish_of(step.source, self._clock)) if step.status == "done" else 0
        return replace(step, earliest=until, earlier_lag=OpenLag(until, job.id, step.id)) if until > 0 else None

    def _feeders(self, step: Step, steps: list[Step], indirect: set[int]) -> tuple[int, ...]:
        """A milestone and a load wait for all pieces, and so does whatever follows only through a done step."""
        if 0 in step.ways.seconds or all(self._shop.room[machine] for machine in step.ways.machines):
            return ()
        return tuple(back for back in step.follows if steps[-back].lots > 1 and len(steps) - back not in indirect)

    def _closing(self, job: Job, steps: list[Step], drying: dict[int, Step]) -> list[Step]:
        """A last step, if lags or several branches end the order."""
        if job.is_chain:
            ends, lag = (1,) * bool(steps), drying.get(len(job.operations) - 1)
        else:
            followed = {place - back for place, step in enumerate(steps) for back in step.follows}
            ends = tuple(len(steps) - place for place in range(len(steps)) if place not in followed)
            passed_on = {other for *_, earlier in in_turn(job, self._inherited.get(job.id)) for other in earlier}
            lag = _longest(step for position, step in drying.items() if position not in passed_on)
        if lag is None and len(ends) < 2:
            return []
        last = lag or Step(steps[-1].job, steps[-1].id, steps[-1].position, steps[-1].source, "done", _NO_MACHINE_TIME)
        return [replace(last, follows=ends)]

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
        is_too_large = partial(self._shop.is_too_large, step.source)
        if step.status == "open" and self._has_batch_machines and any(map(is_too_large, ways.machines)):
            ways = Ways.of(way for way in ways if not is_too_large(way.machine))
        if step.status == "open" and (step.unbroken or self._shop.crews.need_overtime):
            last = {way: self._last_start(step, way) for way in ways}
            if step.pin is None:
                ways = Ways.of(way for way in ways if last[way] is not None)
                step.latest = max((start for start in last.values() if start is not None), default=FOREVER)
            demands = self._shop.crews.demands
            step.needs_overtime = step.latest < FOREVER or all(demands[way.demand].needs_overtime for way in ways)
        step.ways = ways
        if step.status == "open" and step.source.transfer_lots and any(map(self._shop.passes_on_lots, ways)):
            step.lots = step.source.transfer_lots

    def _last_start(self, step: Step, way: Way) -> int | None:
        if way.demand or not step.unbroken:
            return self._shop.crews.demands[way.demand].last_start
        return self._shop.working_time[way.machine].last_unbroken_start(way.seconds)
