"""Reading and writing the files that the commands are given."""

import os
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ...solver.model.limits import Limits
from ..formats.options import ReadOptions
from ..formats.reader import File, Loaded, read_instance
from .failure import CommandError
from .terminal import tell


def read_file(path: Path, most: int) -> File:
    """`-` is the standard input. Reads one byte past `most`, which is enough to refuse it."""
    try:
        if str(path) == "-":
            return File(sys.stdin.buffer.read(most + 1))
        with path.open("rb") as file:
            return File(file.read(most + 1), path.name)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.", 2) from None


def load(path: Path, shop: Path | None, options: ReadOptions, limits: Limits) -> Loaded:
    shop_file = read_file(shop, limits.max_body_bytes) if shop else None
    loaded = read_instance(read_file(path, limits.max_body_bytes), options, limits, shop_file)
    operations = [column for column in loaded.reading.columns if column.sheet == loaded.reading.sheet and column.field]
    if operations:
        tell("Columns: " + ", ".join(f"{column.header or column.column} → {column.field}" for column in operations))
    for warning in loaded.warnings:
        tell(f"Warning: {warning}")
    return loaded


def output_format(path: Path, formats: Iterable[str], *inputs: Path | None) -> str:
    """Checked before the work begins, so that a slip in the name costs nothing."""
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in formats:
        raise CommandError(f"The name of the output must end in {', '.join(f'.{name}' for name in formats)}.", 2)
    if path.is_dir() or not os.access(path.parent, os.W_OK | os.X_OK):
        raise CommandError(f"Cannot write {path}: its folder is missing or closed, or it is a folder itself.", 2)
    if path.exists() and any(source and source.exists() and path.samefile(source) for source in inputs):
        raise CommandError(f"The output {path} would overwrite the input.", 2)
    return suffix


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all, since another program may be watching for the file."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".shopplan-") as folder:
            draft = Path(folder, "draft")
            draft.write_bytes(content)
            draft.replace(path)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
