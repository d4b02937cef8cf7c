"""Warnings about an instance: where the floor contradicts the routing, and what looks like a slip."""

from collections import defaultdict
from collections.abc import Iterator
from unicodedata import normalize

from .errors import labels, listing, quoted
from .floor import Key, finish_of, is_said_to_run, status_of
from .instance import Job, Operation, Status
from .loads import Filling
from .routes import in_turn
from .shop import Shop

_MOST_NAMED = 30
_EARLY = (
    "These have begun or are done ahead of their release, an earlier step, its lag or a part, and that was accepted:"
)
_SHARING = "These are running on one machine, so they follow each other:"
_ODD_LOAD = "These are running as one load, though it is too large or mixes families:"
_PAST_CLOSING = "These may not pause, so they run on while their machines are closed:"
_PAST_SHIFT = "These may not pause, so they run on while their people or tools are away:"
_WITHOUT_CREW = "These are running, but have to wait for people or tools that are away or taken:"
_STRANDED_CREW = (
    "These are running on machines that are down, and keep their people and tools until they are done. "
    "To free those, send what is left as open work:"
)
_NOTHING_LEFT = "These are running with nothing remaining, and count as done:"
_FUTURE_FINISH = "These are said to have finished after the start, and count as finished at the start:"
_STRAY_REMAINING = "'remaining' was left aside, as only running work has it, for"
_STRAY_FINISH = "'finished_at' was left aside, as only done work has it, for"
_VOID_PIN = "These have begun or are done ahead of their pins, which were dropped:"
_UNKNOWN_MACHINE = "These were done on machines that the shop does not list:"


def instance_warnings(shop: Shop) -> list[str]:
    return [*_lookalike_machines(shop), *_floor_warnings(shop), *_calendar_doubts(shop), *_unstaffed_machines(shop)]


def planning_warnings(shop: Shop) -> list[str]:
    """Those that shape the plan, and so come with every schedule. Some depend on the previous run."""
    doubts = [*_calendar_doubts(shop), *_unstaffed_machines(shop)]
    return [*_floor_warnings(shop), *_guesses(shop), *shop.hindsight.warnings, *doubts]


def _floor_warnings(shop: Shop) -> list[str]:
    found: dict[str, list[Key]] = defaultdict(list)
    for text, key in (*_contradictions(shop), *_crowded_or_closed(shop)):
        found[text].append(key)
    return [f"{text} {labels(keys, _MOST_NAMED)}." for text, keys in found.items()]


def _contradictions(shop: Shop) -> Iterator[tuple[str, Key]]:
    unfinished = {
        job.id for job, end in zip(shop.jobs, shop.job_first[1:], strict=True) if not shop.steps[end - 1].is_over
    }
    for job in shop.instance.jobs:
        if any(map(_has_news, job.operations)):
            yield from _contradictions_in(shop, job, unfinished)


def _has_news(operation: Operation) -> bool:
    return not (operation.status is operation.pinned_start is operation.remaining is operation.finished_at is None)


def _contradictions_in(shop: Shop, job: Job, unfinished: set[str]) -> Iterator[tuple[str, Key]]:
    clock = shop.clock
    waits = clock.moment(job.release or 0) > 0 or not unfinished.isdisjoint(job.after or ())
    holds: dict[int, bool] = {}  # by position: whether what follows it has to wait
    feeds: dict[int, bool] = {}  # whether it may be passing on lots, to work that is running too
    for position, name, operation, earlier in in_turn(job):
        status = status_of(operation, clock)
        is_held = waits or any(holds[other] and not (feeds[other] and status == "running") for other in earlier)
        if status != "open" and (is_held or clock.moment(operation.release or 0) > 0):
            yield _EARLY, (job.id, name)
        yield from ((text, (job.id, name)) for text in _untidy_fields(shop, operation, status))
        holds[position] = is_held or status != "done" or shop.end_of_lag(operation, finish_of(operation, clock)) > 0
        feeds[position] = not is_held and status == "running" and (operation.transfer_lots or 1) > 1


