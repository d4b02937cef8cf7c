"""The rules of time: an operation starts as early as its job, its machine and the calendar allow.

These are plain functions. `timing` compiles them for the methods, and `timer` interprets them for the checks of pins
and for the freeze, so this file imports no compiler.
"""

from typing import Any

from .arrays import OTHER_FAMILY, Array, Problem, index


def work_through(problem: Problem, time: Any, stretch: Any, work: Any) -> tuple[Any, Any]:
    """When `work` ends if it begins at `time`, which lies in or before `stretch`; and the stretch of that end."""
    time = max(time, problem.opens[stretch])
    while time + work > problem.closes[stretch]:
        work -= problem.closes[stretch] - time
        stretch = index(stretch + 1)
        time = problem.opens[stretch]
    return time + work, stretch


def stretch_at(problem: Problem, first: Any, last: Any, time: Any) -> Any:
    """Of the stretches from `first` to `last`, the first that closes after `time`."""
    while first < last:
        middle = index((first + last) >> 1)
        first, last = (index(middle + 1), last) if problem.closes[middle] <= time else (first, middle)
    return first


def after_working_lag(problem: Problem, operation: Any, end: Any) -> Any:
    stretch = stretch_at(problem, problem.lag_first_stretch[operation], problem.lag_last_stretch[operation], end)
    return work_through(problem, end, stretch, problem.lag[operation])[0]


def after_lag(problem: Problem, operation: Any, end: Any) -> Any:
    """When the lag is over, if the operation ends at `end`."""
    if len(problem.lag_last_stretch) and problem.lag_first_stretch[operation] <= problem.lag_last_stretch[operation]:
        return after_working_lag(problem, operation, end)
    return end + problem.lag[operation]


def look_up_changeover(changeovers: Array, family: Any, row: Any, next_family: Any, column: Any) -> Any:
    if column == OTHER_FAMILY and family == next_family:
        return 0
    return changeovers[index(row + column)]


def changeover_time(problem: Problem, family: Any, row: Any, operation: Any, option: Any) -> Any:
    column = problem.changeover_column[option]
    return look_up_changeover(problem.changeovers, family, row, problem.family[operation], column)


def place(
    problem: Problem, operation: Any, option: Any, ready: Any, free: Any, stretch: Any, changeover: Any
) -> tuple[Any, Any, Any]:
    """Start, end and last stretch of an operation on a machine that is `free` from within `stretch`."""
    return place_work(problem, problem.duration[option], problem.unbroken[operation], ready, free, stretch, changeover)


def place_work(
    problem: Problem, work: Any, unbroken: Any, ready: Any, free: Any, stretch: Any, changeover: Any
) -> tuple[Any, Any, Any]:
    free, stretch = work_through(problem, free, stretch, changeover)
    start = max(ready, free)
    needed = work if unbroken else 1
    while max(start, problem.opens[stretch]) + needed > problem.closes[stretch]:
        stretch = index(stretch + 1)
    start = max(start, problem.opens[stretch])
    end, stretch = work_through(problem, start, stretch, work)
    return start, end, stretch


def ready_time(problem: Problem, end: Any, operation: Any) -> Any:
    """But for the predecessors that bring it lots."""
    ready = problem.earliest[operation]
    for arc in predecessor_arcs(problem, operation):
        if not (problem.has_lots and problem.predecessor_lots[arc] > 1):
            before = problem.predecessors[arc]
            ready = max(ready, after_lag(problem, before, end[before]))
    return ready


def predecessor_arcs(problem: Problem, operation: Any) -> range:
    return range(problem.predecessor_first[operation], problem.predecessor_first[index(operation + 1)])
