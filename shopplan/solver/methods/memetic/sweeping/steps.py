"""A cut sweeps through the list of operations, to and fro, and moves are made just ahead of it.

What lies behind the cut is timed from the start, and what lies ahead from the end. The lanes of both sides add up to
the makespan, so a move costs only as much as the operations that it passes. Each turn pushes all work to the other end,
which closes gaps.
"""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import NEVER, Array
from ....runtime.jit import (
    by_reference,
    copy_into,
    hot_kernel,
    index,
    inlined,
    private_zeros,
    random_below,
    random_state,
    random_unit,
    signed,
    subroutine,
)
from .view import FORWARDS, Layout

# Places in `Sweep.counters`
DIRECTION, MAKESPAN, BEST_MAKESPAN, TARGET, WORK = range(5)

_TRIES = 2  # at each place
_MODES_TRIED = 8
_MODE_MOVES, _ALSO_PASSES, _PASSES_A_RIVAL = 0.5, 0.3, 0.6
_WITH_SLACK = 0.1  # how often an operation far from the longest paths gets a move
# A lane whose path comes within the margin of the best makespan costs by the square of that, in typical durations.
_MARGIN, _SQUARE_WEIGHT, _POOL_WEIGHT = 0.9, 0.5, 1.25


@by_reference
class Sweep(NamedTuple):
    order: Array  # in the present direction
    mode: Array
    begin: Array  # by operation: from the near end, for those behind the cut
    tail: Array  # from the far end to its own, for those ahead
    behind: Array  # the lanes at the cut
    ahead: Array  # by place: the lanes of all from there on
    trial: Array
    window: Array  # a new order for the places from the cut on
    carried: Array
    marked: Array  # by lane
    counters: Array
    best_order: Array
    best_start: Array
    best_mode: Array
    rng: Array


def new_sweep(layout: Layout, rng: np.random.Generator) -> Sweep:
    count, lanes = len(layout.mode_first) - 1, len(layout.opposite)
    order, mode, window, carried, best_order, best_mode = (private_zeros(count, np.uint32) for _ in range(6))
    begin, tail, best_start = (private_zeros(count, np.int64) for _ in range(3))
    behind, trial, marked = (private_zeros(lanes, np.int32) for _ in range(3))
    ahead, counters = np.zeros((count + 1, lanes), np.int32), private_zeros(5, np.int64)
    best = best_order, best_start, best_mode
    return Sweep(
        order, mode, begin, tail, behind, ahead, trial, window, carried, marked, counters, *best, random_state(rng)
    )


def load(sweep: Sweep, order: Array, mode: Array, start: Array) -> None:
    sweep.order[:], sweep.mode[:], sweep.begin[:] = order, mode, start
    sweep.counters[DIRECTION], sweep.counters[BEST_MAKESPAN] = FORWARDS, NEVER


@inlined
def _links(layout: Layout, operation: Any) -> range:
    return range(layout.link_first[operation], layout.link_first[index(operation + 1)])


@inlined
def _holds(layout: Layout, mode: Any) -> range:
    return range(layout.hold_first[mode], layout.hold_first[index(mode + 1)])


@inlined
def _soonest(layout: Layout, lanes: Array, operation: Any, mode: Any, direction: Any) -> Any:
    begin = 0
    for link in _links(layout, operation):
        begin = max(begin, lanes[layout.links[link]])
    begin += layout.lags[index(1 - direction), operation]
    for hold in _holds(layout, mode):
        begin = max(begin, lanes[index(layout.holds[hold, 0] + layout.holds[hold, 2] - 1)])
    return begin


@inlined
def _take_last_free(lanes: Array, first: Any, width: Any, begin: Any, end: Any) -> None:
    """That wastes the least. Written without branches, which could not be foreseen."""
    own = lanes[first]
    for lane in range(first, index(first + width - 1)):
        following = lanes[index(lane + 1)]
        lanes[lane] = own + (following > begin) * (min(following, max(own, end)) - own)
        own = following
    lanes[index(first + width - 1)] = max(own, end)


@inlined
def _put(layout: Layout, lanes: Array, operation: Any, mode: Any, direction: Any) -> Any:
    begin = _soonest(layout, lanes, operation, mode, direction)
    end = begin + layout.duration[mode]
    for link in _links(layout, operation):
        lanes[layout.links[link]] = end + layout.lags[index(direction), operation]
    for hold in _holds(layout, mode):
        if layout.holds[hold, 1] == 1:
            lanes[layout.holds[hold, 0]] = end
        else:
            for _ in range(layout.holds[hold, 2]):
                _take_last_free(lanes, layout.holds[hold, 0], layout.holds[hold, 1], begin, end)
    return begin


