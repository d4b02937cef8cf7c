from copy import deepcopy

import pytest

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import InvalidScheduleError, verify
from tests.support.shops import day_calendar, job, rows, solve

SHOP = {
    "machines": [
        {"id": "A", "changeovers": [{"from": "*", "to": "*", "duration": 5}]},
        {"id": "B", "downtime": [{"from": 100, "to": 110}]},
        {"id": "C"},
    ],
    "jobs": [
        job("a", ("A", 10, {"family": "x", "lag": 3, "pinned_start": 0}), ("B", 10, {"interruptible": False}), due=20),
        job("b", ("A", 10, {"family": "y"}), release=2),
        job("c", ("C", 4), after=["a"]),
    ],
}


@pytest.mark.parametrize(
    ("row", "change", "words"),
    [
        ("a/2", {"start": 12, "end": 22}, "too early"),
        ("b/1", {"start": 9, "end": 19}, "overlaps"),
        ("b/1", {"start": 14, "end": 24}, "changeover"),
        ("b/1", {"end": 24}, "duration"),
        ("b/1", {"machine": "C"}, "cannot run on C"),
        ("a/1", {"start": 1, "end": 11}, "does not go on as soon as A is open"),
        ("a/2", {"start": 95, "end": 115}, "one piece"),
        ("a/2", {"start": 95, "end": 105}, "working time"),
        ("c/1", {"start": 22, "end": 26}, "before a is complete"),
        ("c/1", {"operation": "2"}, "not those of the instance"),
        (None, {"makespan": 26}, "makespan"),
        (None, {"weighted_tardiness": 0}, "tardiness"),
        (None, {"late_jobs": 0}, "late_jobs"),
        (None, {"lower_bound": 4}, "lower_bound"),
    ],
)
def test_each_kind_of_fault_is_caught(row, change, words):
    schedule, instance = deepcopy(solve(SHOP)), Instance.model_validate(SHOP)
    verify(instance, schedule)
    (rows(schedule)[row] if row else schedule).update(change)
    with pytest.raises(InvalidScheduleError, match=words):
        verify(instance, schedule)


FLOOR = {
    "start": "2027-03-19T15:00",
    "calendars": [day_calendar() | {"overtime": [{"from": 60, "to": 70}]}],
    "machines": [{"id": "A", "calendar": "day"}, {"id": "B", "count": 2}],
    "jobs": [
        job("dry", ("A", 1, {"status": "done", "finished_at": -50, "lag": 121, "lag_calendar": "day"}), ("B", 5)),
        job("on", ("A", 99, {"status": "running", "remaining": 65})),
        job("held", ("B", 5, {"release": 20}), ("B#1", 5, {"pinned_start": 40})),
    ],
}


@pytest.mark.parametrize(
    ("row", "change", "words"),
    [
        ("dry/2", {"start": 3900, "end": 3905}, "too early"),
        ("dry/2", {"earlier_lag": {"until": 4000}}, "within the lag"),
        ("dry/2", {"machine": "B"}, "cannot run on B"),
        ("dry/2", {"latest_start": 0}, "after its latest start"),
        ("on/1", {"end": 3905}, "duration"),
        ("held/1", {"start": 19, "end": 24}, "its own release"),
        ("held/2", {"start": 41, "end": 46}, "pin"),
    ],
)
def test_faults_against_the_floor_and_the_rules_of_time_are_caught(row, change, words):
    schedule = solve(FLOOR)
    assert (rows(schedule)["dry/2"]["start"], rows(schedule)["on/1"]["end"]) == (3901, 65)
    rows(schedule)[row].update(change)
    with pytest.raises(InvalidScheduleError, match=words):
        verify(Instance.model_validate(FLOOR), schedule)


def test_a_fault_in_the_timing_code_stops_the_schedule(monkeypatch):
    monkeypatch.setattr("shopplan.solver.model.calendars._without", lambda spans, holes: spans)
    with pytest.raises(InvalidScheduleError):
        solve(SHOP | {"jobs": [job("a", ("B", 200))]})
