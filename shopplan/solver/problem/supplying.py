"""The rules of time for lots that are passed on. Like those in `placing`, they are plain functions. A tick is a second.

Work keeps to a party of calendars: a row that holds their number, and then the first and last stretch of each.
"""

from typing import Any

from .arrays import NEVER, Problem, index
from .placing import stretch_at, work_through

# The parties: of the source's run, of its lag, and of the follower's set-up and run
SOURCE, LAG, PREPARING, RUNNING = range(4)


def share_of(run: Any, count: Any, lots: Any) -> Any:
    """The part of a run in which so many of its lots are made."""
    return (run * count + lots - 1) // lots


def floor_sum(count: Any, divisor: Any, step: Any, offset: Any) -> Any:
    """Of (offset + n * step) // divisor for n below `count`, in the manner of Euclid's algorithm."""
    total = 0
    while count > 0:
        total += step // divisor * (count * (count - 1) // 2) + offset // divisor * count
        step, last = step % divisor, step % divisor * count + offset % divisor
        count, offset, divisor, step = last // divisor, last % divisor, step, divisor
    return total


def greatest_lead(source_run: Any, run: Any, lots: Any, low: Any, high: Any) -> Any:
    """Over those lots, counted from 0: the most by which the source's work on a lot ends after the follower's begins.

    But for the rounding it lies at one end. Near that end each lead is one of two numbers, so their sum tells.
    """
    lot = high if source_run > run else low
    exact, count = source_run * (lot + 1) - run * lot, high + 1 - low
    most = share_of(exact, 1, lots)
    if source_run != run:
        count = min(count, (exact - (most - 1) * lots - 1) // abs(source_run - run) + 1)
    first = high + 1 - count if source_run > run else low
    made = floor_sum(count, lots, source_run, source_run * (first + 1) + lots - 1)
    return most if made - floor_sum(count, lots, run, run * first + lots - 1) > (most - 1) * count else most - 1


def looking_back(problem: Problem, party: Any, time: Any) -> tuple[Any, Any]:
    """Whether the party works in the second before `time`, and a moment since which that has been so."""
    opened, closed = 0, NEVER
    for calendar in range(party[0]):
        first = party[2 * calendar + 1]
        stretch = stretch_at(problem, first, party[2 * calendar + 2], time - 1)
        if problem.opens[stretch] < time:
            opened = max(opened, problem.opens[stretch])
        else:
            closed = min(closed, problem.closes[index(stretch - 1)] if stretch > first else 0)
    return closed == NEVER, opened if closed == NEVER else closed


def work_back(problem: Problem, party: Any, time: Any, work: Any) -> Any:
    """The last start that gets `work` done by `time`, or 0."""
    while work > 0 and time > 0:
        is_open, since = looking_back(problem, party, time)
        since = max(since, time - work) if is_open else since
        work, time = work - (time - since) * is_open, since
    return time


def arrival_of(problem: Problem, party: Any, lag: Any, end: Any) -> Any:
    if party[0] == 0:
        return end + lag
    return work_through(problem, end, stretch_at(problem, party[1], party[2], end), lag)[0]


def start_on_lots(
    problem: Problem, parties: Any, lots: Any, lag: Any, source_end: Any, source_run: Any, setup: Any, run: Any
) -> Any:
    """From when on a follower may start without ever running short.

    It goes back from the last lot, and takes at once all lots between which no calendar opens or closes.
    """
    # The run's second with the number `worked` may not begin before `needed`.
    needed, worked = arrival_of(problem, parties[LAG], lag, source_end) - 1, run - 1
    lot, mark, made = (run - 1) * lots // run if run else 0, source_end, source_run
    while True:
        passed, made = made - share_of(source_run, lot + 1, lots), share_of(source_run, lot + 1, lots)
        mark = work_back(problem, parties[SOURCE], mark, passed + 1) + 1
        arrival = arrival_of(problem, parties[LAG], lag, mark)
        if lot == 0:
            break
        is_running, since = looking_back(problem, parties[RUNNING], arrival)
        is_lagging, lag_since = looking_back(problem, parties[LAG], mark)
        alike = min(arrival - since, mark - lag_since, mark - 1 - looking_back(problem, parties[SOURCE], mark)[1])
        alike = min(alike, arrival - 1 - looking_back(problem, parties[LAG], arrival)[1])
        low = max(1, (made - alike - 1) * lots // source_run)
        if is_running and is_lagging:
            before = made - greatest_lead(source_run, run, lots, low, lot)
        else:  # to the follower they all come at once
            before = share_of(run, low, lots)
        needed = max(arrival, work_back(problem, parties[RUNNING], needed, worked - before))
        lot, worked = low - 1, before
    if setup == 0:
        return max(arrival, work_back(problem, parties[RUNNING], needed, worked))
    # The run begins as soon as it can, so the set-up has to cover the last second in which that would be too soon.
    too_soon = work_back(problem, parties[RUNNING], needed, worked + 1)
    return max(arrival, work_back(problem, parties[PREPARING], too_soon, setup - 1))
