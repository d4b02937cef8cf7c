"""Loads and transfer lots by the contract alone, lot by lot. It shares nothing with the solver."""

from bisect import bisect_left
from functools import lru_cache
from itertools import combinations, product

from tests.support.plain_shop import NEVER


def is_in_a_load(shop, way):
    return way.setup + way.run > 0 and "batch_size" in shop.machines[way.machine]


def way_of_load(ways):
    return ways[0]._replace(setup=max(way.setup for way in ways), run=max(way.run for way in ways))


def next_work(shop, ready):
    """(steps, way) for all that could be started of the steps with these numbers, alone or together."""
    for number in ready:
        yield from (((number,), way) for way in shop.steps[number].ways)
    for machine, entry in shop.machines.items():
        for many in range(2, len(ready) + 1) if "batch_size" in entry else ():
            for numbers in combinations(ready, many):
                steps = [shop.steps[number] for number in numbers]
                fits = sum(step.source.get("size", 1) for step in steps) <= entry["batch_size"] + 1e-9
                if fits and len({step.source.get("family") for step in steps}) == 1:
                    ways = ([w for w in step.ways if w.machine == machine and is_in_a_load(shop, w)] for step in steps)
                    yield from ((numbers, way_of_load(chosen)) for chosen in product(*ways))


def _shares(seconds, lots):
    return [-(-seconds * lot // lots) for lot in range(lots + 1)]


@lru_cache(4096)
def arrivals(start, seconds, hours, lots, lag, lag_hours):
    """Of the lots of a run."""
    return tuple(lag_hours.fit(hours.fit(start, share)[1], lag)[1] for share in _shares(seconds, lots)[1:])


@lru_cache(4096)
def supplied_start(arrivals, setup, setup_hours, run, run_hours):
    """The first moment from which a set-up, and then at once the run, find every lot there."""

    def begins(start, done):
        set_up = setup_hours.fit(start, setup)[1]
        return run_hours.fit(set_up, done + 1)[1] - 1 if done < run else run_hours.fit(set_up, run)[1]

    start = arrivals[0]
    for arrival, done in reversed(list(zip(arrivals, _shares(run, len(arrivals)), strict=False))):
        if arrival >= NEVER:
            return NEVER
        if begins(start, done) < arrival:
            start += bisect_left(range(start, arrival), arrival, key=lambda moment, done=done: begins(moment, done))
    return start
