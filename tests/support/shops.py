"""Synthetic shops for tests, and short ways to solve them."""

import json
import random
import sys
from contextlib import suppress
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest

from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.limits import Limits
from shopplan.solver.model.options import Options, checked_options, traits_of
from shopplan.solver.model.validation import checked_shop
from shopplan.solver.solving import Solving
from tests.support.random_people import add_people
from tests.support.random_routings import ROUTINGS, add_routings

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests/data"
SHARED = ROOT.parent / "shared"
WEEK = ["mon", "tue", "wed", "thu", "fri"]
CASES = {
    name: case for file in sorted(DATA.glob("cases/*.json")) for name, case in json.loads(file.read_text()).items()
}
SMALL = CASES["four-by-four"]["instance"]  # its least makespan is 22
SHOP_40 = json.loads((DATA / "shop-40.json").read_text())
needs_shared = pytest.mark.skipif(
    not (SHARED / "instances").is_dir(),
    reason="../shared, with the public benchmarks and the outside checker, is missing",
)


@cache
def shared_tool(name):
    """A module of ../shared/tools, which is read-only."""
    spec = spec_from_file_location(name, SHARED / f"tools/{name}.py")
    module = sys.modules.setdefault(name, module_from_spec(spec))
    exec(compile(Path(spec.origin).read_text(), spec.origin, "exec"), module.__dict__)
    return module


@cache
def _outside_checker():
    """It lays out four years of each calendar, which takes longer than all else. Random shops repeat their calendars."""
    checker, known = shared_tool("check_schedule"), {}
    lay_out = checker.Shop.calendar

    def calendar(shop, name):
        key = repr((shop.calendars[name], shop.origin, shop.zone, shop.seconds(1)))
        if key not in known:
            known[key] = lay_out(shop, name)
        return known[key]

    checker.Shop.calendar = calendar
    return checker


def outside_faults(document, schedule):
    """By the checker that shares no code with Shopplan. It knows no `after` that names a step which has been left out."""
    document, schedule = json.loads(json.dumps([document, schedule]))
    for order in document["jobs"]:
        steps = {str(operation.get("id", place)): operation for place, operation in enumerate(order["operations"], 1)}
        for operation in steps.values():
            if "after" in operation:
                operation["after"] = [name for name in operation["after"] if str(name) in steps]
    return _outside_checker().check(document, schedule)[0]


def job(name, /, *steps, **fields):
    """Each step is (machine, duration), or that and a dictionary of further fields."""
    operations = [{"machine": step[0], "duration": step[1], **(step[2] if step[2:] else {})} for step in steps]
    return {"id": name, "operations": operations, **fields}


def day_calendar(opens="08:00", closes="16:00"):
    return {"id": "day", "shifts": [{"days": WEEK, "from": opens, "to": closes}]}


def shop_of(document, replanning=False):
    return checked_shop(document, Limits(), replanning=replanning)


def refusal_of(document, limits=None):
    with pytest.raises(InputError) as caught:
        checked_shop(document, limits or Limits())
    return caught.value


def solving(document, previous=None, hooks=None, **options):
    shop = shop_of(document, replanning=previous is not None)
    checked = checked_options(Options(**options), traits_of(shop), Limits(), replanning=previous is not None)
    return Solving(shop, checked, previous=previous, **(hooks or {}))


def solve(document, previous=None, **options):
    """Bounded by generations, so that the result does not depend on the machine's speed."""
    run = solving(document, previous, **{"max_generations": 6, "threads": 1, "time_limit": 120, **options})
    run.run()
    return run.schedule()


def judged(document, previous=None, **options):
    """Solved in one generation unless told otherwise, and put to the outside checker if that is there."""
    schedule = solve(document, previous, **{"max_generations": 1, **options})
    if SHARED.is_dir():
        assert not (faults := outside_faults(document, schedule)), faults
    return schedule


def rows(schedule):
    return {f"{row['job']}/{row['operation']}": row for row in schedule["operations"]}


def job_shop(jobs, machines, seed=1):
    rng = random.Random(seed)
    routes = (rng.sample(range(machines), machines) for _ in range(jobs))
    return {"jobs": [job(f"J{n}", *((f"M{m}", rng.randint(1, 99)) for m in route)) for n, route in enumerate(routes)]}


def with_operators(document, count):
    """Each operation needs one of so many equal operators."""
    names = sorted({step["machine"] for order in document["jobs"] for step in order["operations"]})
    machines = [{"id": name, "needs": [{"resource": "operator"}]} for name in names]
    return document | {"machines": machines, "resources": [{"id": "operator", "count": count}]}


ALL_FEATURES = frozenset({"calendars", "choice", "changeovers", "pins", "floor", "time"})
WITH_PEOPLE = ALL_FEATURES | {"people"}
WITH_ROUTINGS = WITH_PEOPLE | ROUTINGS


