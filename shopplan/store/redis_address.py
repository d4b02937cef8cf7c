"""The Redis URL, read once, so that Celery and our own client cannot take it differently."""

import os
import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, urlsplit

from redis import ConnectionPool, RedisError, SSLConnection
from redis.connection import parse_url

from ..solver.model.errors import quoted

_SOCKET_OPTIONS = (
    "socket_timeout", "socket_connect_timeout", "socket_keepalive", "health_check_interval", "retry_on_timeout",
    "client_name",
)  # fmt: skip
_OTHER_OPTIONS = ("db", "username", "password", "protocol", "max_connections", "socket_read_size", "decode_responses")
_FILE_OPTIONS = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
_FROM_THE_ADDRESS = ("host", "port", "path", "connection_class")


@dataclass(frozen=True)
class RedisAddress:
    options: dict[str, Any] = field(repr=False)  # as redis-py's connections take them

    @classmethod
    def parse(cls, url: str) -> "RedisAddress":
        """Raises ValueError with the end of a sentence, which never holds the password."""
        if not url.startswith(("redis://", "rediss://", "unix://")):
            raise ValueError("must begin with redis://, rediss:// or unix://")
        try:
            options, parts = parse_url(url), urlsplit(url)
        except ValueError as error:
            if option := re.search("value for ('.*')", str(error)):
                raise ValueError(f"has an invalid value for {option[1]}") from None
            raise ValueError(
                "has a port that is not a number; write a password's special characters as in %2F"
            ) from None
        if parts.scheme != "unix" and not f"0{parts.path.strip('/')}".isdecimal():
            raise ValueError("must end in the number of a database, as in redis://host:6379/0")
        if parts.scheme == "unix" and "path" not in options:
            raise ValueError("must name a socket, as in unix:///run/redis.sock")
        for name in options:
            is_for_tls = parts.scheme == "rediss" and name.startswith("ssl_")
            if not is_for_tls and name not in _SOCKET_OPTIONS + _OTHER_OPTIONS + _FROM_THE_ADDRESS:
                raise ValueError(f"has the option {quoted(name)}, which {parts.scheme}:// does not take here")
            if name.endswith("_timeout") and isinstance(options[name], float) and not options[name] > 0:
                raise ValueError(f"needs a {quoted(name)} above 0")
            if name in _FILE_OPTIONS and not os.access(options[name], os.R_OK):
                raise ValueError(f"has an {quoted(name)} that cannot be read")
        if "ssl_cert_reqs" in options:  # Celery's documents spell it CERT_REQUIRED
            options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
        try:
            ConnectionPool(**options).make_connection()  # which does not connect yet
        except (TypeError, ValueError, RedisError) as error:
            raise ValueError(f"has an option that cannot be used: {str(error).rstrip('.')}") from None
        return cls(options)

    @property
    def broker_url(self) -> str:
        """In Celery's spelling, and with no option, since it would pass them on as text."""
        options = self.options
        user, password = (quote(options.get(name, ""), safe="") for name in ("username", "password"))
        login, database = f"{user}:{password}@" * bool(user or password), options.get("db", 0)
        if "path" in options:
            return f"redis+socket://{login}{quote(options['path'])}?virtual_host={database}"
        host = options.get("host", "localhost")
        return f"redis://{login}{f'[{host}]' if ':' in host else host}:{options.get('port', 6379)}/{database}"

    @property
    def socket_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name in _SOCKET_OPTIONS}

    @property
    def tls_options(self) -> dict[str, Any] | None:
        if self.options.get("connection_class") is not SSLConnection:
            return None
        return {"ssl_cert_reqs": "required"} | {
            name: value for name, value in self.options.items() if name.startswith("ssl_")
        }
