"""Schedules with branches, lots and loads that are written out here, so that no solver is involved."""

import random
from copy import deepcopy

import pytest

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import InvalidScheduleError, verify
from shopplan.solver.results.verifier_lots import Run, Supply
from shopplan.solver.results.verifier_time import OpenTime
from tests.support.shops import job, needs_shared, outside_faults, rows


def spans(*edges):
    return [{"start": start, "end": end} for start, end in zip(edges[::2], edges[1::2], strict=True)]


def at(*edges):
    duration = sum(edges[1::2]) - sum(edges[::2])
    return {"start": edges[0], "end": edges[-1], "segments": spans(*edges), "duration": duration}


def row(key, machine, *edges, **fields):
    name, step = key.split("/")
    return {"job": name, "operation": step, "machine": machine, "changeover": 0, **at(*edges), **fields}


def away(begin, finish):
    return {"downtime": [{"from": begin, "to": finish}]}


def crew(name, during="all"):
    return {"resources": [{"id": name, "need": name, "during": during, "share": 1}]}


def machines(plain, *others):
    return [*({"id": name} for name in plain), *others]


CHANGES = {"initial_family": "x", "changeovers": [{"from": "*", "to": "*", "duration": 5}]}
CHANGED = {"changeover": 5, "changeover_segments": spans(0, 5)}
RUNNING = {"status": "running", "remaining": 10}
PLANS = {
    "branches": (
        {"jobs": [
            job("a", ("A", 10, {"after": ["2", "3"]}), ("B", 20, {"after": [], "lag": 5}), ("C", 30, {"after": []}), ("D", 5, {"after": ["2", "left out"], "lag": 20})),
            job("b", ("E", 5, {"after": ["2"]}), ("F", 5, {"after": []}), after=["a"]),
        ]},
        [row("a/1", "A", 30, 40), row("a/2", "B", 0, 20), row("a/3", "C", 0, 30), row("a/4", "D", 25, 30), row("b/1", "E", 55, 60), row("b/2", "F", 50, 55)],
    ),
    "lots": (
        {"machines": machines("ABCDEF", {"id": "OVEN", "batch_size": 2}), "jobs": [job(
            "a", ("A", 110, {"setup": 10, "transfer_lots": 4, "lag": 5}), ("B", 200), ("C", 45, {"setup": 5, "after": ["1"]}), ("D", 0, {"after": ["1"]}),
            ("E", 10, {"setup": 10, "after": ["1"]}), ("OVEN", 100, {"after": ["1"], "transfer_lots": 5}), ("F", 100),
        )]},
        [row("a/1", "A", 0, 110, setup=10), row("a/2", "B", 40, 240), row("a/3", "C", 80, 125, setup=5), row("a/4", "D", 115, 115),
         row("a/5", "E", 105, 115, setup=10), row("a/6", "OVEN", 115, 215, load=1, size=1), row("a/7", "F", 215, 315)],
    ),
    "night": (
        {"machines": machines("B", {"id": "A", **away(20, 100)}), "jobs": [job("a", ("A", 40, {"transfer_lots": 4}), ("B", 80))]},
        [row("a/1", "A", 0, 20, 100, 120), row("a/2", "B", 70, 150)],
    ),
    "tended": (
        {"resources": [{"id": "Ana", **away(20, 100)}], "jobs": [job("a", ("A", 40, {"transfer_lots": 4, "needs": [{"resource": "Ana"}]}), ("B", 80))]},
        [row("a/1", "A", 0, 20, 100, 120, **crew("Ana")), row("a/2", "B", 70, 150)],
    ),
    "floor": (
        {"jobs": [
            job("a", ("A", 40, {"transfer_lots": 4}), ("B", 5, {"status": "done"}), ("C", 40)),
            job("b", ("D", 40, {"transfer_lots": 4, **RUNNING}), ("E", 40)),
        ]},
        [row("a/1", "A", 0, 40), row("a/3", "C", 40, 80), row("b/1", "D", 0, 10), row("b/2", "E", 10, 50)],
    ),
    "oven": (
        {"machines": machines("A", {"id": "OVEN", "batch_size": 0.3, **CHANGES, **away(100, 110)}), "jobs": [
            job("a", ("OVEN", 30, {"setup": 10, "size": 0.1, "family": "y"})), job("b", ("OVEN", 25, {"size": 0.2, "family": "y", "interruptible": False})),
            job("c", ("OVEN", 35, {"setup": 10, "size": 0.1, "family": "y"})), job("d", ("OVEN", 35, {"setup": 10, "size": 0.1})), job("e", ("OVEN", 0, {"size": 0.1})), job("f", ("A", 5)),
        ]},
        [row("a/1", "OVEN", 5, 40, setup=10, load=1, size=0.1, **CHANGED), row("b/1", "OVEN", 5, 40, setup=10, load=1, size=0.2, **CHANGED),
         row("c/1", "OVEN", 40, 75, setup=10, load=2, size=0.1), row("d/1", "OVEN", 200, 235, setup=10, load=3, size=0.1), row("e/1", "OVEN", 7, 7), row("f/1", "A", 0, 5)],
    ),
    "firing": (
        {"machines": machines("A", {"id": "OVEN", "batch_size": 2, "needs": [{"resource": "Ana"}], **away(5, 8)}), "resources": [{"id": "Ana"}], "jobs": [
            job("a", ("OVEN", 30, {"family": "x", "interruptible": False, **RUNNING, "remaining": 4})), job("b", ("OVEN", 30, {"size": 2, **RUNNING})),
            job("c", ("OVEN", 10)), job("d", ("OVEN", 20)), job("e", ("A", 2, {"needs": [{"resource": "Ana"}]})),
        ]},
        [row("a/1", "OVEN", 0, 10, load=1, size=1, **crew("Ana")), row("b/1", "OVEN", 0, 5, 8, 13, load=1, size=2, **crew("Ana")),
         row("c/1", "OVEN", 13, 33, load=2, size=1, **crew("Ana")), row("d/1", "OVEN", 13, 33, load=2, size=1, **crew("Ana")), row("e/1", "A", 33, 35, **crew("Ana"))],
    ),
}  # fmt: skip
FAULTS = [
    ("branches", "a/1", at(29, 39), "a/1 starts too early"),
    ("branches", "a/4", at(24, 29), "a/4 starts too early"),
    ("branches", "b/2", at(49, 54), "b starts before a is complete"),
    ("lots", "a/2", at(39, 239), "a/2 outruns lot 1 of a/1"),
    ("lots", "a/3", at(79, 124), "a/3 outruns lot 4 of a/1"),
    ("lots", "a/4", at(114, 114), "a/4 starts too early"),
    ("lots", "a/5", at(104, 114), "a/5 outruns lot 4"),
    ("lots", "a/7", at(214, 314), "a/7 starts too early"),
    ("night", "a/2", at(69, 149), "outruns lot 3"),
    ("tended", "a/2", at(69, 149), "outruns lot 3"),
    ("floor", "b/2", at(9, 49), "b/2 starts too early"),
    ("oven", "c/1", {**at(5, 40), "load": 1, **CHANGED}, "too large"),
    ("oven", "d/1", {**at(40, 75), "load": 2}, "mix families"),
    ("oven", "c/1", at(39, 74), "overlaps"),
    ("oven", "b/1", at(5, 30), "differs in 'duration'"),
    ("oven", "a/1 b/1", at(5, 35), "longest set-up and its longest run"),
    ("oven", "a/1 b/1", at(4, 39), "no time for its changeover"),
    ("oven", "a/1 b/1", at(80, 100, 110, 125), "in one piece"),
    ("firing", "a/1", at(0, 4), "differs in 'duration'"),
    ("firing", "a/1", at(0, 5, 8, 13), "the load of a/1"),
    ("firing", "b/1", at(0, 10), "the load of b/1"),
    ("firing", "c/1 d/1", {"resources": []}, "resources that it needs"),
    ("firing", "e/1", at(31, 33), "overbooks Ana"),
]
FAULTS_THAT_THE_OUTSIDE_CHECKER_PASSES = [
    ("lots", "a/6", at(114, 214), "a/6 starts too early"),
    ("floor", "a/3", at(39, 79), "a/3 starts too early"),
    ("oven", "c/1", {"load": None}, "in no load"),
    ("oven", "c/1", {"load": 1}, "differs in 'start'"),
    ("oven", "b/1", {"load": 4}, "longest set-up"),
    ("oven", "c/1", {"size": 0.2}, "size that is not its own"),
    ("oven", "e/1", {"load": 4}, "cannot be in a load"),
    ("oven", "f/1", {"load": 4}, "cannot be in a load"),
    ("firing", "b/1", {"load": 3}, "not in one load"),
    ("firing", "c/1", {"load": 1}, "mix running and open work"),
    ("firing", "c/1 d/1", at(12, 32), "overlaps"),
    ("firing", "e/1", at(11, 13), "overbooks Ana"),
]


