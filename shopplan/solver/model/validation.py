"""From a parsed JSON document to a `Shop` that can be scheduled, or to every reason why not."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from .errors import Fault, quoted, refusal, refuse_any
from .instance import Instance, Job, Operation
from .limits import FIRST_HORIZON, MOST_STRETCHES, Limits
from .references import reference_faults
from .shape import capitalised, shape_faults
from .shop import Shop


def checked_shop(document: Any, limits: Limits, *, replanning: bool = False) -> Shop:
    """For a replan, `after` may name orders that have been left out."""
    if not isinstance(document, dict):
        raise refusal("An instance is a JSON object with a list of 'jobs'.")
    refuse_too_many_operations(_operation_count(document), limits)
    try:
        instance = Instance.model_validate(document)
    except ValidationError:
        refuse_any(_all_shape_faults(document))
        raise
    refuse_any(reference_faults(instance, limits, replanning))
    refuse_any(_routing_faults(instance))
    shop = Shop(instance)
    if (count := shop.count_stretches(FIRST_HORIZON, FIRST_HORIZON)) > MOST_STRETCHES:
        raise refusal(
            f"Over 16 weeks, the shifts, downtime and overtime of all machines and resources come to {count:,} "
            f"stretches of working time; the limit is {MOST_STRETCHES:,}.",
            "/calendars" if instance.calendars else "/machines",
        )
    refuse_any(_without_a_way(shop))
    if any(step.pin is not None for step in shop.steps):
        from .pins import pin_faults  # it loads NumPy, which most requests can do without

        refuse_any(pin_faults(shop))
    return shop


def refuse_too_many_operations(count: int, limits: Limits) -> None:
    if count > limits.max_operations:
        raise refusal(f"There are more than {limits.max_operations:,} operations, which is the limit.", "/jobs")


def _listed(node: Any, field: str) -> list[Any]:
    items = node.get(field) if isinstance(node, dict) else None
    return items if isinstance(items, list) else []


def _operation_count(document: dict[str, Any]) -> int:
    """Of the jobs or of the routings, whichever have more."""
    return max(
        sum(max(1, len(_listed(entry, "operations"))) for entry in _listed(document, field))
        for field in ("jobs", "routings")
    )


def _all_shape_faults(document: dict[str, Any]) -> Iterator[Fault]:
    """Piece by piece, because pydantic would hold millions of errors before showing the first."""

    def faults(model: type[Instance | Job | Operation], node: Any, children: str, *path: str | int) -> Iterator[Fault]:
        try:
            model.model_validate(node | {children: []} if _listed(node, children) and children else node)
        except ValidationError as error:
            yield from shape_faults(model, error, document, path)

    yield from faults(Instance, document, "jobs")
    for number, job in enumerate(_listed(document, "jobs")):
        yield from faults(Job, job, "operations", "jobs", number)
        for position, operation in enumerate(_listed(job, "operations")):
            yield from faults(Operation, operation, "", "jobs", number, "operations", position)


def _routing_faults(instance: Instance) -> Iterator[Fault]:
    """The rest is checked in the orders that are made from them."""
    seen = set()
    for number, routing in enumerate(instance.routings or ()):
        where, item = f"/routings/{number}", quoted(routing.item)
        if routing.item in seen:
            yield Fault(f"Item {item} has two routings.", f"{where}/item")
        seen.add(routing.item)
        for place, step in enumerate(routing.operations):
            own = (step.machine, step.duration, step.per_piece)
            if own != (None, None, None) if step.alternatives else None in own[:2]:
                detail = "needs either 'machine' and 'duration', or 'alternatives' with their own times"
                yield Fault(f"Step {place + 1} of item {item} {detail}.", f"{where}/operations/{place}")


def _without_a_way(shop: Shop) -> Iterator[Fault]:
    for number, step in enumerate(shop.steps):
        if step.ways:
            continue
        task, machine = shop.way_maker.first_task(step.source, is_running=step.status == "running")
        if task.roles:
            field = "needs" if step.source.needs else "machine" if step.source.machine else "alternatives"
            detail = f"{shop.label(number)} {shop.crews.obstacle(task, shop.machines[machine].id)}."
        else:
            named = (machine for name, _ in step.source.choices() for machine in shop.members[name])
            machines = [other for other in named if not shop.is_too_large(step.source, other)] or [machine]
            longest = shop.clock.amount(max(shop.working_time[machine].longest_stretch for machine in machines))
            field = "interruptible"
            detail = (
                f"{shop.label(number)} may not pause and fits no shift: the longest stretch of working time "
                f"open to it is {longest} {shop.instance.time_unit}s."
            )
        yield Fault(capitalised(detail), f"{shop.pointer(number)}/{field}")
