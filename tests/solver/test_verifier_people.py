"""Schedules with people and tools that are written out here, so that no solver is involved."""

from copy import deepcopy
from datetime import datetime, timedelta

import pytest

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import InvalidScheduleError, verify
from tests.support.shops import day_calendar, job, needs_shared, outside_faults, rows


def need(resource, during="all", **fields):
    return {"resource": resource, "during": during, **fields}


def use(name, need=None, during="all", share=1):
    return {"id": name, "need": need or name, "during": during, "share": share}


def spans(*edges):
    return [{"start": start, "end": end} for start, end in zip(edges[::2], edges[1::2], strict=True)]


def at(*edges):
    return {"start": edges[0], "end": edges[-1], "segments": spans(*edges)}


def changing(*edges):
    return {"changeover": sum(edges[1::2]) - sum(edges[::2]), "changeover_segments": spans(*edges)}


def row(name, machine, edges, *uses, **fields):
    work = {"duration": sum(edges[1::2]) - sum(edges[::2]), "changeover": 0, **at(*edges)}
    return {"job": name, "operation": "1", "machine": machine, **work, "resources": list(uses), **fields}


def away(begin, finish):
    return {"downtime": [{"from": begin, "to": finish}]}


SAM, BEN, MOULD = use("Sam", "setter", "setup"), use("Ben", "turner", "run", 0.5), use("MOULD#1", "MOULD")
LATHE = {
    "group": "LATHE",
    "needs": [need("setter", "setup"), need("turner", "run", share=0.5)],
    "initial_family": "x",
    "changeovers": [{"from": "*", "to": "*", "duration": 10}],
}
FITTERS = use("Ana", "fitter"), use("Ben", "fitter")
THIRD = use("Ana", share=0.333333)
RUNNING = {"status": "running", "remaining": 10, "setup": 5}
PLANS = {
    "lathes": (
        {
            "machines": [{"id": "A", **LATHE}, {"id": "B", **LATHE, **away(200, 210)}, {"id": "C"}],
            "resources": [
                {"id": "Sam", "skills": ["setter"], **away(5, 8)},
                {"id": "Ben", "skills": ["turner"], **away(60, 70)},
                {"id": "MOULD", "count": 2},
            ],
            "jobs": [
                job("ahead", ("A", 40, {"setup": 10, "family": "y", "needs": [need("MOULD")]})),
                job("between", ("LATHE", 30, {"setup": 10, "family": "x"})),
                job("bare", ("A", 10, {"family": "z"})),
                job("press", ("C", 5, {"needs": [need("MOULD")]})),
                job("only set up", ("B", 5, {"setup": 5})),
                job("only run", ("B", 5)),
                job("whole", ("B", 10, {"setup": 4, "interruptible": False})),
                job("milestone", ("A", 0, {"needs": [need("MOULD")]})),
            ],
        },
        [
            row("ahead", "A", (30, 40, 45, 60, 70, 85), SAM, BEN, MOULD, setup=10, **changing(0, 5, 8, 13)),
            row("between", "B", (20, 50), SAM, BEN, setup=10),
            row("bare", "A", (100, 110), SAM, BEN, **changing(85, 95)),
            row("press", "C", (15, 20), use("MOULD#2", "MOULD")),
            row("only set up", "B", (110, 115), SAM, setup=5),
            row("only run", "B", (115, 120), BEN),
            row("whole", "B", (120, 130), SAM, BEN, setup=4),
            row("milestone", "A", (65, 65)),
        ],
    ),
    "crews": (
        {
            "machines": [{"id": "M", "count": 5}],
            "resources": [{"id": "Ana", "skills": ["fitter"]}, {"id": "Ben", "skills": ["fitter"], **away(35, 37)}],
            "jobs": [
                job("lift", ("M", 10, {"needs": [need("fitter", count=2)]})),
                *(job(name, ("M", 10, {"needs": [need("Ana", share=1 / 3)]})) for name in "abcd"),
            ],
        },
        [
            row("lift", "M#1", (30, 35, 37, 42), *FITTERS),
            *(row(name, f"M#{number}", (0, 10), THIRD) for number, name in enumerate("abc", 1)),
            row("d", "M#4", (10, 20), THIRD),
        ],
    ),
    "ways": (
        {
            "machines": [{"id": "A", "group": "AB"}, {"id": "B", "group": "AB"}],
            "resources": [{"id": "Ana"}, {"id": "Ben"}],
            "jobs": [
                {
                    "id": name,
                    "operations": [
                        {
                            "setup": 2,
                            "alternatives": [
                                {"machine": "AB", "duration": 10, "needs": [need("Ana")]},
                                {"machine": "AB", "duration": 15, "needs": [need("Ben")], "setup": 0},
                                {"machine": "B", "duration": 12, "needs": [need("Ana")]},
                            ],
                        }
                    ],
                }
                for name in ("quick", "slow", "overridden")
            ],
        },
        [
            row("quick", "A", (0, 10), use("Ana"), setup=2),
            row("slow", "B", (0, 15), use("Ben")),
            row("overridden", "B", (15, 27), use("Ana"), setup=2),
        ],
    ),
    "floor": (
        {
            "machines": [{"id": "A", **LATHE}, {"id": "B", **away(3, 6)}, {"id": "C"}],
            "resources": [{"id": "Sam", "skills": ["setter"]}, {"id": "Ben", "skills": ["turner"], **away(0, 20)}],
            "jobs": [
                job("waits", ("A", 50, RUNNING | {"family": "y"})),
                job("hot", ("B", 50, RUNNING | {"interruptible": False, "needs": [need("Ben")]})),
                job("alone", ("C", 50, RUNNING | {"needs": [need("Sam", "setup")]})),
                job("next", ("C", 5, {"needs": [need("Ben")]})),
            ],
        },
        [
            row("waits", "A", (20, 30), BEN),
            row("hot", "B", (0, 10), use("Ben")),
            row("alone", "C", (0, 10)),
            row("next", "C", (30, 35), use("Ben")),
        ],
    ),
    "night": (
        {
            "start": "2027-03-15T15:00",
            "time_unit": "hour",
            "calendars": [day_calendar()],
            "resources": [{"id": "Ana", "calendar": "day", "overtime": [{"from": 1, "to": 2}]}, {"id": "Ben", "calendar": "day"}],
            "jobs": [
                job("unattended", ("A", 9, {"setup": 0.5, "needs": [need("Ben", "setup")]})),
                job("attended", ("B", 3, {"needs": [need("Ana")]})),
                job("tool", ("C", 1, {"needs": [need("Ben")]})),
            ],
        },
        [
            row("unattended", "A", (0, 9), use("Ben", during="setup"), setup=0.5),
            row("attended", "B", (0, 2, 17, 18), use("Ana")),
            row("tool", "C", (0.5, 1, 17, 17.5), use("Ben")),
        ],
    ),
    "nobody": ({"jobs": [job("a", ("A", 9, {"setup": 2}))]}, [row("a", "A", (0, 9), setup=2)]),
}  # fmt: skip


