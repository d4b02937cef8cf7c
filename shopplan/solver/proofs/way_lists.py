"""All that can come next in the list of a tiny problem: an operation or a load, on an option, with a crew."""

from collections.abc import Iterator

from ..problem.arrays import NEVER, Problem, owners
from ..problem.crew_lists import crews_for

# Places in a way. Members and what they wait for have a bit for each operation; the crew is a candidate for each seat.
LEADER, OPTION, MEMBERS, AWAITED, CREW = range(5)


def all_ways(problem: Problem, most: int) -> Iterator[tuple[int, ...]]:
    """Past `most`, it may leave some out."""
    staffing, first, owner = problem.staffing, problem.predecessor_first, owners(problem.option_first).tolist()
    awaited = [
        sum(1 << int(one) for one in problem.predecessors[first[n] : first[n + 1]]) for n in range(len(first) - 1)
    ]
    for option, leader in enumerate(owner):
        demand = staffing.demand[option] if problem.is_staffed else 0
        for members in _loads(problem, owner, option):
            waits = 0
            for member in members:
                waits |= awaited[member]
            for crew in crews_for(problem, demand, most):
                bits = sum(1 << member for member in members)
                yield leader, option, bits, waits, *crew, *[-1] * (staffing.most_roles - len(crew))


def _loads(problem: Problem, owner: list[int], option: int) -> Iterator[list[int]]:
    """Those that the option's operation leads. A load's leader is frozen if it can be, and was planned first."""
    leader, machine = owner[option], problem.machine[option]
    if not (problem.has_loads and problem.in_loads[option]):
        yield [leader]
        return

    def rank(operation: int) -> tuple[bool, int, int]:
        planned = problem.previous_start[operation] if len(problem.previous_start) else 0
        return problem.latest_end[operation] == NEVER, planned, operation

    def grown(members: list[int], size: float, others: list[int]) -> Iterator[list[int]]:
        yield members
        for place, other in enumerate(others, 1):
            if size + problem.size[other] <= problem.room[machine]:
                yield from grown([*members, other], size + problem.size[other], others[place:])

    there = (owner[own] for own in range(len(owner)) if problem.machine[own] == machine and problem.in_loads[own])
    mates = [one for one in there if problem.family[one] == problem.family[leader] and rank(one) > rank(leader)]
    yield from grown([leader], problem.size[leader], mates)
