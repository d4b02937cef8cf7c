"""An earlier schedule's ways and crews, as options and pools."""

from typing import TYPE_CHECKING

import numpy as np

from .arrays import Array

if TYPE_CHECKING:
    from ..replanning.matching import Place


def kept_choices(
    places: "dict[int, Place]", option_first: Array, seat_first: Array, pool_of: Array
) -> tuple[Array, Array]:
    """By operation and by seat, with -1 where there is none."""
    option, pool = np.full(len(option_first) - 1, -1, np.int64), np.full(seat_first[-1], -1, np.int64)
    options, seats, pools = option_first.tolist(), seat_first.tolist(), pool_of.tolist()
    for operation, place in places.items():
        if place.way is None:
            continue
        # Frozen work has only one option left.
        option[operation] = min(options[operation] + place.way, options[operation + 1] - 1)
        for seat, resource in (
            zip(range(*seats[operation : operation + 2]), place.crew, strict=False) if len(pool) else ()
        ):
            pool[seat] = -1 if resource is None else pools[resource]
    return option, pool
