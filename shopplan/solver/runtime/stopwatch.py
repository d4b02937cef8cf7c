"""A run's own time, which stands still while it waits for kernels."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stopwatch:
    """Any thread may read it."""

    def __init__(self, elapsed: float = 0.0) -> None:
        self._zero = time.monotonic() - elapsed
        self._stopped_at: float | None = None

    @property
    def elapsed(self) -> float:
        stopped_at = self._stopped_at
        return time.monotonic() - self._zero if stopped_at is None else stopped_at

    @contextmanager
    def stopped(self) -> Iterator[None]:
        self._stopped_at = elapsed = self.elapsed
        try:
            yield
        finally:
            self._zero, self._stopped_at = time.monotonic() - elapsed, None
