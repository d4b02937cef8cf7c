"""How a new plan differs from the previous run's."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..model.schedule import ChangeKind, Changes, CompletionChange, Move, MoveCounts, OperationKey
from .replan import Replan


class Placement(NamedTuple):
    """By step."""

    machines: list[int]
    starts: list[int]  # in seconds
    crews: dict[int, list[int]]


def changes(replan: Replan, new: Placement, completions: list[int]) -> Changes:
    """`completions` are by job, in seconds."""
    shop, places, amount = replan.shop, replan.places, replan.shop.clock.amount
    moved = [_move(replan, new, step, kind) for step, kind in _moves(replan, new)]
    counts = Counter(move["kind"] for move in moved)
    matched = {shop.key(step) for step in places}
    gone = [key for row in replan.previous["operations"] if (key := (row["job"], row["operation"])) not in matched]
    listed = {(job.id, name) for job in shop.instance.jobs for name, _ in job.steps()} if gone else set()
    added = (shop.key(n) for n, step in enumerate(shop.steps) if n not in places and step.status != "done")
    by_kind = MoveCounts(machine=counts["machine"], order=counts["order"], day=counts["day"], time=counts["time"])
    if shop.resources or counts["resource"]:
        by_kind["resource"] = counts["resource"]
    return Changes(
        counts=by_kind,
        jobs=[
            CompletionChange(id=job.id, from_completion=amount(old), to_completion=amount(new))
            for job, old, new in zip(shop.jobs, replan.completions, completions, strict=True)
            if old is not None and old != new and not shop.steps[0].is_over
        ],
        moved=moved,
        added=[OperationKey(job=job, operation=name) for job, name in added],
        removed=[OperationKey(job=job, operation=name) for job, name in gone if (job, name) not in listed],
        done=[OperationKey(job=job, operation=name) for job, name in gone if (job, name) in listed],
    )


def _move(replan: Replan, new: Placement, step: int, kind: ChangeKind) -> Move:
    shop, place = replan.shop, replan.places[step]
    move = Move(
        job=shop.key(step)[0],
        operation=shop.key(step)[1],
        from_machine=place.machine_id,
        to_machine=shop.machines[new.machines[step]].id,
        from_start=shop.clock.amount(place.start),
        to_start=shop.clock.amount(new.starts[step]),
        kind=kind,
    )
    if set(ids := _resource_ids(replan, new, step)) != set(place.resource_ids):
        move["from_resources"], move["to_resources"] = place.resource_ids, ids
    return move


def _resource_ids(replan: Replan, new: Placement, step: int) -> list[str]:
    return [replan.shop.resources.ids[resource] for resource in dict.fromkeys(new.crews.get(step, ()))]


def _moves(replan: Replan, new: Placement) -> Iterator[tuple[int, ChangeKind]]:
    machines, starts, _ = new
    out_of_order = _out_of_order(replan, machines, starts)
    for step, place in replan.places.items():
        has_shifted = place.start != starts[step] and not (step in replan.shop.running and place.start < starts[step])
        if place.machine != machines[step]:
            yield step, "machine"
        elif step in out_of_order:
            yield step, "order"
        elif has_shifted and place.day and not place.day[0] <= starts[step] < place.day[1]:
            yield step, "day"
        elif place.resource_ids and _has_replaced(place.resource_ids, _resource_ids(replan, new, step)):
            yield step, "resource"
        elif has_shifted:
            yield step, "time"


def _has_replaced(old: list[str], new: list[str]) -> bool:
    """A setter who merely comes or goes with a changeover is no change of crew."""
    return not (set(old) <= set(new) or set(new) <= set(old))


def _out_of_order(replan: Replan, machines: list[int], starts: list[int]) -> set[int]:
    """The fewest steps without which every machine's queue is in its old order. None of them has kept its start."""
    queues: dict[int, list[int]] = defaultdict(list)
    for step, place in replan.open_places.items():
        if place.machine == machines[step] and not replan.shop.steps[step].is_milestone:
            queues[machines[step]].append(step)
    found: set[int] = set()
    for queue in queues.values():
        queue.sort(key=lambda step: (replan.places[step].start, starts[step]))  # there is no order within a load
        kept = [starts[step] for step in queue if starts[step] == replan.places[step].start]
        on_their_side = [
            step for step in queue if bisect_left(kept, starts[step]) == bisect_left(kept, replan.places[step].start)
        ]
        found |= set(queue) - _longest_in_order(on_their_side, starts)
    return found


def _longest_in_order(steps: list[int], starts: list[int]) -> set[int]:
    ends: list[int] = []  # for each length, the last step of the run that ends soonest
    before: dict[int, int | None] = {}
    for step in steps:
        length = bisect_right(ends, starts[step], key=starts.__getitem__)
        before[step], ends[length : length + 1] = ends[length - 1] if length else None, [step]
    run, last = set(), ends[-1] if ends else None
    while last is not None:
        run.add(last)
        last = before[last]
    return run
