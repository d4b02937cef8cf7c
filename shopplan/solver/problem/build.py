"""Lays a `Shop` out as a `Problem`."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from decimal import Decimal
from itertools import chain, groupby
from typing import TYPE_CHECKING

import numpy as np

from ..model.calendars import WorkingTime
from ..model.instance import ANY_FAMILY
from ..model.loads import size_of
from ..model.options import OBJECTIVES, Objective
from ..model.shop import Shop
from ..model.ways import Ways
from .arrays import FLOW_TIME, NEVER, NO_FAMILY, OTHER_FAMILY, Array, Problem, Staffing, indices, owners, run_starts
from .kept import kept_choices
from .staffing import is_staffed, staffing_fields

if TYPE_CHECKING:  # the freeze is timed on these very arrays
    from ..replanning.replan import Replan

_TIME_FIELDS = (
    "release", "due", "promise", "earliest", "latest", "latest_end", "lag", "duration", "setup", "busy_until",
    "changeovers", "opens", "closes", "previous_start",
)  # fmt: skip


def build_problem(shop: Shop, objective: Objective, horizon: int, replan: "Replan | None" = None) -> Problem:
    """`horizon` is in seconds."""
    staffed = is_staffed(shop)
    stretches, calendars = _stretches(shop, horizon, shop.resources.working_time if staffed else [])
    ways = ways_of(shop, replan)
    fields = (
        _jobs_and_operations(shop) | _precedences(shop) | _options(ways, staffed or shop.has_lots or shop.has_loads)
    )
    fields |= calendars | _loads(shop, fields["machine"], fields["duration"])
    fields["latest_end"] = np.full(len(ways) * (staffed or shop.has_loads), NEVER)
    _fix_frozen_work(shop, fields, replan)
    fields |= _changeovers(shop, fields["option_first"], fields["machine"]) | _previous_plan(shop, replan)
    people = staffing_fields(shop, ways if staffed else [], stretches, replan)
    fields["previous_option"], people["previous_pool"] = (
        kept_choices(replan.open_places, fields["option_first"], people["seat_first"], people["pool_of"])
        if replan
        else np.zeros((2, 0), np.int64)
    )
    own_weight, weight_unit = _whole_weights(shop.weight)
    fields |= {"weight": own_weight, "own_weight": own_weight, "promise": np.full(len(own_weight), NEVER)}
    if objective == "promise" and replan:
        fields |= _promises(fields, replan)

    times = [*((fields, name) for name in _TIME_FIELDS), (people, "lanes")]
    finite = (owner[name][np.abs(owner[name]) < NEVER] for owner, name in times)
    tick = math.gcd(*(int(np.gcd.reduce(values)) for values in finite if len(values))) or 1
    tick = 1 if shop.has_lots else tick  # they come off at any second
    for owner, name in times:
        owner[name] = np.where(np.abs(owner[name]) < NEVER, owner[name] // tick, owner[name])
    for name in ("previous_morning", "previous_night"):  # they are only compared with, so need not divide evenly
        fields[name] = -(-fields[name] // tick)
    has_shifts = any(time.has_shifts for time in stretches) or len(fields["lag_last_stretch"])
    return Problem(
        objective=FLOW_TIME if objective == "promise" else OBJECTIVES.index(objective),
        tick=tick,
        weight_unit=weight_unit,
        horizon=horizon // tick if has_shifts else NEVER,
        counts_shifts=bool(replan and replan.keeps_times),
        is_staffed=staffed,
        has_lots=shop.has_lots,
        has_loads=shop.has_loads,
        staffing=Staffing(**people),
        **fields,
    )


def _fix_frozen_work(shop: Shop, fields: dict[str, Array], replan: "Replan | None") -> None:
    for step, work in replan.frozen.items() if replan else ():
        fields["earliest"][step], fields["latest"][step] = max(work.start, fields["earliest"][step]), work.start
        if work.crew or (shop.room[work.way.machine] and work.way.seconds):
            fields["latest_end"][step] = work.end


def _promises(fields: dict[str, Array], replan: "Replan") -> dict[str, Array]:
    """The objective is the new jobs' flow time. Due dates only guide the rules and the choice of moves."""
    promise = _times(replan.promises)
    is_new = promise == NEVER
    return {
        "promise": promise,
        "due": np.where(is_new, fields["release"], promise),
        "weight": fields["weight"] * is_new,
    }


