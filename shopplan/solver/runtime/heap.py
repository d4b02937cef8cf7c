"""Binary min-heaps for kernels. Several heaps share one pair of arrays, each in its own range."""

from typing import Any, NamedTuple

import numpy as np

from ..problem.arrays import Array
from .jit import by_reference, inlined, signed, subroutine


@by_reference
class Heaps(NamedTuple):
    first: Array
    size: Array
    keys: Array
    items: Array


def new_heaps(capacities: Array) -> Heaps:
    total = capacities.sum()
    return Heaps(
        np.cumsum(capacities) - capacities, np.zeros_like(capacities), np.zeros(total), np.zeros(total, np.int64)
    )


def new_heap(capacity: int) -> Heaps:
    return new_heaps(np.array([capacity], np.int64))


@inlined
def _precedes(heaps: Heaps, key: Any, item: Any, place: Any) -> Any:
    return key < heaps.keys[place] or (key == heaps.keys[place] and item < heaps.items[place])


@subroutine
def _settle(heaps: Heaps, heap: Any, hole: Any, key: Any, item: Any) -> None:
    """Fills the hole with (key, item), moving it up or down as far as it must go."""
    base, size = heaps.first[heap], heaps.size[heap]
    while hole > 0 and _precedes(heaps, key, item, base + (hole - 1) // 2):
        parent = (hole - 1) // 2
        heaps.keys[base + hole], heaps.items[base + hole] = heaps.keys[base + parent], heaps.items[base + parent]
        hole = parent
    while 2 * hole + 1 < size:
        child = base + 2 * hole + 1
        if 2 * hole + 2 < size and _precedes(heaps, heaps.keys[child + 1], heaps.items[child + 1], child):
            child += 1
        if _precedes(heaps, key, item, child):
            break
        heaps.keys[base + hole], heaps.items[base + hole] = heaps.keys[child], heaps.items[child]
        hole = child - base
    heaps.keys[base + hole], heaps.items[base + hole] = key, item


@inlined
def push(heaps: Heaps, heap: Any, key: Any, item: Any) -> None:
    heaps.size[heap] += 1
    _settle(heaps, signed(heap), heaps.size[heap] - 1, np.float64(key), signed(item))


@inlined
def take(heaps: Heaps, heap: Any, place: Any) -> Any:
    """Removes and returns the item at `place` in the heap; the least is at 0."""
    base = heaps.first[heap]
    item = heaps.items[base + place]
    heaps.size[heap] -= 1
    last = base + heaps.size[heap]
    if base + place < last:
        _settle(heaps, signed(heap), signed(place), heaps.keys[last], heaps.items[last])
    return item
