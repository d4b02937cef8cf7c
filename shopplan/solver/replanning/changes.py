"""How a new plan differs from the previous run's."""

from ..model.schedule import Changes, Move, OperationKey, Schedule
from ..model.shop import Shop
from .matching import Place


def changes(
    shop: Shop, previous: Schedule, places: dict[int, Place], machines: list[int], starts: list[int]
) -> Changes:
    """`machines` and `starts` are the new plan's, by step and in seconds."""
    amount, matched = shop.clock.amount, {shop.key(step) for step in places}
    moved = [
        Move(
            job=shop.key(step)[0],
            operation=shop.key(step)[1],
            from_machine=place.machine_id,
            to_machine=shop.machines[machines[step]].id,
            from_start=amount(place.start),
            to_start=amount(starts[step]),
        )
        for step, place in places.items()
        if (place.machine, place.start) != (machines[step], starts[step])
    ]
    added = (shop.key(step) for step in range(len(shop.steps)) if step not in places)
    removed = (key for row in previous["operations"] if (key := (row["job"], row["operation"])) not in matched)
    return Changes(
        moved=moved,
        added=[OperationKey(job=job, operation=operation) for job, operation in added],
        removed=[OperationKey(job=job, operation=operation) for job, operation in removed],
    )
