"""Whether work that started now would delay a reservation."""

from typing import Any

from ...problem.arrays import Problem
from ...problem.timing import changeover_time, occupy, place, place_next
from ...runtime.jit import copy_into, inlined, signed, subroutine
from .floor import Floor, Guidance, Reservations

_REPLAYS, _LEAST_REPLAYS = 250_000, 32  # of reservations, for one trial of each operation, and for any one


@inlined
def blocks_its_machine_until(
    problem: Problem,
    guidance: Guidance,
    reservations: Reservations,
    floor: Floor,
    operation: Any,
    option: Any,
    placing: tuple[Any, Any, Any],
) -> Any:
    """0, or when the reservation that it would delay has begun. `placing` is now, its end, and that end's stretch."""
    (now, end, stretch), machine = placing, problem.machine[option]
    upcoming, last = floor.next_reservation[machine], reservations.first[machine + 1]
    # One that is overdue may be waiting for this very operation.
    while upcoming < last and guidance.hold_until[reservations.operations[upcoming]] < now:
        upcoming += 1
    floor.next_reservation[machine] = upcoming
    while upcoming < last and floor.end[reservations.operations[upcoming]] > 0:
        upcoming += 1
    if upcoming == last:
        return 0
    other = reservations.operations[upcoming]
    its_option, its_start = guidance.option[other], guidance.hold_until[other]
    changeover = changeover_time(problem, problem.family[operation], problem.changeover_row[option], other, its_option)
    return its_start + 1 if place(problem, other, its_option, its_start, end, stretch, changeover)[0] > its_start else 0


@subroutine
def blocks_the_shop_until(
    problem: Problem,
    guidance: Guidance,
    reservations: Reservations,
    floor: Floor,
    operation: Any,
    option: Any,
    now: Any,
) -> Any:
    """With people and tools: 0, or when the first reservation that it would delay has been placed."""
    upcoming, count, trial = floor.next_reservation[0], len(reservations.operations), floor.trial
    # One that is overdue may be waiting for this very operation.
    while upcoming < count and reservations.turn[reservations.operations[upcoming]] < now + 0.5:
        upcoming += 1
    floor.next_reservation[0] = upcoming
    if upcoming == count:
        return 0
    copy_into(trial.free, floor.machines.free)
    copy_into(trial.stretch, floor.machines.stretch)
    copy_into(trial.family, floor.machines.family)
    copy_into(trial.row, floor.machines.row)
    copy_into(trial.roster.lanes, floor.machines.roster.lanes)
    _, end, stretch = place_next(problem, trial, operation, option, now)
    occupy(problem, trial, operation, option, end, stretch)
    for place_in_list in range(upcoming, min(count, upcoming + max(_LEAST_REPLAYS, _REPLAYS // len(problem.job)))):
        other = reservations.operations[place_in_list]
        start, end, stretch = place_next(problem, trial, other, guidance.option[other], guidance.hold_until[other])
        if start > guidance.hold_until[other] or end > reservations.end[other]:
            return signed(reservations.turn[other]) + 1
        occupy(problem, trial, other, guidance.option[other], end, stretch)
    return 0
