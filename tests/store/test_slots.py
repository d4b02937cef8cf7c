"""Which queued run starts next on a host."""

import random

import pytest

from shopplan.store.slots import Slots
from tests.support.store import PROGRESS

TWO_CORES = Slots(2, 3)


@pytest.mark.parametrize(
    ("running", "limit", "starts"),
    [
        ([40], 86_400, True),
        ([40, 40], 1, True),
        ([40, 40], 15, True),
        ([40, 40], 40, False),
        ([10, 10], 10, False),  # a batch of equal runs keeps a core each
        ([10, 10], 5, True),
        ([600, 600], 40, False),
        ([40, 40, 15], 15, True),  # two planners
        ([40, 40, 15, 15], 15, False),
        ([40, 40, 15, 15], 1, True),
        ([40, 40, 15, 15, 5], 1, False),
        ([40, 1], 1, False),  # the slot that comes free in a second is the oldest queued run's
    ],
)
def test_a_run_starts_beside(running, limit, starts):
    assert (limit <= TWO_CORES.longest_to_start(running, is_oldest=False)) == starts


@pytest.mark.parametrize(("running", "starts"), [([600, 15], True), ([15, 15], False), ([600, 15, 15], False)])
def test_a_what_if_that_passes_nobody_needs_only_one_long_run_beside_it(running, starts):
    assert (TWO_CORES.longest_to_start(running, is_oldest=True) >= 15) == starts


def test_without_spare_slots_nothing_passes():
    assert Slots(2).longest_to_start([600, 600], is_oldest=True) == 0


@pytest.mark.parametrize("seed", range(40))
def test_no_stream_of_short_runs_holds_up_the_oldest_queued_one(seed):
    """Whatever may start does, as long as it can. The spare slots still drain soon after an ordinary one is free."""
    rng, now = random.Random(seed), 0
    slots = Slots(rng.randint(1, 4), 3)
    running = [(60, 60)] + [(10_000, 10_000)] * (slots.ordinary - 1)  # each with its end and its limit
    while len(running) >= slots.ordinary:
        while (longest := slots.longest_to_start([limit for _, limit in running], is_oldest=False)) >= 0.01:
            limit = longest * rng.choice([1, rng.random()])
            running.append((now + limit, limit))
        assert len(running) <= slots.total
        now, _ = running.pop(running.index(min(running)))
        assert now <= 60 + 2 * 20


def test_the_queue_gives_short_runs_the_spare_slots_and_the_oldest_the_next_free_one(store):
    long = [store.submit(time_limit=40) for _ in range(3)]
    short = [store.submit(time_limit=limit) for limit in (15, 15, 15, 1)]
    claims = list(iter(lambda: store.leases.claim(TWO_CORES), None))
    assert [claim.run_id for claim in claims] == [*long[:2], *short[:2], short[3]]
    for claim in claims[1:]:
        store.leases.finish(claim, PROGRESS, "succeeded", None, None)
    assert [claim.run_id for claim in iter(lambda: store.leases.claim(TWO_CORES), None)] == [long[2], short[2]]
