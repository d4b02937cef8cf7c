from tests.support.shops import day_calendar, job, rows, solve

SHOP = {
    "start": "2027-01-11T08:00",
    "timezone": "Europe/Madrid",
    "calendars": [day_calendar()],
    "machines": [
        {"id": "A", "calendar": "day", "changeovers": [{"from": "*", "to": "*", "duration": 30}]},
        {"id": "B", "calendar": "day"},
        {"id": "C"},
    ],
    "jobs": [
        job("first", ("A", 400, {"family": "x", "pinned_start": 0}), ("C", 10, {"lag": 190}), ("B", 60), due=100),
        job("second", ("A", 100, {"family": "y"}), due=1000, weight=5),
        job("third", ("A", 20, {"family": "y"}), release=450, due=1500),
        job("free", ("B", 5)),
        job("released", ("C", 5), release=50),
        job("whole", ("C", 5), after=["second"]),
    ],
}


def test_each_operation_says_what_it_waited_for():
    waits = {
        name: tuple(row["waited_for"].values())
        for name, row in rows(solve(SHOP, method="dispatch", parameters={"rule": "DD"})).items()
    }
    assert waits == {
        "first/1": ("pin",),
        "first/2": ("previous_step", "first", "1"),
        "first/3": ("closed",),
        "second/1": ("changeover", "first", "1"),
        "third/1": ("machine", "second", "1"),
        "free/1": ("nothing",),
        "released/1": ("release",),
        "whole/1": ("assembly", "second", "1"),
    }


def test_segments_lateness_and_load():
    schedule = solve(SHOP, method="dispatch", parameters={"rule": "DD"})
    paused = rows(schedule)["second/1"]
    assert [(s["start"], s["end"]) for s in paused["segments"]] == [(430, 480), (1440, 1490)]
    assert (paused["changeover"], paused["changeover_segments"][0]["start"]) == (30, 400)
    assert paused["end_at"] == "2027-01-12T08:50:00+01:00"
    first, second = schedule["jobs"][:2]
    assert (first["tardiness"], first["late_in_empty_shop"], first["waiting_by_machine"]) == (1400, True, {"B": 840})
    assert (second["tardiness"], second["late_in_empty_shop"], second["waiting_by_machine"]) == (490, False, {"A": 430})
    assert schedule["machines"][0] == {
        "id": "A", "load": 520, "changeover": 30, "open_time": 550, "utilization": 0.945455, "closed": [(480, 1440)]
    }  # fmt: skip
    assert schedule["bottleneck"] == "A"
