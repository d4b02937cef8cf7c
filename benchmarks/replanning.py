"""Replanning a synthetic shop: at every hour of a week, after an overrun, and for a quote."""

import json
import random
import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import shopplan
from tests.support.floor import as_planned, running, rush_order
from tests.support.processes import shopplan as run_command

_QUOTES = 8


def main(document: dict[str, Any], seconds: float) -> None:
    plan = shopplan.solve(document, time_limit=seconds).schedule
    print(f"First plan: weighted tardiness {plan['weighted_tardiness']:,.0f}, {len(plan['operations'])} operations")
    _every_hour(document, plan)
    for seed in range(3):
        _overrun(document, plan, seed)
    _quotes(document, plan)
    _quote_as_a_command(document, plan)


def _every_hour(document: dict[str, Any], plan: Any) -> None:
    """A refusal ends the benchmark."""
    floors = (as_planned(document, plan, 60 * hour) for hour in range(1, 169))
    results = [shopplan.solve(today, previous=plan, freeze=480, method="dispatch") for today in floors]
    print(f"Replanned at {len(results)} hours, {sum(bool(result.warnings) for result in results)} with a warning")


def _overrun(document: dict[str, Any], plan: Any, seed: int) -> None:
    today = as_planned(document, plan, 28 * 60)
    for operation in running(today):
        operation["remaining"] += 30
    new = shopplan.solve(today, previous=plan, time_limit=3, seed=seed).schedule
    print(
        f"Overrun: {new['changes']['counts']} of {len(new['operations'])}, tardiness {new['weighted_tardiness']:,.0f}"
    )


def _quotes(document: dict[str, Any], plan: Any) -> None:
    instance, rng, seconds, broken = shopplan.read(document), random.Random(1), [], 0
    for _ in range(_QUOTES):
        edit, began = {"jobs": [rush_order(document, "QUOTE", rng)]}, time.monotonic()
        result = shopplan.solve(instance, edit=edit, previous=plan, objective="promise")
        seconds.append(time.monotonic() - began)
        broken += bool(result.warnings)
    times = f"median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s"
    print(f"{_QUOTES} quotes: {times}, {broken} broke a promise")


def _quote_as_a_command(document: dict[str, Any], plan: Any) -> None:
    edit = {"jobs": [rush_order(document, "QUOTE", random.Random(1))]}
    with TemporaryDirectory() as folder:
        orders, previous, changes = files = [Path(folder, f"{name}.json") for name in ("orders", "plan", "edit")]
        for file, content in zip(files, (document, plan, edit), strict=True):
            file.write_text(json.dumps(content))
        began = time.monotonic()
        run_command(
            "solve", orders, "--previous", previous, "--edit", changes, "--objective", "promise"
        ).check_returncode()
    print(f"The first of them as a command: {time.monotonic() - began:.2f} s")
