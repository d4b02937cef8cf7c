"""The worker process: Celery's pool with one process for each slot, and the kernels that they need."""

import gc
import hashlib
import logging
import mmap
import os
import signal
import socket
import warnings
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread
from typing import Any

from celery import signals
from celery.exceptions import SecurityWarning
from celery.utils.log import current_process_index

from ..solver.runtime.cores import allowed_cpus, cpu_quota, usable_cores
from ..solver.runtime.kernel_cache import CACHE_IS_SHARED
from ..solver.runtime.warmup import compile_missing, is_compiled, warm_up
from ..store.database import DATABASE_AWAY, Database, cause_of
from ..store.instances import Instances
from ..store.leases import Leases
from ..store.live import Live
from ..store.redis_address import RedisAddress
from ..store.settings import Settings
from ..store.slots import Slots
from .attempt import Attempt, Services
from .pulse import Pulse
from .queue import QUEUE, SOLVE_TASK, celery_app, queue_of, wake_a_worker
from .reconciler import Reconciler
from .ticker import Ticker

log = logging.getLogger(__name__)
_RECONCILE_SECONDS = 0.5
_SHUTDOWN_SECONDS = 9
_NICENESS = 10


def host_key() -> str:
    """The same for workers that draw on the same cores: one kernel, one set of CPUs, and one CPU limit if any."""
    boot, groups = Path("/proc/sys/kernel/random/boot_id"), Path("/proc/self/cgroup")
    parts = [boot.read_text() if boot.exists() else socket.gethostname(), str(allowed_cpus())]
    if cpu_quota() is not None:
        parts += [socket.gethostname(), groups.read_text()]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:32]


def _give_way() -> None:
    """Lets an API on the same machine answer promptly while every core solves."""
    os.nice(_NICENESS)
    if os.getsid(0) == os.getppid():  # Linux may share time between sessions first, and this one is the worker's own
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(_NICENESS))


def _compile_what_is_missing() -> None:
    """Runs start meanwhile, and the kernels that they wait for go first."""
    if not is_compiled():
        log.info("Compiling the solver. This takes a minute or two, and happens once")
        compile_missing(niceness=_NICENESS)


class Worker:
    def __init__(self, settings: Settings, redis: RedisAddress) -> None:
        self.settings, self._redis = settings, redis
        self.cores = settings.cores or usable_cores()
        self.slots = Slots(settings.slots or self.cores, settings.spare_slots)
        self._host = host_key()
        self.app = celery_app(redis)
        self._pulse, self._slot = Pulse(self.slots.total), 0
        self._shutdown_flag = mmap.mmap(-1, 1)  # shared with the pool's processes
        self._terminated = Event()
        self._services: Services

    def run(self) -> int:
        if is_compiled() or not CACHE_IS_SHARED:
            warm_up()  # before the fork, so that the pool shares the kernels' memory
        gc.freeze()

        def solve() -> None:  # Celery takes a plain function only
            self._solve_queued_runs()

        self.app.task(solve, name=SOLVE_TASK)
        signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps Celery from replacing our logging
        signals.worker_process_init.connect(self._open_services)
        signals.worker_shutting_down.connect(self._begin_shutdown)
        signals.worker_ready.connect(self._say_ready)
        warnings.simplefilter("ignore", SecurityWarning)  # about root and pickle, and we take JSON only
        worker = self.app.Worker(
            concurrency=self.slots.total,
            queues=[QUEUE, queue_of(self._host)],
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        return worker.exitcode or 0

    def _open_services(self, **_: Any) -> None:
        """In each pool process. The parent opens no database, since a connection must not cross a fork."""
        _give_way()
        settings, self._slot = self.settings, current_process_index(base=0)
        self._pulse.reset(self._slot)
        reconciles = self._slot == 0
        database = Database(settings.database_url.get_secret_value(), connections=1 + reconciles)
        self._services = Services(
            database=database,
            instances=Instances(database),
            leases=Leases(database, self._host, settings.lease_seconds),
            live=Live(self._redis),
            cores=self.cores,
            slots=self.slots,
            lease_seconds=settings.lease_seconds,
            shutting_down=self._is_shutting_down,
        )
        database.on_disk_full(self._services.live.announce_full_disk)
        if reconciles:
            compiler = Thread(target=_compile_what_is_missing, name="compile", daemon=True)
            compiler.start()
            Ticker(Reconciler(settings, self._services, self.app, self._pulse, compiler).reconcile, _RECONCILE_SECONDS)

    def _solve_queued_runs(self) -> None:
        # A SIGTERM to this very process waits until the run has been handed back.
        pools_handler = signal.signal(signal.SIGTERM, lambda *_: self._terminated.set())
        worked = False
        try:
            while not self._is_shutting_down() and (claim := self._services.leases.claim(self.slots)):
                self._pulse.note_solving(self._slot)
                Attempt(claim, self._services).run()
                gc.collect()
            worked = True
        except DATABASE_AWAY as error:
            log.warning("The database is away; queued runs start when it is back", extra={"cause": cause_of(error)})
        finally:
            (self._pulse.note_wake_up if worked else self._pulse.reset)(self._slot)
            if self._slot != 0:
                self._services.database.let_go()
            signal.signal(signal.SIGTERM, pools_handler)
            if self._terminated.is_set():
                signal.raise_signal(signal.SIGTERM)

    def _is_shutting_down(self) -> bool:
        return bool(self._shutdown_flag[0]) or self._terminated.is_set()

    def _begin_shutdown(self, **_: Any) -> None:
        self._shutdown_flag[0] = 1
        signal.alarm(_SHUTDOWN_SECONDS)  # ends the process if a broker that is away holds Celery up

    def _say_ready(self, **_: Any) -> None:
        signal.signal(signal.SIGHUP, signal.getsignal(signal.SIGTERM))  # Celery's own restart would hand nothing back
        wake_a_worker(self.app)  # for runs that are waiting, and for the first pulse
        log.info("Worker ready", extra={"cores": self.cores, "slots": self.slots.ordinary})
