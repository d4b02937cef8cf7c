"""One run is the current plan, and all else is a what-if."""

import re

from playwright.sync_api import expect

from tests.page.planner import Planner, step


def test_the_page_opens_on_the_plan_that_an_erp_set_and_speaks_of_orders_and_days(planner, page):
    planner.open_current()
    expect(page.locator(".summary")).to_contain_text(re.compile("Late orders1 of 3.*The worst is C, by 8 h 30 min"))
    expect(page.locator("main")).not_to_contain_text(re.compile("memetic|tardiness|optimal|makespan", re.I))
    planner.check("current-plan")
    load = re.search(r"\d+%", page.locator(".figure", has_text="Bottleneck").inner_text())[0]
    planner.click("Machines")
    expect(page.get_by_role("row", name="LATHE")).to_contain_text(load)
    planner.click("Details")
    planner.sees("memetic", "Weighted tardiness")
    planner.check("details")
    page.get_by_label("Search the chart").fill("Shaft")
    page.keyboard.press("Enter")
    expect(planner.trail).to_contain_text("It ends as early as it can")
    expect(planner.trail).not_to_contain_text(re.compile("wait|queued", re.I))
    planner.click("Runs")
    expect(page.locator("tbody tr").first).to_contain_text("★ Current plan1")
    planner.check("runs")


def test_two_people_adopt_at_once_and_both_changes_are_kept(planner, new_page, served):
    first, other = planner.open_current(), Planner(new_page(), served)
    other.page.expected_errors = "status of 409"
    other.go()
    planner.take_away("SAW-1")
    other.take_away("Ana")
    assert planner.current["id"] == first

    def adopt_first(route):
        planner.adopt()
        route.continue_()

    other.page.route("**/v1/plan", lambda route: adopt_first(route) if route.request.post_data else route.continue_())
    other.click("Adopt this plan")
    other.sees("The current plan has changed since this was tried", "“SAW-1 away")
    other.page.unroute("**/v1/plan")
    other.check("adopted-meanwhile")
    other.click("Try it on the current plan")
    other.adopt()
    schedule = served.schedule(planner.current["id"])
    assert min(step(schedule, order)["start_at"] for order in "ABC") == "2027-03-16T07:00:00+01:00"
    assert [machine["id"] for machine in schedule["machines"] if machine.get("downtime")] == ["SAW-1"]
    planner.sees("Ana away")  # without a reload

    planner.go(f"runs/{first}")
    planner.click("Go back to this plan")
    expect(planner.page.locator(".badge")).to_be_visible()
    assert planner.current["id"] == first
