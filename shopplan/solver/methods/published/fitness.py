"""GA-LP's fitness: the LP that is left of the disjunctive model once a chromosome has fixed its binaries."""

from collections.abc import Callable
from itertools import chain, pairwise
from threading import Lock

from ...model.errors import SolveError
from ...problem.arrays import Array, Problem
from .disjunctive import Disjunctive, Pair
from .solvers import Solver

_INDIVIDUAL = "_?"  # ends every name, and becomes the number of an individual in a call
_MOST_KEPT_ROWS = 200_000


class FitnessLp:
    """Building and writing rows costs Pyomo several times what solving them costs, so it does each only once.

    Only neighbours on a machine need a row, since theirs imply the others. A call to the solver holds the independent
    LPs of several individuals.
    """

    def __init__(self, problem: Problem, first: Array, solver: Solver, interrupted: Callable[[], bool]) -> None:
        self._solver, self._interrupted, self._queues = solver, interrupted, list(pairwise(first.tolist()))
        self._disjunctive = Disjunctive(problem, interrupted)
        self._model = self._disjunctive.routings()
        self._routing_rows, self._bounds = self._rows_and_bounds()
        self._model.routing.deactivate()
        self._order_rows: dict[Pair, str] = {}
        self._writing = Lock()

    def optima(self, chromosomes: list[Array]) -> list[int]:
        """Several threads may ask at once."""
        suffixes = [f"_{number}" for number in range(len(chromosomes))]
        rows = zip(self._rows_of(chromosomes), suffixes, strict=True)
        text = [
            "min\nobjective:\n",
            *(f"+1 cmax{suffix}\n" for suffix in suffixes),
            "\ns.t.\n\n",
            *((self._routing_rows + own).replace(_INDIVIDUAL, suffix) for own, suffix in rows),
            "bounds\n",
            *(self._bounds.replace(_INDIVIDUAL, suffix) for suffix in suffixes),
            "end\n",
        ]
        answer = self._solver.solve_lp("".join(text), ("cmax",), self._interrupted)
        if not answer.is_optimal or answer.values is None:
            raise SolveError(f"{self._solver.name} could not solve a fitness LP, and reports: {answer.status}.")
        return [round(answer.values.get(f"cmax{suffix}", 0)) + self._disjunctive.origin for suffix in suffixes]

    def _rows_of(self, chromosomes: list[Array]) -> list[str]:
        neighbours = [
            [pair for begin, end in self._queues for pair in pairwise(genes[begin:end])]
            for genes in (chromosome.tolist() for chromosome in chromosomes)
        ]
        with self._writing:
            known = self._order_rows
            if len(known) > _MOST_KEPT_ROWS:
                known.clear()
            if new := sorted(set(chain.from_iterable(neighbours)).difference(known)):
                self._disjunctive.fix_orders(self._model, new)
                written = self._rows_and_bounds()[0].strip().split("\n\n")
                known.update((pair, f"{row}\n") for pair, row in zip(new, written, strict=True))
            return ["".join(map(known.__getitem__, pairs)) for pairs in neighbours]

    def _rows_and_bounds(self) -> tuple[str, str]:
        text = self._disjunctive.lp_text(self._model, _INDIVIDUAL)
        rows, _, bounds = text.partition("\ns.t.\n")[2].rpartition("\nbounds\n")
        return rows, bounds.removesuffix("end\n")
