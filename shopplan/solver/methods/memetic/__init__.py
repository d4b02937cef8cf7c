"""The default method: local searches that start from the rules, and are stopped by a bound."""

from contextlib import closing

from ...model.options import RULES, MemeticParameters
from ...proofs.exhaustive import try_every_plan
from ...proofs.prover import Prover
from ...runtime.lanes import Lanes
from ..search import Search
from .annealing.cooling import Cooling
from .annealing.tidying import Tidying
from .promising import promising
from .rounds import Rounds

_SHARE_FOR_RULES = 0.05  # of a run with people or tools, for which a rule takes several times as long


def solve(search: Search) -> None:
    prove = search.may_prove and MemeticParameters(**search.options.parameters).prove
    starts = [*search.starts, *search.try_rules(RULES, _SHARE_FOR_RULES if search.problem.is_staffed else 1)]
    if prove:
        try_every_plan(search)
    with Lanes(search) as lanes, closing(Prover(search)) as prover:
        cooling = Cooling(search, lanes)
        tidying = Tidying(cooling, exhaustively=prove)
        if search.options.objective == "promise":
            generations = promising(search, cooling)
        else:
            generations = Rounds(search, lanes, cooling, starts).generations()
        while not (search.stop_reason(ahead=1) or search.is_hopeless or search.is_exhausted):
            search.end_generation()
            if search.supervisor.cancelled():
                return
            if next(generations, "finished"):
                break
            if prove:
                if search.stalled_generations == 2 and not search.proven:
                    try_every_plan(search)  # with a better plan to beat, it may now finish
                prover.tend()
                lanes.lent_cores = int(prover.running)
        prover.close()
        lanes.lent_cores = 0
        tidying.run()
        search.end_generation()
