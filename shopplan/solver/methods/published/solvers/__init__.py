"""CBC and SCIP on a model that Pyomo has written. They run in processes of ours, as Pyomo's cannot be stopped."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

Prefixes = tuple[str, ...]
Values = dict[str, float]  # by name; a variable that is left out is 0


class Answer(NamedTuple):
    status: str  # in the solver's own words
    is_optimal: bool
    is_out_of_time: bool
    values: Values | None


class Incumbent(NamedTuple):
    objective: float
    values: Values | None  # None if the solver hands them over only when it stops


class Effort(NamedTuple):
    seconds: float
    seed: int
    integer_tolerance: float
    patience: Callable[[], float]  # seconds for which an interrupted solver may take to hand over its solution


class Solver(Protocol):
    """Answers hold the variables with the `wanted` names. An interruption that leaves none is a `StoppedError`."""

    name: str

    def solve_lp(self, model: str, wanted: Prefixes, interrupted: Callable[[], bool]) -> Answer: ...

    def solve_milp(
        self,
        model: str,
        wanted: Prefixes,
        interrupted: Callable[[], bool],
        effort: Effort,
        on_incumbent: Callable[[Incumbent], None],
    ) -> Answer:
        """To a gap of zero."""
