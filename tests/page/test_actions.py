"""The four actions, and the search for what would help."""

import re

from playwright.sync_api import expect

from tests.page.planner import step
from tests.support.day_shop import DAY_SHOP
from tests.support.shops import job


def test_a_machine_away_and_back(planner, page):
    planner.is_at("2027-03-15T14:00")
    first = planner.open_current()
    planner.click("Machine or person away")
    planner.fill({"Who or what": "LATHE", "Until": "2027-03-15T13:00"})
    planner.click("Try it")
    planner.sees("“Until” must be later than “From”")
    planner.check("away")
    planner.fill({"Until": "2027-03-16T09:00"})
    planner.click("Try it")
    schedule = planner.tried("LATHE away from Mon 15 Mar, 14:00 to Tue 16 Mar, 09:00")
    assert [step(schedule, "A")[end][:16] for end in ("start_at", "end_at")] == ["2027-03-15T08:00", "2027-03-16T10:00"]
    expect(planner.answer.get_by_role("row", name="A Shaft")).to_contain_text(
        re.compile("Becomes late.*Mon 15 Mar, 15:00.*Tue 16 Mar, 10:00")
    )
    assert planner.current["id"] == first
    planner.check("away-answer")
    planner.adopt()
    planner.click("Machine or person away")
    page.get_by_role("button", name="Take back LATHE").click()
    assert planner.tried("LATHE is back")["late_jobs"] == 1


def test_an_extra_shift_brings_the_machines_people(planner):
    planner.open_current()
    planner.click("Extra shift")
    expect(planner.page.get_by_label("Day", exact=True)).to_have_value("2027-03-20")
    planner.fill({"Who works": "LATHE", "Day": "2027-03-16", "From": "15:00", "Until": "17:00"})
    planner.sees("With Ana")
    planner.check("extra-shift")
    planner.click("Try it")
    assert planner.tried("Extra shift for LATHE")["end_at"] == "2027-03-16T16:30:00+01:00"
    expect(planner.answer.get_by_role("row", name="C =Bush")).to_contain_text("Now on time")


def test_a_rushed_order_goes_first(planner):
    planner.open_current()
    planner.click("Rush an order")
    planner.fill({"Order": "C", "Needed by": "2027-03-15"})
    planner.check("rush")
    planner.click("Try it")
    assert step(planner.tried("Rush C for Mon 15 Mar"), "C")["end_at"] == "2027-03-15T13:30:00+01:00"
    expect(planner.answer.locator("tbody tr")).to_contain_text(["Rushed", "Becomes late"])


def test_a_quote_gives_a_date_that_becomes_its_due_date(planner):
    planner.open_current()
    planner.click("Quote an order")
    planner.fill({"Made like": "Order A Shaft", "Quantity": "10"})
    planner.check("quote")
    planner.click("Get a date")
    assert step(planner.tried("Quote Q-1: 10 × Shaft"), "Q-1")["duration"] == 20 + 100
    planner.sees("Q-1 can be complete on Wed 17 Mar, 10:30", "No order becomes late")
    planner.check("quote-answer")
    planner.adopt()
    assert (planner.current_instance["jobs"][-1]["due"], planner.current["late_jobs"]) == ("2027-03-17", 1)


def test_what_would_help_is_ranked_and_can_be_adopted(planner, page):
    planner.open_current(DAY_SHOP | {"resources": [{"id": "Ana", "skills": ["turner"], "count": 2}]})
    planner.click("What would help?")
    planner.sees("They wait most for LATHE", "Open one to see its orders")
    expect(page.locator("tbody tr")).to_contain_text(
        ["One more LATHE18 h 30 min0", "LATHE works 2 hours longer each day for a week18 h 30 min0"]
    )
    planner.sees("No help: LATHE works on Sat 20 Mar")
    planner.check("help")
    planner.click("One more LATHE")
    assert planner.tried("One more LATHE")["late_jobs"] == 0
    planner.adopt()
    assert planner.current["late_jobs"] == 0


def test_a_what_if_plans_nothing_in_the_past(planner):
    machines = [{"id": "FAST", "group": "SAW"}, {"id": "SLOW"}]
    ways = [{"machine": "FAST", "duration": 300}, {"machine": "SLOW", "duration": 650}]
    jobs = [job("a", ("FAST", 310)), {"id": "b", "release": 1, "operations": [{"alternatives": ways}]}]
    planner.is_at("2027-03-15T12:00")
    planner.open_current(DAY_SHOP | {"machines": machines, "jobs": [jobs[0] | {"due": 310}, jobs[1] | {"due": 610}]})
    row = step(planner.take_away("FAST", {"From": "2027-03-15T12:10", "Until": "2027-03-20T00:00"}), "b", "1")
    assert (row["machine"], row["start_at"]) == ("SLOW", "2027-03-15T12:00:00+01:00")


def test_a_quote_starts_now_fills_several_loads_and_keeps_the_objective(planner):
    baked = job("a", ("OVEN", 60, {"size": 8}), quantity=8)
    planner.is_at("2027-03-20T12:00")  # the plan has run out
    shop = {"machines": [{"id": "OVEN", "batch_size": 10}], "jobs": [baked]}
    planner.open_current(DAY_SHOP | shop, objective="late_jobs")
    planner.click("Quote an order")
    planner.fill({"Quantity": "25"})
    planner.click("Get a date")
    planner.tried("Quote Q-1")
    planner.sees("Q-1 can be complete on Sat 20 Mar, 15:00")
    planner.click("Machine or person away", "Try it")
    assert planner.tried("OVEN away")["objective"] == "late_jobs"


def test_a_quoted_assembly_has_its_parts_and_adopting_it_changes_no_explanation(planner):
    whole = job("W", ("SAW", 30), after=["B"], quantity=10)
    planner.open_current(DAY_SHOP | {"jobs": [whole, *DAY_SHOP["jobs"]]})
    planner.click("Quote an order")
    planner.sees("That includes its parts B")
    planner.click("Get a date")
    quoted = planner.tried("Quote Q-1")
    assert step(quoted, "Q-1", "1")["start"] >= step(quoted, "Q-1/B")["end"]
    planner.adopt()
    adopted = planner.client.schedule(planner.current["id"])
    for field in ("completion", "late_in_empty_shop"):
        assert [order.get(field) for order in adopted["jobs"]] == [order.get(field) for order in quoted["jobs"]]
