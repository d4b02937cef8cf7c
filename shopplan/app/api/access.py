"""Who may call: anyone on this machine if there are no keys, and only holders of a key if there are."""

import hashlib
import hmac
import ipaddress
import re

from fastapi import Response
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .problems import problem

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9.-]+))(?::[0-9]+)?", re.IGNORECASE)
_OPEN_PATHS = re.compile(r"/(|docs|openapi\.json|healthz|readyz|favicon\.ico|static/.*|swagger/.*)")
_SAFETY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _digest(key: bytes) -> bytes:
    # Digests have one length, so comparing them does not give away a key's.
    return hashlib.sha256(key).digest()


class AccessGuard:
    def __init__(self, app: ASGIApp, keys: list[bytes]) -> None:
        self._app, self._digests = app, [_digest(key) for key in keys]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _SAFETY_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        headers = Headers(scope=scope)
        refusal = self._without_key(scope["path"], headers) if self._digests else _foreign(headers)
        await (refusal or self._app)(scope, receive, send_safely)

    def _without_key(self, path: str, headers: Headers) -> Response | None:
        scheme, _, token = headers.get("authorization", "").partition(" ")
        offered = [headers.get("x-api-key", ""), token if scheme.lower() == "bearer" else ""]
        digests = [_digest(key.strip().encode("latin-1")) for key in offered]
        if sum(hmac.compare_digest(one, known) for one in digests for known in self._digests) or _OPEN_PATHS.fullmatch(
            path
        ):
            return None
        detail = "This needs an API key, as 'Authorization: Bearer <key>' or 'X-API-Key: <key>'."
        return problem(401, detail, {"WWW-Authenticate": "Bearer"})


def _foreign(headers: Headers) -> Response | None:
    """Keeps a web page from elsewhere from reaching the service through its visitor's browser."""
    host = headers.get("host", "localhost")
    name = _HOST.fullmatch(host)
    if not name or not is_loopback(name[1] or name[2]):
        return problem(403, "Without API keys the service answers only as localhost. Set SHOPPLAN_API_KEYS.")
    if headers.get("origin", f"http://{host}").lower() not in (f"http://{host}".lower(), f"https://{host}".lower()):
        return problem(403, "Without API keys the service refuses requests from other sites' pages.")
    return None
