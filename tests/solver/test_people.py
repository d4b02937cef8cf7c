"""People and tools in plans: what is refused, what is explained, and what a replan keeps."""

import json

import pytest

from shopplan.solver.methods.memetic.annealing.lane import Lane
from shopplan.solver.methods.memetic.annealing.steps import Goal
from shopplan.solver.model.edit import edited_shop
from shopplan.solver.model.errors import InputError
from shopplan.solver.model.limits import Limits
from shopplan.solver.problem.timing import time_plan
from shopplan.solver.runtime.warmup import warm_up
from tests.support.shops import day_calendar, job, job_shop, refusal_of, rows, shop_of, solve, solving, with_operators

NIGHT = day_calendar("22:00", "06:00") | {"id": "night"}
DATED = {"start": "2027-03-15T08:00", "calendars": [day_calendar(), NIGHT]}
TURNERS = [{"id": "Ana", "skills": ["turner"]}, {"id": "Ben", "skills": ["turner"]}]


def needing(*names, **fields):
    return {"needs": [{"resource": name, **fields} for name in names]}


def who(schedule):
    return {name: sorted(use["id"] for use in row["resources"]) for name, row in rows(schedule).items()}


def one_step(fields, resources=TURNERS, **more):
    return {"resources": resources, "jobs": [job("WO-1", ("A", 300, fields))], **more}


def pinned(name, start, need):
    return job(name, (name.upper(), 60, {"pinned_start": start} | needing(need)))


ON_DAYS = DATED | {"machines": [{"id": "A", "calendar": "day"}]}
SHORT_DAYS = ON_DAYS | {"calendars": [day_calendar(), day_calendar("13:00", "20:00") | {"id": "late"}]}
STEP = "/jobs/0/operations/0"


@pytest.mark.parametrize(
    ("document", "words", "pointer"),
    [
        (one_step(needing("turnr")), "'turnr', and no resource has that id or skill", f"{STEP}/needs/0/resource"),
        (one_step(needing("turner", count=3)), "needs 3 of 'turner', and the shop has only 2", f"{STEP}/needs"),
        (one_step(needing("Ana", "Ben", "turner")), "too few resources", f"{STEP}/needs"),
        (
            one_step(needing("Noa"), [{"id": "Noa", "calendar": "night"}], **ON_DAYS),
            "when 'A' is open",
            f"{STEP}/needs",
        ),
        (
            one_step(needing("Lu") | {"interruptible": False}, [{"id": "Lu", "calendar": "late"}], **SHORT_DAYS),
            "may not pause, and 'Lu' and 'A' are never at work together for long enough",
            f"{STEP}/needs",
        ),
        (one_step({}, machines=[{"id": "A", **needing("welder")}]), "Machine 'A'", "/machines/0/needs/0/resource"),
        (one_step({"setup": 301}), "'setup' is 301", f"{STEP}/setup"),
        (one_step(needing("Ana", share=1.5)), "share", f"{STEP}/needs/0/share"),
        (one_step({}, [{"id": "A"}]), "both a resource and a machine", "/resources/0/id"),
        (one_step({}, [{"id": "X", "count": 2}, {"id": "X#2"}]), "'X#2' is listed twice", "/resources/1/id"),
        (
            one_step(needing("Ana") | {"pinned_start": 9}, [{"id": "Ana", "downtime": [{"from": 5, "to": 20}]}]),
            "'Ana' cannot be had",
            f"{STEP}/pinned_start",
        ),
        (
            {
                "resources": TURNERS,
                "jobs": [pinned("a", 5, "Ana"), pinned("b", 9, "turner"), pinned("c", 20, "turner")],
            },
            "'turner' is taken by",
            "/jobs/2/operations/0/pinned_start",
        ),
    ],
)
def test_an_impossible_need_is_refused_by_name(document, words, pointer):
    fault = refusal_of(document).faults[0]
    assert words in fault.detail
    assert fault.pointer == pointer


@pytest.mark.parametrize("limit", ["max_resources", "max_resources_an_operation", "max_resource_uses"])
def test_resources_and_needs_have_size_limits(limit):
    document = one_step(needing("Ana", "Ben"))
    assert "the limit is 1." in str(refusal_of(document, Limits(**{limit: 1})))
    assert len(shop_of(document).resources) == 2


@pytest.mark.parametrize("method", ["ga-lp", "milp"])
def test_the_published_methods_refuse_needs_by_name(method):
    with pytest.raises(InputError, match=r"people and tools.*WO-1"):
        solving(one_step(needing("Ana")), method=method)


