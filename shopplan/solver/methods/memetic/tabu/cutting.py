"""Cuts a span of time out of a timed graph, as a graph of its own."""

import numpy as np

from ....problem.arrays import LATE_JOBS, MAKESPAN, Array, run_starts
from .graph import FAR, Conditions, Exits, Goals
from .steps import Walker


class Window:
    """The nodes order[low:high]. Its sentinels stand for what comes before and after them, as `timed` has it."""

    def __init__(self, timed: Walker, order: Array, low: int, high: int) -> None:
        whole, walk, details = timed.graph, timed.walk, timed.details
        self.nodes = nodes = order[low:high]
        size, rings = high - low, whole.size + 1 + np.arange(whole.machine_count + 1)
        local = np.full(len(whole.preset_end), -1, np.int64)
        local[nodes] = np.arange(size)
        before, after = whole.job_before[nodes], whole.job_after[nodes]
        on_the_edge = (local[before] < 0) | (local[after] < 0)
        own_sentinel = size + len(rings) + np.cumsum(on_the_edge)

        # What each node or sentinel stands for, seen from behind and from ahead.
        last_before, first_after = rings.copy(), rings.copy()
        last_before[walk.machine[order[:low]]] = order[:low]
        first_after[walk.machine[order[: high - 1 : -1]]] = order[: high - 1 : -1]
        last_before[-1] = first_after[-1] = whole.size
        earlier = np.concatenate([nodes, [whole.size], last_before, before[on_the_edge]]).astype(np.int64)
        later = np.concatenate([nodes, [whole.size], first_after, after[on_the_edge]]).astype(np.int64)
        preset_end, preset_tail = walk.end[earlier], walk.tail[later]
        if details is not None:
            of_jobs = slice(size + 1 + len(rings), None)
            preset_end[of_jobs], preset_tail[of_jobs] = (
                details.wall_end[earlier[of_jobs]],
                details.wall_tail[later[of_jobs]],
            )

        first = whole.option_first[nodes].astype(np.int64)
        counts = whole.option_first[nodes + 1] - first
        option_first = run_starts(counts)
        self.option_offset = (first - option_first[:-1]).astype(np.uint32)
        options = np.repeat(self.option_offset, counts) + np.arange(option_first[-1], dtype=np.uint32)
        ways_out = np.concatenate([size + 1 + np.unique(whole.machine[options]), own_sentinel[local[after] < 0]])
        exits, goals = _aims(timed, ways_out, later[ways_out], order[high:])
        self.graph = whole._replace(
            size=size,
            job_before=np.where(local[before] >= 0, local[before], own_sentinel).astype(np.uint32),
            job_after=np.where(local[after] >= 0, local[after], own_sentinel).astype(np.uint32),
            preset_end=preset_end,
            preset_tail=preset_tail,
            option_first=option_first,
            machine=whole.machine[options],
            duration=whole.duration[options],
            exits=exits,
            goals=goals,
        )
        self.conditions: Conditions | None = None
        if details is not None:
            conditions = details.conditions
            self.conditions = conditions._replace(
                limited=np.flatnonzero(conditions.latest[nodes] < FAR).astype(np.uint32),
                family=conditions.family[earlier],
                next_family=conditions.next_family[later],
                preset_row=details.row[earlier],
                preset_column=details.column[later],
                unbroken=conditions.unbroken[nodes],
                pinned=conditions.pinned[nodes],
                latest=conditions.latest[nodes],
                row=conditions.row[options],
                column=conditions.column[options],
                earliest=conditions.earliest[options],
                clock=conditions.clock[options],
            )


def _aims(timed: Walker, sentinels: Array, followers: Array, later_nodes: Array) -> tuple[Exits, Goals]:
    """Jobs that end inside keep their goals. All later ones become one goal, which weighs what the late ones do."""
    whole, walk, details = timed.graph, timed.walk, timed.details
    exit_of = np.full(len(whole.preset_end), -1, np.int64)
    exit_of[whole.exits.sentinel] = np.arange(len(whole.exits.sentinel))
    ends_a_job, goes_on = exit_of[followers] >= 0, followers < whole.size
    own, onward = exit_of[followers[ends_a_job]], followers[goes_on]
    exits = Exits(
        sentinel=np.concatenate([sentinels[ends_a_job], sentinels[goes_on]]).astype(np.uint32),
        clock=np.concatenate(
            [whole.exits.clock[own], details.clock[onward] if details else np.zeros_like(onward)]
        ).astype(np.uint32),
        lag=np.concatenate([whole.exits.lag[own], np.zeros(len(onward), np.int32)]),
        tail=np.concatenate([whole.exits.tail[own], walk.tail[onward]]),
    )
    if whole.objective == MAKESPAN:
        exits.tail[: len(own)] = walk.tail[followers[ends_a_job]]
        return exits, whole.goals
    ahead = exit_of[whole.job_after[later_nodes]]
    ahead = ahead[ahead >= 0]
    completion = (details.wall_end if details else walk.end)[walk.before[whole.exits.sentinel[ahead]]]
    late_weight = whole.goals.weight[ahead] @ (completion > whole.goals.due[ahead])
    can_gain = late_weight > 0 and whole.objective != LATE_JOBS
    due = np.int32(-FAR // 2 * can_gain)
    weight = late_weight if can_gain else 4 * whole.goals.weight.max()
    due_dates, weights, soonest = (values[own] for values in whole.goals)
    return exits, Goals(np.append(due_dates, due), np.append(weights, weight), np.append(soonest, due))
