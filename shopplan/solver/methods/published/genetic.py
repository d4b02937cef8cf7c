"""The `ga-lp` method: a genetic algorithm on machine orders, whose fitness is the LP that those orders leave."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...model.errors import SolveError
from ...model.options import RULES, GaLpParameters
from ...problem.arrays import Array, Plan
from ...problem.timing import score_plan
from ...runtime.jit import random_state
from ...runtime.lanes import Lanes
from ..dispatch.rules import machine_queues
from ..search import Search
from .cbc import StoppedError, find_cbc, solve_with_cbc
from .chromosomes import partially_mapped, random_cuts, repair, roulette, swap_mutation
from .disjunctive import Disjunctive, binaries

_OPERATIONS_A_CBC_CALL = 3000


class Individual(NamedTuple):
    chromosome: Array
    plan: Plan


class GaLp:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        search.require("genetic")
        self.parameters = GaLpParameters(**search.options.parameters)
        self.operations = np.arange(len(self.problem.job), dtype=np.uint32)
        self.first = machine_queues(self.problem, self.operations)[1]
        self.model = Disjunctive(self.problem, search.interrupted)
        self.kernel_rng = random_state(search.rng)
        self.population: list[tuple[int, Individual]] = []

    def evolve(self) -> None:
        search = self.search
        with Lanes(search) as lanes:
            newcomers = self.first_population()
            while True:
                self.population += self._evaluate(newcomers, lanes)
                self.population.sort(key=lambda entry: entry[0])
                del self.population[self.parameters.population_size :]
                search.end_generation()
                if search.stop_reason():
                    return
                newcomers = self.offspring()

    def first_population(self) -> Iterator[Individual]:
        size, rng = self.parameters.population_size, self.search.rng
        from_rules = round(size * self.parameters.rule_share)
        for number in range(from_rules):
            plan = self.search.dispatcher.by_rule(RULES[number % len(RULES)], rng if number >= len(RULES) else None)
            yield self.repaired(machine_queues(self.problem, plan.order)[0])
        for _ in range(size - from_rules):
            yield self.repaired(machine_queues(self.problem, rng.permutation(self.operations))[0])

    def offspring(self) -> Iterator[Individual]:
        """As many children as the population holds, less those that are already present."""
        present = {individual.chromosome.tobytes() for _, individual in self.population}
        for chromosome in islice(self._children(), self.parameters.population_size):
            child = self.repaired(chromosome)
            if (key := child.chromosome.tobytes()) not in present:
                present.add(key)
                yield child

    def _children(self) -> Iterator[Array]:
        rng, cmax = self.search.rng, np.array([cmax for cmax, _ in self.population], np.float64)
        for pair in roulette(cmax, 2 * self.parameters.population_size, rng).reshape(-1, 2):
            one, other = (self.population[parent][1].chromosome for parent in pair)
            cuts = random_cuts(self.first, self.kernel_rng)
            for base, donor in ((one, other), (other, one)):
                child = partially_mapped(base, donor, *cuts, len(self.operations))
                yield child
                if rng.random() < self.parameters.mutation_rate:
                    yield swap_mutation(child, self.first, self.kernel_rng)

    def repaired(self, chromosome: Array) -> Individual:
        feasible, order = repair(self.problem, chromosome, self.first)
        return Individual(feasible, Plan(order, self.operations))

    def longest_paths(self, individuals: list[Individual]) -> list[int]:
        return [score_plan(self.problem, individual.plan).makespan for individual in individuals]

    def lp_optima(self, individuals: list[Individual]) -> list[int]:
        model = self.model.linear([binaries(one.chromosome, self.first, adjacent_only=True) for one in individuals])
        answer = solve_with_cbc(model, lambda: ["-solve"], self.search.interrupted)
        if not answer.is_optimal:
            raise SolveError(f"CBC could not solve a fitness LP, and reports: {answer.status}.")
        return [round(answer.value(block.cmax)) for block in model.individual.values()]

    def _evaluate(self, individuals: Iterator[Individual], lanes: Lanes) -> Iterator[tuple[int, Individual]]:
        search, by_cbc = self.search, self.parameters.fitness == "cbc"
        batch_size = max(1, _OPERATIONS_A_CBC_CALL // len(self.operations))
        while search.best is None or not search.interrupted():
            if search.best is None:  # alone, so that there is a schedule as soon as can be
                batches = [[next(individuals)]]
            else:
                calls = search.cores() if by_cbc else 1
                batches = [list(islice(individuals, batch_size)) for _ in range(calls)]
            if not batches[0]:
                return
            try:
                fitness = self.lp_optima if by_cbc else self.longest_paths
                results = lanes.run([partial(fitness, batch) for batch in batches if batch])
            except StoppedError:
                if search.best is None:
                    raise
                return
            for batch, values in zip(batches, results, strict=False):
                for individual, cmax in zip(batch, values, strict=True):
                    if search.best is None or cmax < search.best.score.makespan:
                        search.offer(individual.plan)
                    yield cmax, individual


def solve(search: Search) -> None:
    algorithm = GaLp(search)
    if algorithm.parameters.fitness == "cbc":
        find_cbc()
    try:
        algorithm.evolve()
    except StoppedError:
        if not search.supervisor.cancelled():
            raise SolveError(
                f"CBC solved no fitness LP within the time limit of {search.options.time_limit:g} s. "
                "Allow more time, set the parameter 'fitness' to 'graph', or use the method 'memetic'."
            ) from None
