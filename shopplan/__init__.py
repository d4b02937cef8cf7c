"""Job-shop scheduling: `shopplan.solve("orders.xlsx").schedule`. The names in `__all__` are the public library."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = ["Fault", "Generation", "InputError", "Instance", "Result", "Schedule", "SolveError", "read", "solve"]

if TYPE_CHECKING:
    from .app.library import Instance, Result, read, solve
    from .solver.model.errors import Fault, InputError, SolveError
    from .solver.model.progress import Generation
    from .solver.model.schedule import Schedule
else:
    _HOMES = {
        "app.library": ("Instance", "Result", "read", "solve"),
        "solver.model.errors": ("Fault", "InputError", "SolveError"),
        "solver.model.progress": ("Generation",),
        "solver.model.schedule": ("Schedule",),
    }

    def __getattr__(name: str) -> Any:
        """On first use, so that importing the package loads no dependency."""
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
