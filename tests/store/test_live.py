from shopplan.solver.model.progress import Generation
from shopplan.store.live import Live
from shopplan.store.redis_address import RedisAddress
from shopplan.worker.history import History
from tests.support.processes import Valkey


def entry(number, best=50, elapsed=0.0):
    return Generation(number, best, best, 1.5, elapsed)


def test_a_reader_sees_no_gap_and_no_error_when_redis_loses_entries():
    valkey = Valkey()
    live = Live(RedisAddress.parse(valkey.url))
    live.publish("run", 1, 0, [entry(1), entry(4)])
    assert (live.following("run", 1, 0), live.following("run", 1, 1)) == ([entry(1), entry(4)], [entry(4)])
    valkey.client.flushall()
    live.publish("run", 1, 4, [entry(7)])
    assert (live.following("run", 1, 1), live.following("run", 1, 4)) == ([], [entry(7)])
    assert (live.latest("run", 1), live.latest("run", 2)) == (entry(7), None)
    valkey.kill()
    assert (live.latest("run", 1), live.is_up()) == (None, False)


def test_history_keeps_improvements_and_thins_the_rest():
    history = History()
    for number in range(1, 500_001):
        history.add(entry(number, best=1000 - number // 1000, elapsed=number / 10 if number > 5000 else number / 1000))
    history.close()
    kept = [generation.generation for generation in history.since(0)]
    assert kept[:100] == list(range(1, 101))
    assert set(range(1000, 500_001, 1000)) <= set(kept)
    assert sum(number <= 5000 for number in kept) <= 100 + 20 * 5 + 5
    assert len(kept) < 8000