def test_a_way_that_nobody_can_staff_is_left_out_with_a_warning():
    machines = [{"id": "A", "group": "G", "calendar": "day", **needing("Noa")}, {"id": "B", "group": "G"}]
    shop = DATED | {"machines": machines, "resources": [{"id": "Noa", "calendar": "night"}]}
    schedule = solve(shop | {"jobs": [job("a", ("G", 5))]})
    assert rows(schedule)["a/1"]["machine"] == "B"
    assert "can never be met on 'A'" in schedule["warnings"][0]


def test_a_late_order_says_for_whom_it_waited_and_the_bottleneck_is_a_skill():
    setter = needing("setter", during="setup")
    jobs = [job(name, (name.upper(), 50, {"setup": 40} | setter), due=50, weight=n) for n, name in enumerate("ab", 1)]
    schedule = solve({"resources": [{"id": "Sam", "skills": ["setter"]}], "jobs": jobs})
    wait = {"reason": "resource", "resource": "Sam", "need": "setter", "job": "b", "operation": "1"}
    assert rows(schedule)["a/1"]["waited_for"] == wait
    assert rows(schedule)["a/1"]["resources"] == [{"id": "Sam", "need": "setter", "during": "setup", "share": 1}]
    assert (schedule["jobs"][0]["waiting_by_resource"], schedule["jobs"][0]["waiting_by_machine"]) == (
        {"setter": 40},
        {},
    )
    assert (schedule["bottleneck"], schedule["bottleneck_kind"]) == ("setter", "resource")
    assert [schedule["resources"][0][field] for field in ("id", "load", "open_time")] == ["Sam", 80, 90]


@pytest.mark.parametrize(("fields", "bound"), [({}, 1600), ({"share": 0.5}, 800), ({"during": "setup"}, 700)])
def test_the_bound_counts_a_pool(fields, bound):
    jobs = [job(n, (f"M{n}", 100, {"setup": 40} | needing("turner", **fields))) for n in range(32)]
    schedule = solve({"resources": TURNERS, "jobs": jobs}, method="dispatch")
    assert schedule["lower_bound"] == bound


@pytest.mark.parametrize(("shares", "makespan"), [((0.667, 0.333), 5), ((0.334,) * 3, 10), ((0.45, 0.3, 0.25), 5)])
def test_shares_fit_together_if_they_sum_to_at_most_one(shares, makespan):
    jobs = [job(n, (f"M{n}", 5, needing("Ana", share=share))) for n, share in enumerate(shares)]
    assert solve({"resources": TURNERS, "jobs": jobs})["makespan"] == makespan


def fitters(count, calendar, **fields):
    """No two are alike, as each has an absence."""
    absences = ([{"from": 20_000 + 10 * n, "to": 20_005 + 10 * n}] for n in range(count))
    own = {"skills": ["fitter"], "calendar": calendar, **fields}
    return [{"id": f"{calendar}-{n}", "downtime": away, **own} for n, away in enumerate(absences)]


def test_the_only_crew_is_found_among_many_people():
    people = [*fitters(40, "day"), *fitters(3, "night"), {"id": "DRIVER", "count": 50, "calendar": "night"}]
    needs = {"needs": [{"resource": "fitter", "count": 3}, {"resource": "DRIVER"}]}
    assert who(solve(one_step(needs, people, **DATED)))["WO-1/1"] == ["DRIVER#1", "night-0", "night-1", "night-2"]


def test_crews_for_overtime_are_not_all_compared():
    people = fitters(20, "day", overtime=[{"from": "2027-03-20T06:00", "to": "2027-03-20T22:00"}])
    jobs = [job(n, (f"M{n}", 600 + n, needing("fitter", count=5) | {"interruptible": False})) for n in range(4)]
    document = DATED | {"resources": people, "jobs": jobs}
    assert shop_of(document).crews._joint.cache_info().currsize < 500
    assert {row["start_at"][:16] for row in solve(document)["operations"]} == {"2027-03-20T06:00"}


def test_equal_resources_are_one_choice():
    problem = solving(with_operators(job_shop(6, 6), 4)).search.problem
    assert (problem.staffing.copies.tolist(), len(problem.staffing.pool)) == ([4], 1)


def test_running_work_keeps_its_crew_through_a_breakdown_and_says_so():
    machines = [{"id": "A", "downtime": [{"from": 0, "to": 100}]}, {"id": "B"}]
    jobs = [job("a", ("A", 10, {"status": "running"} | needing("Ana"))), job("b", ("B", 5, needing("Ana")))]
    schedule = solve({"machines": machines, "resources": TURNERS, "jobs": jobs})
    assert rows(schedule)["b/1"]["start"] == 110
    assert "keep their people and tools" in schedule["warnings"][0]