def mixed_shop(seed, jobs=3, steps=2, features=ALL_FEATURES):
    """Every feature at random, in hours, over the weekend on which the clocks change. It may be impossible."""
    rng = random.Random(seed)

    def sometimes(chance, feature=None):
        return rng.random() < chance and (feature is None or feature in features)

    families, machines = ["red", "blue", "green"], [{"id": name} for name in "ABC"]
    for machine in machines:
        if sometimes(0.6, "calendars"):
            machine["calendar"] = rng.choice(["day", "night", "always"])
        if sometimes(0.3, "calendars"):
            machine["downtime"] = [{"from": (begin := rng.randint(-2, 20)), "to": begin + rng.randint(1, 6)}]
        if sometimes(0.6, "changeovers"):
            pairs = rng.sample([(a, b) for a in ["red", "blue", "*"] for b in ["red", "green", "*"]], 4)
            machine["changeovers"] = [{"from": a, "to": b, "duration": rng.choice([0, 0.5, 1, 4])} for a, b in pairs]
            machine["initial_family"] = rng.choice(families)
    machines[0]["group"] = machines[1]["group"] = "AB"

    def operation():
        duration = rng.choice([0, 0.25, 1, 2, 3, 5, 7, 11])
        if sometimes(0.2, "choice"):
            step = {"alternatives": [{"machine": name, "duration": rng.randint(1, 8)} for name in rng.sample("ABC", 2)]}
        else:
            step = {"machine": "AB" if sometimes(0.25, "choice") else rng.choice("ABC"), "duration": duration}
        if step.get("machine", "AB") != "AB" and sometimes(0.5 / jobs, "pins"):
            step["pinned_start"] = rng.choice([0, 1, 3, 6, 73, 75, 97])
        optional = {"family": rng.choice(families), "lag": rng.choice([0.5, 2, 30]), "interruptible": False}
        return step | {name: value for name, value in optional.items() if sometimes(0.8 if name == "family" else 0.2)}

    orders = []
    for number in range(jobs):
        order = {"id": f"J{number}", "operations": [operation() for _ in range(rng.randint(1, steps))]}
        optional = {
            "release": rng.randint(-3, 9),
            "due": rng.randint(-2, 8 * jobs),
            "weight": rng.choice([0, 0.5, 2, 3]),
        }
        order |= {name: value for name, value in optional.items() if sometimes(0.8 if name == "due" else 0.4)}
        if number and sometimes(0.25):
            order["after"] = [f"J{other}" for other in rng.sample(range(number), min(number, rng.randint(1, 2)))]
        orders.append(order)
    rng.shuffle(orders)
    calendars = [
        day_calendar() | {"holidays": ["2027-03-31"]},
        {
            "id": "night",
            "shifts": [
                {"days": [*WEEK, "sat"], "from": "22:00", "to": "06:00"},
                {"days": WEEK, "from": "06:00", "to": "10:00"},
            ],
        },
        {"id": "always", "holidays": ["2027-03-28"]},
    ]
    dates = {"start": "2027-03-26T08:00", "timezone": "Europe/Madrid", "calendars": calendars}
    document = {"time_unit": "hour", **dates, "machines": machines, "jobs": orders}
    if "time" in features:
        _add_rules_of_time(document, rng)
    if "floor" in features and sometimes(0.6):
        _add_an_untidy_floor(document, rng)
    if "people" in features:
        add_people(document, rng, features)
    add_routings(document, rng, frozenset(features))
    return document


def _operations(document):
    return [operation for order in document["jobs"] for operation in order["operations"]]


def _add_rules_of_time(document, rng):
    for owner in (*document["machines"], *document["calendars"]):
        if rng.random() < 0.3:
            owner["overtime"] = [
                {"from": (begin := rng.choice([-3, 8, 22, 50, 120])), "to": begin + rng.randint(1, 12)}
            ]
    if rng.random() < 0.2 and not any(o.get("machine") == "C" and "pinned_start" in o for o in _operations(document)):
        document["machines"][2]["count"] = 2
    for operation in _operations(document):
        if rng.random() < 0.15:
            operation |= {"lag": rng.choice([0.5, 3, 9]), "lag_calendar": rng.choice(["day", "night", "always"])}
        if rng.random() < 0.15:
            operation["release"] = rng.randint(-2, 12)


def _add_an_untidy_floor(document, rng):
    for operation in _operations(document):
        if (draw := rng.random()) < 0.2:
            operation |= {"status": "done", "finished_at": rng.choice([None, -30, -1.5, 0, 2])}
        elif draw < 0.4:
            operation |= {"status": "running", "remaining": rng.choice([None, 0, 0.5, 4, 10])}
    for operation in _operations(document):
        for name in [name for name, value in operation.items() if value is None]:
            del operation[name]


def possible_shops(seeds, **shape):
    documents = []
    for seed in seeds:
        with suppress(InputError):
            shop_of(document := mixed_shop(seed, **shape))
            documents.append(document)
    assert documents, "a test of these shops could not fail"
    return documents


def planned_shops(seeds, **shape):
    """Those whose pins and overtime the rules can keep, each with that plan."""
    found = []
    for document in possible_shops(seeds, **shape):
        with suppress(SolveError):
            found.append((document, solve(document, method="dispatch", parameters={"rule": "DD"})))
    assert len(found) > len(seeds) / 3
    return found
