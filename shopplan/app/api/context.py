"""What the routes work with."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Annotated, TypeVar, TypeVarTuple

from fastapi import Depends, Query, Request

from ...store.current_plan import CurrentPlan
from ...store.database import Database, unpacked_size
from ...store.instances import Instances
from ...store.live import Live
from ...store.redis_address import RedisAddress
from ...store.runs import Runs
from ...store.settings import Settings
from ...store.shops import Shops
from ...worker.queue import celery_app, wake_a_worker
from .offload import HEAVY_BYTES, Offloader

_Result = TypeVar("_Result")
_More = TypeVarTuple("_More")
_POLLERS = 2


class Service:
    def __init__(self, settings: Settings, redis: RedisAddress) -> None:
        self.limits = settings.limits
        self.database = Database(settings.database_url.get_secret_value())
        self.instances = Instances(self.database)
        self.runs = Runs(self.database, settings.max_queued_runs)
        self.shops = Shops(self.database)
        self.current_plan = CurrentPlan(self.database)
        self.live = Live(redis)
        self.database.on_disk_full(self.live.announce_full_disk)
        self.offloader = Offloader(settings.max_reading_bytes)
        self.closing = Event()  # tells streams and waiting requests to end
        self._queue = celery_app(redis)
        self._publisher = ThreadPoolExecutor(1, "publisher")
        self._pollers = ThreadPoolExecutor(_POLLERS, "poller")

    async def poll(self, read: Callable[[], _Result]) -> _Result:
        """For quick reads that come in crowds. A thread for each would fight for the interpreter, unfairly."""
        return await asyncio.wrap_future(self._pollers.submit(read))

    async def on_stored(self, work: Callable[[bytes, *_More], _Result], packed: bytes, *more: *_More) -> _Result:
        """Calls `work` with a stored document, in another process if that is large."""
        return await self.offloader.run(unpacked_size(packed) > HEAVY_BYTES, lambda: partial(work, packed, *more))

    def wake_a_worker(self) -> None:
        """In the background, so that no request waits for Redis."""
        self._publisher.submit(wake_a_worker, self._queue)

    def close(self) -> None:
        for pool in (self._publisher, self._pollers):
            pool.shutdown(cancel_futures=True)
        self.database.engine.dispose()


async def _service(request: Request) -> Service:
    return request.app.state.service


Context = Annotated[Service, Depends(_service)]
Cursor = Annotated[int | None, Query(ge=0, lt=2**63, description="`next` from the page before.")]
PageSize = Annotated[int, Query(ge=1, le=1000)]


def cursor_text(number: int | None) -> str | None:
    return None if number is None else str(number)
