"""A chore that a background thread repeats."""

import logging
from collections.abc import Callable
from threading import Event, Thread

from ..store.database import DATABASE_AWAY, cause_of

log = logging.getLogger(__name__)


class Ticker(Thread):
    """A failure is logged once, and the chore goes on being tried."""

    def __init__(self, chore: Callable[[], None], seconds: float, **log_fields: object) -> None:
        super().__init__(name=chore.__name__.strip("_"), daemon=True)
        self._chore, self._seconds, self._log_fields = chore, seconds, {"chore": self.name, **log_fields}
        self._ended = Event()
        self.start()

    def run(self) -> None:
        failing = False
        while not self._ended.wait(self._seconds):
            try:
                self._chore()
                failing = False
            except Exception as error:
                if not failing and isinstance(error, DATABASE_AWAY):
                    log.warning("The database is away", extra=self._log_fields | {"cause": cause_of(error)})
                elif not failing:
                    log.exception("A background chore failed", extra=self._log_fields)
                failing = True

    def end(self) -> None:
        self._ended.set()
