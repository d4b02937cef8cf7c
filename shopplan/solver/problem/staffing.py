"""Lays the shop's people and tools out as pools, and what the options ask of them as roles and candidates."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.calendars import WorkingTime
from ..model.crews import Crew, Demand, Role
from ..model.shop import Shop
from ..model.ways import Ways
from .arrays import DURINGS, Array, indices, run_starts

if TYPE_CHECKING:  # the freeze is timed on these very arrays
    from ..replanning.replan import Replan

# Each use of a pool costs time and memory by its lanes, so very many equal resources form several pools.
_MOST_LANES = 24
_Stretches = dict[WorkingTime, tuple[int, int]]


def is_staffed(shop: Shop) -> bool:
    return bool(shop.resources) and any(any(step.ways.demands) for step in shop.steps)


def staffing_fields(shop: Shop, ways: list[Ways], stretches: _Stretches, replan: "Replan | None") -> dict[str, Any]:
    """Those of `Staffing`, in seconds. `ways` are those of the steps' options; without any, all arrays are empty."""
    frozen = {step: work for step, work in replan.frozen.items() if work.crew} if replan and ways else {}
    demand = np.fromiter(chain.from_iterable(one.demands for one in ways), np.uint32)
    option_first = run_starts([len(one) for one in ways])
    demands: list[tuple[Demand, Crew | None]] = [(one, None) for one in shop.crews.demands]
    turn = np.full(len(ways), -1)
    for rank, step in enumerate(replan.frozen if replan and ways else ()):
        turn[step] = rank
    for step, work in frozen.items():
        demand[option_first[step]] = len(demands)
        demands.append((Demand(shop.roles(work.way), work.crew), work.at_work))

    pools = _pools(shop, {resource for work in frozen.values() for resource in work.at_work if resource is not None})
    pool_of = np.zeros(len(shop.resources), np.int64)
    for number, members in enumerate(pools):
        pool_of[members] = number
    sizes = np.array([len(one.roles) for one, _ in demands])
    seat_first = run_starts(np.maximum.reduceat(sizes[demand], option_first[:-1].astype(np.int64)) if ways else [])
    fields = {"demand": demand, "turn": turn, "seat_first": seat_first}
    fields |= _role_fields(shop, demands if ways else [], pool_of, _pressure(shop, ways))
    fields |= _pool_fields(shop, pools if ways else [], stretches)
    return fields | {"pool_of": pool_of, "most_roles": int(sizes.max()), "is_exact": _is_exact(shop)}


def _pools(shop: Shop, singled_out: set[int]) -> list[list[int]]:
    """Resources of one kind form a pool, if each share takes one lane and no work wants two lanes of different ones."""
    resources = shop.resources
    twinned = {
        one.need for demand in shop.crews.demands for one, other in pairwise(demand.roles) if one.is_twin_of(other)
    }
    kinds: dict[tuple[int, int], list[int]] = defaultdict(list)
    for resource, division in enumerate(resources.divisions):
        takes_one_lane = all(division.units(share) == 1 for share in resources.shares[resource])
        is_pooled = division.lanes == 1 or (takes_one_lane and twinned.isdisjoint(resources.names[resource]))
        kinds[resources.kind[resource], -1 if is_pooled and resource not in singled_out else resource].append(resource)
    pools = []
    for members in kinds.values():
        most = max(1, min(_MOST_LANES, resources.most_lanes) // resources.divisions[members[0]].lanes)
        count = -(-len(members) // most)
        pools += [members[number::count] for number in range(count)]
    return pools


def _pressure(shop: Shop, ways: list[Ways]) -> list[float]:
    """By resource: its part of the work that it could be asked to do, by each step's first way."""
    work: dict[int, int] = defaultdict(int)
    for one in ways:
        work[one.demands[0]] += one.seconds[0]
    by_name: dict[str, float] = defaultdict(float)
    for demand, seconds in work.items():
        for role in shop.crews.demands[demand].roles:
            by_name[role.need] += seconds * role.share / len(shop.resources.members[role.need])
    return [sum(by_name[name] for name in names) for names in shop.resources.names]


def _role_fields(
    shop: Shop, demands: list[tuple[Demand, Crew | None]], pool_of: Array, pressure: list[float]
) -> dict[str, Array]:
    """Each demand comes with the crew that it is bound to, if any."""
    resources, pools = shop.resources, pool_of.tolist()
    candidates: list[tuple[int, int, float]] = []  # pool, units and share
    lists: dict[tuple[str | int, float], dict[int, int]] = {}

    def candidates_of(role: Role, bound_to: int | None) -> dict[int, int]:
        """By pool, the least wanted first."""
        if (key := (role.need if bound_to is None else bound_to, role.share)) not in lists:
            members: Iterable[int] = resources.members[role.need] if bound_to is None else [bound_to]
            lists[key] = {}
            for pool, resource in {pools[r]: r for r in sorted(members, key=pressure.__getitem__)}.items():
                division, lists[key][pool] = resources.divisions[resource], len(candidates)
                units = division.units(role.share)
                candidates.append((pool, units, units / division.lanes if division.is_exact else role.share))
        return lists[key]

    rows = []
    for demand, bound in demands:
        for seat, (role, resource) in enumerate(zip(demand.roles, demand.crew, strict=True)):
            own = candidates_of(role, bound[seat] if bound else None)
            first, twins = next(iter(own.values())), [role.is_twin_of(other) for other in demand.roles].index(True)
            rows.append(
                (DURINGS.index(role.during), role.of_machine, twins, first, first + len(own), own[pools[resource]])
            )
    names = ("during", "of_machine", "twins", "candidate_first", "candidate_end", "sure_candidate")
    return {name: indices([row[n] for row in rows]) for n, name in enumerate(names)} | {
        "role_first": run_starts([len(demand.roles) for demand, _ in demands]),
        "pool": indices([pool for pool, _, _ in candidates]),
        "units": np.array([units for _, units, _ in candidates], np.int64),
        "share": np.array([share for _, _, share in candidates], np.float64),
    }


def _pool_fields(shop: Shop, pools: list[list[int]], stretches: _Stretches) -> dict[str, Array]:
    times = [shop.resources.working_time[members[0]] for members in pools]
    lanes = [sorted(hold.until for resource in members for hold in shop.diary.lanes[resource]) for members in pools]
    return {
        "copies": indices([len(members) for members in pools]),
        "ever_closes": np.array([not time.always_open for time in times], np.bool_),
        "first_stretch": indices([stretches[time][0] for time in times]),
        "last_stretch": indices([stretches[time][1] for time in times]),
        "lane_first": run_starts([len(own) for own in lanes]),
        "lanes": np.fromiter(chain.from_iterable(lanes), np.int64),
    }


def _is_exact(shop: Shop) -> bool:
    return all(division.is_exact for division in shop.resources.divisions)
