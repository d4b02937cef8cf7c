"""Whether this worker would start a run, judged by the wake-ups that really arrive through Celery."""

import math
import mmap
import time

_ASK_AFTER_SECONDS = 2
_DOUBT_AFTER_SECONDS = 10


class Pulse:
    """Made before the fork, and shared by the pool's processes."""

    def __init__(self, slots: int) -> None:
        # For each slot, when it last was woken and could ask the database for work; infinite while it solves.
        self._woken = memoryview(mmap.mmap(-1, 8 * slots)).cast("d")
        for slot in range(slots):
            self.reset(slot)

    def reset(self, slot: int) -> None:
        self._woken[slot] = -math.inf

    def note_wake_up(self, slot: int) -> None:
        self._woken[slot] = time.monotonic()

    def note_solving(self, slot: int) -> None:
        self._woken[slot] = math.inf

    @property
    def needs_wake_up(self) -> bool:
        return self._silence() > _ASK_AFTER_SECONDS

    @property
    def is_sound(self) -> bool:
        return self._silence() < _DOUBT_AFTER_SECONDS

    def _silence(self) -> float:
        """A worker with no free slot takes no wake-ups, and needs none: each slot goes on to the next run."""
        free = [moment for moment in self._woken if moment < math.inf]
        return time.monotonic() - max(free) if free else 0
