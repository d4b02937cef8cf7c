"""`api`, `worker` and `migrate`: the parts of the service, set by the environment."""

import errno
import logging
import socket
import time

from sqlalchemy.exc import ArgumentError

from ...migrations import NewerSchemaError, migrate
from ...store.database import DATABASE_AWAY, Database
from ...store.live import Live
from ...store.logs import configure_logging
from ...store.settings import Settings
from .environment import load_settings
from .failure import CommandError

log = logging.getLogger(__name__)
_DATABASE_WAIT_SECONDS = 30


def prepare_database(url: str) -> None:
    """Every part migrates as it starts, so none can meet a schema older than its own."""
    try:
        database = Database(url)
    except (ArgumentError, ImportError, TypeError, ValueError):
        raise CommandError(
            "SHOPPLAN_DATABASE_URL must be like postgresql://user:password@host/name or sqlite:///file.", 2
        ) from None
    give_up = time.monotonic() + (0 if database.is_sqlite else _DATABASE_WAIT_SECONDS)
    while True:
        try:
            migrate(database)
            database.engine.dispose()
            return
        except (NewerSchemaError, OSError) as error:
            raise CommandError(str(error)) from None
        except DATABASE_AWAY as error:
            if time.monotonic() >= give_up:
                raise CommandError(f"The database cannot be reached: {getattr(error, 'orig', error)}") from None
            log.warning("Waiting for the database")
            time.sleep(1)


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
    from ..api.server import serve_api

    settings = load_settings("database_url", "redis_url")
    configure_logging(settings)
    listener = listen(host, port, settings) if inherited_socket is None else socket.socket(fileno=inherited_socket)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    prepare_database(settings.database_url.get_secret_value())
    if inherited_socket is None:
        log.info("API listening", extra={"address": address_of(listener)})
    serve_api(settings, listener)


def run_worker() -> int:
    settings = load_settings("database_url", "redis_url")
    configure_logging(settings)
    prepare_database(settings.database_url.get_secret_value())
    from ...worker.process import Worker

    return Worker(settings).run()


def check_worker() -> int:
    if not Live(load_settings("redis_url").redis_url.get_secret_value()).has_worker(on_this_host=True):
        raise CommandError("No worker on this host has reported to Redis in the last few seconds.")
    return 0


def run_migrations() -> None:
    settings = load_settings("database_url")
    configure_logging(settings)
    prepare_database(settings.database_url.get_secret_value())
    log.info("The database is up to date")
