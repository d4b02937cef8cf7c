"""The flat arrays that methods work on. Times are in ticks: seconds divided by their common divisor."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
index: Any = np.uint32  # an unsigned index spares numba its test for negative ones

NEVER = 2**60  # the due date of a job without one, the pin of a free operation, the end of the last stretch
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
    weight: Array

    # By operation
    job: Array
    earliest: Array  # its release or its pin
    pin: Array
    lag: Array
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
    frozen_until: Array  # only pinned work may start earlier
    first_stretch: Array
    last_stretch: Array  # which closes NEVER

    changeovers: Array
    opens: Array
    closes: Array

    # By operation, from the previous run; empty where there is none, and -1 for new operations
    previous_start: Array
    previous_machine: Array
    previous_neighbour: Array  # the operation before it on its machine


class Plan(NamedTuple):
    """Machine orders, as one list of all operations in which each follows whatever it waits for."""

    order: Array
    option: Array


class Score(NamedTuple):
    """Less is better, field by field."""

    violation: int  # ticks by which pins are missed or the horizon is passed
    objective: float
    makespan: int
    changes: int
