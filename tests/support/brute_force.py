"""The optimum of a tiny shop, by trying every order and machine in plain Python."""

from contextlib import suppress

from shopplan.solver.model.instance import Instance
from shopplan.solver.model.options import OBJECTIVES
from shopplan.solver.model.shop import Shop
from tests.support.people_optimum import UndeterminedError, people_optima
from tests.support.shops import possible_shops

_TOO_LATE = 60 * 86_400  # for work that only fitted into overtime


def optima(document, promises=None):
    """For each objective, the least (value, makespan, machine time, flow time) in the user's units.

    Empty if no plan keeps the pins. With `promises`, by job, "promise" has the weighted time by which they are broken
    in front of those. With people or tools there is only (value, makespan). With those or with routings it may raise
    `UndeterminedError`.
    """
    if document.get("resources"):
        assert not promises, "there is no optimum for promises with people"
        return {objective: best[:2] for objective, best in (people_optima(document) or {}).items()}
    if _has_routings(document):
        assert not promises, "there is no optimum for promises with routings"
        return {
            objective: (value, makespan, schedule["machine_time"], schedule["weighted_flow_time"])
            for objective, (value, makespan, schedule) in (people_optima(document) or {}).items()
        }
    shop = Shop(Instance.model_validate(document))
    orders = {job.id: job for job in shop.instance.jobs}
    operations = {(job.id, name): operation for job in orders.values() for name, operation in job.steps()}
    open_steps = {shop.key(n): step for n, step in enumerate(shop.steps) if step.status == "open"}
    ends = {key: min(0, shop.clock.moment(operation.finished_at or 0)) for key, operation in operations.items()}
    ends |= {shop.key(n): work.end for n, work in shop.running.items()}
    known = {key: shop.end_of_lag(operations[key], end) for key, end in ends.items() if key not in open_steps}
    best, seen = {}, set()

    def awaited(key):
        own = [other for other in operations if other[0] == key[0]]
        return own[: own.index(key)] + [other for other in operations if other[0] in (orders[key[0]].after or ())]

    waits_for = {key: awaited(key) for key in open_steps}

    def extend(done, machines, busy):
        if (state := (frozenset(done.items()), machines, busy)) in seen:
            return
        seen.add(state)
        if len(done) == len(operations):
            for objective, score in _scores(shop, done, open_steps, busy, promises).items():
                best[objective] = min(score, best.get(objective, score))
        for key, step in open_steps.items():
            if key in done or any(other not in done for other in waits_for[key]):
                continue
            releases = (shop.clock.moment(moment or 0) for moment in (orders[key[0]].release, step.source.release))
            ready = max(0, *releases, step.pin or 0, *(done[other] for other in waits_for[key]))
            for machine, seconds, _, _ in step.ways:
                (free, family), time = machines[machine], shop.working_time[machine]
                start, end, after, changeover = ready, ready, machines, 0
                if seconds:
                    changeover = shop.changeover(machine, family, step.source.family)
                    changed = _fit(time, free, changeover)[1]
                    start, end = _fit(time, max(ready, changed), seconds, unbroken=step.unbroken and step.pin is None)
                    after = (*machines[:machine], (end, step.source.family), *machines[machine + 1 :])
                keeps_pin = step.pin is None or (start == step.pin and not (step.unbroken and end - start > seconds))
                if keeps_pin and start < _TOO_LATE:
                    extend(done | {key: shop.end_of_lag(step.source, end)}, after, busy + seconds + changeover)

    running = sum(work.seconds for work in shop.running.values())
    extend(known, tuple(zip(shop.busy_until, shop.initial_family, strict=True)), running)
    return best


def _has_routings(document):
    entries = [*document.get("machines", ()), *(step for order in document["jobs"] for step in order["operations"])]
    return any(entry.keys() & {"after", "transfer_lots", "batch_size"} for entry in entries)


def _fit(working_time, ready, work, unbroken=False):
    """Start and end of the earliest working time that adds up to `work`, in one stretch if `unbroken`."""
    while work:
        spans = working_time.segments(ready, work)
        if len(spans) == 1 or not unbroken or ready >= _TOO_LATE:
            return spans[0][0], spans[-1][1]
        ready = spans[1][0]
    return ready, ready


def _scores(shop, done, open_steps, busy, promises):
    clock, values = shop.clock, dict.fromkeys(("tardiness", "late_jobs", "flow_time", "broken", "promise"), 0)
    for job in shop.instance.jobs:
        complete = max(0, *(end for key, end in done.items() if key[0] == job.id))
        has_open_steps, weight = any(key[0] == job.id for key in open_steps), 1 if job.weight is None else job.weight
        if not (complete or has_open_steps or any(shop.key(step)[0] == job.id for step in shop.running)):
            continue
        late = 0 if job.due is None else max(0, complete - clock.moment(job.due))
        flow = weight * (complete - max(0, clock.moment(job.release or 0)) * has_open_steps) / clock.unit
        values["tardiness"] += weight * late / clock.unit
        values["late_jobs"] += late > 0
        values["flow_time"] += flow
        if promises and job.id in promises:
            values["broken"] += weight * max(0, complete / clock.unit - promises[job.id])
        else:
            values["promise"] += flow
    makespan = values["makespan"] = max(0, *done.values()) / clock.unit
    ties = makespan, busy / clock.unit, values["flow_time"]
    scores = {objective: (values[objective], *ties) for objective in OBJECTIVES}
    return {"promise": (values["broken"], values["promise"], *ties)} if promises else scores


def solvable_shops(seeds, **shape):
    """Each with its optima."""
    found = []
    for document in possible_shops(seeds, **shape):
        with suppress(UndeterminedError):
            if best := optima(document):
                found.append((document, best))
    assert len(found) > len(seeds) / 2
    return found


def may_use_every_freedom(schedule):
    """The optimum may take a way that has no crew for a changeover, or the crew of running work that has to wait."""
    is_waiting = any(row.get("status") and row["resources"] and row["start"] for row in schedule["operations"])
    return not (is_waiting or any("can never be met" in warning for warning in schedule["warnings"]))
