"""What an operation costs: in timing a plan with transfer lots, and in writing and verifying a schedule."""

import timeit
from functools import partial
from typing import Any

from shopplan.solver.problem.timing import time_plan
from tests.support.shops import job_shop, solving

from .instances import Benchmark


def _timing_nanoseconds(lots: int) -> float:
    document = job_shop(100, 20)
    for job in document["jobs"]:
        job["operations"] = [step | {"transfer_lots": lots} for step in job["operations"]]
    search = solving(document, method="dispatch").search
    timing = partial(time_plan, search.problem, search.plain_plan)
    return 1e9 * min(timeit.repeat(timing, number=100)) / 100 / len(search.plain_plan.order)


def _writing_milliseconds(document: dict[str, Any]) -> float:
    run = solving(document, method="dispatch", parameters={"rule": "DD"})
    run.run()
    seconds = min(timeit.repeat(run.schedule, number=1, repeat=3))
    return 1000 * seconds / sum(len(job["operations"]) for job in document["jobs"])


def main(benchmarks: list[Benchmark]) -> None:
    for lots in (1, 2, 20, 1000):
        print(f"Timing 2,000 operations in {lots} lots: {_timing_nanoseconds(lots):.0f} ns each")
    for benchmark in benchmarks:
        print(
            f"Writing and verifying {benchmark.name}: {_writing_milliseconds(benchmark.document):.3f} ms an operation"
        )
