"""The ways of searching that only large problems reach."""

import random
from itertools import pairwise

import pytest

from tests.support.shops import job, job_shop, solve


@pytest.mark.parametrize("with_features", [False, True])
def test_windows_improve_far_on_the_rules(with_features):
    shop, rng = job_shop(50, 50), random.Random(1)
    for number, order in enumerate(shop["jobs"] if with_features else ()):
        order |= {"release": rng.randint(0, 300), "after": ["J0"] * (number % 20 == 1)}
        order["operations"] = order["operations"][: 5 if number % 20 < 2 else 50]
        for step in order["operations"][::7]:
            step["lag"] = rng.randint(0, 40)
            step["alternatives"] = [
                {"machine": step.pop("machine"), "duration": step.pop("duration")},
                {"machine": "X", "duration": 60},
            ]
    assert solve(shop, max_generations=25, threads=2)["makespan"] < 0.95 * solve(shop, method="dispatch")["makespan"]


def test_a_shop_without_slack_is_squeezed_to_its_bound():
    """Cut from a schedule in which no machine ever stands and no job waits for long."""
    rng, pieces, routes = random.Random(1), [], []
    for machine in range(40):
        cuts = [0, *sorted(rng.sample(range(1, 100_000), 59)), 100_000]
        pieces += [(start, end, machine) for start, end in pairwise(cuts)]
    for piece in sorted(pieces):
        free = [route for route in routes if route[-1][1] <= piece[0] and route[-1][2] != piece[2]]
        route = min(free, key=lambda route: route[-1][1], default=None)
        routes.append([piece]) if route is None else route.append(piece)
    shop = {
        "jobs": [job(n, *((machine, end - start) for start, end, machine in route)) for n, route in enumerate(routes)]
    }
    assert solve(shop, method="dispatch")["makespan"] > 130_000
    assert solve(shop, max_generations=30)["makespan"] < 110_000


def test_many_pins_and_a_long_queue_are_dispatched():
    pinned = [job(f"p{n}", ("A", 9, {"pinned_start": 10 * n})) for n in range(5000)]
    schedule = solve(
        {"jobs": [*pinned, *(job(n, ("A", 5)) for n in range(5000))]}, method="dispatch", parameters={"rule": "FIFO"}
    )
    assert schedule["makespan"] == pytest.approx(75_000, abs=1)