def _times(values: Iterable[int | None]) -> Array:
    return np.array([NEVER if value is None else value for value in values], np.int64)


def _jobs_and_operations(shop: Shop) -> dict[str, Array]:
    job, release = indices([step.job for step in shop.steps]), _times(shop.release)
    return {
        "job_first": indices(shop.job_first),
        "release": release,
        "due": _times(shop.due),
        "job": job,
        "earliest": np.maximum(release[job], [max(step.earliest, step.pin or 0) for step in shop.steps]),
        "latest": _times(step.latest if step.pin is None else step.pin for step in shop.steps),
        "lag": _times(step.lag for step in shop.steps),
        "unbroken": np.array([step.unbroken for step in shop.steps]),
    }


def _precedences(shop: Shop) -> dict[str, Array]:
    count, earlier = len(shop.steps), [shop.predecessors(step) for step in range(len(shop.steps))]
    first = run_starts([len(own) for own in earlier])
    before, after = np.fromiter(chain.from_iterable(earlier), np.uint32), owners(first)
    lots, by_source = np.ones(len(before) * shop.has_lots, np.int64), np.argsort(before, kind="stable")
    is_fed = np.array([bool(step.feeders) for step in shop.steps] if shop.has_lots else [], np.bool_)
    for step in np.flatnonzero(is_fed).tolist():
        feeders = shop.feeders(step)
        lots[first[step] : first[step + 1]] = [shop.steps[one].lots if one in feeders else 1 for one in earlier[step]]
    return {
        "predecessor_first": first,
        "predecessors": before,
        "successor_first": run_starts(np.bincount(before, minlength=count)),
        "successors": indices(after[by_source]),
        "precedence_order": indices(shop.precedence_order),
        "is_fed": is_fed,
        "predecessor_lots": lots,
        "successor_lots": lots[by_source] if shop.has_lots else lots,
    }


def _loads(shop: Shop, option_machine: Array, duration: Array) -> dict[str, Array]:
    if not shop.has_loads:
        return {"size": np.zeros(0), "room": np.zeros(0), "in_loads": np.zeros(0, np.bool_)}
    size, room = np.array([size_of(step.source) for step in shop.steps], np.float64), np.array(shop.room, np.float64)
    return {"size": size, "room": room, "in_loads": (room[option_machine] > 0) & (duration > 0)}


def ways_of(shop: Shop, replan: "Replan | None") -> list[Ways]:
    """By step, as its options have them."""
    ways = [step.ways for step in shop.steps]
    for step, work in replan.frozen.items() if replan else ():
        ways[step] = Ways.of([work.way])
    return ways


def _options(ways: list[Ways], with_setups: bool) -> dict[str, Array]:
    return {
        "option_first": run_starts([len(own.machines) for own in ways]),
        "machine": np.fromiter(chain.from_iterable(own.machines for own in ways), np.uint32),
        "duration": np.fromiter(chain.from_iterable(own.seconds for own in ways), np.int64),
        "setup": np.fromiter(chain.from_iterable(own.setups for own in ways if with_setups), np.int64),
    }


def _stretches(
    shop: Shop, horizon: int, of_resources: list[WorkingTime]
) -> tuple[dict[WorkingTime, tuple[int, int]], dict[str, Array]]:
    """Each working time's first and last stretch, and the fields."""
    places: dict[WorkingTime, tuple[int, int]] = {}
    spans: list[tuple[int, int]] = []
    lag_calendars = [step.lag_calendar for step in shop.steps]
    for working_time in dict.fromkeys([*shop.working_time, *of_resources, *filter(None, lag_calendars)]):
        own = working_time.stretches(horizon)
        places[working_time] = len(spans), len(spans) + len(own) - 1
        spans += own
    of_machines = [places[working_time] for working_time in shop.working_time]
    of_lags = [places[calendar] if calendar else (1, 0) for calendar in lag_calendars] if any(lag_calendars) else []
    closes = [high for _, high in spans]
    return places, {
        "first_stretch": indices([first for first, _ in of_machines]),
        "last_stretch": indices([last for _, last in of_machines]),
        "busy_until": _times(shop.busy_until),
        "initial_stretch": indices(
            [bisect_right(closes, time, *own) for time, own in zip(shop.busy_until, of_machines, strict=True)]
        ),
        "lag_first_stretch": indices([first for first, _ in of_lags]),
        "lag_last_stretch": indices([last for _, last in of_lags]),
        "opens": _times(low for low, _ in spans),
        "closes": _times(closes),
    }


