from shopplan.solver.model.progress import Generation
from shopplan.store.live import Live
from shopplan.store.redis_address import RedisAddress
from tests.support.processes import Valkey


def entry(number):
    return Generation(number, 50, 50, 1.5, 0.0)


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
