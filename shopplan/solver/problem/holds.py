"""When a problem's operations hold their people and tools, which decides what a search may take for granted."""

import numpy as np

from .arrays import DURING_ALL, DURING_RUN, DURING_SETUP, NO_FAMILY, Array, Problem, owners


def asks_during(problem: Problem, *durings: int) -> Array:
    """By option of a staffed problem: whether it has such a role."""
    staffing = problem.staffing
    return np.isin(staffing.demand, owners(staffing.role_first)[np.isin(staffing.during, durings)])


def holds_begin_at_starts(problem: Problem) -> bool:
    """Whether nobody is needed for a changeover, or only after a set-up. A list by start then loses no plan."""
    return holds_begin_together(problem) and not (problem.is_staffed and _changes_over_with_a_crew(problem).any())


def holds_begin_together(problem: Problem) -> bool:
    """Whether no operation can wait between its first hold and another. Some list then gives a best plan."""
    if not problem.is_staffed:
        return True
    waits = (np.diff(problem.predecessor_first) > 0) | (problem.earliest > 0) | problem.unbroken
    may_wait, joins_later = np.repeat(waits, np.diff(problem.option_first)), asks_during(problem, DURING_RUN)
    after_changeover = _changes_over_with_a_crew(problem) & (may_wait | joins_later)
    return not (after_changeover | (joins_later & (problem.setup > 0))).any()


def _changes_over_with_a_crew(problem: Problem) -> Array:
    return asks_during(problem, DURING_ALL, DURING_SETUP) & (problem.changeover_column != NO_FAMILY)
