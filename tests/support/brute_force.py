"""The optimum of a tiny shop, by trying every order and machine in plain Python."""

from shopplan.solver.model.instance import Instance
from shopplan.solver.model.shop import Shop
from tests.support.shops import possible_shops


def optima(document):
    """For each objective, the least (value, makespan) in the user's units. Empty if no plan keeps the pins."""
    shop = Shop(Instance.model_validate(document))
    best, seen = {}, set()

    def extend(done, machines):
        if (state := (frozenset(done.items()), machines)) in seen:
            return
        seen.add(state)
        if len(done) == len(shop.steps):
            for objective, score in _scores(shop, done).items():
                best[objective] = min(score, best.get(objective, score))
        for number, step in enumerate(shop.steps):
            if number in done or any(other not in done for other in shop.predecessors(number)):
                continue
            ready = max(shop.release[step.job], step.pin or 0, *(done[other] for other in shop.predecessors(number)))
            for machine, seconds in step.options:
                (free, family), time, start, end, after = (
                    machines[machine],
                    shop.working_time[machine],
                    ready,
                    ready,
                    machines,
                )
                if seconds:
                    changed = _fit(time, free, shop.changeover(machine, family, step.source.family))[1]
                    start, end = _fit(time, max(ready, changed), seconds, unbroken=step.unbroken and step.pin is None)
                    after = (*machines[:machine], (end, step.source.family), *machines[machine + 1 :])
                if step.pin is None or (start == step.pin and not (step.unbroken and end - start > seconds)):
                    extend(done | {number: end + step.lag}, after)

    extend({}, tuple((0, machine.initial_family) for machine in shop.machines))
    return best


def _fit(working_time, ready, work, unbroken=False):
    """Start and end of the earliest working time that adds up to `work`, in one stretch if `unbroken`."""
    while work:
        spans = working_time.segments(ready, work)
        if len(spans) == 1 or not unbroken:
            return spans[0][0], spans[-1][1]
        ready = spans[1][0]
    return ready, ready


def _scores(shop, done):
    complete, unit = [done[first - 1] for first in shop.job_first[1:]], shop.clock.unit
    late = [0 if due is None else max(0, end - due) for end, due in zip(complete, shop.due, strict=True)]
    values = {
        "makespan": max(complete) / unit,
        "tardiness": sum(weight * time for weight, time in zip(shop.weight, late, strict=True)) / unit,
        "late_jobs": sum(time > 0 for time in late),
        "flow_time": sum(w * (c - r) for w, c, r in zip(shop.weight, complete, shop.release, strict=True)) / unit,
    }
    return {objective: (value, max(complete) / unit) for objective, value in values.items()}


def solvable_shops(seeds, **shape):
    """Each with its optima."""
    found = [(document, best) for document in possible_shops(seeds, **shape) if (best := optima(document))]
    assert len(found) > len(seeds) / 2
    return found