def schedule_of(plan, changed="", change=None):
    document, operations = deepcopy(PLANS[plan])
    for key in changed.split():
        rows({"operations": operations})[key].update(change)
    operations = [{field: value for field, value in entry.items() if value is not None} for entry in operations]
    orders = {order["id"]: order["operations"] for order in document["jobs"]}
    ends = dict.fromkeys(orders, 0)
    for entry in operations:
        lag = orders[entry["job"]][int(entry["operation"]) - 1].get("lag", 0)
        ends[entry["job"]] = max(ends[entry["job"]], entry["end"] + lag)
    figures = {"makespan": max(ends.values()), "weighted_flow_time": sum(ends.values()), "objective": "late_jobs"}
    zeros = dict.fromkeys(("weighted_tardiness", "late_jobs", "objective_value", "lower_bound"), 0)
    return document, {"operations": operations, **figures, **zeros}


@pytest.mark.parametrize("plan", PLANS)
def test_right_schedules_are_accepted(plan):
    document, schedule = schedule_of(plan)
    assert verify(Instance.model_validate(document), schedule) is None


@pytest.mark.parametrize(("plan", "changed", "change", "words"), FAULTS + FAULTS_THAT_THE_OUTSIDE_CHECKER_PASSES)
def test_each_kind_of_fault_is_caught(plan, changed, change, words):
    document, schedule = schedule_of(plan, changed, change)
    with pytest.raises(InvalidScheduleError, match=words):
        verify(Instance.model_validate(document), schedule)


