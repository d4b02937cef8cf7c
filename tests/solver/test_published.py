"""The paper's worked example, GA-LP on the real solvers, and what both published methods take."""

from itertools import pairwise

import numpy as np
import pytest

from shopplan.solver.methods.published import fitness
from shopplan.solver.methods.published.chromosomes import partially_mapped, roulette, swap_mutation
from shopplan.solver.methods.published.disjunctive import binaries
from shopplan.solver.methods.published.genetic import GaLp
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.options import RULES
from shopplan.solver.model.progress import Checkpoint
from shopplan.solver.problem.arrays import Plan
from shopplan.solver.problem.scoring import score_plan
from tests.support.shops import CASES, SMALL, job, job_shop, mixed_shop, solve, solving

EXAMPLE = SMALL | {"machines": [{"id": f"M{n}"} for n in (1, 2, 3, 4)]}
FEASIBLE, INFEASIBLE, REPAIRED = "3124 1243 2314 2413", "3124 1243 2134 1243", "3124 1243 3214 2143"


def algorithm(document=EXAMPLE, **parameters):
    return GaLp(solving(document, method="ga-lp", parameters=parameters, time_limit=200).search)


def chromosome(orders):
    routes = [[step["machine"] for step in order["operations"]] for order in EXAMPLE["jobs"]]
    genes = [
        4 * (int(j) - 1) + routes[int(j) - 1].index(f"M{m}") for m, queue in enumerate(orders.split(), 1) for j in queue
    ]
    return np.array(genes, np.uint32)


def cmax(members):
    return [member.cmax for member in members]


def test_the_worked_example(solver):
    ga = algorithm(solver=solver)
    feasible, repaired, mended = ga.repaired([chromosome(orders) for orders in (FEASIBLE, REPAIRED, INFEASIBLE)])
    assert (feasible.chromosome == chromosome(FEASIBLE)).all()
    assert (repaired.chromosome == chromosome(REPAIRED)).all()
    assert cmax(ga.lp_optima([feasible, repaired])) == cmax(ga.longest_paths([feasible, repaired])) == [22, 33]
    assert cmax(ga.lp_optima([mended])) == cmax(ga.longest_paths([mended]))
    with pytest.raises(SolveError, match="could not solve"):
        ga.lp_optima([mended._replace(chromosome=chromosome(INFEASIBLE))])


def repaired_by_the_book(problem, genes):
    """Whether the genes deadlock, and what the repair's own wording makes of them."""
    before = [problem.predecessors[a:b].tolist() for a, b in pairwise(problem.predecessor_first)]
    machine, duration, lag, genes = (part.tolist() for part in (problem.machine, problem.duration, problem.lag, genes))
    ahead = {later: [gene] for gene, later in pairwise(genes) if machine[gene] == machine[later]}
    done = set()
    for _ in before:
        done |= {step for step, needs in enumerate(before) if done.issuperset(needs + ahead.get(step, []))}

    end, free = {}, dict.fromkeys(machine, 0)
    while len(end) < len(before):
        start = {
            step: max(problem.earliest[step], free[machine[step]] * bool(duration[step]), *(end[n] + lag[n] for n in needs))
            for step, needs in enumerate(before)
            if step not in end and all(earlier in end for earlier in needs)
        }  # fmt: skip
        if milestones := {step: at for step, at in start.items() if not duration[step]}:
            end |= milestones
            continue
        chosen = machine[min(start, key=lambda step: start[step] + duration[step])]
        step = min((step for step in start if machine[step] == chosen), key=lambda n: (start[n], genes.index(n)))
        end[step] = free[chosen] = start[step] + duration[step]
    return len(done) < len(before), sorted(genes, key=lambda step: (machine[step], end[step]))


def test_the_repair_follows_its_wording_and_leaves_feasible_chromosomes_alone():
    deadlocks = []
    for document in (job_shop(8, 6), *(mixed_shop(n, 2 + n % 6, 5, features=()) for n in range(40))):
        ga = algorithm(document, population_size=10, rule_share=0, fitness="graph")
        chromosomes = list(ga.first_population())
        individuals = ga.repaired(chromosomes)
        for genes, individual, length in zip(
            chromosomes, individuals, cmax(ga.longest_paths(individuals)), strict=True
        ):
            deadlocked, repaired = repaired_by_the_book(ga.problem, genes)
            deadlocks.append(deadlocked)
            assert individual.chromosome.tolist() == (repaired if deadlocked else genes.tolist())
            assert score_plan(ga.problem, Plan(individual.order, ga.operations)).makespan == length
    assert 20 < sum(deadlocks) < len(deadlocks) - 20


def test_the_worked_examples_binaries():
    ga, first_on = algorithm(), {machine: [] for machine in range(4)}
    for (j, k), z in binaries(chromosome(REPAIRED), ga.first):
        first_on[ga.problem.machine[j]].append(f"{j // 4 + 1}{k // 4 + 1}"[:: 1 if z else -1])
    assert [" ".join(sorted(pairs)) for pairs in first_on.values()] == [
        "12 14 24 31 32 34", "12 13 14 23 24 43", "14 21 24 31 32 34", "13 14 21 23 24 43"
    ]  # fmt: skip


