"""The main job through HTTP: large shops that the outside checker judges."""

import importlib
import json

import pytest

from tests.support.shops import SHARED, needs_shared


@needs_shared
@pytest.mark.parametrize("name", ["crowded", "shop-600"])
def test_the_outside_checker_accepts_a_large_shop(served, name, monkeypatch):
    monkeypatch.syspath_prepend(SHARED / "tools")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    checker, yardsticks = map(importlib.import_module, ["check_schedule", "yardsticks"])
    if name == "crowded":
        shop = yardsticks.make(yardsticks.rows_of(name)[1])
    else:
        shop = json.loads((SHARED / f"shops/{name}.json").read_text())
    schedule = served.schedule(served.ended(served.submit(shop, max_generations=40, time_limit=60))["id"])
    assert checker.check(shop, schedule)[0] == []
    assert schedule["weighted_tardiness"] < 0.7 * schedule["dispatch_value"]
