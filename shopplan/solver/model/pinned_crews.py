"""Whether pinned operations can have their people and tools. `spans` are theirs by step, each as short as can be."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_
from typing import NamedTuple

from .calendars import Span
from .errors import listing, quoted
from .shop import Shop

_ROUNDING = 1e-6


class _Hold(NamedTuple):
    span: Span
    share: float
    step: int


def away_at_their_pins(shop: Shop, spans: dict[int, Span]) -> Iterator[tuple[int, str]]:
    for number in spans:
        tasks = [shop.task(number, way) for way in shop.steps[number].ways]
        if all(shop.crews.first_crew(task, 0) is None for task in tasks):
            roles = tasks[0].roles
            away = [role for role in roles if shop.crews.first_crew(tasks[0]._replace(roles=(role,)), 0) is None]
            names = listing([quoted(name) for name in dict.fromkeys(role.need for role in away or roles)])
            yield number, f"when {names} cannot be had for it"


def overbooked_by_pins(shop: Shop, spans: dict[int, Span]) -> Iterator[tuple[int, str]]:
    holds: dict[frozenset[int], list[_Hold]] = defaultdict(list)  # by the resources that could serve them
    names: dict[frozenset[int], str] = {}
    for step, span in spans.items():
        for (need, share, part), times in _certain_needs(shop, step, span).items():
            names[members := frozenset(shop.resources.members[need])] = need
            holds[members] += [_Hold(part, share, step)] * times
    for step, work in shop.running.items():
        for role, resource in zip(shop.roles(work.way), work.crew, strict=True) if work.leader is None else ():
            holds[frozenset([resource])].append(_Hold((work.start, work.end), role.share, step))
    for members, name in names.items():
        own = [hold for others, some in holds.items() if others <= members for hold in some]
        events = sorted(
            (moment, begins, hold) for hold in own for begins, moment in zip((1, 0), hold.span, strict=True)
        )
        taken, holders = 0.0, Counter[int]()
        for _, begins, (_, share, step) in events:
            taken += share if begins else -share
            holders[step] += 1 if begins else -1
            if taken > len(members) + _ROUNDING and (pinned := [one for one in +holders if one in spans]):
                others = shop.labels([one for one in +holders if one != pinned[-1]])
                yield pinned[-1], f"when {quoted(name)} is taken by {others}"
                break


def _certain_needs(shop: Shop, number: int, span: Span) -> Counter[tuple[str, float, Span]]:
    """Those that every way has, each with a time through which it is held for sure."""
    step, (start, end) = shop.steps[number], span
    shortest, longest = min(step.ways.setups), max(step.ways.setups)
    parts = {
        "all": span,
        "setup": (start, start + shortest),
        "run": (start + longest, end if step.unbroken or not longest else start),
    }
    needs = (
        Counter(
            (role.need, role.share, parts[role.during])
            for role in shop.roles(way)
            if parts[role.during][0] < parts[role.during][1]
        )
        for way in step.ways
    )
    return reduce(and_, needs)
