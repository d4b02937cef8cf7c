"""The verifier's rules for the steps of an order that branches or passes on lots: which waits for which."""

from collections.abc import Callable, Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

from ..model.instance import Job, Operation
from ..model.schedule import OperationRow
from .verifier_lots import Run, Supply
from .verifier_time import TimeReader


class TimedStep(NamedTuple):
    operation: Operation
    row: OperationRow | None  # of open steps only
    passed_on: int  # the end of its lag


class _Passed(NamedTuple):
    """What the followers of a step wait for: a moment, and the ends of these steps that pass on lots."""

    moment: int
    suppliers: frozenset[str]


def is_plain(job: Job) -> bool:
    """Whether each step simply waits for all that are listed before it."""
    return not [step for step in job.operations if step.after is not None or step.transfer_lots]


def routing_faults(
    job: Job, steps: dict[str, TimedStep], time: TimeReader, run_of: Callable[[OperationRow], Run]
) -> Iterator[str]:
    """Each row's own working time must have been found right."""
    links = {name: [other for other in before if other in steps] for name, before in job.links().items()}
    passed: dict[str, _Passed] = {}
    supplies: dict[str, Supply] = {}
    for name in TopologicalSorter(links).static_order():
        operation, row, passed_on = steps[name]
        ready = max((passed[other].moment for other in links[name]), default=0)
        suppliers = frozenset[str]().union(*(passed[other].suppliers for other in links[name]))
        if row is None:
            passed[name] = _Passed(max(ready, passed_on), suppliers)
            continue
        start, works_alone = round(row["start"] * time.unit), row["end"] > row["start"] and "load" not in row
        in_lots = [other for other in links[name] if other in supplies] if works_alone else []
        if start < max([ready, *(steps[other].passed_on for other in suppliers.difference(in_lots))]):
            yield f"{job.id}/{name} starts too early for its job"
        for other in in_lots:
            if (lot := supplies[other].first_missed(run_of(row))) is not None:
                yield f"{job.id}/{name} outruns lot {lot + 1} of {job.id}/{other}"
        passed[name] = _Passed(passed_on, frozenset())
        if works_alone and (lots := operation.transfer_lots or 1) > 1 and (run := run_of(row)).seconds:
            lag_time = time.calendar(operation.lag_calendar) if operation.lag_calendar else None
            supplies[name] = Supply(run, lots, time.seconds(operation.lag or 0), lag_time)
            passed[name] = _Passed(0, frozenset([name]))
