"""Makes the queue match the database: takes back lost runs, repeats lost wake-ups, and deletes old runs."""

import logging
import time
from threading import Thread

from celery import Celery

from ..solver.model.clock import DAY
from ..store.settings import Settings
from .attempt import Services
from .pulse import Pulse
from .queue import queue_of, wake_a_worker

log = logging.getLogger(__name__)
_PURGE_SECONDS = 10
_TRIAL_WRITE_SECONDS = 5


class Reconciler:
    """Every worker runs one, which also says that it is ready. They need not know of each other."""

    def __init__(self, settings: Settings, services: Services, app: Celery, pulse: Pulse, compiler: Thread) -> None:
        self._settings, self._app, self._pulse, self._compiler = settings, app, pulse, compiler
        self._database, self._leases, self._live = services.database, services.leases, services.live
        self._slots, self._next_purge, self._next_write = services.slots, 0.0, 0.0
        self._queue = queue_of(services.leases.host)

    def reconcile(self) -> None:
        for run_id, status in self._leases.recover(self._settings.max_attempts).items():
            log.warning("Lease expired", extra={"run_id": run_id, "status": status})
        if (self._pulse.needs_wake_up or self._leases.has_work(self._slots)) and self._live.is_empty(self._queue):
            wake_a_worker(self._app, self._queue)
        if time.monotonic() >= self._next_write:
            self._database.try_writing()
            self._next_write = time.monotonic() + _TRIAL_WRITE_SECONDS
        if self._pulse.is_sound and not self._compiler.is_alive() and (identity := self._database.identity()):
            self._live.announce_worker(identity)
        if self._settings.retention_days and time.monotonic() >= self._next_purge:
            if count := self._leases.purge(self._settings.retention_days * DAY):
                log.info("Old runs deleted", extra={"count": count})
            else:
                self._next_purge = time.monotonic() + _PURGE_SECONDS
