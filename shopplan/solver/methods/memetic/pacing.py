"""Work is counted, not timed, so that a run can be repeated. A unit is about a nanosecond on a current core."""

from ..search import Search

WORK_A_GENERATION = 20_000_000
_WORK_A_SECOND = 1_000_000_000


def planned_work(search: Search) -> float:
    """What one lane can expect to do in the whole run."""
    return search.planned_generations * WORK_A_GENERATION or search.options.time_limit * _WORK_A_SECOND
