"""How far a run has come."""

from dataclasses import dataclass

from .schedule import Schedule


@dataclass(frozen=True)
class Generation:
    """The best plan after one generation, in the user's units. `elapsed` is seconds of solving."""

    generation: int
    best_cmax: float
    best_objective: float
    lower_bound: float
    elapsed: float


@dataclass(frozen=True)
class Checkpoint:
    """Where an interrupted attempt had got to."""

    schedule: Schedule | None = None
    generation: int = 0
    elapsed: float = 0
