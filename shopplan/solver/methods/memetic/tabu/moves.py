"""The moves along one critical path, each scored in constant time from heads and tails."""

from typing import Any, NamedTuple

from ....problem.arrays import MAKESPAN, NEVER
from ....problem.timing import look_up_changeover
from ....runtime.jit import index, inlined, random_below, signed
from .graph import FAR, Graph
from .paths import may_lead_to, ready_by_job, tail_by_job
from .walk import ASPIRATION, ITERATION, Details, Walk, arc_key, changeover_before, changeover_between, on_clock

LATER, EARLIER, ELSEWHERE = range(3)
_FURTHEST_SHIFT = 200  # places; looking a move up among the bans costs as much as it is long
_INNER_TRIES, _INNER_REACH = 2, 16  # with changeovers: so many nodes inside a block move too, up to so many places


class Choice(NamedTuple):
    """The best move so far. `one` and `other` are a shift's front and back, or an option and a neighbour for `node`."""

    estimate: int
    ties: int
    kind: int
    node: int
    one: int
    other: int


class Run(NamedTuple):
    """Consecutive nodes on a machine, by the longest paths through them. Growing it costs the same at any length."""

    through: int  # in and out by the machine
    arriving: int  # in by a job, out by the machine
    leaving: int  # in by the machine, out by a job
    crossing: int  # in and out by jobs


@inlined
def _prepended(graph: Graph, walk: Walk, details: Details | None, run: Run, node: Any, changeover: Any) -> Run:
    head, tail = ready_by_job(graph, walk, details, node), tail_by_job(graph, walk, details, node)
    work = walk.duration[node]
    through, leaving = run.through + changeover + work, work + max(tail, changeover + run.leaving)
    return Run(through, max(run.arriving, head + through), leaving, max(run.crossing, head + leaving))


@inlined
def _appended(graph: Graph, walk: Walk, details: Details | None, run: Run, node: Any, changeover: Any) -> Run:
    head, tail = ready_by_job(graph, walk, details, node), tail_by_job(graph, walk, details, node)
    work = walk.duration[node]
    through, arriving = run.through + changeover + work, max(run.arriving + changeover, head) + work
    return Run(through, arriving, max(run.leaving, through + tail), max(run.crossing, arriving + tail))


@inlined
def _comparable(walk: Walk, details: Details | None, length: Any, node: Any, clock: Any) -> Any:
    """Between clocks, what counts is how a move changes the path through `node`, at the pace of the wall."""
    if details is not None:  # noqa: SIM102 (as in `may_lead_to`)
        if details.conditions.has_calendars:
            pace = details.conditions.clocks.pace
            now = walk.end[node] - walk.duration[node] + walk.tail[node]
            return length * pace[clock] - now * pace[details.clock[node]]
    return length


@inlined
def _clock_of(details: Details | None, option: Any) -> Any:
    if details is None:
        return index(0)
    return details.conditions.clock[option]


@inlined
def _is_banned(walk: Walk, kind: int, front: Any, back: Any) -> Any:
    banned, now = False, walk.counters[ITERATION]
    node = back if kind == LATER else front
    while node != (front if kind == LATER else back):
        banned |= walk.arc_ban[arc_key(walk, node, front) if kind == LATER else arc_key(walk, back, node)] > now
        node = walk.before[node] if kind == LATER else walk.after[node]
    return banned


@inlined
def _preferred(walk: Walk, choice: Choice, banned: Any, offer: Choice) -> Choice:
    """Ties are drawn evenly. Banned moves all tie for last place, unless they promise a new best."""
    estimate = NEVER if banned and offer.estimate >= walk.counters[ASPIRATION] else offer.estimate
    if estimate > choice.estimate:
        return choice
    ties = 1 if estimate < choice.estimate else choice.ties + 1
    if ties > 1 and random_below(walk.rng, ties) > 0:
        return Choice(estimate, ties, choice.kind, choice.node, choice.one, choice.other)
    return Choice(estimate, ties, offer.kind, offer.node, offer.one, offer.other)


@inlined
def _try_shift(
    graph: Graph, walk: Walk, details: Details | None, choice: Choice, kind: int, front: Any, back: Any, passed: Run
) -> Choice:
    """LATER puts `front` behind `back`, EARLIER `back` before `front`. `passed` is the rest."""
    before, after, between = walk.before[front], walk.after[back], changeover_between(details, back, front)
    if kind == LATER:
        run, first, last = _appended(graph, walk, details, passed, front, between), walk.after[front], front
    else:
        run, first, last = _prepended(graph, walk, details, passed, back, between), back, walk.before[back]
    head = walk.end[before] + changeover_between(details, before, first)
    tail = walk.tail[after] + changeover_between(details, last, after)
    length = max(head + max(run.through + tail, run.leaving), run.arriving + tail, run.crossing)
    estimate = _comparable(walk, details, length, front, _clock_of(details, walk.option[front]))
    if estimate > choice.estimate:
        return choice
    source, target = (graph.job_after[front], back) if kind == LATER else (front, graph.job_before[back])
    if may_lead_to(graph, walk, details, source, target):
        return choice
    offer = Choice(estimate, 1, kind, 0, signed(front), signed(back))
    return _preferred(walk, choice, _is_banned(walk, kind, front, back), offer)


