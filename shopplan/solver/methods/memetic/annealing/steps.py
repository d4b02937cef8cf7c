"""The annealing loop: edit, re-time what the edit reaches, then keep it or put it back."""

from typing import Any, NamedTuple

import numpy as np

from ....problem.arrays import LATE_JOBS, Problem
from ....problem.timing import completion, job_cost, last_operation, ready_time, successor_arcs
from ....runtime.jit import copy_into, hot_kernel, index, inlined, lowest_bit, random_unit, signed, uint64
from .moves import propose
from .state import (
    BEYOND_BEST,
    CHANGES,
    DRIFT,
    EDITS,
    RETIMED,
    VIOLATION,
    WORK,
    State,
    present_change,
    respread,
    time_after,
    undo,
)

_VIOLATION_WEIGHT = 1e9
_BEYOND_HOPE = 4  # temperatures over the limit, from which gains further on hardly ever bring a move back
_DRIFT_AN_OPERATION = 4  # re-timings after which the slots are sorted again


class Goal(NamedTuple):
    """What the walk minimises. It stands in for the score, which has too many plateaus to be followed itself."""

    temperature: float
    final_temperature: float  # at the end of the call
    objective_weight: float
    overrun_weight: float  # on each tick by which a job ends after the best makespan less `squeeze`
    squeeze: int
    change_weight: float
    typical_duration: float


class _Effect(NamedTuple):
    cost: float
    objective: float
    violation: int
    changes: int
    beyond_best: int


@inlined
def _job_guide(problem: Problem, goal: Goal, job: Any, complete: Any, best_makespan: Any) -> Any:
    cost = job_cost(problem, job, complete)
    if problem.objective == LATE_JOBS and cost > 0:
        # A nearly punctual job counts for less, which draws the walk towards saving it.
        late = complete - problem.due[job]
        cost = goal.typical_duration * (8 + 8 * late / (late + 16 * goal.typical_duration))
    return goal.objective_weight * cost + goal.overrun_weight * max(0, complete - best_makespan + goal.squeeze)


@inlined
def _mark(state: State, operation: Any) -> Any:
    """Marks it for re-timing. A sentinel's slot lies past all others, and is never reached."""
    slot = state.slot[operation]
    state.dirty[index(slot >> 6)] |= uint64(1) << uint64(slot & 63)
    return signed(slot)


@inlined
def _mark_edits(problem: Problem, state: State) -> tuple[Any, Any]:
    """Marks what the edits touched. Gives the first and the last slot of it."""
    first, last = len(state.occupant), 0
    for edit in range(state.counters[EDITS]):
        moved, old_follower = state.edits[edit, 0], state.edits[edit, 4]
        for operation in (moved, old_follower, state.after[moved]):
            if operation < len(problem.job):
                slot = _mark(state, operation)
                first, last = min(first, slot), max(last, slot)
    return first, last


@inlined
def _mark_followers(problem: Problem, state: State, operation: Any) -> Any:
    """Marks what waits for it, on its machine and in its job. Gives the last slot of that."""
    last = _mark(state, state.after[operation])
    last = last if last < len(state.occupant) else 0
    for arc in successor_arcs(problem, operation):
        last = max(last, _mark(state, problem.successors[arc]))
    return last


@inlined
def _retime_one(problem: Problem, state: State, goal: Goal, effect: _Effect, operation: Any, entry: Any) -> _Effect:
    """Notes its old times as undo entry `entry`, sets the new ones, and adds the difference to `effect`."""
    cost, objective, violation, changes, beyond_best = effect
    old_start, old_end, old_change = state.start[operation], state.end[operation], state.change[operation]
    state.retimed[entry, 0], state.retimed[entry, 1], state.retimed[entry, 2] = operation, old_start, old_end
    state.retimed[entry, 3], state.retimed[entry, 4] = state.stretch[operation], old_change
    ready, option = ready_time(problem, state.end, operation), state.option[operation]
    start, end, stretch = time_after(problem, state, operation, option, state.before[operation], ready)
    state.start[operation], state.end[operation], state.stretch[operation] = start, end, stretch
    if max(start, old_start) > problem.pin[operation]:
        missed = max(0, start - problem.pin[operation]) - max(0, old_start - problem.pin[operation])
        violation, cost = violation + missed, cost + _VIOLATION_WEIGHT * goal.temperature * missed
    if len(problem.previous_start):
        state.change[operation] = present_change(problem, state, operation)
        changes += state.change[operation] - old_change
        cost += goal.change_weight * (_felt(problem, state.change[operation]) - _felt(problem, old_change))
    job = problem.job[operation]
    if end != old_end and operation == last_operation(problem, job):
        new, old, best = end + problem.lag[operation], old_end + problem.lag[operation], state.best_score[1]
        cost += _job_guide(problem, goal, job, new, best) - _job_guide(problem, goal, job, old, best)
        cost += _VIOLATION_WEIGHT * goal.temperature * (max(new, problem.horizon) - max(old, problem.horizon))
        objective += job_cost(problem, job, new) - job_cost(problem, job, old)
        beyond_best += (new > best) - (old > best)
    return _Effect(cost, objective, violation, changes, beyond_best)


