"""What proxies and load balancers expect: a path prefix, and HEAD wherever there is GET."""

import re

from starlette.datastructures import URL, Headers, MutableHeaders
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...store.settings import PATH_PREFIX

PREFIX_KEY = "shopplan.prefix"


class UnderPrefix:
    """`Location` gets the prefix. A proxy that names it in the header has taken it off; others may have left it on."""

    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app, self._root_path = app, root_path.rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        prefix = scope["type"] == "http" and (self._root_path or _forwarded_prefix(scope))
        if not prefix:
            await self._app(scope, receive, send)
            return
        if scope["path"] == self._root_path:  # the page's links are relative, and need the slash
            await RedirectResponse(URL(f"{prefix}/").replace(query=URL(scope=scope).query))(scope, receive, send)
            return

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("location", "").startswith("/"):
                    headers["location"] = prefix + headers["location"]
            await send(message)

        path = scope["path"]
        if path.startswith(f"{self._root_path}/"):
            path = path.removeprefix(self._root_path)
        await self._app({**scope, "path": path, PREFIX_KEY: prefix}, receive, send_with_prefix)


def _forwarded_prefix(scope: Scope) -> str:
    prefix = Headers(scope=scope).get("x-forwarded-prefix", "")
    return prefix.rstrip("/") if re.fullmatch(PATH_PREFIX, prefix) else ""


class HeadAsGet:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return

        async def send_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                await send(message)
                await send({"type": "http.response.body"})  # at once, which also ends an event stream

        await self._app({**scope, "method": "GET"}, receive, send_headers)
