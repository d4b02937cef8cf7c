"""The default method: a population of local searches, started from the rules and stopped by a bound."""

from collections.abc import Iterator
from contextlib import closing

from ...model.options import RULES, MemeticParameters
from ...proofs.exhaustive import try_every_plan
from ...proofs.prover import Prover
from ...runtime.lanes import Lanes
from ..search import Candidate, Search
from .annealing.cooling import Cooling
from .tabu import tabu_generations
from .tabu.graph import suits

_TABU_SHARE_WHEN_REPLANNING = 0.85


def solve(search: Search) -> None:
    prove = search.may_prove and MemeticParameters(**search.options.parameters).prove
    starts = [*search.starts, *search.try_rules(RULES)]
    if prove:
        try_every_plan(search)
    search.end_generation()
    with Lanes(search) as lanes, closing(Prover(search)) as prover:
        generations = _generations(search, starts, lanes)
        while not (search.stop_reason() or search.is_hopeless):
            next(generations)
            if prove:
                if search.stalled_generations == 2 and not search.proven:
                    try_every_plan(search)  # with a better plan to beat, it may now finish
                prover.tend()
                lanes.lent_cores = int(prover.running)
            search.end_generation()


def _generations(search: Search, starts: list[Candidate], lanes: Lanes) -> Iterator[None]:
    if not suits(search.problem):
        yield from Cooling(search, lanes).rounds()
    for _ in tabu_generations(search, starts, lanes):
        yield
        assert search.best
        at_bound = search.best.score.makespan <= search.bounds.makespan
        if len(search.problem.previous_start) and (at_bound or search.progress() > _TABU_SHARE_WHEN_REPLANNING):
            yield from Cooling(search, lanes).rounds()
