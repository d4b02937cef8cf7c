"""Somebody at the page."""

import os
from pathlib import Path

import openpyxl
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.day_shop import DAY_SHOP

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 844}
SCREENSHOTS = os.environ.get("SHOPPLAN_SCREENSHOTS")  # a folder


class Planner:
    def __init__(self, page, client):
        self.page, self.client = page, client
        self.chart, self.trail, self.answer = map(page.locator, ("canvas", ".trail", ".answer"))
        self.is_at("2027-03-15T06:30")

    def is_at(self, moment):
        """In the shop's zone, which is not the browser's."""
        self.page.clock.set_system_time(f"{moment}+01:00")

    def go(self, place=""):
        self.page.goto(f"{self.client.address}/#/{place}")

    def click(self, *names):
        for name in names:
            button, link = (self.page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
            button.or_(link).click()

    def fill(self, values, within=None):
        for label, value in values.items():
            control = (within or self.page).get_by_role("combobox", name=label, exact=True)
            control = control.or_((within or self.page).get_by_label(label, exact=True))
            if control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(value)
            else:
                control.fill(value)

    def choose_files(self, files):
        chosen = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()]
        self.page.locator("input[type=file]").set_input_files(chosen)

    def sees(self, *texts):
        for text in texts:
            expect(self.page.locator("body")).to_contain_text(text)

    def download(self, name):
        with self.page.expect_download() as download:
            self.click(name)
        return download.value

    def workbook(self, name):
        """Its file name too."""
        file = self.download(name)
        with open(file.path(), "rb") as content:
            return file.suggested_filename, openpyxl.load_workbook(content)

    def solved(self, instance, **options):
        return self.client.ended(self.client.submit(instance, **{"max_generations": 3, **options}))["id"]

    def open_run(self, instance, **options):
        self.go(f"runs/{(run_id := self.solved(instance, **options))}")
        return run_id

    def open_current(self, instance=DAY_SHOP, **options):
        self.client.put("/v1/plan", json={"run_id": (run_id := self.solved(instance, **options))}).raise_for_status()
        self.go()
        self.sees("Current plan")
        return run_id

    def tried(self, title):
        """The schedule of the what-if on the page, once it has ended."""
        expect(self.page.locator("h1")).to_contain_text(title)
        expect(self.answer).to_have_attribute("aria-busy", "false")
        return self.client.schedule(self.page.url.rpartition("/")[2])

    def take_away(self, who, times=None):
        self.click("Machine or person away")
        self.fill({"Who or what": who, **(times or {})})
        self.click("Try it")
        return self.tried(f"{who} away")

    def adopt(self):
        self.click("Adopt this plan")
        expect(self.page.locator(".badge")).to_have_text("★ Current plan")

    @property
    def current(self):
        return self.client.get("/v1/plan").json()["run"]

    @property
    def current_instance(self):
        return self.client.get(f"/v1/instances/{self.current['instance_id']}").json()["instance"]

    def check(self, state):
        """That axe finds nothing, and that nothing sticks out sideways on a phone."""
        size = self.page.viewport_size
        violations = Axe().run(self.page).response["violations"]
        assert [(rule["id"], [node["html"] for node in rule["nodes"]]) for rule in violations] == [], state
        for name, viewport in (("desktop", DESKTOP), ("phone", PHONE)) if SCREENSHOTS else [("phone", PHONE)]:
            self._resize(viewport)
            if SCREENSHOTS:
                self.page.screenshot(path=Path(SCREENSHOTS, f"{state}-{name}.png"), full_page=True)
        assert self.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], state
        self._resize(size)

    def _resize(self, viewport):
        self.page.set_viewport_size(viewport)
        self.page.evaluate("async () => { for (const _ of Array(4)) await new Promise(requestAnimationFrame); }")


def step(schedule, order, operation="20"):
    return next(row for row in schedule["operations"] if (row["job"], row["operation"]) == (order, operation))