@inlined
def _retime(problem: Problem, state: State, goal: Goal, limit: float) -> _Effect:
    """Follows the edits through the slots. Gives up, at an infinite cost, once `limit` is out of reach."""
    slots, effect, count = len(state.occupant), _Effect(0.0, 0.0, 0, 0, 0), 0
    first, last_edit = _mark_edits(problem, state)
    last_gain = last_edit  # past this slot, nothing that is marked can end earlier
    for word in range(first >> 6, (slots >> 6) + 1):
        while state.dirty[index(word)]:
            bits = state.dirty[index(word)]
            slot = (word << 6) + signed(lowest_bit(bits))
            state.dirty[index(word)] = bits & (bits - uint64(1))
            if slot >= slots:
                break
            if slot > last_edit and effect.cost > limit + (slot <= last_gain) * _BEYOND_HOPE * goal.temperature:
                for rest in range(word, len(state.dirty)):
                    state.dirty[rest] = 0
                state.counters[RETIMED] = count
                return _Effect(np.inf, 0.0, 0, 0, 0)
            operation = index(state.occupant[index(slot)])
            old_end = state.end[operation]
            effect = _retime_one(problem, state, goal, effect, operation, count)
            count += 1
            if state.end[operation] != old_end:
                reach = _mark_followers(problem, state, operation)
                last_gain = max(last_gain, reach if state.end[operation] < old_end else 0)
    state.counters[RETIMED] = count
    return effect


@inlined
def _felt(problem: Problem, change: Any) -> Any:
    """`change_cost` with all its parts weighing the same, which is smoother to walk on."""
    moved = 2 * len(problem.job)
    return change - moved + 1 if change >= moved else change


@inlined
def _keep_if_best(problem: Problem, state: State) -> None:
    counters, best = state.counters, state.best_score
    if (counters[VIOLATION], state.objective[0]) > (best[0], state.objective[1]):
        return
    if (counters[VIOLATION], state.objective[0]) == (best[0], state.objective[1]) and counters[BEYOND_BEST] > 0:
        return
    makespan = 0
    for job in range(len(problem.release)):
        makespan = max(makespan, completion(problem, state.end, job))
    counters[WORK] += len(problem.release)
    score = (counters[VIOLATION], state.objective[0], makespan, counters[CHANGES])
    if score < (best[0], state.objective[1], best[1], best[2]):
        best[0], state.objective[1], best[1], best[2] = score
        counters[BEYOND_BEST] = 0
        copy_into(state.best_slot, state.slot)
        copy_into(state.best_option, state.option)
        counters[WORK] += len(problem.job) // 4


@hot_kernel
def take_stock(problem: Problem, state: State) -> None:
    """Sets the running totals after `load`, and makes the plan the walk's best."""
    counters = state.counters
    counters[VIOLATION] = counters[CHANGES] = 0
    state.objective[0] = 0.0
    for operation in range(len(problem.job)):
        counters[VIOLATION] += max(0, state.start[operation] - problem.pin[operation])
        counters[CHANGES] += state.change[operation]
    for job in range(len(problem.release)):
        state.objective[0] += job_cost(problem, job, completion(problem, state.end, job))
    state.best_score[0] = counters[VIOLATION] + 1
    _keep_if_best(problem, state)


@hot_kernel
def anneal(problem: Problem, state: State, goal: Goal, work: int) -> None:
    counters = state.counters
    counters[WORK] = 0
    while counters[WORK] < work:
        counters[EDITS] = counters[RETIMED] = 0
        deadline = state.best_score[1] - goal.squeeze if goal.overrun_weight > 0 else problem.horizon
        kept = False
        if propose(problem, state, deadline):
            temperature = goal.temperature + (goal.final_temperature - goal.temperature) * counters[WORK] / work
            limit = -temperature * np.log(random_unit(state.rng))
            effect = _retime(problem, state, goal, limit)
            kept = effect.cost <= limit
            if kept:
                state.objective[0] += effect.objective
                counters[VIOLATION] += effect.violation
                counters[CHANGES] += effect.changes
                counters[BEYOND_BEST] += effect.beyond_best
                counters[DRIFT] += counters[RETIMED]
                _keep_if_best(problem, state)
                if counters[DRIFT] > _DRIFT_AN_OPERATION * len(problem.job):
                    respread(state)
        counters[WORK] += 250 + 200 * counters[EDITS] + 30 * counters[RETIMED] + len(state.dirty) // 4
        if not kept:
            undo(problem, state)
