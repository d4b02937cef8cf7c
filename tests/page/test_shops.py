"""A shop is entered once, and an order list is then enough."""

from playwright.sync_api import expect

from tests.page.planner import step
from tests.support.day_shop import DAY_SHOP, SHOP

ORDERS = b"Order,Item,Qty,Step,Machine,Duration,Due\nA,Shaft,4,10,SAW,60,2027-03-17\nA,Shaft,4,20,LATHE,600,\n"


def upload_and_solve(planner, files, start):
    planner.choose_files(files)
    planner.fill({"Plan from": start})
    expect(planner.page.get_by_text("starts now")).to_be_hidden()
    planner.click("Solve")


def test_from_an_empty_service_to_a_current_plan(planner, page):
    planner.go()
    planner.sees("Drop your orders here")
    planner.check("first-visit")
    planner.click("enter your shop")
    planner.fill({"Name of the shop": "Werk <Süd>", "Time zone": "Europe/Berlin", "New holiday": "2027-03-16"})
    planner.click("Add this holiday", "Add a person", "Add a machine")
    line = lambda name: page.get_by_role("group", name=name, exact=True)  # noqa: E731
    planner.fill({"Until": "16:00"}, line("Shift 1"))
    planner.fill({"Name": "Ana", "Skills": "turner, sawyer"}, line("Person 1"))
    planner.fill({"Name": "SAW ", "How many": "2", "Changeover (min)": "15"}, line("Machine 1"))
    planner.fill({"Name": "SAW", "Run by": "turner"}, line("Machine 2"))
    page.expected_errors = "status of 422"
    planner.click("Save the shop")
    expect(page.get_by_role("alert")).to_contain_text("'SAW'")
    planner.check("shop-refused")
    planner.fill({"Name": "LATHE"}, line("Machine 2"))
    planner.click("Save the shop")
    planner.sees("An order list is now all that it needs")
    name, book = planner.workbook("Download as a workbook")
    assert list(book["Changeovers"].values)[1] == ("SAW", "*", "*", 15)
    assert (name[:11], book["Resources"]["A2"].value) == ("Werk-Süd-20", "Ana")

    planner.click("Upload orders")
    upload_and_solve(planner, {"orders.csv": ORDERS}, "2027-03-15T07:00")
    turning = step(planner.tried("Werk <Süd>"), "A")
    assert (turning["end_at"], turning["resources"][0]["id"]) == ("2027-03-17T09:00:00+01:00", "Ana")
    planner.check("first-plan")
    planner.adopt()
    name, book = planner.workbook("Orders as a workbook")
    assert (name, book["Operations"]["A2"].value) == ("Werk-Süd-2027-03-15-orders.xlsx", "A")
    planner.click("Shops")
    expect(page.locator("tbody tr")).to_have_text(["Werk <Süd>Upload orders"])
    planner.check("shops")


def test_an_order_list_gets_the_only_shop_also_after_a_look_at_the_example(planner, page, served):
    shop = served.post("/v1/shops", json=SHOP).json()["id"]
    chosen = page.get_by_role("combobox", name="Shop", exact=True)
    planner.go("new")
    planner.click("Use the example shop")
    expect(chosen).to_have_value("")
    planner.click("Choose another file")
    expect(chosen).to_have_value(shop)
    upload_and_solve(planner, {"orders.csv": ORDERS}, "2027-03-15T07:00")
    assert step(planner.tried("Werk Süd"), "A")["resources"][0]["id"] == "Ana"