LARGE_TIMES = {"time_unit": "second", "jobs": [job(n, ("A", 123_456_789 + n), ("B", 7)) for n in range(4)]}


ONLY_MILESTONES = {"jobs": [job("A", ("M", 0), release=5)]}


@pytest.mark.parametrize(
    "document", [job_shop(8, 6), LARGE_TIMES, ONLY_MILESTONES, *(mixed_shop(n, 6, 5, features=()) for n in range(3))]
)
def test_the_lps_optimum_is_the_longest_path_on_random_chromosomes(document, solver, monkeypatch):
    monkeypatch.setattr(fitness, "_MOST_KEPT_ROWS", 100)
    ga = algorithm(document, population_size=24, rule_share=0, solver=solver)
    individuals = ga.repaired(list(ga.first_population()))
    assert cmax(ga.lp_optima(individuals[:9]) + ga.lp_optima(individuals[9:])) == cmax(ga.longest_paths(individuals))


def test_the_first_population_begins_with_the_sixteen_rules():
    ga, shop = algorithm(job_shop(8, 6)), job_shop(8, 6)
    lengths = cmax(ga.longest_paths(ga.repaired(list(ga.first_population()))))
    assert len(lengths) == 100
    assert lengths[:16] == [solve(shop, method="dispatch", parameters={"rule": rule})["makespan"] for rule in RULES]


def test_later_generations_improve_on_the_first_and_on_every_rule():
    seen, document = [], job_shop(20, 15)
    hooks = {"on_generation": lambda entry: seen.append(entry.best_cmax)}
    solve(document, hooks=hooks, method="ga-lp", parameters={"fitness": "graph"}, max_generations=60)
    assert seen[-1] < seen[9] < seen[0] <= solve(document, method="dispatch")["makespan"]
    assert seen[-1] < 0.95 * seen[0]


def test_a_later_attempt_breeds_from_the_checkpoint():
    good = solve(document := job_shop(15, 10))
    hooks = {"checkpoint": Checkpoint(good, 3, 0)}
    ga = GaLp(solving(document, hooks=hooks, method="ga-lp", parameters={"fitness": "graph"}, max_generations=4).search)
    ga.evolve()
    assert (len(ga.population), ga.population[0].cmax) == (100, good["makespan"])


def test_pmx_mutation_and_roulette():
    one, other = np.array([1, 2, 3, 4, 5, 6, 7, 8, 0], np.uint32), np.array([4, 5, 2, 1, 8, 7, 6, 0, 3], np.uint32)
    assert partially_mapped(one, other, np.array([3]), np.array([7]), 9).tolist() == [4, 2, 3, 1, 8, 7, 6, 5, 0]
    ga = algorithm()
    changed = swap_mutation(chromosome(FEASIBLE), ga.first, ga.kernel_rng) != chromosome(FEASIBLE)
    assert changed.reshape(4, 4).sum(axis=1).tolist() == [2, 2, 2, 2]
    shares = np.bincount(roulette(np.array([10.0, 30, 40]), 8000, np.random.default_rng(1)), minlength=3) / 8000
    assert shares == pytest.approx([0.75, 0.25, 0], abs=0.02)
    assert set(roulette(np.array([5.0, 5]), 50, np.random.default_rng(1))) == {0, 1}


def test_both_kinds_of_fitness_give_the_same_generations(solver):
    def generations(kind, threads):
        seen, parameters = [], {"fitness": kind, "solver": solver, "population_size": 30, "rule_share": 0}
        hooks = {"on_generation": lambda entry: seen.append(entry.best_cmax)}
        run = solving(
            job_shop(10, 6),
            hooks=hooks,
            method="ga-lp",
            parameters=parameters,
            max_generations=5,
            threads=threads,
            time_limit=200,
        )
        run.run()
        return seen, run.schedule()

    by_cbc = generations("cbc", 2)
    assert by_cbc == generations("graph", 1)
    assert by_cbc[0][-1] < by_cbc[0][0]


@pytest.mark.parametrize("name", ["four-by-four", "revisit", "fractions", "milestone", "release"])
@pytest.mark.parametrize("method", ["ga-lp", "milp"])
def test_the_basic_cases(name, method):
    assert solve(CASES[name]["instance"], method=method)["makespan"] == CASES[name]["makespan"]


@pytest.mark.parametrize("method", ["ga-lp", "milp"])
@pytest.mark.parametrize(
    ("case", "options", "feature"),
    [
        ("two-holidays", {}, "calendars"),
        ("idle-machine-changeovers", {}, "changeovers"),
        ("group-and-assembly", {}, "groups"),
        ("pinned", {}, "pins"),
        ("revisit", {"objective": "flow_time"}, "flow_time"),
        ("revisit", {"previous": {}}, "previous_run"),
    ],
)
def test_other_features_are_refused_naming_memetic(method, case, options, feature):
    with pytest.raises(InputError, match=f"{method}.*{feature}.*memetic"):
        solving(CASES[case]["instance"], method=method, **options)
