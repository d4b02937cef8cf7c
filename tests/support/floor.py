"""A synthetic shop floor that follows a schedule, tidily or not, and reports as an ERP would."""

from copy import deepcopy
from datetime import datetime, timedelta

from tests.support.plain_shop import links
from tests.support.shops import rows


def moment(document, minutes):
    """On the wall clock, which is as good as elapsed time away from a change of the clocks."""
    return (datetime.fromisoformat(document["start"]) + timedelta(minutes=minutes)).isoformat(timespec="seconds")


def put_on(operation, row):
    """Names the one machine on which the schedule has it."""
    ways = operation.pop("alternatives", None)
    operation |= {"machine": row["machine"], "duration": row["duration"] if ways else operation["duration"]}


def as_planned(document, schedule, minutes):
    """The instance so many minutes later, if everything went to plan. It needs dates, and operations with ids."""
    now = datetime.fromisoformat(schedule["start_at"]) + timedelta(minutes=minutes)
    today, planned = deepcopy(document) | {"start": now.isoformat()}, rows(schedule)
    machines = {machine["id"]: machine for machine in today["machines"]}
    for row in sorted(planned.values(), key=lambda row: row["start"]):
        if "family" in row and min(part["start"] for part in row.get("changeover_segments", [row])) < minutes:
            machines[row["machine"]]["initial_family"] = row["family"]
    for order in today["jobs"]:
        for operation in order["operations"]:
            row = planned.get(f"{order['id']}/{operation['id']}")
            if row is None or row["start"] >= minutes:
                continue
            put_on(operation, row)
            operation.pop("remaining", None)
            if row["end"] <= minutes:
                operation |= {"status": "done", "finished_at": row["end_at"]}
            else:
                left = sum(max(0, part["end"] - max(minutes, part["start"])) for part in row["segments"])
                operation |= {"status": "running", "remaining": round(left, 1) or 0.1}
    return today


def running(document):
    return [step for order in document["jobs"] for step in order["operations"] if step.get("status") == "running"]


def rush_order(document, name, rng):
    """With the routing of another."""
    route = deepcopy(rng.choice(document["jobs"])["operations"])
    news = {"status", "remaining", "finished_at"}
    return {"id": name, "operations": [{k: v for k, v in step.items() if k not in news} for step in route]}


def make_untidy(document, schedule, rng):
    """Overruns, steps out of order, two jobs on a machine, careless bookings, a breakdown and a rush order."""
    planned, day = rows(schedule), document["start"][:10]
    for operation in running(document):
        left = operation.get("remaining", 60)
        operation["remaining"] = rng.choice([0, 5, left, left + 30, 600])
    waiting = [
        (step, planned[key])
        for order in document["jobs"]
        for step in order["operations"]
        if "status" not in step and (key := f"{order['id']}/{step['id']}") in planned
    ]
    for operation, row in rng.sample(waiting, min(4, len(waiting))):
        if rng.random() < 0.7:
            put_on(operation, row)
        operation |= rng.choice(
            [{"status": "running"}, {"pinned_start": 0}, {"status": "done"}, {"status": "done", "finished_at": 15}]
        )
    if rng.random() < 0.5:
        hours = rng.choice([2, 9, 60])
        stop = {"from": moment(document, -rng.randrange(60)), "to": moment(document, 60 * hours)}
        rng.choice(document["machines"]).setdefault("downtime", []).append(stop)
    if rng.random() < 0.5:
        document["jobs"].append(rush_order(document, f"RUSH-{document['start']}", rng) | {"due": day, "weight": 5})


def without_done_work(document):
    """As an ERP sends it that knows no status. In an order that branches, `after` may then name steps that are gone."""
    orders = (
        order | {"operations": [step for step in _spelled_out(order) if step.get("status") != "done"]}
        for order in document["jobs"]
    )
    return document | {"jobs": [order for order in orders if order["operations"]]}


def _spelled_out(order):
    """The steps, with ids and links that do not depend on their places if the order branches."""
    steps = order["operations"]
    if not any("after" in step for step in steps):
        return steps
    return [
        step | {"id": name, "after": after} for step, (name, after) in zip(steps, links(order).items(), strict=True)
    ]
