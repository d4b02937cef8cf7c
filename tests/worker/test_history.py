"""Which generations of a long attempt are kept."""

from shopplan.solver.model.progress import Generation
from shopplan.worker.history import History


def test_history_keeps_improvements_and_thins_the_rest():
    history = History()
    for number in range(1, 500_001):
        best, elapsed = 1000 - number // 1000, number / 10 if number > 5000 else number / 1000
        history.add(Generation(number, best, best, 1.5, elapsed))
    history.close()
    kept = [generation.generation for generation in history.since(0)]
    assert kept[:100] == list(range(1, 101))
    assert set(range(1000, 500_001, 1000)) <= set(kept)
    assert sum(number <= 5000 for number in kept) <= 100 + 20 * 5 + 5
    assert len(kept) < 8000
