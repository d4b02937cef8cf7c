"""Moving bars, and what the chart opens on."""

from playwright.sync_api import expect

from tests.page.planner import step
from tests.support.day_shop import DAY_SHOP
from tests.support.shops import job

# The chart is 600 minutes long. In the plan a runs on A and then on C, and b after it on A.
SHOP = {
    "machines": [
        {"id": "A", "group": "SAW"},
        {"id": "B", "group": "SAW", "downtime": [{"from": 0, "to": 200}]},
        {"id": "C"},
    ],
    "jobs": [job("a", ("A", 100), ("C", 500)), job("b", ("SAW", 100, {"id": "1", "interruptible": False}))],
}
LANES = {"A": 44, "B": 76, "C": 108}


def drag(planner, source, target):
    """From one (machine, time) to another, with the whole plan in view."""
    planner.click("Fit")
    planner.chart.scroll_into_view_if_needed()
    box, mouse = planner.chart.bounding_box(), planner.page.mouse
    for (machine, time), button in ((source, mouse.down), (target, mouse.up)):
        mouse.move(box["x"] + 156 + (box["width"] - 172) * time / 600, box["y"] + LANES[machine], steps=3)
        button()


def test_a_bar_is_dragged_refused_undone_and_unpinned(planner, page):
    page.expected_errors = "status of 422"
    first = planner.open_current(SHOP)
    drag(planner, ("A", 150), ("C", 150))
    expect(page.get_by_role("alert")).to_contain_text("cannot be done on C, only on A and B")
    drag(planner, ("A", 150), ("B", 100))
    expect(page.get_by_role("alert")).to_contain_text("B is down until 200")
    drag(planner, ("C", 350), ("C", 300))
    expect(page.get_by_role("alert")).to_contain_text("Order a, step 2")
    planner.check("drop-refused")
    drag(planner, ("A", 150), ("B", 350))
    row = step(planner.tried("Pin b, step 1 to B, 300"), "b", "1")
    assert (row["machine"], row["start"], row["pinned"]) == ("B", 300, True)
    planner.check("pinned")
    planner.click("Undo")
    expect(page.locator(".badge")).to_be_visible()
    assert planner.current["id"] == first
    page.go_back()
    planner.adopt()
    page.get_by_label("Search the chart").fill("b")
    page.keyboard.press("Enter")
    planner.click("Unpin")
    assert "pinned" not in step(planner.tried("Unpin b"), "b", "1")
    planner.adopt()
    assert planner.current_instance["jobs"] == SHOP["jobs"]


def test_the_keyboard_and_a_form_pin_too(planner):
    planner.open_current()
    planner.chart.press("ArrowRight")  # the first bar on SAW-1
    before = next(
        row
        for row in planner.client.schedule(planner.current["id"])["operations"]
        if (row["machine"], row["start"]) == ("SAW-1", 0)
    )
    order = before["job"]
    for key in ("m", "ArrowDown", "ArrowRight", "ArrowRight"):
        planner.chart.press(key)
    planner.sees("Moving to SAW-2, Mon 15 Mar, 07:30")
    planner.chart.press("Enter")
    row = step(planner.tried(f"Pin {order}, step 10 Saw"), order, "10")
    assert (row["machine"], row["start"]) == ("SAW-2", 30)
    expect(planner.chart).to_be_focused()
    planner.click("Move step 10")
    planner.fill({"Start": "2027-03-16T07:00"})
    planner.check("move")
    planner.click("Pin it there")
    assert step(planner.tried("Tue 16 Mar, 07:00"), order, "10")["start_at"] == "2027-03-16T07:00:00+01:00"


def test_the_chart_opens_on_the_next_days_and_hides_closed_time(planner, page):
    orders = [job(f"J{number}", ("LATHE", 480), release=1440 * number) for number in range(20)]
    planner.is_at("2027-03-19T07:00")
    planner.open_current(DAY_SHOP | {"jobs": orders})
    expect(planner.chart).to_have_attribute("aria-description", "Showing Fri 19 Mar, 04:00 to Wed 24 Mar, 00:00")

    def order_at(share):
        planner.chart.click(position={"x": 156 + (planner.chart.bounding_box()["width"] - 172) * share, "y": 108})

    order_at(0.5)
    expect(planner.trail).to_contain_text("Mon 22 Mar, 07:00")
    planner.check("next-days")
    page.get_by_label("Hide closed time").uncheck()
    order_at(0.5)  # Sunday
    expect(planner.trail).to_be_hidden()
