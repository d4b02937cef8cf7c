"""What we build on numba's private interfaces. A part is None where it cannot be had, and `jit` then does without it.

Compiling and solving are slower that way, and the cache must be writable and whole, but the results are the same.
"""

from importlib import import_module
from typing import Any

import numba

# Raise it together with the bound in pyproject.toml, once the tests pass on the next release.
IS_KNOWN_RELEASE = numba.__version__.startswith("0.68.")


def _part(module: str, name: str) -> Any:
    try:
        return getattr(import_module(f"{__package__}.{module}"), name) if IS_KNOWN_RELEASE else None
    except (ImportError, AttributeError):
        return None


CheckedCache = _part("checked_cache", "CheckedCache")
ForLinking = _part("linking", "ForLinking")
