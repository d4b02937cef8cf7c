"""The service under load and under fire, on loopback. Only processes that this script started are killed."""

import random
import statistics
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection
from tempfile import TemporaryDirectory
from threading import Event

import psutil

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import InvalidScheduleError, verify
from shopplan.store.database import Database
from tests.support.processes import ENDED, Client, Cluster, Postgres, Process, start_serve
from tests.support.shops import CASES, job, job_shop

CLIENTS = 20
_PATIENCE_SECONDS = 300


def _megabytes(process: Process) -> int:
    return round(sum(part.memory_full_info().pss for part in (process.handle, *process.descendants())) / 2**20)


def _one_run(client: Client, number: int) -> tuple[str, str]:
    """The run's id and what became of it."""
    instance = job_shop(10, 10, seed=number)
    run_id = client.submit(instance, {"Idempotency-Key": f"run-{number}"}, time_limit=0.1)
    give_up = time.monotonic() + _PATIENCE_SECONDS
    while (run := client.run(run_id))["status"] not in ENDED:
        if time.monotonic() > give_up:
            return run_id, "lost"
        time.sleep(0.2)
    if run["status"] != "succeeded":
        return run_id, run["status"]
    try:
        verify(Instance.model_validate(instance), client.schedule(run_id))
    except InvalidScheduleError:
        return run_id, "invalid"
    return run_id, "valid" if run["attempt"] == 1 else "valid after a retry"


def _kill_at_random(cluster: Cluster, workers: list[Process], done: Event, kills: Counter[str]) -> None:
    rng = random.Random(1)
    while not done.wait(rng.uniform(1.5, 4.5)):
        target, place = rng.choice(["worker", "solving process", "Redis", "Redis flush"]), rng.randrange(len(workers))
        if target == "worker":
            workers[place].popen.kill()
            workers[place] = cluster.start("worker")
        elif target == "solving process":
            with suppress(psutil.NoSuchProcess, IndexError):
                rng.choice(workers[place].handle.children()).kill()
        elif target == "Redis":
            cluster.valkey.kill()
            time.sleep(rng.uniform(0, 1))
            cluster.valkey.start()
        else:
            cluster.valkey.client.flushall()
        kills[target] += 1


def under_fire(runs: int) -> None:
    with closing(Postgres()) as postgres, closing(Cluster(postgres.new_database(), fresh=True)) as cluster:
        workers, clients = [cluster.worker() for _ in range(2)], [cluster.api()[1] for _ in range(2)]
        count_endings = _count_endings(cluster.database_url)
        done, kills, began = Event(), Counter(), time.monotonic()
        with ThreadPoolExecutor(1) as fire, ThreadPoolExecutor(CLIENTS) as pool:
            killing = fire.submit(_kill_at_random, cluster, workers, done, kills)
            try:
                outcomes = list(pool.map(lambda number: _one_run(clients[number % 2], number), range(runs)))
            finally:
                done.set()
            killing.result()
        endings = count_endings()
        print(f"{runs} runs in {time.monotonic() - began:.0f} s under {dict(kills)}")
        print(f"  outcomes {dict(Counter(outcome for _, outcome in outcomes))}")
        print(f"  times ended {dict(Counter(endings[run_id] for run_id, _ in outcomes))}")


def _count_endings(url: str) -> Callable[[], Counter[str]]:
    """By a trigger, since a worker can die between its commit and its log line."""
    database = Database(url)
    with database.writing() as connection:
        connection.exec_driver_sql(
            """CREATE TABLE endings (run_id text);
            CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN INSERT INTO endings VALUES (NEW.id); RETURN NEW; END';
            CREATE TRIGGER ending AFTER UPDATE ON runs FOR EACH ROW WHEN (NEW.finished_at IS NOT NULL)
                EXECUTE FUNCTION note_ending()"""
        )

    def count() -> Counter[str]:
        with database.reading() as connection:
            return Counter(connection.exec_driver_sql("SELECT run_id FROM endings").scalars())

    return count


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
    for name, source in (("600", {"instance": job_shop(30, 20)}), ("100,000", {"instance": job_shop(1000, 100)})):
        run_id = client.submit(**source, time_limit=120)
        client.checkpointed(run_id)
        time.sleep(1)
        began = time.monotonic()
        client.post(f"/v1/runs/{run_id}/cancel")
        client.ended(run_id)
        print(f"Cancel to stored schedule, {name} operations: {time.monotonic() - began:.2f} s")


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
        for first in range(0, runs, step := max(1, runs // 5)):
            list(pool.map(lambda number: _one_run(client, number), range(first, first + step)))
            sizes.append(_megabytes(process))
    print(f"Memory of all of `serve` after each {step} runs, MB: {sizes}")


def main(runs: int, parts: list[str]) -> None:
    if "fire" in parts:
        under_fire(runs)
    with TemporaryDirectory() as folder:
        process, client = start_serve(folder)
        try:
            if "memory" in parts:
                memory(process, client, runs)
            if "latency" in parts:
                latency(client)
                recovery(process, client)
        finally:
            process.popen.terminate()
            process.popen.wait()
