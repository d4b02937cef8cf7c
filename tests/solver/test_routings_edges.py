"""Parallel steps, lots and loads where they meet pins, the floor and replanning."""

import copy

import pytest

from shopplan.solver.model.errors import InputError
from tests.support.shops import day_calendar, job, rows, shop_of, solve

OVEN = {"id": "OVEN", "batch_size": 4}
RUNNING = {"status": "running"}


def spans(schedule):
    return {name: (row["start"], row["end"]) for name, row in rows(schedule).items()}


def without_step(document, position):
    document = copy.deepcopy(document)
    del document["jobs"][0]["operations"][position]
    return document


@pytest.mark.parametrize("state", [{}, RUNNING, {"pinned_start": 0}])
def test_needs_of_its_own_are_refused_on_a_batch_machine(state):
    order = job("a", ("OVEN", 60, state | {"needs": [{"resource": "RACK"}]}))
    with pytest.raises(InputError, match="'OVEN' works in loads, so the needs belong on the machine"):
        shop_of({"resources": [{"id": "RACK"}], "machines": [OVEN], "jobs": [order]})


def test_a_size_is_refused_with_all_its_digits():
    with pytest.raises(InputError, match=r"its size is 1000001, .* takes only 1000000;"):
        shop_of({"machines": [OVEN | {"batch_size": 10**6}], "jobs": [job("a", ("OVEN", 60, {"size": 10**6 + 1}))]})


def test_a_refusal_speaks_of_the_oven_that_has_room():
    machines = [
        {"id": "S", "group": "G", "batch_size": 1},
        {"id": "L", "group": "G", "batch_size": 9, "calendar": "day"},
    ]
    order = job("a", ("G", 600, {"size": 5, "interruptible": False}))
    with pytest.raises(InputError, match="open to it is 480 minutes"):
        shop_of({"start": "2027-03-01T08:00", "calendars": [day_calendar()], "machines": machines, "jobs": [order]})


@pytest.mark.parametrize(("count", "size", "room"), [(3, 0.1, 0.3), (3, 7000000.4, 21000001.2), (300, 700.7, 210210)])
def test_sizes_that_add_up_to_the_batch_size_make_one_load(count, size, room):
    jobs = [job(f"j{number}", ("OVEN", 60, {"size": size})) for number in range(count)]
    assert solve({"machines": [OVEN | {"batch_size": room}], "jobs": jobs}, method="dispatch")["makespan"] == 60


@pytest.mark.parametrize("first", [("M", 0), ("M", 5, RUNNING)])
def test_a_pin_does_not_wait_for_other_running_work_on_an_earlier_steps_machine(first):
    jobs = [job("a", first, ("N", 5, {"pinned_start": 10})), job("b", ("M", 100, RUNNING))]
    assert spans(solve({"jobs": jobs}))["a/2"] == (10, 15)


def test_running_work_in_a_group_of_ovens_shares_one_only_if_it_ends_together():
    jobs = [job(name, ("OVEN", minutes, RUNNING)) for name, minutes in (("a", 10), ("b", 600), ("c", 10))]
    schedule = solve({"machines": [OVEN | {"count": 2}], "jobs": jobs})
    assert spans(schedule) == {"a/1": (0, 10), "b/1": (0, 600), "c/1": (0, 10)}


def test_a_running_load_of_mixed_families_leaves_the_first_listed_one_behind():
    oven = OVEN | {"changeovers": [{"from": "red", "to": "blue", "duration": 30}]}
    red, blue = RUNNING | {"family": "red", "after": ["2"]}, RUNNING | {"family": "blue", "after": []}
    jobs = [job("a", ("OVEN", 10, red), ("OVEN", 10, blue)), job("b", ("OVEN", 10, {"family": "blue"}))]
    assert spans(solve({"machines": [oven], "jobs": jobs}))["b/1"] == (40, 50)


def test_a_new_order_can_be_pinned_into_a_frozen_load():
    shop = {"machines": [OVEN, {"id": "M"}], "jobs": [job("a", ("M", 10), ("OVEN", 60)), job("b", ("OVEN", 60))]}
    more = shop | {"jobs": [*shop["jobs"], job("rush", ("OVEN", 60, {"pinned_start": 10}))]}
    schedule = solve(more, solve(shop), freeze=100)
    assert (schedule["makespan"], schedule["warnings"]) == (70, [])


def test_the_largest_family_keeps_a_frozen_load_and_the_rest_share_the_next():
    def shop(*families):
        jobs = [job(f"j{n}", ("OVEN", 60, {"family": family, "release": 10})) for n, family in enumerate(families)]
        return {"machines": [OVEN | {"batch_size": 5}], "jobs": jobs}

    schedule = solve(shop("blue", "blue", "red", "red", "red"), solve(shop(*["red"] * 5)), freeze=100)
    assert [row["start"] for row in schedule["operations"]] == [70, 70, 10, 10, 10]
    assert "frozen order cannot hold" in schedule["warnings"][0]


def test_steps_follow_each_other_through_a_left_out_one_in_every_later_replan():
    shop = {"jobs": [job("a", ("A", 10), ("B", 10, {"after": ["1"]}), ("C", 10, {"after": ["2"]}))]}
    for number, operation in enumerate(shop["jobs"][0]["operations"], 1):
        operation["id"] = str(number)
    schedule, today = solve(shop), without_step(shop, 1)
    for _ in range(3):
        schedule = solve(today, schedule)
        assert (spans(schedule)["a/3"], rows(schedule)["a/3"]["after"]) == ((10, 20), ["1"])
    assert schedule["warnings"] == []


def test_only_a_step_that_was_never_known_is_warned_about():
    steps = ("A", 10, {"id": "cut", "status": "done"}), ("B", 10, {"id": "mill", "after": ["cut"]})
    shop = {"jobs": [job("a", *steps)]}
    schedule, today = solve(shop), without_step(shop, 0)
    assert solve(today, schedule)["warnings"] == []
    today["jobs"][0]["operations"][0]["after"] = ["cutt"]
    assert "'cutt'" in solve(today, schedule)["warnings"][0]


def test_a_row_follows_the_branches_that_met_at_a_done_step():
    joined = ("C", 5, {"after": ["1", "2"], "status": "done"})
    schedule = solve({"jobs": [job("a", ("A", 5), ("B", 9, {"after": []}), joined, ("C", 5))]})
    assert (sorted(rows(schedule)["a/4"]["after"]), spans(schedule)["a/4"]) == (["1", "2"], (9, 14))


def test_a_late_order_does_not_blame_a_branch_that_has_time_to_spare():
    branched = job("a", ("A", 100, {"after": []}), ("B", 1, {"after": []}), due=50)
    schedule = solve({"jobs": [branched, job("x", ("A", 10, RUNNING)), job("y", ("B", 90, RUNNING))]})
    assert schedule["jobs"][0]["waiting_by_machine"] == {"A": 10}
