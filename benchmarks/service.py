"""The service under load, on loopback. Only processes that this script started are killed."""

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from http.client import HTTPConnection
from tempfile import TemporaryDirectory

from shopplan.solver.model.instance import Instance
from tests.support.processes import SHOPPLAN, Client, Process, clean_environment, eventually, shopplan, start_serve
from tests.support.shops import CASES, SHOP_40, job, job_shop

from .fire import CLIENTS, KINDS, shops_day, under_fire
from .instances import load

_COMPILING_SECONDS = 300


def _megabytes(process: Process) -> int:
    return round(sum(part.memory_full_info().pss for part in (process.handle, *process.descendants())) / 2**20)


def _poll_times(client: Client, run_id: str, keep_going: Callable[[], bool]) -> str:
    def poll(_: int) -> list[float]:
        times = []
        with closing(HTTPConnection("127.0.0.1", client.base_url.port, timeout=30)) as connection:
            while keep_going():
                began = time.perf_counter()
                connection.request("GET", f"/v1/runs/{run_id}")
                assert b'"running"' in connection.getresponse().read()
                times.append(1000 * (time.perf_counter() - began))
        return times

    with ThreadPoolExecutor(CLIENTS) as pool:
        times = [value for values in pool.map(poll, range(CLIENTS)) for value in values]
    median, p99 = statistics.median(times), statistics.quantiles(times, n=100)[98]
    return f"{len(times):,} polls, median {median:.0f} ms, p99 {p99:.0f} ms"


def latency(client: Client) -> None:
    times = []
    for _ in range(20):
        began = time.perf_counter()
        answer = client.post(
            "/v1/runs", json={"instance": CASES["four-by-four"]["instance"]}, headers={"Prefer": "wait=9"}
        )
        assert answer.json()["schedule"]["optimal"]
        times.append(1000 * (time.perf_counter() - began))
        time.sleep(0.1)
    print(f"POST to schedule: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")
    run_id = client.submit(job_shop(30, 20), time_limit=120)
    client.checkpointed(run_id)
    until = time.monotonic() + 5
    print(f"While solving: {_poll_times(client, run_id, lambda: time.monotonic() < until)}")
    large = Instance.model_validate(
        {"jobs": [job(n, *((f"M{(n + k) % 90}", 1 + n * k % 97) for k in range(5))) for n in range(20_000)]}
    ).to_json()
    with ThreadPoolExecutor(1) as pool:
        upload = pool.submit(client.post, "/v1/instances", content=large)
        print(f"And during an upload of 100,000 operations: {_poll_times(client, run_id, lambda: not upload.done())}")
    client.post(f"/v1/runs/{run_id}/cancel")
    for name, source in (("600", job_shop(30, 20)), ("100,000", job_shop(1000, 100))):
        run_id = client.submit(source, time_limit=120)
        client.checkpointed(run_id)
        time.sleep(1)
        began = time.monotonic()
        client.post(f"/v1/runs/{run_id}/cancel")
        client.ended(run_id)
        print(f"Cancel to stored schedule, {name} operations: {time.monotonic() - began:.2f} s")


def passing(client: Client) -> None:
    """Replans of 1 s, one after the other, while three runs of 40 s fill the slots and the queue."""
    plan = client.ended(client.submit(SHOP_40, time_limit=1))["id"]
    long = [client.submit(job_shop(30, 20), time_limit=40) for _ in range(3)]
    client.checkpointed(long[1])
    waits, totals = [], []
    while client.run(long[2])["status"] == "queued":
        began = time.monotonic()
        run_id = client.submit(previous_run=plan, edit={}, time_limit=1)
        client.await_run(run_id, lambda run: run["started_at"])
        waits.append(time.monotonic() - began)
        client.ended(run_id)
        totals.append(time.monotonic() - began)
    first_end = min(datetime.fromisoformat(client.ended(run_id)["finished_at"]) for run_id in long[:2])
    delay = datetime.fromisoformat(client.run(long[2])["started_at"]) - first_end
    print(
        f"{len(waits)} replans of 1 s behind three runs of 40 s: begun after a median {statistics.median(waits):.2f} s "
        f"and at most {max(waits):.2f} s, ended after at most {max(totals):.1f} s. "
        f"The third long run began {delay.total_seconds():.1f} s after the first had ended."
    )
    client.post(f"/v1/runs/{long[2]}/cancel")


def recovery(process: Process, client: Client) -> None:
    run_id = client.submit(job_shop(30, 20), time_limit=120)
    client.checkpointed(run_id)
    for attempt, (name, number) in enumerate((("SIGKILL", 9), ("SIGTERM", 15)), 1):
        began = time.monotonic()
        process.descendant("shopplan worker").send_signal(number)
        client.await_run(run_id, lambda run, attempt=attempt: run["status"] == "queued" or run["attempt"] > attempt)
        back = time.monotonic() - began
        client.await_run(run_id, lambda run, attempt=attempt: run["attempt"] > attempt)
        print(f"{name} of the worker: queued after {back:.1f} s, resumed after {time.monotonic() - began:.1f} s")
    client.post(f"/v1/runs/{run_id}/cancel")


def memory(process: Process, client: Client, runs: int) -> None:
    sizes = []
    with ThreadPoolExecutor(CLIENTS) as pool:
        for first in range(0, days := runs // len(KINDS), step := max(1, days // 5)):
            list(pool.map(lambda number: list(shops_day(client, number)), range(first, first + step)))
            sizes.append(_megabytes(process))
    print(f"Memory of all of `serve` after each {step * len(KINDS)} runs, MB: {sizes}")


def first_start() -> None:
    """With an empty cache of kernels."""
    with TemporaryDirectory() as cache:
        began = time.monotonic()
        shopplan("compile", cache_dir=cache).check_returncode()
        print(f"`shopplan compile`: {time.monotonic() - began:.0f} s")
    with TemporaryDirectory() as cache, TemporaryDirectory() as folder:
        began = time.monotonic()
        process = Process([*SHOPPLAN, "serve", "--port", 0, "--data-dir", folder], clean_environment(cache_dir=cache))
        try:
            client = Client(process.await_output(r"http://127\.0\.0\.1:\d+")[0])
            run_id = client.submit(load("ta41", None).document, time_limit=1)
            eventually(lambda: client.run(run_id)["status"] == "succeeded", _COMPILING_SECONDS)
            print(f"A first `serve`: a run of 1 s that is posted at once ends after {time.monotonic() - began:.0f} s")
            process.await_output(r"Ready\.", _COMPILING_SECONDS)
            print(f"  and it is ready after {time.monotonic() - began:.0f} s")
        finally:
            process.kill()


def main(runs: int, parts: list[str]) -> None:
    if "fire" in parts:
        under_fire(runs)
    if "start" in parts:
        first_start()
    with TemporaryDirectory() as folder:
        process, client = start_serve(folder)
        try:
            if "memory" in parts:
                memory(process, client, runs)
            if "passing" in parts:
                passing(client)
            if "latency" in parts:
                latency(client)
                recovery(process, client)
        finally:
            process.popen.terminate()
            process.popen.wait()