def schedule_of(plan, changed=None, change=None):
    document, operations = PLANS[plan]
    schedule = {"operations": (operations := deepcopy(operations)), "objective": "makespan", "lower_bound": 0}
    if changed:
        rows(schedule)[f"{changed}/1"].update(change)
    for entry in operations if "start" in document else ():
        for key in ("start", "end"):
            entry[f"{key}_at"] = (datetime.fromisoformat(document["start"]) + timedelta(hours=entry[key])).isoformat()
    ends = [entry["end"] for entry in operations]
    figures = {"makespan": max(ends), "objective_value": max(ends), "weighted_flow_time": sum(ends)}
    return document, schedule | figures | {"weighted_tardiness": 0, "late_jobs": 0}


RIGHT = [
    *((plan, None, None) for plan in PLANS),
    ("lathes", "only run", {"resources": [SAM, BEN]}),
    ("lathes", "only set up", {"resources": [SAM, BEN]}),
    ("lathes", "between", {"segments": spans(20, 30, 30, 50)}),
    ("lathes", "ahead", at(30, 60, 70, 80) | changing(10, 20)),
    ("lathes", "press", at(85, 90) | {"resources": [MOULD]}),
]
FAULTS = [
    ("lathes", "between", {"machine": "C"}, "cannot run on C"),
    ("lathes", "between", {"resources": [SAM]}, "resources that it needs"),
    ("lathes", "between", {"resources": [BEN]}, "resources that it needs"),
    ("lathes", "ahead", {"resources": [SAM, BEN]}, "resources that it needs"),
    ("lathes", "between", {"resources": [SAM, BEN, use("MOULD#2", "MOULD")]}, "resources that it needs"),
    ("lathes", "between", {"resources": [SAM, BEN | {"share": 0.4}]}, "resources that it needs"),
    ("lathes", "between", {"resources": [SAM, BEN | {"during": "all"}]}, "resources that it needs"),
    ("lathes", "milestone", {"resources": [MOULD]}, "resources that it needs"),
    ("lathes", "milestone", at(65, 66), "starts or ends"),
    ("lathes", "between", {"resources": [SAM, BEN | {"id": "Sam"}]}, "Sam, which cannot meet the need for turner"),
    ("lathes", "press", {"resources": [use("MOULD")]}, "cannot meet"),
    ("lathes", "bare", {"resources": [BEN]}, "resources that its changeover needs"),
    ("lathes", "bare", changing(80, 90), "outside the gap"),
    ("lathes", "bare", changing(95, 105), "outside the gap"),
    ("lathes", "bare", changing(85, 94), "time of its changeover"),
    ("lathes", "bare", changing(85, 90, 91, 96), "changeover segments"),
    ("lathes", "ahead", changing(0, 10), "changeover segments"),
    ("lathes", "ahead", changing(15, 25), "overbooks Sam at 20"),
    ("lathes", "between", at(5, 38), "starts or ends"),
    ("lathes", "between", at(0, 5, 8, 33), "overbooks Sam at 0"),
    ("lathes", "between", at(25, 55), "overbooks Sam at 30"),
    ("lathes", "press", {"resources": [MOULD]}, "overbooks MOULD#1 at 15"),
    ("lathes", "press", at(40, 45) | {"resources": [MOULD]}, "overbooks MOULD#1 at 40"),
    ("lathes", "ahead", at(30, 70), "does not get its duration"),
    ("lathes", "between", at(20, 25, 26, 51), "segments"),
    ("lathes", "between", at(20, 35, 36, 51), "segments"),
    ("lathes", "ahead", {"segments": spans(30, 85)}, "segments"),
    ("lathes", "only run", at(198, 203), "does not get its duration"),
    ("lathes", "whole", at(120, 124, 125, 131), "one piece"),
    ("crews", "lift", {"resources": [FITTERS[0]]}, "resources that it needs"),
    ("crews", "lift", {"resources": [FITTERS[0]] * 2}, "twice"),
    ("crews", "lift", at(30, 40), "does not get its duration"),
    ("crews", "d", at(9, 19), "overbooks Ana at 9"),
    ("ways", "quick", {"resources": [use("Ben")]}, "resources that it needs"),
    ("ways", "overridden", at(15, 25) | {"duration": 10}, "none of its ways"),
    ("floor", "waits", at(0, 10), "does not get its duration"),
    ("floor", "waits", {"resources": []}, "resources that it needs"),
    ("floor", "waits", at(25, 35), "overbooks Ben at 30"),
    ("floor", "hot", at(0, 3, 6, 13), "starts or ends"),
    ("floor", "hot", at(15, 25), "overbooks Ben at 20"),
    ("night", "attended", at(0, 3), "does not get its duration"),
    ("night", "unattended", at(2, 11), "does not get its duration"),
    ("night", "tool", at(0.25, 1, 17, 17.25), "overbooks Ben"),
    ("nobody", "a", {"resources": [SAM]}, "resources that the shop lacks"),
]
FAULTS_THAT_THE_OUTSIDE_CHECKER_PASSES = [
    ("lathes", "between", {"setup": 5}, "none of its ways"),
    ("lathes", "between", {"duration": 31}, "none of its ways"),
    ("lathes", "bare", {"changeover": 9}, "time of its changeover"),
    ("lathes", "between", changing(15, 20), "time of its changeover"),
    ("lathes", "milestone", changing(15, 20), "milestone"),
    ("ways", "slow", {"setup": 2}, "none of its ways"),
    ("floor", "waits", {"setup": 5}, "none of its ways"),
    ("floor", "alone", at(1, 11), "does not go on as soon as C is open"),
    ("nobody", "a", {"setup": 0}, "set-up"),
]


@pytest.mark.parametrize(("plan", "changed", "change"), RIGHT)
def test_right_schedules_are_accepted(plan, changed, change):
    document, schedule = schedule_of(plan, changed, change)
    assert verify(Instance.model_validate(document), schedule) is None


@pytest.mark.parametrize(("plan", "changed", "change", "words"), FAULTS + FAULTS_THAT_THE_OUTSIDE_CHECKER_PASSES)
def test_each_kind_of_fault_is_caught(plan, changed, change, words):
    document, schedule = schedule_of(plan, changed, change)
    with pytest.raises(InvalidScheduleError, match=words):
        verify(Instance.model_validate(document), schedule)


@needs_shared
def test_the_outside_checker_agrees():
    assert [case for case in RIGHT if outside_faults(*schedule_of(*case))] == []
    assert [case for case in FAULTS if not outside_faults(*schedule_of(*case[:3]))] == []
