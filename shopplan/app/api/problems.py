"""Every error as application/problem+json."""

import logging
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match

from ...solver.model.errors import Fault, InputError, quoted
from ...solver.model.shape import json_pointer
from ...solver.runtime.scratch import SCRATCH_IS_FULL, is_out_of_space
from ...store.database import DATABASE_AWAY, DISK_IS_FULL, ConflictError, NotFoundError, cause_of, is_disk_full
from ...store.runs import QueueFullError
from .schemas import Problem

log = logging.getLogger(__name__)
MEDIA_TYPE = "application/problem+json"
_RETRY_SOON = {"Retry-After": "5"}
_METHODS = ("GET", "POST", "PUT", "DELETE")
_MEANINGS = {
    400: "The request cannot be parsed.",
    401: "Keys are on, and none or a wrong one was given.",
    403: "Keys are off, and the Host or Origin is not this machine's.",
    404: "There is no such item.",
    409: "The item is not in a state for this.",
    413: "The body, or the memory that reading it takes, is over the limit.",
    422: "Bad input. `errors` says where.",
    429: "Too many runs are queued. See `Retry-After`.",
    503: "Something that the service needs is away. See `Retry-After`.",
}


def problem(status: int, detail: str, headers: Any = None, **fields: Any) -> Response:
    body = Problem(title=HTTPStatus(status).phrase, status=status, detail=detail, **fields)
    return Response(body.model_dump_json(exclude_none=False, exclude=_absent(body)), status, headers, MEDIA_TYPE)


def _absent(body: Problem) -> dict[str, Any]:
    unset: dict[str, Any] = {name: True for name, value in body if value is None}
    entries = {n: {name for name, value in entry if value is None} for n, entry in enumerate(body.errors or ())}
    return {"errors": entries} | unset


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def _bad_input(_: Request, error: Exception) -> Response:
    assert isinstance(error, InputError)
    more = len(error.faults) - 1
    detail = error.faults[0].detail + (f" ({more} more under 'errors'.)" if more else "")
    return problem(422, detail, errors=[vars(fault) for fault in error.faults], reading=error.reading)


def _bad_parameters(request: Request, error: Exception) -> Response:
    assert isinstance(error, RequestValidationError)
    faults = []
    for details in error.errors():
        place, *path = details["loc"]
        complaint = "there is no such option" if details["type"] == "extra_forbidden" else details["msg"]
        name = quoted(path[0]) if path else "value"
        faults.append(Fault(f"In the {place}, {name}: {complaint}.", json_pointer(*path[:1])))
    return _bad_input(request, InputError(faults))


def _http_error(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    headers = error.headers
    if error.status_code == 405:  # Starlette names only the methods of the first route with this path
        routes = request.app.router.routes
        fits = (m for m in _METHODS if any(r.matches({**request.scope, "method": m})[0] == Match.FULL for r in routes))
        headers = {"Allow": ", ".join(fits).replace("GET", "GET, HEAD")}
    return problem(error.status_code, str(error.detail).encode(errors="replace").decode(), headers)


def _database_away(_: Request, error: Exception) -> Response:
    log.warning("The database is away", extra={"cause": cause_of(error)})
    if is_disk_full(error):
        return problem(503, f"{DISK_IS_FULL} Make room, and try again with the same Idempotency-Key.", _RETRY_SOON)
    return problem(503, "The database is not answering. Try again shortly, with the same Idempotency-Key.", _RETRY_SOON)


def _os_error(_: Request, error: Exception) -> Response:
    """Large bodies wait in the temporary folder."""
    if not is_out_of_space(error):
        raise error
    log.warning(SCRATCH_IS_FULL)
    return problem(503, f"{SCRATCH_IS_FULL} Make room, and try again.", _RETRY_SOON)


def install_handlers(app: FastAPI) -> None:
    app.add_exception_handler(InputError, _bad_input)
    app.add_exception_handler(RequestValidationError, _bad_parameters)
    app.add_exception_handler(HTTPException, _http_error)
    app.add_exception_handler(NotFoundError, lambda _, error: problem(404, str(error)))
    app.add_exception_handler(ConflictError, lambda _, error: problem(409, str(error)))
    app.add_exception_handler(QueueFullError, lambda _, error: problem(429, str(error), _RETRY_SOON))
    app.add_exception_handler(ClientDisconnect, lambda *_: problem(400, "The client left before its body was in."))
    app.add_exception_handler(OSError, _os_error)
    app.add_exception_handler(
        Exception, lambda *_: problem(500, "Shopplan met an internal error; its log has the details.")
    )
    for kind in DATABASE_AWAY:
        app.add_exception_handler(kind, _database_away)
