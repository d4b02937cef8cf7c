"""A program that hands a problem without calendars to CP-SAT, with a score to beat.

It reads a pickled task on stdin, and writes one JSON line for each bound, each better plan, and the final proof.
"""

import json
import math
import pickle
import sys
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from ..problem.arrays import FLOW_TIME, LATE_JOBS, MAKESPAN, NEVER, OTHER_FAMILY, Problem, Score

_LARGEST_EXACT = 2**53


class _Model:
    def __init__(self, problem: Problem, horizon: int) -> None:
        self.problem, self.horizon, self.model = problem, horizon, cp_model.CpModel()
        self.start = [self.model.new_int_var(int(earliest), horizon, "") for earliest in problem.earliest]
        self.chosen: list[Any] = []
        self.end: list[Any] = []
        self.queues: dict[int, list[tuple[int, int, Any]]] = defaultdict(list)
        for operation in range(len(self.start)):
            self._add_operation(operation)
        for operation, start in enumerate(self.start):
            arcs = slice(*problem.predecessor_first[operation : operation + 2])
            for before in problem.predecessors[arcs]:
                self.model.add(start >= self.end[before] + int(problem.lag[before]))
        for machine, queue in self.queues.items():
            self.model.add_no_overlap([interval for _, _, interval in queue])
            if problem.initial_row[machine]:
                self._add_changeovers(machine, queue)
        self.completion = [self.end[last] + int(problem.lag[last]) for last in problem.job_first[1:] - 1]
        self.makespan = self.model.new_int_var(0, horizon, "")
        for complete in self.completion:
            self.model.add(self.makespan >= complete)
        terms = (self._term(job, complete) for job, complete in enumerate(self.completion))
        self.objective: Any = self.makespan if problem.objective == MAKESPAN else cp_model.LinearExpr.sum(list(terms))

    def options(self, operation: int) -> range:
        return range(*self.problem.option_first[operation : operation + 2])

    def _add_operation(self, operation: int) -> None:
        problem, model, start, options = self.problem, self.model, self.start[operation], self.options(operation)
        if problem.latest[operation] < NEVER:
            model.add(start <= int(problem.latest[operation]))
        end = start + int(problem.duration[options[0]]) if len(options) == 1 else model.new_int_var(0, self.horizon, "")
        self.end.append(end)
        for option in options:
            machine, duration = int(problem.machine[option]), int(problem.duration[option])
            chosen = model.new_bool_var("")
            self.chosen.append(chosen)
            if len(options) > 1:
                model.add(end == start + duration).only_enforce_if(chosen)
            if duration:
                interval = model.new_optional_fixed_size_interval_var(start, duration, chosen, "")
                self.queues[machine].append((operation, option, interval))
                model.add(start >= int(problem.busy_until[machine])).only_enforce_if(chosen)
        model.add_exactly_one(self.chosen[options[0] :])

    def _add_changeovers(self, machine: int, queue: list[tuple[int, int, Any]]) -> None:
        """The machine's order is a tour that begins and ends at node 0."""
        problem, model = self.problem, self.model
        origins = [(int(problem.busy_until[machine]), problem.initial_family[machine], problem.initial_row[machine])]
        origins += [(self.end[o], problem.family[o], problem.changeover_row[option]) for o, option, _ in queue]
        unused = model.new_bool_var("")
        arcs: list[Any] = [(0, 0, unused)]
        for node, (operation, option, _) in enumerate(queue, 1):
            arcs += [(node, node, ~self.chosen[option]), (node, 0, model.new_bool_var(""))]
            model.add_implication(unused, ~self.chosen[option])
            column = problem.changeover_column[option]
            for origin, (free, family, row) in enumerate(origins):
                if origin != node:
                    same = column == OTHER_FAMILY and family == problem.family[operation]
                    changeover = 0 if same else int(problem.changeovers[row + column])
                    arcs.append((origin, node, model.new_bool_var("")))
                    model.add(self.start[operation] >= free + changeover).only_enforce_if(arcs[-1][2])
        model.add_circuit(arcs)

    def _term(self, job: int, complete: Any) -> Any:
        problem, model = self.problem, self.model
        weight, due = int(problem.weight[job]), int(problem.due[job])
        if problem.objective == FLOW_TIME:
            return weight * (complete - int(problem.release[job]))
        if due >= self.horizon:
            return 0
        if problem.objective == LATE_JOBS:
            late = model.new_bool_var("")
            model.add(complete <= due).only_enforce_if(~late)
            return late
        tardiness = model.new_int_var(0, self.horizon - due, "")
        model.add(tardiness >= complete - due)
        return weight * tardiness


def _say(**message: object) -> None:
    print(json.dumps(message), flush=True)


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: _Model) -> None:
        super().__init__()
        self._model = model

    def on_solution_callback(self) -> None:
        options = [option for option, chosen in enumerate(self._model.chosen) if self.boolean_value(chosen)]
        _say(starts=[self.value(start) for start in self._model.start], options=options)


def _least(model: _Model, expression: Any, known: int, *, report_bounds: bool) -> int:
    """The least value of `expression`, given that `known` can be reached."""
    better = model.model.new_bool_var("")
    model.model.add(expression <= known - 1).only_enforce_if(better)
    trial = model.model.clone()
    trial.add_bool_and(better)
    trial.minimize(expression)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    solver.parameters.use_dynamic_precedence_in_disjunctive = True
    if report_bounds:
        solver.best_bound_callback = lambda bound: _say(bound=min(known, math.ceil(bound - 1e-6)))
    status = solver.solve(trial, _Reporter(model))
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        sys.exit(1)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else known


def prove(problem: Problem, score: Score) -> None:
    # No plan in which everything starts as early as it can is longer than this.
    waiting = max(problem.earliest.max(), problem.busy_until.max()) + problem.lag.sum()
    longest = int(waiting + problem.duration.sum() + len(problem.job) * problem.changeovers.max())
    if (longest - min(0, problem.due.min())) * max(1, problem.weight.sum()) >= _LARGEST_EXACT:
        return
    model = _Model(problem, score.makespan if problem.objective == MAKESPAN else longest)
    objective = makespan = _least(model, model.objective, int(score.objective), report_bounds=True)
    _say(bound=objective)
    if problem.objective != MAKESPAN:
        model.model.add(model.objective <= objective)
        known = score.makespan if objective == score.objective else longest + 1
        makespan = _least(model, model.makespan, known, report_bounds=False)
    _say(objective=objective, makespan=makespan)


if __name__ == "__main__":
    prove(*pickle.load(sys.stdin.buffer))