def test_running_work_behind_an_open_step_does_not_hold_back_its_latest_start():
    route = job("a", ("A", 10), ("B", 5, {"status": "running"} | needing("Ana")), due=100)
    schedule = solve({"resources": TURNERS, "jobs": [route, job("b", ("C", 2, needing("Ana")))]})
    assert rows(schedule)["a/1"]["latest_start"] == 90


@pytest.mark.timeout(100, method="thread")  # a signal cannot stop a kernel
def test_annealing_goes_on_when_work_has_drifted_into_the_last_slots():
    warm_up(["annealing"])
    jobs = [job(n, *[("M", 5 + n, needing("Ana"))] * 3) for n in range(3)]
    search = solving({"machines": [{"id": "M", "count": 2}], "resources": TURNERS, "jobs": jobs}).search
    lane = Lane(search.problem, search.problem.earliest, search.rng)
    for _ in range(50):
        lane.restart(search.plain_plan)
        order, slots = lane.state.order, len(lane.state.occupant)
        lane.state.slot[order], lane.state.occupant[:] = range(slots - 9, slots), [-1] * (slots - 9) + order.tolist()
        lane.anneal(Goal(1.0, 1.0, 5.0, overrun_weight=1.0), 5000)
        assert search.offer(lane.best()).score.makespan == 3 * (5 + 6 + 7)


def test_work_waits_for_a_pin_to_pass_rather_than_take_a_way_whose_overtime_is_over():
    noa = {"id": "Noa", "calendar": "night", "overtime": [{"from": 0, "to": 60}]}
    ways = [{"machine": "A", "duration": 30} | needing("Noa"), {"machine": "B", "duration": 200}]
    late = {"id": "late", "release": 100, "operations": [{"alternatives": ways}]}
    machines = [{"id": "A", "calendar": "day"}, {"id": "B"}]
    jobs = [late, job("pin", ("B", 10, {"pinned_start": 150}))]
    schedule = solve(DATED | {"machines": machines, "resources": [noa], "jobs": jobs}, method="dispatch")
    assert (rows(schedule)["late/1"]["machine"], schedule["makespan"]) == ("B", 360)


WORKSHOP = with_operators(job_shop(6, 6), 4)


@pytest.fixture(scope="module")
def plan():
    return solve(WORKSHOP)


def test_an_unchanged_shop_keeps_everybody(plan):
    new = solve(WORKSHOP, plan, method="dispatch", parameters={"rule": "LOT"})
    assert (who(new), new["changes"]["moved"]) == (who(plan), [])


def test_a_freeze_keeps_people_under_a_rush_order(plan):
    rush = job("RUSH", ("M0", 30), ("M1", 60), due=90, weight=100)
    new = solve(WORKSHOP | {"jobs": [*WORKSHOP["jobs"], rush]}, plan, freeze=200)
    frozen = [name for name, row in rows(new).items() if row.get("frozen")]
    assert len(frozen) > 8
    assert all((who(new)[n], rows(new)[n]["start"]) == (who(plan)[n], rows(plan)[n]["start"]) for n in frozen)


def test_only_the_work_of_a_sick_person_changes_hands():
    people = [{"id": name, "skills": ["turner"]} for name in ("Ana", "Ben", "Cai", "Dee")]
    shop = {"resources": people, "jobs": [job(n, (f"M{n}", 10, needing("turner"))) for n in range(3)]}
    old = solve(shop)
    [sick], [idle] = who(old)["1/1"], {person["id"] for person in people}.difference(*who(old).values())
    absence = {"resources": [{"id": sick, "downtime": [{"from": 0, "to": 480}]}]}
    for freeze in (None, 60):
        new = solve(json.loads(edited_shop(shop, absence, Limits())[0].instance.to_json()), old, freeze=freeze)
        assert who(new) == who(old) | {"1/1": [idle]}
        [move] = new["changes"]["moved"]
        assert (move["kind"], move["from_resources"], move["to_resources"]) == ("resource", [sick], [idle])
        assert any("away for all of it" in warning for warning in new["warnings"]) == bool(freeze)


def test_a_quote_can_always_go_last_though_a_done_step_still_dries():
    part = job("part", ("A", 5, {"status": "done", "lag": 20}))
    assembly = job("a", ("B", 10, needing("Ana")), after=["part"])
    shop = {"resources": TURNERS, "jobs": [part, assembly, job("b", ("C", 15, needing("Ana")), release=40)]}
    with_quote = shop | {"jobs": [*shop["jobs"], job("new", ("D", 30, needing("Ana")))]}
    search = solving(with_quote, solve(shop), objective="promise").search
    assert time_plan(search.problem, search.starts[-1].plan).completion.tolist() == [4, 6, 11, 17]  # in ticks of 5
