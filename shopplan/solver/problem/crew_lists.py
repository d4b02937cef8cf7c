"""All the crews that can meet a demand, for searches that try them one by one."""

from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, groupby, islice, product

from .arrays import Problem


def crews_for(problem: Problem, demand: int, most: int) -> Iterator[tuple[int, ...]]:
    """A candidate for each role; they may not fit. Past `most` crews, it may leave some out."""
    staffing = problem.staffing
    roles = range(*staffing.role_first[demand : demand + 2]) if demand else ()
    # The order of equal roles' candidates makes no difference.
    equal = groupby((staffing.twins[r], staffing.candidate_first[r], staffing.candidate_end[r]) for r in roles)
    parts = (islice(combinations_with_replacement(range(*key[1:]), len(list(same))), most + 1) for key, same in equal)
    return (tuple(chain(*crew)) for crew in product(*parts))
