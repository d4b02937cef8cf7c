"""`api`, `worker` and `migrate`: the parts of the service, set by the environment."""

import errno
import logging
import os
import socket

from ...store.live import Live
from ...store.logs import configure_logging
from ...store.redis_address import RedisAddress
from ...store.settings import Settings, load_settings
from .database import prepared_database
from .failure import CommandError

log = logging.getLogger(__name__)


def _settings_with(*required: str) -> Settings:
    settings = load_settings()
    if missing := [f"SHOPPLAN_{name.upper()}" for name in required if not getattr(settings, name)]:
        raise CommandError(f"Set {' and '.join(missing)}, or use `shopplan serve`, which needs no settings.", 2)
    configure_logging(settings)
    return settings


def _redis_address(settings: Settings) -> RedisAddress:
    try:
        return RedisAddress.parse(settings.redis_url.get_secret_value())
    except ValueError as error:
        raise CommandError(f"SHOPPLAN_REDIS_URL {error}.", 2) from None


def _forget_celery_settings() -> None:
    """They are another program's, and Celery would put them before ours. It reads some as it is imported."""
    for name in list(os.environ):
        if name.startswith(("CELERY_", "KOMBU_")) or name == "FORKED_BY_MULTIPROCESSING":
            del os.environ[name]


def listen(host: str, port: int, settings: Settings) -> socket.socket:
    from ..api.access import is_loopback

    if not is_loopback(host) and not settings.keys:
        raise CommandError(f"To listen on {host}, which other machines can reach, set SHOPPLAN_API_KEYS.", 2)
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is already in use. Stop what uses it, or choose another with --port."
            ) from None
        raise CommandError(f"Cannot listen on {host}:{port}: {error.strerror}.") from None


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def run_api(host: str, port: int, inherited_socket: int | None) -> None:
    settings = _settings_with("database_url", "redis_url")
    redis = _redis_address(settings)
    listener = listen(host, port, settings) if inherited_socket is None else socket.socket(fileno=inherited_socket)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    _forget_celery_settings()
    with prepared_database(settings.database_url.get_secret_value()):
        from ..api.server import serve_api

        if inherited_socket is None:
            log.info("API listening", extra={"address": address_of(listener)})
        serve_api(settings, redis, listener)


def run_worker() -> int:
    settings = _settings_with("database_url", "redis_url")
    redis = _redis_address(settings)
    _forget_celery_settings()
    with prepared_database(settings.database_url.get_secret_value()):
        from ...worker.process import Worker

        return Worker(settings, redis).run()


def check_worker() -> int:
    if not Live(_redis_address(_settings_with("redis_url"))).has_worker_on_this_host():
        raise CommandError("No worker on this host has reported to Redis in the last few seconds.")
    return 0


def run_migrations() -> None:
    with prepared_database(_settings_with("database_url").database_url.get_secret_value()):
        log.info("The database is up to date")
