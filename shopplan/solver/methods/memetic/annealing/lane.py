"""One thread's walk."""

from typing import Any

import numpy as np

from ....problem.arrays import Array, Plan, Problem
from .slots import load
from .state import MAKESPAN, new_state
from .steps import Goal, anneal, take_stock

_ARCS_A_MOVE = 200  # that take about as long to look at as an ordinary move


class Lane:
    def __init__(self, problem: Problem, head: Array, rng: np.random.Generator) -> None:
        self.problem, self.state = problem, new_state(problem, head, rng)
        # Where many operations feed one, a change to any of them costs a look at all.
        arcs_seen = np.square(np.diff(problem.predecessor_first), dtype=np.float64).mean()
        self._effort = 1 + int(arcs_seen / _ARCS_A_MOVE)

    def restart(self, plan: Plan) -> None:
        """The plan should be listed by start."""
        load(self.problem, self.state, *plan)
        take_stock(self.problem, self.state)

    def anneal(self, goal: Goal, work: int) -> None:
        anneal(self.problem, self.state, goal, work // self._effort)

    def follow(self, other: "Lane") -> None:
        _copy_fields(self.state, other.state)

    def best_score(self) -> list[float]:
        return self.state.best_score.tolist()

    def standing(self) -> list[float]:
        return [*self.state.score[:MAKESPAN], *self.best_score()]

    def best(self) -> Plan:
        count = len(self.problem.job)
        order = np.argsort(self.state.best_slot[:count]).astype(np.uint32)
        return Plan(
            order, self.state.best_option.copy(), self.state.seats.best_choice.copy(), self.state.best_joins.copy()
        )


def _copy_fields(target: Any, source: Any) -> None:
    for name, values in source._asdict().items():
        if isinstance(values, tuple):
            _copy_fields(getattr(target, name), values)
        elif name != "rng":
            getattr(target, name)[:] = values
