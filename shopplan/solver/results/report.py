"""Writes a plan out as a schedule that explains itself, in the user's names and units."""

from collections import Counter
from functools import cache
from typing import Any

from ..model.calendars import Span
from ..model.clock import tidy
from ..model.options import Method, Objective
from ..model.schedule import JobRow, MachineRow, OperationRow, Schedule, Segment, Wait, WaitReason
from ..model.shop import Shop
from ..problem.arrays import Plan, Problem
from ..problem.timing import time_plan
from ..proofs.bounds import earliest_completions
from ..replanning.changes import changes
from ..replanning.replan import Replan


class Report:
    """Times here are in seconds."""

    def __init__(self, shop: Shop, problem: Problem, plan: Plan, replan: Replan | None) -> None:
        self.shop, self.problem, self.replan = shop, problem, replan
        self.frozen = replan.ahead_of_other_work if replan else set()
        times = time_plan(problem, plan)
        self.start, self.end, self.changeover, self.work = (
            (ticks * problem.tick).tolist() for ticks in (*times[:3], problem.duration[plan.option])
        )
        self.neighbour, self.machine = times.neighbour.tolist(), problem.machine[plan.option].tolist()
        self.completion = [self._done(first - 1) for first in shop.job_first[1:]]
        self.makespan = max(self.completion)
        self.tardiness = [
            0 if due is None else max(0, done - due) for done, due in zip(self.completion, shop.due, strict=True)
        ]
        self.amount = shop.clock.amount
        self.date = cache(lambda seconds: shop.clock.local(seconds).isoformat())
        self.dated = shop.clock.origin is not None

    def schedule(
        self,
        *,
        method: Method,
        objective: Objective,
        value: float,
        lower_bound: float,
        optimal: bool,
        dispatch_value: float | None,
    ) -> Schedule:
        shop, replan, machines = self.shop, self.replan, self.machines()
        flow_times = [done - release for done, release in zip(self.completion, shop.release, strict=True)]
        schedule: Schedule = {
            "time_unit": shop.instance.time_unit,
            "method": method,
            "objective": objective,
            "objective_value": value,
            "lower_bound": lower_bound,
            "optimal": optimal,
            "makespan": self.amount(self.makespan),
            "weighted_tardiness": self.weighted_sum(self.tardiness),
            "late_jobs": sum(late > 0 for late in self.tardiness),
            "weighted_flow_time": self.weighted_sum(flow_times),
            "bottleneck": _bottleneck(machines),
            "warnings": replan.warnings if replan else [],
            "operations": self.operations(),
            "jobs": self.jobs(),
            "machines": machines,
        }
        if self.dated:
            _add(schedule, start_at=self.date(0), end_at=self.date(self.makespan), timezone=shop.clock.zone.key)
        _add(schedule, dispatch_value=dispatch_value)
        if replan:
            schedule["changes"] = changes(shop, replan.previous, replan.places, self.machine, self.start)
        return schedule

    def weighted_sum(self, seconds: list[int]) -> float:
        return tidy(sum(w * s for w, s in zip(self.shop.weight, seconds, strict=True)) / self.shop.clock.unit)

    def operations(self) -> list[OperationRow]:
        return [self._operation(step) for step in range(len(self.start))]

    def jobs(self) -> list[JobRow]:
        earliest = (earliest_completions(self.problem) * self.problem.tick).tolist()
        return [self._job(job, earliest[job]) for job in range(len(earliest))]

    def machines(self) -> list[MachineRow]:
        load, changing = [0] * len(self.shop.machines), [0] * len(self.shop.machines)
        for machine, work, changeover in zip(self.machine, self.work, self.changeover, strict=True):
            load[machine] += work
            changing[machine] += changeover
        return [self._machine(machine, load[machine], changing[machine]) for machine in range(len(load))]

    def _done(self, step: int) -> int:
        return int(self.end[step] + self.shop.steps[step].lag)

    def _ready(self, step: int) -> tuple[int, int | None]:
        """When its job lets it start, and the step that decides that; None is the release."""
        shop = self.shop
        ready, cause = shop.release[shop.steps[step].job], None
        for earlier in shop.predecessors(step):
            if (done := self._done(earlier)) >= ready:
                ready, cause = done, earlier
        return ready, cause

    def _segment(self, start: int, end: int) -> Segment:
        segment = Segment(start=self.amount(start), end=self.amount(end))
        if self.dated:
            segment["start_at"], segment["end_at"] = self.date(start), self.date(end)
        return segment

    def _operation(self, number: int) -> OperationRow:
        shop, step, start = self.shop, self.shop.steps[number], self.start[number]
        working_time, neighbour = shop.working_time[self.machine[number]], self.neighbour[number]
        free = self.end[neighbour] if neighbour >= 0 else 0
        changing: list[Span] = working_time.segments(free, self.changeover[number]) if self.changeover[number] else []
        whole = self._segment(start, self.end[number])
        paused = self.end[number] - start > self.work[number]
        ready, cause = self._ready(number)
        row: OperationRow = {
            "job": shop.jobs[step.job].id,
            "operation": step.id,
            "machine": shop.machines[self.machine[number]].id,
            **whole,  # type: ignore[typeddict-item]
            "duration": self.amount(self.work[number]),
            "waiting": self.amount(start - ready),
            "waited_for": self._wait(number, ready, cause, changing[-1][1] if changing else free),
            "changeover": self.amount(self.changeover[number]),
            "segments": [self._segment(*span) for span in working_time.segments(start, self.work[number])]
            if paused
            else [whole],
        }
        if changing:
            row["changeover_segments"] = [self._segment(*span) for span in changing]
        source = step.source
        _add(row, name=source.name, family=source.family, metadata=source.metadata)
        if step.pin is not None:
            row["pinned"] = True
        if number in self.frozen:
            row["frozen"] = True
        return row

    def _wait(self, step: int, ready: int, cause: int | None, machine_ready: int) -> Wait:
        start, steps = self.start[step], self.shop.steps
        reason: WaitReason
        if steps[step].pin is not None:
            reason, cause = "pin", None
        elif start > ready:
            cause = self.neighbour[step] if self.neighbour[step] >= 0 and machine_ready > ready else None
            reason = "closed" if start > machine_ready else "changeover" if self.changeover[step] else "machine"
        elif cause is None:
            reason = "release" if ready else "nothing"
        else:
            reason = "previous_step" if steps[cause].job == steps[step].job else "assembly"
        if cause is None:
            return {"reason": reason}
        return {"reason": reason, "job": self.shop.jobs[steps[cause].job].id, "operation": steps[cause].id}

    def _job(self, job: int, earliest: int) -> JobRow:
        shop, source, due = self.shop, self.shop.jobs[job], self.shop.due[job]
        row = JobRow(
            id=source.id,
            weight=shop.weight[job],
            completion=self.amount(self.completion[job]),
            tardiness=self.amount(self.tardiness[job]),
        )
        _add(row, name=source.name, metadata=source.metadata)
        if self.dated:
            row["completion_at"] = self.date(self.completion[job])
        if due is not None:
            _add(row, due=self.amount(due), due_at=self.date(due) if self.dated else None)
            if self.tardiness[job]:
                waiting: Counter[str] = Counter()
                for step in range(shop.job_first[job], shop.job_first[job + 1]):
                    waiting[shop.machines[self.machine[step]].id] += self.start[step] - self._ready(step)[0]
                row["waiting_by_machine"] = {name: self.amount(time) for name, time in waiting.most_common() if time}
                row["waiting_for_parts"] = self.amount(self._ready(shop.job_first[job])[0] - shop.release[job])
                row["earliest_completion"], row["late_in_empty_shop"] = self.amount(earliest), earliest > due
        return row

    def _machine(self, machine: int, load: int, changing: int) -> MachineRow:
        source, working_time = self.shop.machines[machine], self.shop.working_time[machine]
        open_time = working_time.between(0, self.makespan)
        row = MachineRow(
            id=source.id,
            load=self.amount(load),
            changeover=self.amount(changing),
            open_time=self.amount(open_time),
            utilization=tidy(load / open_time) if open_time else 0,
            closed=[(self.amount(low), self.amount(high)) for low, high in working_time.closed(self.makespan)],
        )
        _add(row, group=source.group)
        return row


def _add(row: Any, **fields: object) -> None:
    for name, value in fields.items():
        if value is not None:
            row[name] = value


def _bottleneck(machines: list[MachineRow]) -> str | None:
    """The machine that spends the largest share of its open time working or changing over."""
    used = [row for row in machines if row["load"]]
    return max(used, key=lambda row: (row["load"] + row["changeover"]) / row["open_time"])["id"] if used else None
