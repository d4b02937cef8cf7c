"""Which generations of an attempt are worth keeping, and which of them have been passed on."""

import math
from threading import Lock

from ..solver.model.progress import Generation

_FREE_ENTRIES = 100
_ENTRIES_A_SECOND = 20
_FULL_RATE_SECONDS = 120


class History:
    """Keeps every improvement. Other generations are kept up to 20 a second, and ever more thinly in long runs."""

    def __init__(self) -> None:
        self.latest: Generation | None = None
        self._entries: list[Generation] = []
        self._lock = Lock()

    def add(self, entry: Generation) -> None:
        with self._lock:
            last, self.latest = self.latest, entry
            improved = last is None or (entry.best_objective, entry.best_cmax) != (last.best_objective, last.best_cmax)
            if improved or len(self._entries) < _allowance(entry.elapsed):
                self._entries.append(entry)

    def close(self) -> None:
        """The last generation is always kept."""
        with self._lock:
            if self.latest is not None and self._entries[-1] is not self.latest:
                self._entries.append(self.latest)

    def since(self, count: int) -> list[Generation]:
        with self._lock:
            return self._entries[count:]


def _allowance(elapsed: float) -> float:
    seconds = min(elapsed, _FULL_RATE_SECONDS) * (1 + math.log(max(1, elapsed / _FULL_RATE_SECONDS)) / 4)
    return _FREE_ENTRIES + _ENTRIES_A_SECOND * seconds
