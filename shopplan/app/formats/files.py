"""Reading and writing the files, streams and dictionaries that the library and the commands are given."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import IO, Any
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter, ValidationError

from ...solver.model.errors import refusal
from ...solver.model.limits import Limits
from ...solver.model.schedule import Schedule
from .decoding import decode
from .json_text import parse_json
from .reader import File

FilePath = str | os.PathLike[str]
Source = FilePath | bytes | IO[bytes] | IO[str] | Mapping[str, Any]
_MAX_SCHEDULE_BYTES = 2**30


def read_file(source: Source, most: int) -> File:
    """Reads one byte past `most`, which is enough to refuse it."""
    if isinstance(source, bytes):
        return File(source)
    if isinstance(source, Mapping):
        return File(_as_json(source))
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return File(file.read(most + 1), Path(source).name)
        except (OSError, ValueError) as error:
            raise refusal(f"Cannot read {str(source)[:200]}: {getattr(error, 'strerror', error)}.") from None
    if not hasattr(source, "read"):
        raise TypeError(f"Give a path, bytes, an open file or a dictionary, not {type(source).__name__}.")
    try:
        content = source.read(most + 1)
    except UnicodeDecodeError as error:
        raise refusal(f"The file is not in {error.encoding}. Give its path, or open it in binary mode.") from None
    return File(content.encode(errors="replace") if isinstance(content, str) else content)


def plain(document: Mapping[str, Any]) -> Any:
    """With dates and all kinds of numbers as JSON has them."""
    return json.loads(_as_json(document))


def _as_json(document: Mapping[str, Any]) -> bytes:
    def simpler(value: Any) -> Any:
        if isinstance(value, datetime):
            return value.isoformat(timespec="seconds")
        if isinstance(value, date):
            return value.isoformat()
        if isinstance(value, Decimal):
            return float(value)
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, ZoneInfo):
            return value.key
        if hasattr(value, "dtype") and value.dtype.kind not in "mM":  # NumPy's times would lose their unit
            return value.tolist()
        raise TypeError(f"it holds a {type(value).__name__}")

    try:
        return json.dumps(document, default=simpler, separators=(",", ":")).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise refusal(f"This cannot be read as JSON: {error}.") from None


def read_schedule(source: Source) -> Schedule:
    file = read_file(source, _MAX_SCHEDULE_BYTES)
    try:
        return TypeAdapter(Schedule).validate_json(file.data.removeprefix(b"\xef\xbb\xbf"))
    except ValidationError:
        raise refusal(f"{file.name or 'The previous plan'} is not a schedule as Shopplan writes it in JSON.") from None


def read_json(source: Source, limits: Limits) -> Any:
    file = read_file(source, limits.max_body_bytes)
    file.check_size(limits)
    return parse_json(decode(file.data, None, [])[0], limits)


def output_format(path: Path, formats: Iterable[str], *inputs: Path | None) -> str:
    """Can be checked before the work begins, so that a slip in the name costs nothing."""
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in formats:
        raise refusal(f"The name of the output must end in {', '.join(f'.{name}' for name in formats)}.")
    if path.is_dir() or not os.access(path.parent, os.W_OK | os.X_OK):
        raise refusal(f"Cannot write {path}: its folder is missing or closed, or it is a folder itself.")
    if path.exists() and any(source and source.exists() and path.samefile(source) for source in inputs):
        raise refusal(f"The output {path} would overwrite the input.")
    return suffix


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all, since another program may be watching for the file."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".shopplan-") as folder:
            draft = Path(folder, "draft")
            draft.write_bytes(content)
            draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
