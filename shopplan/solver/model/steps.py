"""The steps that are still to happen, each with its machines and with what holds it back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .calendars import FOREVER, WorkingTime
from .floor import OpenLag, finish_of, status_of
from .instance import Job, Operation, Status

if TYPE_CHECKING:  # a shop is built with these
    from .shop import Shop

_NO_MACHINE_TIME = ((0, 0),)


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
    options: tuple[tuple[int, int], ...]  # (machine, seconds); a milestone has one, of 0 seconds
    unbroken: bool = False
    earliest: int = 0  # by its own release, or by `earlier_lag`
    latest: int = FOREVER  # its last start, if it may not pause and only overtime is long enough
    pin: int | None = None
    lag: int = 0
    lag_calendar: WorkingTime | None = None
    earlier_lag: OpenLag | None = None

    @property
    def is_milestone(self) -> bool:
        return self.options[0][1] == 0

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
        self._known_options: dict[tuple[tuple[str, float], ...], tuple[tuple[int, int], ...]] = {}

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
            step.options, step.unbroken = self._options(operation), operation.interruptible is False
            if step.status == "open":
                self._constrain(step)
                if drying or self._left_out_lags:
                    step.wait_for(drying.earlier_lag if drying else None)
                    step.wait_for(self._left_out_lags.get((job.id, name)))
                drying = None
            steps.append(step)
        return [*steps, drying] if drying else steps

    def _options(self, operation: Operation) -> tuple[tuple[int, int], ...]:
        choices = tuple(operation.choices())
        if (options := self._known_options.get(choices)) is None:
            members, seconds = self._shop.members, self._clock.seconds
            # A later alternative overrides an earlier one, so a group can be followed by its one slow member.
            by_machine = {machine: seconds(duration) for name, duration in choices for machine in members[name]}
            options = self._known_options[choices] = tuple(by_machine.items())
        return options

    def _constrain(self, step: Step) -> None:
        """Gives an open step its release, pin and lag, and takes away the machines that it cannot or need not use."""
        shop, clock, operation = self._shop, self._clock, step.source
        if operation.release is not None:
            step.earliest = max(0, clock.moment(operation.release))
        if operation.pinned_start is not None:
            step.pin = clock.moment(operation.pinned_start)
        if operation.lag:
            step.lag, step.lag_calendar = clock.seconds(operation.lag), shop.calendars.get(operation.lag_calendar)
        if milestones := [option for option in step.options if option[1] == 0]:
            step.options = (milestones[0],)
        elif step.unbroken and step.pin is None:
            last = {option: shop.working_time[option[0]].last_unbroken_start(option[1]) for option in step.options}
            step.options = tuple(option for option, start in last.items() if start is not None)
            step.latest = max((start for start in last.values() if start is not None), default=FOREVER)
