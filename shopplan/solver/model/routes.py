"""The order in which a job's operations can be done, which need not be the order in which they are listed."""

import heapq
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from .instance import Job, Operation


def in_turn(
    job: Job, links: dict[str, list[str]] | None = None
) -> Iterator[tuple[int, str, Operation, tuple[int, ...]]]:
    """Each operation's position, id and itself, after those that it follows, and with their positions.

    Steps that have been left out are passed over. `links` stand in for the job's own.
    """
    steps = list(job.steps())
    if job.is_chain:
        yield from ((n, name, operation, (n - 1,) if n else ()) for n, (name, operation) in enumerate(steps))
        return
    positions = {name: position for position, (name, _) in enumerate(steps)}
    earlier = [
        tuple(positions[name] for name in names if name in positions) for names in (links or job.links()).values()
    ]
    sorter, ready = TopologicalSorter(dict(enumerate(earlier))), list[int]()
    sorter.prepare()
    while sorter.is_active():
        for position in sorter.get_ready():
            heapq.heappush(ready, position)
        position = heapq.heappop(ready)
        sorter.done(position)
        yield position, *steps[position], earlier[position]


def circle_in(links: dict[str, list[str]]) -> list[str]:
    """Some that wait for each other, if there are any."""
    try:
        TopologicalSorter(links).prepare()
    except CycleError as error:
        return list(error.args[1][:0:-1])
    return []


def named_steps(job: Job) -> list[str]:
    """Those that an `after` names."""
    return list(dict.fromkeys(name for operation in job.operations for name in operation.after or ()))
