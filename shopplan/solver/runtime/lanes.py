"""Runs a generation's lanes on as many threads as may be used at the moment."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ..methods.search import Search

_Result = TypeVar("_Result")


class Lanes(ThreadPoolExecutor):
    """Lanes share nothing while they work, so their results do not depend on which thread ran which."""

    def __init__(self, search: Search) -> None:
        super().__init__(search.threads, thread_name_prefix="lane")
        self._search = search
        self.lent_cores = 0

    def run(self, tasks: Sequence[Callable[[], _Result]]) -> list[_Result]:
        """Results in the order of `tasks`. Once the search is interrupted, no further task begins."""
        waiting = deque(enumerate(tasks))
        results: dict[int, _Result] = {}

        def drain() -> None:
            while waiting and not (results and self._search.interrupted()):
                try:
                    number, task = waiting.popleft()
                except IndexError:
                    return
                results[number] = task()

        helpers = min(len(tasks), self._search.cores() - self.lent_cores) - 1
        futures = [self.submit(drain) for _ in range(helpers)]
        drain()
        for future in futures:
            future.result()
        return [results[number] for number in sorted(results)]
