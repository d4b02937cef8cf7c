"""Files, the chart, lists and runs on the page."""

import re

from playwright.sync_api import expect

from tests.support.oven_shop import OVEN_SHOP
from tests.support.shops import ROOT, SHOP_40, job, job_shop
from tests.support.tended_shop import TENDED_SHOP


def test_two_clicks_to_a_chart_with_live_progress_then_stop_and_download(planner, page, served):
    planner.go()
    planner.click("Use the example shop")
    page.get_by_label("Time limit").select_option("600")
    planner.click("Solve")
    expect(page.locator("canvas")).to_be_visible()
    page.get_by_text("Details of the search").click()
    expect(page.locator(".curve path.first")).to_have_attribute("d", re.compile("L"))
    generations = page.locator(".progress details p").first
    expect(generations).not_to_have_text(generations.inner_text())
    expect(page.get_by_label("Time used")).to_be_visible()
    planner.check("searching")
    planner.click("Stop and keep")
    expect(page.locator(".status")).to_contain_text("Stopped")
    schedule = served.schedule(page.url.rpartition("/")[2])
    expect(page.locator(".summary")).to_contain_text(schedule["bottleneck"])
    expect(page.locator(".figure").first).to_contain_text(schedule["end_at"][11:16])  # the shop's zone, not Chicago's
    assert "Orders" in planner.workbook("Excel")[1].sheetnames


def test_a_bad_file_shows_its_rows_and_can_be_corrected(planner, page):
    page.expected_errors = "status of 422"
    planner.go()
    planner.choose_files({"orders.csv": b"Ref,Machine,Duration,Due\nA,SAW,5,02/04/2027\nB,SAW,6,03/04/2027\n"})
    expect(page.get_by_role("alert")).to_contain_text("no column was recognised for the order")
    page.get_by_label("Read Ref as").select_option("job")
    expect(page.get_by_role("alert")).to_contain_text("Row 3, column 'Due'")
    page.get_by_label("Dates").select_option("dmy")
    expect(page.get_by_text("starts now")).to_be_visible()
    page.get_by_label("Plan from").fill("2027-04-01T08:00")
    expect(page.get_by_text("starts now")).to_be_hidden()
    planner.click("Solve")
    expect(page.locator(".summary")).to_contain_text("Thu 1 Apr, 08:11")


def test_two_files_are_joined_once_the_guesses_are_corrected_and_confirmed(planner, page):
    page.expected_errors = "status of 422"
    planner.go()
    files = {
        "routings.csv": b"Item,Machine,Time\nPIN,SAW,3\nPIN,MILL,4",
        "orders.csv": b"Order,Item,Qty,Status\nS1,PIN,4,Open\nS2,PIN,1,Zed",
    }
    planner.choose_files(files)
    page.get_by_label("Status Zed").select_option("cancelled")
    expect(page.get_by_label("Read Qty of orders.csv as")).to_have_value("quantity")
    planner.check("guesses")
    planner.click("Read it so")
    expect(page.locator(".contents")).to_contain_text("1 order · 2 operations")
    expect(page.get_by_label("Read Time of routings.csv as")).to_have_value("run")


def test_the_chart_by_mouse_and_keyboard_at_tablet_width(planner, page):
    page.set_viewport_size({"width": 768, "height": 1024})
    planner.open_run(
        {"jobs": [job("first", ("A", 50), ("B", 50)), job("second", ("A", 50), due=60, release=1)]},
        objective="makespan",
    )
    chart, trail = page.locator("canvas"), page.locator(".trail")
    expect(chart).to_have_attribute("aria-description", "Showing 0 to 100")
    chart.click(position={"x": 600, "y": 44})
    expect(trail).to_contain_text("A, busy with first / 1")
    expect(trail).to_contain_text("40 min late")
    for key, words in (("ArrowLeft", "first"), ("ArrowDown", "Its previous step")):
        chart.press(key)
        expect(trail).to_contain_text(words)
    chart.press("Escape")
    expect(trail).to_be_hidden()
    chart.press("+")
    expect(chart).to_have_attribute("aria-description", "Showing 25 to 75")
    chart.drag_to(chart, source_position={"x": 650, "y": 10}, target_position={"x": 130, "y": 10})
    expect(chart).to_have_attribute("aria-description", "Showing 50 to 100")
    planner.click("By order")
    page.get_by_label("Search the chart").fill("SECOND")
    page.keyboard.press("Enter")
    expect(trail.locator("h2")).to_contain_text("second")
    assert page.evaluate("document.documentElement.scrollWidth") <= 768


def test_names_with_markup_are_text(planner, page, served):
    name = "<img src=x onerror=alert(1)>"
    planner.open_run({"name": name, "jobs": [job(name, (name, 5, {"name": name}), due=1)]})
    planner.click(name)
    expect(page.locator("h1")).to_have_text(name)
    expect(page.locator(".trail h2")).to_contain_text(name)
    assert page.locator("main img").count() == 0
    assert "unsafe" not in served.get("/").headers["content-security-policy"]


def test_printing_gives_each_machine_its_list(planner, page):
    planner.open_run(SHOP_40)
    page.evaluate("window.print = () => {}; null")
    planner.click("Dispatch lists")
    planner.click("Print all machines")
    page.emulate_media(media="print")
    expect(page.locator(".dispatch-list")).to_have_count(8)
    expect(page.locator(".dispatch-list tbody tr")).to_have_count(178)
    expect(page.locator("canvas")).to_be_hidden()


