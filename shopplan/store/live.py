"""What Redis carries besides wake-ups: each attempt's generations, and signs that a worker is up or a disk full.

All of it may be lost at any time, so nothing here raises: a Redis that is away reads as empty.
"""

import json
import socket
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from redis import ConnectionPool, Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from ..solver.model.progress import Generation
from .redis_address import RedisAddress

_STREAM_LENGTH = 2000
_STREAM_SECONDS = 600
_WORKER_KEY = "shopplan:worker"
_WORKER_SECONDS = 5
_DISK_FULL_KEY = "shopplan:disk-full"
_DISK_FULL_SECONDS = 6  # a little over the time between a worker's trial writes
_REST_SECONDS = 1


def _stream(run_id: str, attempt: int) -> str:
    # By attempt, so that a worker that lost its lease writes where nobody reads.
    return f"shopplan:run:{run_id}:{attempt}"


def _database_worker_key(database: str) -> str:
    return f"{_WORKER_KEY}:database:{database}"


def _local_worker_key() -> str:
    return f"{_WORKER_KEY}:{socket.gethostname()}"


class Live:
    def __init__(self, address: RedisAddress) -> None:
        options = {"socket_timeout": 0.5, "socket_connect_timeout": 0.5, **address.options, "decode_responses": True}
        self.redis = Redis.from_pool(ConnectionPool(retry=Retry(NoBackoff(), 1), **options))
        self._resting_until = 0.0

    def publish(self, run_id: str, attempt: int, after: int, entries: Sequence[Generation]) -> None:
        """Each entry names the generation before it, which lets a reader notice a gap."""
        pipeline, key = self.redis.pipeline(transaction=False), _stream(run_id, attempt)
        for entry in entries:
            fields: Any = {"after": after, **vars(entry)}
            pipeline.xadd(key, fields, id=f"{entry.generation}-0", maxlen=_STREAM_LENGTH)
            after = entry.generation
        pipeline.expire(key, _STREAM_SECONDS)
        self._ask(lambda: pipeline.execute(raise_on_error=False))

    def following(self, run_id: str, attempt: int, after: int) -> list[Generation]:
        """The generations that follow `after` without a gap."""
        found = []
        entries = self._ask(partial(self.redis.xrange, _stream(run_id, attempt), f"{after}-1"))
        for _, fields in entries or ():
            if int(fields["after"]) > after:
                break
            found.append(_generation(fields))
            after = found[-1].generation
        return found

    def latest(self, run_id: str, attempt: int) -> Generation | None:
        entries = self._ask(lambda: self.redis.xrevrange(_stream(run_id, attempt), count=1))
        return _generation(entries[0][1]) if entries else None

    def forget_soon(self, run_id: str, attempt: int) -> None:
        self._ask(lambda: self.redis.expire(_stream(run_id, attempt), 10))

    def announce_worker(self, database: str) -> None:
        """`database` is its identity: a worker on another one is of no use to an API."""
        pipeline = self.redis.pipeline(transaction=False)
        for key in (_database_worker_key(database), _local_worker_key()):
            pipeline.set(key, 1, ex=_WORKER_SECONDS)
        self._ask(pipeline.execute)

    def has_worker(self, database: str) -> bool:
        return bool(self._ask(lambda: self.redis.exists(_database_worker_key(database))))

    def has_worker_on_this_host(self) -> bool:
        return bool(self._ask(lambda: self.redis.exists(_local_worker_key())))

    def announce_full_disk(self) -> None:
        self._ask(lambda: self.redis.set(_DISK_FULL_KEY, 1, ex=_DISK_FULL_SECONDS))

    def has_full_disk(self) -> bool:
        """Whether any API or worker has just found the database's disk full."""
        return bool(self._ask(lambda: self.redis.exists(_DISK_FULL_KEY)))

    def is_up(self) -> bool:
        return bool(self._ask(self.redis.ping))

    def is_empty(self, queue: str) -> bool:
        return self._ask(lambda: self.redis.llen(queue)) == 0

    def _ask(self, question: Callable[[], Any]) -> Any:
        """After a failure it leaves Redis alone for a moment, so that a hung server does not slow every request."""
        if time.monotonic() < self._resting_until:
            return None
        try:
            return question()
        except RedisError:
            self._resting_until = time.monotonic() + _REST_SECONDS
            return None


def _generation(fields: dict[str, str]) -> Generation:
    return Generation(**{name: json.loads(value) for name, value in fields.items() if name != "after"})
