"""The paper's worked example, and GA-LP and the MILP on the real CBC."""

import numpy as np
import pytest

from shopplan.solver.methods.published.chromosomes import partially_mapped, roulette, swap_mutation
from shopplan.solver.methods.published.disjunctive import binaries
from shopplan.solver.methods.published.genetic import GaLp
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.options import RULES
from tests.support.brute_force import optima
from tests.support.shops import CASES, job, job_shop, mixed_shop, solve, solving

EXAMPLE = CASES["four-by-four"]["instance"] | {"machines": [{"id": f"M{n}"} for n in (1, 2, 3, 4)]}
FEASIBLE, INFEASIBLE, REPAIRED = "3124 1243 2314 2413", "3124 1243 2134 1243", "3124 1243 3214 2143"


def algorithm(document=EXAMPLE, **parameters):
    return GaLp(solving(document, method="ga-lp", parameters=parameters, time_limit=200).search)


def chromosome(orders):
    routes = [[step["machine"] for step in order["operations"]] for order in EXAMPLE["jobs"]]
    genes = [
        4 * (int(j) - 1) + routes[int(j) - 1].index(f"M{m}") for m, queue in enumerate(orders.split(), 1) for j in queue
    ]
    return np.array(genes, np.uint32)


def test_the_worked_example():
    ga = algorithm()
    feasible, repaired, mended = (ga.repaired(chromosome(orders)) for orders in (FEASIBLE, REPAIRED, INFEASIBLE))
    assert (feasible.chromosome == chromosome(FEASIBLE)).all()
    assert (repaired.chromosome == chromosome(REPAIRED)).all()
    assert ga.lp_optima([feasible, repaired]) == ga.longest_paths([feasible, repaired]) == [22, 33]
    assert (mended.chromosome != chromosome(INFEASIBLE)).sum() <= 4
    assert ga.lp_optima([mended]) == ga.longest_paths([mended])
    with pytest.raises(SolveError, match="could not solve"):
        ga.lp_optima([mended._replace(chromosome=chromosome(INFEASIBLE))])


def test_the_worked_examples_binaries():
    ga, first_on = algorithm(), {machine: [] for machine in range(4)}
    for (j, k), z in binaries(chromosome(REPAIRED), ga.first):
        first_on[ga.problem.machine[j]].append(f"{j // 4 + 1}{k // 4 + 1}"[:: 1 if z else -1])
    assert [" ".join(sorted(pairs)) for pairs in first_on.values()] == [
        "12 14 24 31 32 34", "12 13 14 23 24 43", "14 21 24 31 32 34", "13 14 21 23 24 43"
    ]  # fmt: skip


LARGE_TIMES = {"time_unit": "second", "jobs": [job(n, ("A", 123_456_789 + n), ("B", 7)) for n in range(4)]}


@pytest.mark.parametrize(
    "document", [job_shop(8, 6), LARGE_TIMES, *(mixed_shop(n, 6, 5, features=()) for n in range(4))]
)
def test_cbc_fitness_is_the_longest_path_on_random_chromosomes(document):
    ga = algorithm(document, population_size=25, rule_share=0)
    individuals = list(ga.first_population())
    assert ga.lp_optima(individuals) == ga.longest_paths(individuals)
    assert all((ga.repaired(one.chromosome).chromosome == one.chromosome).all() for one in individuals)


def test_the_first_population_begins_with_the_sixteen_rules():
    ga, shop = algorithm(job_shop(8, 6)), job_shop(8, 6)
    cmax = ga.longest_paths(list(ga.first_population()))
    assert len(cmax) == 100
    assert cmax[:16] == [solve(shop, method="dispatch", parameters={"rule": rule})["makespan"] for rule in RULES]
    assert np.mean(cmax[:20]) < np.mean(cmax[20:])


def test_pmx_mutation_and_roulette():
    one, other = np.array([1, 2, 3, 4, 5, 6, 7, 8, 0], np.uint32), np.array([4, 5, 2, 1, 8, 7, 6, 0, 3], np.uint32)
    assert partially_mapped(one, other, np.array([3]), np.array([7]), 9).tolist() == [4, 2, 3, 1, 8, 7, 6, 5, 0]
    ga = algorithm()
    changed = swap_mutation(chromosome(FEASIBLE), ga.first, ga.kernel_rng) != chromosome(FEASIBLE)
    assert changed.reshape(4, 4).sum(axis=1).tolist() == [2, 2, 2, 2]
    shares = np.bincount(roulette(np.array([10.0, 30, 40]), 8000, np.random.default_rng(1)), minlength=3) / 8000
    assert shares == pytest.approx([0.75, 0.25, 0], abs=0.02)
    assert set(roulette(np.array([5.0, 5]), 50, np.random.default_rng(1))) == {0, 1}


def test_both_kinds_of_fitness_give_the_same_generations():
    def generations(fitness, threads):
        seen, parameters = [], {"fitness": fitness, "population_size": 30, "rule_share": 0}
        hooks = {"on_generation": lambda entry: seen.append(entry.best_cmax)}
        run = solving(
            job_shop(6, 6),
            hooks=hooks,
            method="ga-lp",
            parameters=parameters,
            max_generations=8,
            threads=threads,
            time_limit=200,
        )
        run.run()
        return seen, run.schedule()

    by_cbc = generations("cbc", 2)
    assert by_cbc == generations("graph", 1)
    assert by_cbc[0][-1] < by_cbc[0][0]


@pytest.mark.parametrize("seed", range(10))
def test_the_milp_is_optimal_with_releases_lags_and_assemblies(seed):
    document = mixed_shop(seed, jobs=4, features=())
    schedule = solve(document, method="milp")
    assert (schedule["makespan"], schedule["optimal"]) == (pytest.approx(optima(document)["makespan"][0]), True)


@pytest.mark.parametrize("name", ["four-by-four", "revisit", "fractions", "milestone", "release"])
@pytest.mark.parametrize("method", ["ga-lp", "milp"])
def test_the_basic_cases(name, method):
    assert solve(CASES[name]["instance"], method=method)["makespan"] == CASES[name]["makespan"]


def test_the_milp_says_when_cbc_finds_nothing():
    with pytest.raises(SolveError, match="CBC found no schedule within the time limit"):
        solve(job_shop(50, 20), method="milp", time_limit=2)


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
