"""The flat arrays that methods work on. Times are in ticks: seconds divided by their common divisor."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
index: Any = np.uint32  # an unsigned index spares numba its test for negative ones

NEVER = 2**60  # the due date of a job without one, the latest start of a free operation, the end of the last stretch
MAKESPAN, TARDINESS, LATE_JOBS, FLOW_TIME = range(4)
NO_FAMILY, OTHER_FAMILY = 0, 1  # the first two rows and columns of each changeover table


class Problem(NamedTuple):
    """A field named `x_first` holds where each owner's run of `x` begins; the next entry is where it ends."""

    objective: int
    tick: int
    weight_unit: float  # weights are whole multiples of it, so that their sums are exact
    horizon: int  # calendars are exact up to here, and count as open afterwards

    # By job
    job_first: Array
    release: Array
    due: Array
    weight: Array  # in the objective
    own_weight: Array  # in the tie-breaks; it differs under promises, where only new jobs are in the objective
    promise: Array  # the completion that it must not pass if that can be helped

    # By operation
    job: Array
    earliest: Array  # start; a pin sets both
    latest: Array
    lag: Array
    lag_first_stretch: Array  # past the last for a lag around the clock; both are empty if all lags are
    lag_last_stretch: Array
    unbroken: Array
    family: Array
    predecessor_first: Array
    predecessors: Array
    successor_first: Array
    successors: Array
    precedence_order: Array
    option_first: Array

    # By option: one way to do one operation. A duration of 0 takes no machine.
    machine: Array
    duration: Array
    changeover_row: Array  # the changeover from option a to b is changeovers[changeover_row[a] + changeover_column[b]]
    changeover_column: Array

    # By machine
    initial_family: Array
    initial_row: Array
    busy_until: Array  # with running work
    initial_stretch: Array  # in or before which that lies
    first_stretch: Array
    last_stretch: Array  # which closes NEVER

    changeovers: Array
    opens: Array
    closes: Array

    # By operation, from the previous run; empty where there is none, and -1 for new operations
    previous_start: Array
    previous_machine: Array
    previous_neighbour: Array  # the operation before it on its machine
    previous_morning: Array  # when the day of its start begins and ends
    previous_night: Array
    counts_shifts: bool  # whether another start is a change


class Plan(NamedTuple):
    """Machine orders, as one list of all operations in which each follows whatever it waits for."""

    order: Array
    option: Array


class Score(NamedTuple):
    """Less is better, field by field."""

    violation: int  # ticks by which latest starts are missed or the horizon is passed
    broken_promises: float  # weighted ticks
    objective: float
    makespan: int
    changes: int = 0
    machine_time: int = 0
    flow_time: float = 0.0

    @property
    def rank(self) -> tuple[float, ...]:
        """What a run waits for. The last two fields only get a short effort at its end."""
        return self[:5]


def is_pinned(problem: Problem) -> Array:
    return (problem.latest <= problem.earliest) & (np.diff(problem.option_first) == 1)