def test_people_in_the_chart_and_their_work_lists_at_phone_width(planner, page):
    page.set_viewport_size({"width": 390, "height": 844})
    planner.open_run(TENDED_SHOP)
    expect(page.locator(".lists")).to_contain_text("for setter")
    planner.click("By person or tool")
    chart, spoken = page.locator("canvas"), page.locator("p.unseen")
    chart.click(position={"x": 250, "y": 108})  # the second lane of the second person
    expect(spoken).to_contain_text("Run by <b>Ben: 50 to 150")
    expect(page.locator(".trail")).to_contain_text("=Sam (setter), busy with a / 1")
    for words in ("Run by <b>Ben: 20 to 120", "Set up by =Sam"):
        chart.press("ArrowUp")
        expect(spoken).to_contain_text(words)
    for tab, words in (("People and tools", "setter"), ("Work lists", "Print this list")):
        planner.click(tab)
        expect(page.locator(".lists")).to_contain_text(words)
        planner.check(tab)
    assert ">&lt;b&gt;Ben</text>" in planner.download("SVG by person").path().read_text()
    page.evaluate("window.print = () => {}; null")
    planner.click("Print all work lists")
    page.emulate_media(media="print")
    expect(page.locator(".dispatch-list h2")).to_contain_text(["=Sam", "<b>Ben"])
    expect(page.locator(".dispatch-list tbody tr")).to_contain_text(
        ["Set up", "Change over first", "Run, 50%", "Run, 50%"]
    )


def test_a_load_is_one_bar_and_one_entry(planner, page):
    page.set_viewport_size({"width": 1280, "height": 560})
    planner.open_run(OVEN_SHOP, method="dispatch")
    chart, spoken, trail = page.locator("canvas"), page.locator("p.unseen"), page.locator(".trail")
    chart.click(position={"x": 700, "y": 44})
    expect(page.locator(".tip")).to_be_in_viewport(ratio=1)
    expect(spoken).to_contain_text("Load 1 on OVEN, 75% full (7.5 of 10). • =a (20 min late): 40, space 4.5")
    expect(trail.locator("tbody tr")).to_contain_text(
        ["Passed on in 4 lots", "DRILL", "The lots of its step 10", re.compile(r"20, 30OVEN.*with\s+<b>; c")]
    )
    chart.press("Enter")
    expect(trail.locator("h2")).to_have_text("<b>; c")
    chart.press("ArrowRight")
    expect(spoken).to_contain_text("Load 2 on OVEN, 90% full")
    planner.click("Machines")
    expect(page.locator(".lists")).to_contain_text("OVEN (bottleneck)2, on average 82.5% full130 min")
    page.set_viewport_size({"width": 390, "height": 844})
    for tab, entries in (("Dispatch lists", ["Load 1, 75% full", "Load 2"]), ("Work lists", ["Set up10 minLoad 1"])):
        planner.click(tab)
        expect(page.locator(".dispatch-list tbody tr")).to_have_count(len(entries))
        expect(page.locator(".dispatch-list tbody tr")).to_contain_text(entries)
        expect(page.locator(".member")).to_contain_text(["=a ▲ step 40 · space 4.5", "<b>; c step 1 Cure · space 3"])
    assert page.locator("main b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_comparing_two_runs(planner, page, served):
    shop = job_shop(8, 8) | {"name": "Compared"}
    ids = [
        planner.open_run(shop, **options) for options in ({"method": "ga-lp", "parameters": {"fitness": "graph"}}, {})
    ]
    planner.click("Runs")
    for place in (0, 1):
        page.get_by_label("Compare Compared").nth(place).check()
    planner.click("Compare")
    expect(page).to_have_url(re.compile("/".join(ids)))
    expect(page.get_by_role("row", name=re.compile("^From start to finish"))).to_contain_text("less")
    planner.check("compare")
    page.locator("summary").click()
    expect(page.locator(".curve figcaption")).to_contain_text(f"B, memetic: {served.run(ids[1])['best_cmax']}")
    expect(page.get_by_text(re.compile(r"[1-9]\d* operations moved"))).to_be_visible()


def test_replanning_a_new_file_from_a_run(planner, page, served):
    files = {
        "file": (ROOT / "examples/orders.csv").read_bytes(),
        "shop": (ROOT / "examples/machines.json").read_bytes(),
    }
    planner.open_run(None, instance_id=served.post("/v1/instances", files=files).json()["id"])
    planner.click("Upload new orders")
    planner.choose_files({"today.csv": files["file"] + b"RUSH,10,Turn,LATHE,10,1,5,2027-03-15\n"})
    expect(page.locator(".contents")).to_contain_text("4 machines")
    page.get_by_label("Keep as planned").select_option("8")
    page.get_by_label("Time limit").select_option("1")
    planner.click("Solve")
    expect(page.get_by_text("1 added (RUSH)")).to_be_visible()


def test_key_empty_queued_failed_and_offline_states(page, new_cluster, tmp_path):
    page.expected_errors = "status of 401|net::ERR_"
    cluster = new_cluster(api_keys="right", cbc=tmp_path / "absent")
    api, client = cluster.api()
    page.goto(f"{client.address}/#/runs")
    for key, words in (("wrong", "not accepted"), ("right", "No runs yet")):
        page.get_by_label("API key").fill(key)
        page.keyboard.press("Enter")
        expect(page.get_by_text(words)).to_be_visible()
    run_id = client.submit(job_shop(3, 3), {"X-API-Key": "right"}, method="milp")
    page.goto(f"{client.address}/#/runs/{run_id}")
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    api.kill()
    expect(page.get_by_text("cannot be reached")).to_be_visible()
    cluster.start("worker")
    cluster.api(client.base_url.port)
    expect(page.get_by_role("alert")).to_contain_text("CBC was not found")


def test_the_api_page_loads_nothing_from_the_internet(page, served):
    page.goto(f"{served.address}/docs")
    expect(page.get_by_text("/v1/runs/{run_id}/cancel")).to_be_visible()