@inlined
def _try_up_to(graph: Graph, walk: Walk, details: Details | None, choice: Choice, back: Any, places: int) -> Choice:
    """Each of so many nodes before `back` goes behind it, and `back` goes before each."""
    nothing = Run(0, -NEVER, -NEVER, -NEVER)
    with_back, without_back, front = _prepended(graph, walk, details, nothing, back, 0), nothing, back
    for place in range(min(places, _FURTHEST_SHIFT)):
        changeover, front = changeover_before(details, front), walk.before[front]
        choice = _try_shift(graph, walk, details, choice, LATER, front, back, with_back)
        with_back = _prepended(graph, walk, details, with_back, front, changeover)
        without_back = _prepended(graph, walk, details, without_back, front, changeover if place else 0)
        if place:
            choice = _try_shift(graph, walk, details, choice, EARLIER, front, back, without_back)
    return choice


@inlined
def _try_on_from(graph: Graph, walk: Walk, details: Details | None, choice: Choice, front: Any, places: int) -> Choice:
    """The mirror image of `_try_up_to`."""
    nothing = Run(0, -NEVER, -NEVER, -NEVER)
    with_front, without_front, back = _appended(graph, walk, details, nothing, front, 0), nothing, front
    for place in range(min(places, _FURTHEST_SHIFT)):
        back = walk.after[back]
        changeover = changeover_before(details, back)
        choice = _try_shift(graph, walk, details, choice, EARLIER, front, back, with_front)
        with_front = _appended(graph, walk, details, with_front, back, changeover)
        without_front = _appended(graph, walk, details, without_front, back, changeover if place else 0)
        if place:
            choice = _try_shift(graph, walk, details, choice, LATER, front, back, without_front)
    return choice


@inlined
def _try_block(graph: Graph, walk: Walk, details: Details | None, choice: Choice, first: Any, last: Any) -> Choice:
    """The N7 moves: a node goes to an end of its block, or an end goes inside."""
    front, back = walk.path[index(first)], walk.path[index(last)]
    # An end of the block matters only where the path comes or goes by a job, or where there are changeovers.
    new_front = ready_by_job(graph, walk, details, front) > walk.end[walk.before[front]]
    new_back = tail_by_job(graph, walk, details, back) > walk.tail[walk.after[back]]
    if graph.objective == MAKESPAN and last == graph.size - 1:
        new_back &= walk.tail[walk.after[back]] > -FAR  # else whatever comes last ends the plan just as late
    inner = 0
    if details is not None:
        new_back |= last < graph.size - 1 and details.conditions.has_calendars
        if details.row[front]:
            new_front = new_back = True
            inner = min(_INNER_TRIES, last - first - 2)
    # The back, and then any inner nodes, in one loop so that the sweep is compiled once.
    for number in range(not new_back, 1 + max(0, inner)):
        place = first + 2 + random_below(walk.rng, last - first - 2) if number else last
        places = min(place - first - 1, _INNER_REACH) if number else last - first
        choice = _try_up_to(graph, walk, details, choice, walk.path[index(place)], places)
    if new_front:
        choice = _try_on_from(graph, walk, details, choice, front, last - first - new_back)
    return choice


@inlined
def _try_other_machines(graph: Graph, walk: Walk, details: Details | None, choice: Choice, node: Any) -> Choice:
    """Looks only between the nodes that end before it is ready and those with no longer a tail, which is safe."""
    for option in range(graph.option_first[node], graph.option_first[index(node + 1)]):
        if option == walk.option[node]:
            continue
        machine, work = graph.machine[option], signed(graph.duration[option])
        work += (work - walk.duration[node]) >> 2  # extra work also costs the paths that are not critical yet
        clock = _clock_of(details, option)
        if details is None:
            head, tail = ready_by_job(graph, walk, details, node), tail_by_job(graph, walk, details, node)
            earliest = head
        else:
            head = on_clock(details.conditions, clock, details.wall_end[graph.job_before[node]])
            tail = -on_clock(details.conditions, clock, -details.wall_tail[graph.job_after[node]])
            earliest = max(head, on_clock(details.conditions, clock, details.conditions.earliest[option]))
        if _comparable(walk, details, earliest + work + tail, node, clock) > choice.estimate:
            continue
        previous = walk.cursor[machine]
        while previous < graph.size and walk.end[previous] > head:
            previous = walk.before[previous]
        while walk.after[previous] < graph.size and walk.end[walk.after[previous]] <= head:
            previous = walk.after[previous]
        walk.cursor[machine] = previous
        banned = walk.option_ban[option] > walk.counters[ITERATION]
        while True:
            following = walk.after[previous]
            free, needed = signed(walk.end[previous]), signed(walk.tail[following])
            if details is not None:
                table, family = details.conditions.changeovers, details.conditions.family
                row, column = details.conditions.row[option], details.conditions.column[option]
                free += look_up_changeover(table, family[previous], details.row[previous], family[node], column)
                next_family = details.conditions.next_family[following]
                needed += look_up_changeover(table, family[node], row, next_family, details.column[following])
            estimate = _comparable(walk, details, max(earliest, free) + work + max(tail, needed), node, clock)
            if estimate <= choice.estimate:
                offer = Choice(estimate, 1, ELSEWHERE, signed(node), signed(option), signed(previous))
                choice = _preferred(walk, choice, banned, offer)
            if following >= graph.size or walk.tail[following] <= tail:
                break
            previous = following
    return choice


@inlined
def choose(graph: Graph, walk: Walk, details: Details | None, begins: Any, blocks: Any) -> Choice:
    """The best allowed move on the path that was last traced. It has no `ties` if there is none."""
    choice = Choice(NEVER, 0, 0, 0, 0, 0)
    for block in range(blocks):
        choice = _try_block(graph, walk, details, choice, signed(walk.blocks[block, 0]), signed(walk.blocks[block, 1]))
    if len(graph.machine) > graph.size:
        for place in range(begins, graph.size):
            choice = _try_other_machines(graph, walk, details, choice, walk.path[index(place)])
    return choice
