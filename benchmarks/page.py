"""How fast the page draws and pans, in headless Chromium."""

import statistics
import time
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

from tests.support.browser import launch
from tests.support.processes import start_serve

from .instances import Benchmark, taillard

# Pans a little in every frame, and gives the milliseconds between frames.
_PAN = """async (canvas) => {
  const frame = () => new Promise(requestAnimationFrame);
  const times = [];
  for (let count = 0, before = await frame(); count < 120; count++) {
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: count < 60 ? 8 : -8, cancelable: true }));
    const now = await frame();
    times.push(now - before);
    before = now;
  }
  return times;
}"""


def _measure(page: Page, address: str) -> str:
    page.goto("about:blank")
    began = time.perf_counter()
    page.goto(address)
    chart = page.locator("canvas[aria-description]")
    chart.wait_for()
    drawn = time.perf_counter() - began
    chart.press("+")
    frames = chart.evaluate(_PAN)
    began = time.perf_counter()
    chart.press("ArrowRight")
    page.locator(".trail").wait_for()
    return (
        f"drawn {drawn:.2f} s after opening its link; frames while panning: median {statistics.median(frames):.0f} ms, "
        f"longest {max(frames):.0f} ms; an order followed in {time.perf_counter() - began:.2f} s"
    )


def main(benchmarks: list[Benchmark]) -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        process, client = start_serve(folder)
        try:
            page = launch(playwright).new_page(viewport={"width": 1440, "height": 900})
            for benchmark in [*benchmarks, Benchmark("30,000 synthetic operations", taillard(1000, 30, 1, 2), None)]:
                run_id = client.ended(client.submit(benchmark.document, time_limit=1))["id"]
                print(f"{benchmark.name}: {_measure(page, f'{client.address}/#/runs/{run_id}')}")
        finally:
            process.popen.terminate()
            process.popen.wait()
