"""The optimum that the solver is judged by must itself be right."""

import json
from contextlib import suppress

import pytest

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import verify
from tests.support.brute_force import solvable_shops
from tests.support.people_optimum import UndeterminedError, people_optima
from tests.support.shops import SHARED, WITH_PEOPLE, job, mixed_shop, needs_shared, outside_faults

SAM_SETS, BEN_RUNS = {"resource": "Sam", "during": "setup"}, {"resource": "Ben", "during": "run"}
SAM, BEN = {"resource": "Sam"}, {"resource": "Ben"}
TO_CHANGE = {"id": "A", "initial_family": "x", "changeovers": [{"from": "*", "to": "*", "duration": 10}]}
RUNNING = {"status": "running", "needs": [BEN]}


def shop(*jobs):
    people = [{"id": "Sam", "skills": ["any"]}, {"id": "Ben", "skills": ["any"]}]
    return {"machines": [TO_CHANGE, *({"id": name} for name in "BCD")], "resources": people, "jobs": list(jobs)}


SHOPS = {
    "a changeover well ahead of its set-up": (35, shop(
        job("a", ("A", 5, {"family": "y", "setup": 5, "needs": [SAM_SETS]}), release=30),
        job("b", ("B", 20, {"needs": [SAM]}), release=10),
    )),
    "a tool is held from the changeover on": (45, shop(
        job("a", ("A", 5, {"family": "y", "needs": [SAM]}), release=30),
        job("b", ("B", 20, {"needs": [SAM]}), release=10),
    )),
    "set-ups in one order and runs in the other": (40, shop(
        job("a", ("A", 30, {"setup": 10, "needs": [SAM_SETS, BEN_RUNS]})),
        job("b", ("B", 10, {"setup": 5, "needs": [SAM_SETS, BEN_RUNS], "lag": 20}), release=10),
        job("c", ("C", 15, {"needs": [BEN], "lag": 25})),
        job("d", ("D", 25, {"needs": [SAM]}), release=15),
    )),
    "other work between set-up and run": (30, shop(
        job("a", ("A", 20, {"setup": 10, "needs": [SAM_SETS, SAM | {"during": "run"}]})),
        job("b", ("B", 10, {"needs": [SAM], "lag": 10}), release=10),
    )),
    "two of three shares fit": (20, shop(
        *(job(name, (name, 10, {"needs": [BEN | {"share": share}]})) for name, share in zip("ABC", (0.5, 0.3, 0.6), strict=True))
    )),
    "three thirds fit": (10, shop(*(job(name, (name, 10, {"needs": [BEN | {"share": 1 / 3}]})) for name in "ABC"))),
    "unbroken work starts late enough for its run": (24, shop(
        job("a", ("A", 20, {"setup": 10, "needs": [BEN_RUNS], "interruptible": False})),
        job("b", ("B", 8, {"needs": [BEN]}), release=6),
    )),
    "unbroken work swaps its people": (35, shop(
        job("a", ("A", 20, {"setup": 10, "needs": [SAM_SETS, BEN_RUNS], "interruptible": False}), release=15),
        job("b", ("B", 30, {"setup": 20, "needs": [BEN | {"during": "setup"}, SAM | {"during": "run"}], "interruptible": False})),
    )),
    "running work keeps its person": (35, shop(job("a", ("A", 10, RUNNING)), job("b", ("B", 5, {"needs": [BEN], "lag": 20})))),
}  # fmt: skip


@pytest.mark.parametrize("name", SHOPS)
def test_it_uses_every_freedom_of_the_rules_and_no_more(name):
    makespan, document = SHOPS[name]
    best = people_optima(document)["makespan"]
    verify(Instance.model_validate(document), best.schedule)
    assert best.value == makespan


def test_a_pin_while_the_person_is_taken_is_impossible():
    assert (
        people_optima(shop(job("a", ("A", 10, RUNNING)), job("b", ("B", 5, {"needs": [BEN], "pinned_start": 9}))))
        is None
    )


@pytest.mark.parametrize("other", [RUNNING, RUNNING | {"needs": [{"resource": "any"}]}])
def test_running_work_that_competes_or_chooses_has_no_optimum(other):
    with pytest.raises(UndeterminedError):
        people_optima(shop(job("a", ("A", 10, RUNNING)), job("b", ("B", 5, other))))


def test_without_people_it_equals_the_brute_force():
    compared = 0
    for document, expected in solvable_shops(range(40)):
        with suppress(UndeterminedError):
            for objective, best in people_optima(document).items():
                assert best[:2] == pytest.approx(expected[objective][:2])
            compared += 1
    assert compared > 20


@needs_shared
def test_it_gives_the_makespans_of_the_shared_cases():
    for name, case in json.loads((SHARED / "cases/people.json").read_text()).items():
        best = people_optima(case["instance"])
        assert (best and best["makespan"].value) == case.get("makespan"), name


@needs_shared
def test_most_random_shops_are_possible_and_both_checkers_accept_their_optima():
    possible = 0
    for seed in range(30):
        document = mixed_shop(seed, features=WITH_PEOPLE)
        with suppress(UndeterminedError):
            if best := people_optima(document):
                possible += 1
                for optimum in best.values():
                    verify(Instance.model_validate(document), optimum.schedule)
                assert outside_faults(document, best["flow_time"].schedule) == [], seed
    assert possible > 15
