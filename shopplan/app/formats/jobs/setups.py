"""Steps whose machine is set up again for each batch of an order."""

from decimal import Decimal
from math import ceil
from typing import Any

from ..numbers import plain

_Fields = dict[str, Any]


def set_up_for_each_batch(step: _Fields, pieces: Decimal | None, pieces_per_setup: Decimal | None) -> _Fields:
    """`step` has one setup. All of them together become its `setup`, so that a setter's work is counted in full."""
    batches = ceil(Decimal(f"{pieces / pieces_per_setup:.6f}")) if pieces and pieces_per_setup else 1
    return _repeated(step, batches, 0) if batches > 1 else step


def _repeated(way: _Fields, batches: int, shared_setup: float) -> _Fields:
    fields, setup = dict(way), way.get("setup", shared_setup)
    if "setup" in way:
        fields["setup"] = plain(batches * Decimal(repr(setup)))
    if "duration" in way:
        fields["duration"] = plain(Decimal(repr(way["duration"])) + (batches - 1) * Decimal(repr(setup)))
    if "alternatives" in way:
        fields["alternatives"] = [_repeated(other, batches, setup) for other in way["alternatives"]]
    return fields
