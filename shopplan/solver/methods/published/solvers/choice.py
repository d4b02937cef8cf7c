"""The solvers, by the names that the parameter `solver` takes."""

from collections.abc import Callable

from ....model.options import SolverName
from . import Solver
from .cbc import Cbc
from .scip import Scip

SOLVERS: dict[SolverName, Callable[[], Solver]] = {"cbc": Cbc, "scip": Scip}
