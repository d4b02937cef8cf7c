"""Makes the queue match the database: takes back lost runs, repeats lost wake-ups, and deletes old runs."""

import logging
import time
from collections.abc import Callable

from celery import Celery

from ..solver.model.clock import DAY
from ..store.leases import Leases
from ..store.live import Live
from ..store.settings import Settings
from .queue import QUEUE, wake_a_worker

log = logging.getLogger(__name__)
_PURGE_SECONDS = 10


class Reconciler:
    """Every worker runs one. They need not know of each other."""

    def __init__(
        self, settings: Settings, leases: Leases, live: Live, app: Celery, slots: int, is_ready: Callable[[], bool]
    ) -> None:
        self._settings, self._leases, self._live, self._app, self._slots = settings, leases, live, app, slots
        self._is_ready, self._next_purge = is_ready, 0.0

    def reconcile(self) -> None:
        if self._is_ready():
            self._live.announce_worker()
        for run_id, status in self._leases.recover(self._settings.max_attempts).items():
            log.warning("Lease expired", extra={"run_id": run_id, "status": status})
        if self._leases.has_work(self._slots) and self._live.is_empty(QUEUE):
            wake_a_worker(self._app)
        if self._settings.retention_days and time.monotonic() >= self._next_purge:
            if count := self._leases.purge(self._settings.retention_days * DAY):
                log.info("Old runs deleted", extra={"count": count})
            else:
                self._next_purge = time.monotonic() + _PURGE_SECONDS
