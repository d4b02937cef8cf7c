"""Compiles the kernels, or loads them from the cache, so that no run's time limit pays for it."""

from collections.abc import Iterable
from contextlib import suppress
from random import Random

from ..methods.memetic.tabu.squeezing import squeeze
from ..model.limits import Limits
from ..model.options import Method, Options
from ..model.validation import checked_shop
from ..solving import Solving
from .jit import CACHE_FOLDER


def is_compiled(method: Method = "memetic") -> bool:
    return (CACHE_FOLDER / f"{method}.compiled").exists()


def warm_up(methods: Iterable[Method] = ("memetic", "ga-lp", "milp")) -> None:
    """Runs each method on small shops that reach all of its kernels. `memetic` covers `dispatch`."""
    for method in methods:
        if method in ("memetic", "dispatch"):
            _solve(2, Options(objective="flow_time"))
            _solve(6, Options(objective="flow_time", parameters={"prove": False}))
            _solve(6, Options(objective="makespan", parameters={"prove": False}))
            squeeze(_solve(6, Options(method="dispatch")).search)
        else:
            _solve(6, Options(method="ga-lp", parameters={"fitness": "graph", "population_size": 4}))
        with suppress(OSError):
            (CACHE_FOLDER / f"{method}.compiled").touch()


def _solve(size: int, options: Options) -> Solving:
    rng = Random(0)
    routes = [rng.sample(range(size), size) for _ in range(size)]
    jobs = [
        {"id": job, "operations": [{"machine": machine, "duration": rng.randint(1, 99)} for machine in route]}
        for job, route in enumerate(routes)
    ]
    options = options.model_copy(update={"max_generations": 3, "threads": 1, "time_limit": 3600})
    solving = Solving(checked_shop({"jobs": jobs}, Limits()), options)
    solving.run()
    solving.schedule()
    return solving
