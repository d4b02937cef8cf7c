"""The default method: local searches that start from the rules, and are stopped by a bound."""

from contextlib import closing

from ...model.options import RULES, MemeticParameters
from ...proofs.exhaustive import try_every_plan
from ...proofs.prover import Prover
from ...runtime.lanes import Lanes
from ..search import Search
from .rounds import Rounds


def solve(search: Search) -> None:
    prove = search.may_prove and MemeticParameters(**search.options.parameters).prove
    starts = [*search.starts, *search.try_rules(RULES)]
    if prove:
        try_every_plan(search)
    search.end_generation()
    with Lanes(search) as lanes, closing(Prover(search)) as prover:
        generations = Rounds(search, lanes, starts).generations()
        while not (search.stop_reason() or search.is_hopeless):
            next(generations)
            if prove:
                if search.stalled_generations == 2 and not search.proven:
                    try_every_plan(search)  # with a better plan to beat, it may now finish
                prover.tend()
                lanes.lent_cores = int(prover.running)
            search.end_generation()