def test_tomorrows_upload_keeps_an_adopted_absence_and_a_rush(planner, served):
    shop = served.post("/v1/shops", json=SHOP).json()["id"]
    stored = served.post("/v1/instances", params={"shop": shop, "start": "2027-03-15T07:00"}, content=ORDERS).json()
    planner.open_current(None, instance_id=stored["id"])
    planner.take_away("Ana", {"From": "2027-03-16T00:00", "Until": "2027-03-17T00:00"})
    planner.click("Rush an order", "Try it")
    planner.tried("Rush A")
    planner.adopt()
    planner.click("Upload new orders")
    upload_and_solve(planner, {"today.csv": ORDERS + b"B,Pin,1,20,LATHE,30,2027-03-15\n"}, "2027-03-15T07:00")
    schedule = planner.tried("New orders from today")
    assert step(schedule, "A")["end_at"][:10] == "2027-03-17"
    assert [order.get("metadata") for order in schedule["jobs"]] == [
        {"rush": {"due": "2027-03-17", "weight": None}},
        None,
    ]
    planner.adopt()
    assert planner.current["shop_id"] == shop


def test_an_upload_joins_a_shop_that_the_plan_before_did_not_have(planner, served):
    planner.open_current(DAY_SHOP | {"jobs": [DAY_SHOP["jobs"][0] | {"due": "2027-03-17"}]})
    planner.click("Rush an order")
    planner.fill({"Order": "A"})
    planner.click("Try it")
    planner.tried("Rush A")
    planner.adopt()
    shop = served.post("/v1/shops", json=SHOP).json()["id"]
    planner.click("Upload new orders")
    planner.fill({"Shop": shop})
    upload_and_solve(planner, {"today.csv": ORDERS}, "2027-03-15T07:00")
    assert planner.tried("New orders from today")["jobs"][0]["due_at"][:10] == "2027-03-16"
    planner.adopt()
    assert planner.current["shop_id"] == shop
    planner.click("Rush an order", "Stop rushing it")
    [order] = planner.tried("Stop rushing A")["jobs"]
    assert (order["due_at"][:10], order["weight"], "metadata" in order) == ("2027-03-18", 1, False)


def test_two_people_change_one_shop_and_the_plan_follows(planner, served):
    shop = served.post("/v1/shops", json=SHOP).json()["id"]
    planner.open_current(DAY_SHOP)
    planner.go(f"shops/{shop}")
    planner.fill({"New holiday": "2027-03-16"})
    served.put(f"/v1/shops/{shop}", json=SHOP | {"machines": [*SHOP["machines"], {"id": "PRESS"}]}).raise_for_status()
    planner.click("Add this holiday", "Save the shop", "Replan with it")
    schedule = planner.tried("With Werk Süd as it is now")
    assert (schedule["end_at"], schedule["machines"][-1]["id"]) == ("2027-03-18T08:30:00+01:00", "PRESS")


def test_the_shop_follows_what_is_adopted_and_keeps_what_was_entered(planner, served):
    shop = served.post("/v1/shops", json=SHOP).json()["id"]

    def absences():
        return len(served.get(f"/v1/shops/{shop}").json()["shop"]["resources"][0].get("downtime", ()))

    def go_back_to(run_id):
        planner.go(f"runs/{run_id}")
        planner.click("Go back to this plan")
        expect(planner.page.locator(".badge")).to_be_visible()

    def take_ana_away(day):
        planner.take_away("Ana", {"From": f"2027-03-{day}T00:00", "Until": f"2027-03-{day}T23:00"})
        planner.adopt()

    stored = served.post("/v1/instances", params={"shop": shop, "start": "2027-03-15T07:00"}, content=ORDERS).json()
    planner.open_run(None, instance_id=stored["id"])
    take_ana_away(16)
    first = planner.current["id"]
    assert absences() == 1
    take_ana_away(17)
    go_back_to(first)
    assert absences() == 1

    entered = served.get(f"/v1/shops/{shop}").json()["shop"] | {"time_unit": "hour"}
    entered["resources"][0]["downtime"].append({"from": "2027-04-01", "to": "2027-04-02"})
    served.put(f"/v1/shops/{shop}", json=entered).raise_for_status()
    planner.go(f"shops/{shop}")
    planner.click("Replan with it")
    assert step(planner.tried("With Werk Süd"), "A")["duration"] == 10  # hours
    planner.adopt()
    go_back_to(first)
    assert absences() == 2
