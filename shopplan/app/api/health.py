"""Health, readiness and Prometheus metrics."""

import time
from collections.abc import Iterator
from typing import get_args

from fastapi import APIRouter, Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Counter,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...store.database import DISK_IS_FULL
from ...store.runs import Status
from .context import Context, Service
from .problems import documented, problem
from .schemas import Readiness

router = APIRouter(tags=["health"])


def _readiness(service: Service) -> Readiness:
    try:
        identity = service.database.identity()
    except (SQLAlchemyError, OSError):
        identity = None
    has_worker = identity is not None and service.live.has_worker(identity)
    takes_writes = identity is not None and not service.live.has_full_disk()
    return Readiness(database=takes_writes, redis=service.live.is_up(), worker=has_worker)


@router.get("/healthz")
async def get_health() -> dict[str, str]:
    """This process is alive."""
    return {"status": "ok"}


@router.get("/readyz", response_model=Readiness, responses=documented(503))
def get_readiness(service: Context) -> Readiness | Response:
    """A run would start: the database takes writes, and wake-ups reach a worker on it through Redis."""
    checks = _readiness(service)
    if down := [name for name, is_up in checks if not is_up]:
        reason = f" {DISK_IS_FULL}" if service.live.has_full_disk() else ""
        return problem(503, f"Not ready: waiting for {', '.join(down)}.{reason}", {"Retry-After": "1"}, checks=checks)
    return checks


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}} | documented(401))
def get_metrics(request: Request) -> Response:
    """Prometheus text. Figures on runs come from the database; those on requests are this process's own."""
    return Response(generate_latest(request.app.state.registry), media_type=CONTENT_TYPE_LATEST)


class _ServiceCollector(Collector):
    def __init__(self, service: Service) -> None:
        self._service = service

    def collect(self) -> Iterator[GaugeMetricFamily]:
        checks = _readiness(self._service)
        up = GaugeMetricFamily("shopplan_up", "Whether a part of the service answers.", labels=["part"])
        for part, is_up in checks:
            up.add_metric([part], is_up)
        yield up
        if checks.database:
            counts, oldest = self._service.runs.census()
            by_status = GaugeMetricFamily("shopplan_runs", "Stored runs.", labels=["status"])
            for status in get_args(Status):
                by_status.add_metric([status], counts.get(status, 0))
            yield by_status
            yield GaugeMetricFamily("shopplan_oldest_queued_run_seconds", "The age of the oldest queued run.", oldest)


def new_registry(service: Service) -> CollectorRegistry:
    registry = CollectorRegistry()
    registry.register(_ServiceCollector(service))
    ProcessCollector(registry=registry)
    return registry


class RequestMetrics:
    def __init__(self, app: ASGIApp, registry: CollectorRegistry) -> None:
        self._app = app
        self._count = Counter("shopplan_http_requests", "Requests.", ["route", "status"], registry=registry)
        self._time = Histogram("shopplan_http_request_seconds", "Time to the answer.", ["route"], registry=registry)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began = time.monotonic()

        async def counting_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                route = getattr(scope.get("route"), "name", "other")  # not the path, which callers choose
                self._count.labels(route, message["status"]).inc()
                self._time.labels(route).observe(time.monotonic() - began)
            await send(message)

        await self._app(scope, receive, counting_send)
