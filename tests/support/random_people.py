"""Gives a shop of `mixed_shop` people, tools, set-ups and needs at random."""

from collections import Counter
from copy import deepcopy
from itertools import combinations, product

from tests.support.plain_shop import NEVER, PlainShop

_SHARES = [1, 1, 0.5, 0.5, 0.3, 0.6, 1 / 3]
_NAMED = ["Ana", "Ben", "Cai"]


def add_people(document, rng, features):
    """Every need names somebody. In nine shops of ten, each operation would have a way if it were alone."""
    document["resources"] = _resources(rng, features)
    for machine in document["machines"]:
        setter, turner = _need(rng, "setter", "setup"), _need(rng, "turner", "run")
        tended = [_need(rng, rng.choice(["turner", "CREW"]), "all")]
        if needs := rng.choice([[], [], [setter], [setter], [turner], [setter, turner], [setter, turner], tended]):
            machine["needs"] = needs
    shop, is_careless = PlainShop(document), rng.random() < 0.1
    for order in document["jobs"]:
        order["operations"] = [
            next((new for new in _variants(old, rng, features) if is_careless or _has_a_way(shop, new)), old)
            for old in order["operations"]
        ]


def _variants(operation, rng, features):
    """The later ones give up what is hard to staff."""
    for given_up in ((), (), (), ("interruptible",), ("pinned_start",), *[("interruptible", "pinned_start")] * 3):
        variant = {field: deepcopy(value) for field, value in operation.items() if field not in given_up}
        _add_needs(variant, rng)
        _add_setups(variant, rng)
        if "choice" in features and variant.get("duration") and rng.random() < 0.2:
            _let_the_duration_depend_on_the_person(variant, rng)
        yield variant


def _has_a_way(shop, operation):
    """Errs on the safe side, by asking for all of its resources throughout."""
    step = shop.step("", "", operation)
    pin = shop.moment(operation.get("pinned_start", 0)) if step.status == "open" else 0
    unbroken = step.status == "open" and not operation.get("interruptible", True)
    for way in step.ways:
        for crews in product(*(combinations(shop.able(need.name), need.count) for need in way.needs)):
            loads = Counter()
            for need, crew in zip(way.needs, crews, strict=True):
                for name, part in product(crew, ("setup", "run")):
                    loads[name, part] += need.share * (need.during in (part, "all"))
            hours = shop.hours(frozenset([way.machine, *(name for name, _ in loads)]))
            start = hours.fit(pin, way.setup + way.run, unbroken)[0]
            if (start == pin if pin else start < NEVER) and max(loads.values(), default=0) <= 1:
                return True
    return False


def _resources(rng, features):
    people = [
        {"id": "Ana", "skills": ["setter", *rng.sample(["turner", "fitter"], rng.randint(0, 2))]},
        {"id": "Ben", "skills": ["turner", "fitter"]},
        {"id": "Cai", "skills": ["fitter", *rng.sample(["setter", "turner"], rng.choice([0, 0, 1]))]},
        {"id": "CREW", "count": 2, "skills": rng.choice([["porter"], ["porter"], ["porter", "turner"]])},
    ]
    tools = [{"id": "MOULD"}, {"id": "JIG", "count": rng.randint(1, 2)}]
    for resource in people + tools if "calendars" in features else ():
        if resource in people and rng.random() < 0.4:
            resource["calendar"] = rng.choice(["day", "day", "always", "night"])
        if rng.random() < 0.2:
            resource["downtime"] = [{"from": (begin := rng.randint(-2, 12)), "to": begin + rng.choice([0.5, 2, 5, 24])}]
        if "time" in features and "calendar" in resource and rng.random() < 0.3:
            resource["overtime"] = [{"from": (begin := rng.choice([-3, 2, 8, 22])), "to": begin + rng.randint(1, 12)}]
    return people + tools


def _need(rng, name, during, count=1):
    share = rng.choice([1, 1, 1, 0.5] if during == "setup" else _SHARES)
    fields = {"during": (during, "all"), "share": (share, 1), "count": (count, 1)}
    return {"resource": name} | {field: value for field, (value, default) in fields.items() if value != default}


def _add_needs(operation, rng):
    needs = []
    if rng.random() < 0.25:
        needs.append({"resource": rng.choice(["MOULD", "MOULD", "JIG"])})
    if rng.random() < 0.25:
        name, count = rng.choice(
            [("fitter", 1), ("fitter", 1), ("fitter", 2), ("porter", 2), ("CREW#2", 1), ("Cai", 1)]
        )
        needs.append(_need(rng, name, rng.choice(["setup", "run", "all"]), count))
    if needs:
        operation["needs"] = needs
    for alternative in operation.get("alternatives", ()):
        if rng.random() < 0.3:
            alternative["needs"] = [_need(rng, "porter", rng.choice(["setup", "run", "all"]))]


def _add_setups(operation, rng):
    def setup_within(duration):
        return min(duration, rng.choice([0, 0.25, 0.5, 1, 1, 2, duration]))

    if rng.random() < 0.7:
        operation["setup"] = setup_within(min(way["duration"] for way in operation.get("alternatives", [operation])))
    for alternative in operation.get("alternatives", ()):
        if rng.random() < 0.3:
            alternative["setup"] = setup_within(alternative["duration"])


def _let_the_duration_depend_on_the_person(operation, rng):
    machine, duration = operation.pop("machine"), operation.pop("duration")
    # Ways that differ only in needs for an empty part could not be told apart by their resources.
    during = rng.choice(["all", "run"]) if operation.get("setup", 0) < duration else "all"
    operation["alternatives"] = [
        {"machine": machine, "duration": duration + slower, "needs": [_need(rng, name, during)]}
        for name, slower in zip(rng.sample(_NAMED, 2), (0, rng.choice([0.5, 1, 3])), strict=True)
    ]