@needs_shared
def test_the_outside_checker_agrees():
    assert [plan for plan in PLANS if outside_faults(*schedule_of(plan))] == []
    assert [case for case in FAULTS if not outside_faults(*schedule_of(*case[:3]))] == []


def test_the_first_missed_lot_is_the_one_that_counting_seconds_finds():
    rng, outcomes = random.Random(1), set()

    def edges(begin):
        return sorted(rng.sample(range(begin, begin + 90), rng.choice([2, 2, 4, 6])))

    def seconds(edges):
        return [second for span in spans(*edges) for second in range(span["start"], span["end"])]

    for _ in range(3000):
        source, follower, lots = edges(0), edges(rng.randrange(70)), rng.choice([2, 3, 7, 40, 150])
        lag, shifts = rng.choice([0, 1, 9]), rng.choice([None, [*edges(0), 95, 200]])
        made, used, counted = seconds(source), seconds(follower), seconds(shifts or [0, 200])
        off = [made[-(-len(made) * (lot + 1) // lots) - 1] + 1 for lot in range(lots)]
        arrival = {end: [second for second in counted if second >= end][lag - 1] + 1 if lag else end for end in {*off}}
        begins = [[*used, follower[-1]][-(-len(used) * lot // lots)] for lot in range(lots)]
        expected = next((lot for lot in range(lots) if arrival[off[lot]] > begins[lot]), None)
        lag_time = shifts and OpenTime(list(zip(shifts[::2], shifts[1::2], strict=True)), [])
        supply = Supply(Run(source[0], source[-1], source), lots, lag, lag_time)
        assert supply.first_missed(Run(follower[0], follower[-1], follower)) == expected
        outcomes.add(expected)
    assert {None, 0, 1, 39} < outcomes


@pytest.mark.parametrize(("seconds", "start"), [(60_000, 60), (90_000, 60), (30_000, 30_030)])
def test_lots_are_not_judged_one_by_one_where_no_shift_ends(seconds, start, monkeypatch):
    looks, reaches = [], Run.reaches
    monkeypatch.setattr(Run, "reaches", lambda run, work: looks.append(work) or reaches(run, work))
    supply = Supply(Run(0, 60_000, [0, 60_000]), 1000, 0, None)
    assert supply.first_missed(Run(start, start + seconds, [start, start + seconds])) is None
    assert len(looks) < 10