def _untidy_fields(shop: Shop, operation: Operation, status: Status) -> Iterator[str]:
    moment = shop.clock.moment
    if status == "done" and is_said_to_run(operation, shop.clock):
        yield _NOTHING_LEFT
    if status == "done" and moment(operation.finished_at or 0) > 0:
        yield _FUTURE_FINISH
    if status == "done" and any(name not in shop.members for name, _ in operation.choices()):
        yield _UNKNOWN_MACHINE
    if status != "done" and operation.finished_at is not None:
        yield _STRAY_FINISH
    if status != "open" and moment(operation.pinned_start or 0) > 0:
        yield _VOID_PIN
    if status == "open" and operation.remaining not in (None, operation.duration):
        yield _STRAY_REMAINING


def _crowded_or_closed(shop: Shop) -> Iterator[tuple[str, Key]]:
    queues: dict[int, list[int]] = defaultdict(list)
    free = [0] * len(shop.machines)
    for step, work in shop.running.items():
        queues[work.machine] += [step] * bool(work.seconds)
        own_time, joint_time = shop.working_time[work.machine], shop.hours(work.way, work.crew).running
        if own_time.between(work.start, work.end) < work.seconds:
            yield _PAST_CLOSING, shop.key(step)
        elif joint_time.between(work.start, work.end) < work.seconds:
            yield _PAST_SHIFT, shop.key(step)
        if work.crew and own_time.between(free[work.machine], work.start):
            yield _WITHOUT_CREW, shop.key(step)
        if work.crew and work.start and own_time.is_down_until(1):
            yield _STRANDED_CREW, shop.key(step)
        free[work.machine] = max(free[work.machine], work.end)
    for machine, queue in queues.items():
        if len(queue) > 1 and not shop.room[machine]:
            yield from ((_SHARING, shop.key(step)) for step in queue)
        elif queue and shop.room[machine] and not Filling(shop, machine, queue).fits:
            yield from ((_ODD_LOAD, shop.key(step)) for step in queue)


def _guesses(shop: Shop) -> Iterator[str]:
    guessed = [
        f"({shop.label(step)}) on {quoted(shop.machines[work.machine].id)}"
        for step, work in shop.running.items()
        if len({machine for name, _ in shop.steps[step].source.choices() for machine in shop.members[name]}) > 1
    ]
    if guessed:
        yield f"These are running but name several machines, so one was assumed: {listing(guessed, _MOST_NAMED)}."


def _calendar_doubts(shop: Shop) -> Iterator[str]:
    instance = shop.instance
    if short := [quoted(c.id) for c in instance.calendars or () if any(s.to == "23:59" for s in c.shifts or ())]:
        yield (
            f"A shift of calendar {listing(short)} ends at 23:59, so work stops for a minute before midnight. "
            "Write 24:00 for the end of the day."
        )
    has_dates = instance.start and any((job.due, job.release) != (None, None) for job in instance.jobs)
    if has_dates and not shop.used_calendars:
        yield "The orders have dates but no machine has a calendar, so work is planned around the clock."


def _unstaffed_machines(shop: Shop) -> Iterator[str]:
    if names := [quoted(shop.machines[machine].id) for machine in sorted(shop.way_maker.unstaffed)]:
        yield f"Some work goes to other machines or people, as its needs can never be met on {listing(names)}."


def _lookalike_machines(shop: Shop) -> Iterator[str]:
    """Without a list of machines, a slip in a name makes a machine that does not exist."""
    first: dict[str, str] = {}
    twins = [
        f"{quoted(other)} and {quoted(machine.id)}"
        for machine in (() if shop.instance.machines else shop.machines)
        if (other := first.setdefault("".join(normalize("NFKC", machine.id).casefold().split()), machine.id))
        != machine.id
    ]
    if twins:
        yield f"These differ only in case or spaces, and were read as different machines: {listing(twins)}."
