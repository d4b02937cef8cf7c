"""Turns pydantic's complaints about a document's shape into faults in the user's names."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from .errors import Fault, quoted, refuse_any

_Model = TypeVar("_Model", bound=BaseModel)
Path = Sequence[str | int]
ITEM_WORDS = {name: name[:-1] for name in ("jobs", "operations", "machines", "resources", "calendars")}
_MESSAGES = {
    "missing": "is missing",
    "model_type": "must be an object",
    "dict_type": "must be an object",
    "list_type": "must be a list",
    "bool_type": "must be true or false",
    "string_unicode": "is not valid Unicode text",
}


def validated(model: type[_Model], document: Any) -> _Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        refuse_any(shape_faults(model, error, document))
        raise


def shape_faults(model: type[BaseModel], error: ValidationError, document: Any, path: Path = ()) -> Iterator[Fault]:
    """`error` came from validating, as `model`, the part of `document` at `path`."""
    for details in error.errors(include_url=False, include_context=False):
        location = [*path, *details["loc"]]
        pointer = json_pointer(*location)
        owner, field = _describe(document, location)
        text = _complaint(model, details, field)
        yield Fault(capitalised(f"{owner}: {text}." if owner else f"{text}."), pointer)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def suggestion(name: str, known: Sequence[str]) -> str:
    close = get_close_matches(name[:200], known[:1000], n=1)
    return f" (did you mean {quoted(close[0])}?)" if close else ""


def json_pointer(*path: str | int) -> str:
    parts = (str(part)[:200].encode(errors="replace").decode() for part in path)
    return "".join("/" + part.replace("~", "~0").replace("/", "~1") for part in parts)


def _complaint(model: type[BaseModel], details: ErrorDetails, field: str) -> str:
    if details["type"] == "extra_forbidden":
        known = _field_names(model, details["loc"][:-1])
        return f"unknown field {field}{suggestion(str(details['loc'][-1]), known)}"
    message = _MESSAGES.get(details["type"]) or details["msg"].replace("Input should", "must")
    value = details["input"]
    shown = "" if isinstance(value, dict | list) else f", not {quoted('null' if value is None else value)}"
    return f"{field or 'it'} {message}{shown}"


def _describe(document: Any, location: Path) -> tuple[str, str]:
    """The named things on the way to `location`, and the field within the last of them."""
    owners, field, node = [], "", document
    for previous, part in zip(["", *location], location, strict=False):
        if isinstance(part, str):
            node, field = node.get(part) if isinstance(node, dict) else None, quoted(part)
            continue
        node = node[part] if isinstance(node, list) else None
        name = node.get("id") if isinstance(node, dict) else None
        word = ITEM_WORDS.get(str(previous), f"{field} entry")
        owners.append(f"{word} {quoted(name) if isinstance(name, str | int) and name != '' else part + 1}")
        field = ""
    return ", ".join(owners), field


def _field_names(model: type[BaseModel], path: Path) -> list[str]:
    for part in path:
        if isinstance(part, str):
            model = next(_models_in(model.model_fields[part].annotation))
    return [field.alias or name for name, field in model.model_fields.items()]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
