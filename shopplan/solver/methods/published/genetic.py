"""The `ga-lp` method: a genetic algorithm on machine orders, whose fitness is the LP that those orders leave."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from ...model.errors import SolveError
from ...model.options import RULES, GaLpParameters
from ...problem.arrays import Array, Plan
from ...runtime.jit import random_state
from ...runtime.lanes import Lanes
from ..dispatch.rules import machine_queues
from ..search import Search
from .chromosomes import partially_mapped, random_cuts, roulette, swap_mutation
from .fitness import FitnessLp
from .repair import longest_paths, repair
from .solvers.choice import SOLVERS
from .solvers.process import StoppedError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_OPERATIONS_A_KERNEL_CALL = 100_000
_OPERATIONS_A_SOLVER_CALL = 30_000


class Individual(NamedTuple):
    chromosome: Array
    order: Array  # in which its operations can run


class Member(NamedTuple):
    cmax: int
    individual: Individual


class GaLp:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        self.parameters = parameters = GaLpParameters(**search.options.parameters)
        self.solver = None if parameters.fitness == "graph" else SOLVERS[parameters.solver]()
        search.require("genetic")
        self.operations = np.arange(len(self.problem.job), dtype=np.uint32)
        self.first = machine_queues(self.problem, self.operations)[1]
        self.kernel_rng = random_state(search.rng)
        self.lanes = Lanes(search)
        self.population: list[Member] = []

    def evolve(self) -> None:
        newcomers = self._in_batches(self.repaired, self.first_population(), _OPERATIONS_A_KERNEL_CALL)
        with self.lanes:
            while True:
                # Among equals the newcomers survive, which lets the population drift along a plateau.
                everyone = [*self._evaluated(newcomers), *self.population]
                self.population = sorted(everyone, key=lambda member: member.cmax)[: self.parameters.population_size]
                self.search.end_generation()
                if self.search.stop_reason():
                    return
                newcomers = self._offspring()

    def first_population(self) -> Iterator[Array]:
        """The best plan of an earlier attempt takes the place of a random one."""
        search, size = self.search, self.parameters.population_size
        from_rules, earlier = round(size * self.parameters.rule_share), [search.best.plan] if search.best else []
        for plan in earlier:
            yield machine_queues(self.problem, plan.order)[0]
        for number in range(from_rules):
            plan = search.dispatcher.by_rule(RULES[number % len(RULES)], search.rng if number >= len(RULES) else None)
            yield machine_queues(self.problem, plan.order)[0]
        for _ in range(size - from_rules - len(earlier)):
            yield machine_queues(self.problem, search.rng.permutation(self.operations))[0]

    def repaired(self, chromosomes: list[Array]) -> list[Individual]:
        genes = np.array(chromosomes)
        orders = repair(self.problem, genes, self.first)
        return [Individual(chromosome.copy(), order.copy()) for chromosome, order in zip(genes, orders, strict=True)]

    def longest_paths(self, individuals: list[Individual]) -> list[Member]:
        cmax = longest_paths(self.problem, np.array([individual.order for individual in individuals]))
        return list(map(Member, cmax, individuals))

    def lp_optima(self, individuals: list[Individual]) -> list[Member]:
        return list(map(Member, self._lp.optima([individual.chromosome for individual in individuals]), individuals))

    @cached_property
    def _lp(self) -> FitnessLp:
        assert self.solver is not None
        return FitnessLp(self.problem, self.first, self.solver, self.search.interrupted)

    def _offspring(self) -> Iterator[Individual]:
        """As many children as the population holds, less those that are already present."""
        present = {member.individual.chromosome.tobytes() for member in self.population}
        children = islice(self._children(), self.parameters.population_size)
        for child in self._in_batches(self.repaired, children, _OPERATIONS_A_KERNEL_CALL):
            if (key := child.chromosome.tobytes()) not in present:
                present.add(key)
                yield child

    def _children(self) -> Iterator[Array]:
        rng, cmax = self.search.rng, np.array([member.cmax for member in self.population], np.float64)
        for pair in roulette(cmax, 2 * self.parameters.population_size, rng).reshape(-1, 2).tolist():
            one, other = (self.population[parent].individual.chromosome for parent in pair)
            cuts = random_cuts(self.first, self.kernel_rng)
            for base, donor in ((one, other), (other, one)):
                child = partially_mapped(base, donor, *cuts, len(self.operations))
                yield child
                if rng.random() < self.parameters.mutation_rate:
                    yield swap_mutation(child, self.first, self.kernel_rng)

    def _evaluated(self, individuals: Iterator[Individual]) -> Iterator[Member]:
        search = self.search
        if self.solver is None:
            members = self._in_batches(self.longest_paths, individuals, _OPERATIONS_A_KERNEL_CALL)
        else:
            members = self._in_batches(self.lp_optima, individuals, _OPERATIONS_A_SOLVER_CALL)
        try:
            for member in members:
                if search.best is None or member.cmax < search.best.score.makespan:
                    search.offer(Plan(member.individual.order, self.operations))
                yield member
        except StoppedError:
            if search.best is None:
                raise

    def _in_batches(
        self, work: Callable[[list[_Item]], Iterable[_Result]], items: Iterator[_Item], operations_a_call: int
    ) -> Iterator[_Result]:
        """Shares the items out to the cores, until the search is interrupted. The results keep their order."""
        search, most = self.search, max(1, operations_a_call // len(self.operations))
        while search.best is None or not search.interrupted():
            cores = search.cores()
            # The very first goes alone, so that there is a schedule as soon as can be.
            if not (taken := list(islice(items, 1 if search.best is None else cores * most))):
                return
            size = -(-len(taken) // cores)
            tasks = [partial(work, taken[begin : begin + size]) for begin in range(0, len(taken), size)]
            for results in self.lanes.run(tasks):
                yield from results


def solve(search: Search) -> None:
    algorithm = GaLp(search)
    try:
        algorithm.evolve()
    except StoppedError:
        if algorithm.solver is not None and not search.supervisor.cancelled():
            name, limit = algorithm.solver.name, search.options.time_limit
            raise SolveError(
                f"{name} solved no fitness LP within the time limit of {limit:g} s. "
                "Allow more time, set the parameter 'fitness' to 'graph', or use the method 'memetic'."
            ) from None