@subroutine
def _time_ahead(layout: Layout, sweep: Sweep, first: Any, last: Any) -> None:
    for place in range(last, first - 1, -1):
        operation, lanes = sweep.order[index(place)], sweep.ahead[index(place)]
        copy_into(lanes, sweep.ahead[index(place + 1)])
        sweep.tail[operation] = _put(layout, lanes, operation, sweep.mode[operation], 1 - sweep.counters[DIRECTION])
    sweep.counters[WORK] += (last + 1 - first) * (25 + len(sweep.trial) // 8)


@subroutine
def _cost(layout: Layout, sweep: Sweep, order: Array, first: Any, last: Any) -> tuple[Any, Any]:
    """And the makespan, with `order` in those places."""
    lanes, ahead, target = sweep.trial, sweep.ahead[index(last + 1)], sweep.counters[TARGET]
    copy_into(lanes, sweep.behind)
    for place in range(first, last + 1):
        operation = order[index(place)]
        sweep.begin[operation] = _put(layout, lanes, operation, sweep.mode[operation], sweep.counters[DIRECTION])
    makespan = squares = pooled = 0
    for lane in range(index(layout.first_pooled)):
        length = lanes[lane] + ahead[lane]
        makespan, squares = max(makespan, length), squares + max(0, length - target) ** 2
    for lane in range(index(layout.first_pooled), index(len(lanes))):
        length = lanes[lane] + ahead[layout.opposite[lane]]
        makespan, pooled = max(makespan, length), pooled + max(0, length - target) ** 2
    sweep.counters[WORK] += 40 + 16 * (last + 1 - first) + len(lanes) // 2
    return makespan + _SQUARE_WEIGHT * (squares + _POOL_WEIGHT * pooled) / layout.typical, makespan


@inlined
def _path_through(layout: Layout, sweep: Sweep, place: Any, mode: Any) -> Any:
    operation, direction = sweep.order[index(place)], sweep.counters[DIRECTION]
    tail = _soonest(layout, sweep.ahead[index(place + 1)], operation, mode, 1 - direction)
    return _soonest(layout, sweep.behind, operation, mode, direction) + layout.duration[mode] + tail


@subroutine
def _other_mode(layout: Layout, sweep: Sweep, place: Any) -> Any:
    """The best of a few, which are more likely quick ones."""
    operation = sweep.order[index(place)]
    first, best, least = layout.mode_first[operation], sweep.mode[operation], NEVER
    count = layout.mode_first[index(operation + 1)] - first
    for _ in range(min(signed(count), _MODES_TRIED)):
        mode = index(first + index(count * random_unit(sweep.rng) * random_unit(sweep.rng)))
        length = _path_through(layout, sweep, place, mode)
        if mode != sweep.mode[operation] and length < least:
            best, least = mode, length
    sweep.counters[WORK] += 25 * min(signed(count), _MODES_TRIED)
    return best


@inlined
def _partner(layout: Layout, sweep: Sweep, place: Any, mode: Any) -> Any:
    """The place of an operation to trade turns with. It may lie past the end."""
    if random_unit(sweep.rng) > _PASSES_A_RIVAL:
        return place + 1 + random_below(sweep.rng, 1 + random_below(sweep.rng, layout.reach))
    rivals = 1 + (random_unit(sweep.rng) < 0.2)
    for other in range(place + 1, min(len(sweep.order), place + 3 * layout.reach)):
        rivals -= (layout.signature[mode] & layout.signature[sweep.mode[sweep.order[index(other)]]]) != 0
        if rivals == 0:
            return other
    return len(sweep.order)


@subroutine
def _pass(layout: Layout, sweep: Sweep, mover: Any, other: Any) -> bool:
    """Writes the window in which the one has passed the other, with what is linked to it. False if it cannot."""
    step, carried, place = 1 if other > mover else -1, 0, mover
    for source in range(mover, other + step, step):
        operation, is_linked = sweep.order[index(source)], source == mover
        for link in _links(layout, operation):
            is_linked |= sweep.marked[layout.links[link]] != 0
        if is_linked:
            sweep.carried[carried], carried = operation, carried + 1
            for link in _links(layout, operation):
                sweep.marked[layout.links[link]] = 1
        else:
            sweep.window[index(place)], place = operation, place + step
    for number in range(carried):
        operation = sweep.window[index(place + number * step)] = sweep.carried[number]
        for link in _links(layout, operation):
            sweep.marked[layout.links[link]] = 0
    return sweep.carried[carried - 1] != sweep.order[index(other)]


@subroutine
def _keep_as_best(layout: Layout, sweep: Sweep, last_behind: Any) -> None:
    count, makespan, forwards = len(sweep.order), sweep.counters[MAKESPAN], sweep.counters[DIRECTION] == FORWARDS
    for place in range(count):
        operation, is_behind = sweep.order[place], place <= last_behind
        time = sweep.begin[operation] if is_behind else sweep.tail[operation]
        from_the_end = makespan - time - layout.duration[sweep.mode[operation]]
        sweep.best_start[operation] = time if is_behind == forwards else from_the_end
        sweep.best_order[place if forwards else count - 1 - place] = operation
    copy_into(sweep.best_mode, sweep.mode)
    sweep.counters[BEST_MAKESPAN] = makespan


@inlined
def _try_a_move(layout: Layout, sweep: Sweep, place: Any, temperature: float) -> None:
    operation, last, rng = sweep.order[index(place)], place, sweep.rng
    old_mode = mode = sweep.mode[operation]
    has_slack = _path_through(layout, sweep, place, mode) < sweep.counters[MAKESPAN] - layout.typical
    if has_slack and random_unit(rng) > _WITH_SLACK:
        return
    if layout.mode_first[operation] + 1 < layout.mode_first[index(operation + 1)] and random_unit(rng) < _MODE_MOVES:
        mode = _other_mode(layout, sweep, place)
    sweep.window[index(place)] = operation
    if mode == old_mode or random_unit(rng) < _ALSO_PASSES:
        last = _partner(layout, sweep, place, mode)
        mover, other = (place, last) if random_unit(rng) < 0.5 else (last, place)
        if last >= len(sweep.order) or not _pass(layout, sweep, mover, other):
            return
    limit = _cost(layout, sweep, sweep.order, place, last)[0] - temperature * np.log(random_unit(rng))
    sweep.mode[operation] = mode
    cost, makespan = _cost(layout, sweep, sweep.window, place, last)
    if cost > limit:
        sweep.mode[operation] = old_mode
        return
    for moved in range(place, last + 1):
        sweep.order[index(moved)] = sweep.window[index(moved)]
    sweep.counters[MAKESPAN] = makespan
    if makespan < sweep.counters[BEST_MAKESPAN]:
        _keep_as_best(layout, sweep, last)
    _time_ahead(layout, sweep, place, last)


@subroutine
def _turn(layout: Layout, sweep: Sweep) -> None:
    """Lists the operations from the other end, by some point between their starts and their ends."""
    count, point, key = len(sweep.order), random_unit(sweep.rng), sweep.tail
    copy_into(sweep.window, sweep.order)
    for sorted_so_far in range(count):
        operation, place = sweep.window[count - 1 - sorted_so_far], sorted_so_far
        key[operation] = sweep.begin[operation] + signed(point * layout.duration[sweep.mode[operation]])
        while place > 0 and key[sweep.order[index(place - 1)]] < key[operation]:
            sweep.order[index(place)], place = sweep.order[index(place - 1)], place - 1
        sweep.order[index(place)] = operation
    copy_into(sweep.ahead[count], layout.edges[sweep.counters[DIRECTION]])
    sweep.counters[DIRECTION] = 1 - sweep.counters[DIRECTION]
    copy_into(sweep.behind, layout.edges[sweep.counters[DIRECTION]])
    _time_ahead(layout, sweep, signed(0), count - 1)
    sweep.counters[MAKESPAN] = _cost(layout, sweep, sweep.order, signed(0), signed(-1))[1]
    if sweep.counters[MAKESPAN] < sweep.counters[BEST_MAKESPAN]:
        _keep_as_best(layout, sweep, signed(-1))
    sweep.counters[TARGET] = sweep.counters[BEST_MAKESPAN] - signed(_MARGIN * layout.typical + 0.5)


@hot_kernel
def sweep_on(layout: Layout, sweep: Sweep, temperature: float, work: int) -> None:
    sweep.counters[WORK] = 0
    while sweep.counters[WORK] < work:
        _turn(layout, sweep)
        for place in range(len(sweep.order)):
            for _ in range(_TRIES):
                _try_a_move(layout, sweep, place, temperature)
            operation, direction = sweep.order[place], sweep.counters[DIRECTION]
            sweep.begin[operation] = _put(layout, sweep.behind, operation, sweep.mode[operation], direction)
        sweep.counters[WORK] += 150 * len(sweep.order)