def _changeovers(shop: Shop, option_first: Array, option_machine: Array) -> dict[str, Array]:
    """One square table for each distinct list of changeovers, over the families that the list names."""
    numbers: dict[str | None, int] = {None: NO_FAMILY}
    family = indices([numbers.setdefault(step.source.family, len(numbers)) for step in shop.steps])
    initial = indices([numbers.setdefault(name, len(numbers)) for name in shop.initial_family])
    option_family = np.repeat(family, np.diff(option_first))
    row, column, initial_row = np.zeros_like(option_machine), np.zeros_like(option_machine), np.zeros_like(initial)
    users: dict[frozenset[tuple[tuple[str, str], int]], list[int]] = {}
    for _, copies in groupby(range(len(shop.machines)), key=lambda machine: id(shop.changeovers[machine])):
        if shop.changes_over[(machines := list(copies))[0]]:
            users.setdefault(frozenset(shop.changeovers[machines[0]].items()), []).extend(machines)
    counts = np.bincount(option_machine, minlength=len(shop.machines))
    options_on = np.split(np.argsort(option_machine), np.cumsum(counts)) if users else []
    tables, offset = [np.zeros(1, np.int64)], 1
    for machines in users.values():
        rows = shop.changeovers[machines[0]]
        named = sorted({name for pair in rows for name in pair if name in numbers})
        places = {name: place for place, name in enumerate(named, OTHER_FAMILY + 1)}
        place_of = np.full(len(numbers), OTHER_FAMILY)
        place_of[[NO_FAMILY, *(numbers[name] for name in named)]] = [NO_FAMILY, *places.values()]
        tables.append(_changeover_table(rows, places).ravel())
        here, width = np.concatenate([options_on[machine] for machine in machines]), len(places) + 2
        column[here] = place_of[option_family[here]]
        row[here] = offset + width * column[here]
        initial_row[machines] = offset + width * place_of[initial[machines]]
        offset += width * width
    return {
        "family": family,
        "initial_family": initial,
        "initial_row": initial_row,
        "changeover_row": row,
        "changeover_column": column,
        "changeovers": np.concatenate(tables),
    }


def _changeover_table(rows: dict[tuple[str, str], int], places: dict[str, int]) -> Array:
    """Written from the least specific rows to the most, so that the most specific stay."""
    table = np.full((len(places) + 2,) * 2, rows.get((ANY_FAMILY, ANY_FAMILY), 0), np.int64)
    for name, place in places.items():
        table[:, place] = rows.get((ANY_FAMILY, name), table[0, place])
    for name, place in places.items():
        if (name, ANY_FAMILY) in rows:
            table[place] = rows[name, ANY_FAMILY]
        table[place, place] = 0
    for (before, after), seconds in rows.items():
        if before in places and after in places:
            table[places[before], places[after]] = seconds
    table[NO_FAMILY] = table[:, NO_FAMILY] = 0
    return table


def _previous_plan(shop: Shop, replan: "Replan | None") -> dict[str, Array]:
    start, machine, neighbour = (np.full(len(shop.steps) if replan else 0, -1, np.int64) for _ in range(3))
    morning, night = np.full(len(start), -NEVER), np.full(len(start), NEVER)
    last: dict[int, int] = {}
    for step, place in replan.open_places.items() if replan else ():
        start[step], machine[step] = place.start, len(shop.machines) if place.machine is None else place.machine
        if place.machine is not None and not shop.steps[step].is_milestone:
            neighbour[step], last[place.machine] = last.get(place.machine, -1), step
        if place.day and replan and replan.keeps_times:
            morning[step], night[step] = place.day
    start[machine < 0] = NEVER
    return {
        "previous_start": start,
        "previous_machine": machine,
        "previous_neighbour": neighbour,
        "previous_morning": morning,
        "previous_night": night,
    }


def _whole_weights(weights: list[float]) -> tuple[Array, float]:
    exact = {weight: Decimal(str(weight)) for weight in set(weights)}
    decimals = max(0, *(-int(value.normalize().as_tuple().exponent) for value in exact.values()))
    if decimals > 9:
        return np.array(weights, np.float64), 1.0
    whole = {weight: int(value.scaleb(decimals)) for weight, value in exact.items()}
    divisor = math.gcd(*whole.values()) or 1
    return np.array([whole[weight] // divisor for weight in weights], np.float64), divisor / 10**decimals
