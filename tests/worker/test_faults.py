"""Each fault with real processes: every accepted run ends once, with a valid schedule or a reason."""

import json
import signal
import sqlite3
import sys
import time
from contextlib import suppress

import psutil
import pytest

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import verify
from shopplan.store.database import Database
from shopplan.store.redis_address import RedisAddress
from shopplan.store.runs import Runs
from shopplan.worker.queue import QUEUE, celery_app
from tests.support.processes import Postgres, Process, clean_environment, eventually, is_alive
from tests.support.shops import SMALL, job_shop

HARD = job_shop(20, 15)
on_both_databases = pytest.mark.parametrize("workerless", ["sqlite", "postgresql"], indirect=True)


def assert_succeeds_once(cluster, client, run_id, instance=HARD):
    run = client.ended(run_id)
    assert run["status"] == "succeeded", run
    verify(Instance.model_validate(instance), schedule := client.schedule(run_id))
    numbers = [int(number) for event, number, _ in client.events(run_id) if event == "generation"]
    assert numbers == sorted(set(numbers))
    assert (numbers[-1], run["best_cmax"]) == (run["generation"], schedule["makespan"])
    assert len(eventually(lambda: cluster.endings(run_id))) == 1
    return run


def solving_process(worker):
    children = worker.handle.children()
    before = [child.cpu_times().user for child in children]
    time.sleep(0.3)
    return max(zip(children, before, strict=True), key=lambda pair: pair[0].cpu_times().user - pair[1])[0]


def started(cluster, settings=None, **options):
    worker, client = cluster.start("worker", **settings or {}), cluster.client
    run_id = client.submit(HARD, **{"time_limit": 3, **options})
    return worker, client, run_id, client.checkpointed(run_id)


@on_both_databases
def test_a_killed_solving_process_resumes_from_its_checkpoint(workerless):
    worker, client, run_id, _ = started(workerless, time_limit=4)
    client.await_run(run_id, lambda run: run["elapsed"] > 1.5)
    saved = client.schedule(run_id)["makespan"]
    solving_process(worker).kill()
    stored = Runs(Database(workerless.database_url), 1).get(run_id)["elapsed"]
    before = client.await_run(run_id, lambda run: run["status"] == "queued" or run["attempt"] == 2)
    assert assert_succeeds_once(workerless, client, run_id)["attempt"] == 2
    resumed = [
        data
        for event, _, data in client.events(run_id)
        if event == "generation" and data["generation"] > before["generation"]
    ]
    assert resumed[0]["best_cmax"] <= saved
    assert resumed[0]["elapsed"] >= round(stored, 3) > 0


@on_both_databases
def test_a_killed_worker_leaves_no_process_and_another_takes_over(workerless):
    worker, client, run_id, saved = started(workerless)
    children = worker.descendants()
    worker.popen.kill()
    eventually(lambda: not any(map(is_alive, children)))
    workerless.worker()
    assert assert_succeeds_once(workerless, client, run_id)["best_cmax"] <= saved["makespan"]


@pytest.mark.parametrize("whole_group", [False, True])
def test_sigterm_hands_the_run_back(workerless, whole_group):
    worker, client, run_id, _ = started(workerless, {"lease_seconds": 600, "max_attempts": 1}, time_limit=600)
    worker.signal_all(signal.SIGTERM) if whole_group else worker.popen.terminate()
    assert worker.popen.wait(60) == 0, worker.output
    assert client.run(run_id)["status"] == "queued"
    workerless.worker()
    client.await_run(run_id, lambda run: (run["status"], run["attempt"]) == ("running", 2))


@pytest.mark.parametrize(("method", "solver"), [("ga-lp", "cbc"), ("milp", "cbc"), ("milp", "scip")])
def test_sigterm_to_the_solver_first_and_then_to_all_hands_back_the_run_with_its_schedule(workerless, method, solver):
    worker, client = workerless.start("worker", lease_seconds=600, max_attempts=1), workerless.client
    run_id = client.submit(job_shop(15, 10), method=method, parameters={"solver": solver}, time_limit=600)
    seen = client.await_run(run_id, lambda run: run["generation"])["best_cmax"]
    with suppress(psutil.NoSuchProcess):
        eventually(lambda: worker.descendant("model.lp")).terminate()
    time.sleep(0.3)
    assert client.run(run_id)["best_cmax"] <= seen  # also between CBC's reports
    worker.signal_all(signal.SIGTERM)
    assert worker.popen.wait(60) == 0, worker.output
    assert client.run(run_id)["status"] == "queued"
    assert client.schedule(run_id)["makespan"] <= seen


def test_a_solver_that_sigterm_does_end_waits_for_the_shutdown(workerless, tmp_path):
    """As happens when the signal comes in the moment in which the solver starts."""
    (cbc := tmp_path / "cbc").write_text(
        f"#!{sys.executable}\nfrom signal import *\nopen(r'{tmp_path}/ended', 'w')\n"
        "signal(SIGTERM, SIG_DFL)\nraise_signal(SIGTERM)\n"
    )
    cbc.chmod(0o755)
    worker, client = workerless.start("worker", cbc=cbc), workerless.client
    run_id = client.submit(SMALL, method="ga-lp", time_limit=600)
    eventually((tmp_path / "ended").exists)
    time.sleep(0.3)
    worker.popen.terminate()
    assert (worker.popen.wait(60), client.run(run_id)["status"]) == (0, "queued")


@on_both_databases
def test_a_paused_worker_that_wakes_past_its_lease_changes_nothing(workerless):
    sleeper, client, run_id, _ = started(workerless)
    while True:
        sleeper.pause()
        if workerless.database_url.startswith("postgres") or not sqlite_is_locked(workerless.database_url):
            break
        sleeper.signal_all(signal.SIGCONT)  # a paused writer holds SQLite for everyone, as the docs say
    workerless.worker()
    run = assert_succeeds_once(workerless, client, run_id)
    schedule = client.schedule(run_id)
    sleeper.signal_all(signal.SIGCONT)
    sleeper.await_output("Run dropped")
    assert (client.run(run_id), client.schedule(run_id), len(workerless.endings(run_id))) == (run, schedule, 1)


def sqlite_is_locked(url):
    connection = sqlite3.connect(url.removeprefix("sqlite:///"), timeout=0.2)
    try:
        connection.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError:
        return True
    finally:
        connection.close()
    return False


def test_a_killed_api_loses_nothing(new_cluster):
    cluster = new_cluster()
    api, client = cluster.api()
    run_id = client.submit(HARD, time_limit=1, headers={"Idempotency-Key": "k"})
    api.kill()
    cluster.worker()
    client = cluster.api()[1]
    assert client.submit(HARD, time_limit=1, headers={"Idempotency-Key": "k"}) == run_id
    assert assert_succeeds_once(cluster, client, run_id)["attempt"] == 1


def test_redis_flushed_restarted_and_down_at_submit_time(new_cluster):
    cluster = new_cluster()
    client = cluster.api()[1]
    flushed = client.submit(SMALL)
    eventually(lambda: cluster.valkey.client.llen(QUEUE))
    cluster.valkey.client.flushall()
    cluster.worker()
    assert_succeeds_once(cluster, client, flushed, SMALL)

    interrupted = client.submit(HARD, time_limit=2)
    events = client.events(interrupted)
    seen = [next(events)]
    cluster.valkey.kill()
    assert assert_succeeds_once(cluster, client, interrupted)["attempt"] == 1
    assert [*seen, *events] == list(client.events(interrupted))

    unannounced = client.submit(SMALL)
    assert client.get("/readyz").json()["checks"] == {"database": True, "redis": False, "worker": False}
    cluster.valkey.start()
    assert_succeeds_once(cluster, client, unannounced, SMALL)
    client.await_ready()


def test_postgresql_briefly_away(new_cluster, request):
    postgres = Postgres()  # its own, which no shared cluster misses
    request.addfinalizer(postgres.close)
    cluster = new_cluster(postgres.new_database())
    cluster.client = cluster.api()[1]
    _, client, run_id, _ = started(cluster, time_limit=2)
    postgres.server.stop()
    try:
        answer = client.get(f"/v1/runs/{run_id}")
        assert (answer.status_code, answer.headers["retry-after"]) == (503, "5")
        time.sleep(3)
    finally:
        postgres.server.start()
    assert_succeeds_once(cluster, client, run_id)


def test_sqlite_locked_past_the_end_of_the_run(workerless):
    _, client, run_id, _ = started(workerless, time_limit=1.5)
    with sqlite3.connect(workerless.database_url.removeprefix("sqlite:///")) as connection:
        connection.execute("BEGIN IMMEDIATE")
        time.sleep(3)
        assert client.run(run_id)["status"] == "running"
    assert_succeeds_once(workerless, client, run_id)


def test_a_solver_that_does_not_stop_is_ended_and_its_checkpoint_stands(workerless, tmp_path):
    """Only the process that hangs loses patience, and only once its checkpoint is stored."""
    (tmp_path / "stuck.py").write_text(f"""
import os, time, shopplan.app.cli, shopplan.worker.attempt as attempt
class Stuck(attempt.Solving):
    def run(self):
        has_checkpoint, reason = self.search.best is not None, super().run()
        while not has_checkpoint:
            if os.path.exists(r"{tmp_path}/stored"):
                attempt._STUCK_SECONDS = 1
            time.sleep(0.1)
        return reason
attempt.Solving = Stuck
shopplan.app.cli.main()
""")
    env = clean_environment(**workerless.settings | {"lease_seconds": 5})
    workerless.processes.append(worker := Process([sys.executable, tmp_path / "stuck.py", "worker"], env))
    client = workerless.client
    saved = client.checkpointed(run_id := client.submit(HARD, time_limit=1))
    (tmp_path / "stored").touch()
    run = assert_succeeds_once(workerless, client, run_id)
    assert [entry["attempt"] for entry in worker.records("The solver does not stop, so its process ends")] == [1]
    assert run["attempt"] == 2
    assert run["best_cmax"] <= saved["makespan"]


def test_a_message_delivered_twice_and_one_that_is_not_json(new_cluster):
    cluster = new_cluster()
    client = cluster.api()[1]
    celery_app(RedisAddress.parse(cluster.valkey.url)).send_task("shopplan.solve", serializer="pickle")
    run_id = client.submit(HARD, time_limit=1)
    eventually(lambda: cluster.valkey.client.llen(QUEUE) == 2)
    message = cluster.valkey.client.lindex(QUEUE, 0)
    assert json.loads(message)["content-type"] == "application/json"
    cluster.valkey.client.lpush(QUEUE, message, message)
    cluster.worker().await_output("ContentDisallowed")
    assert assert_succeeds_once(cluster, client, run_id)["attempt"] == 1


def test_a_run_that_kills_its_worker_each_time_is_given_up(workerless, tmp_path):
    killer = tmp_path / "cbc"
    killer.write_text("#!/bin/sh\nkill -9 $PPID\n")
    killer.chmod(0o755)
    workerless.start("worker", cbc=killer, lease_seconds=1)
    client = workerless.client
    run = client.ended(client.submit(SMALL, method="milp"))
    assert (run["status"], run["attempt"]) == ("failed", 3)
    assert "died" in run["error"]
    assert_succeeds_once(workerless, client, client.submit(SMALL), SMALL)


def test_cbc_missing(workerless, tmp_path):
    workerless.start("worker", cbc=tmp_path / "absent")
    client = workerless.client
    for method in ("ga-lp", "milp"):
        assert "CBC was not found" in client.ended(client.submit(SMALL, method=method))["error"]


def test_cbc_hung_killed_cancelled_and_orphaned(workerless):
    worker, client = workerless.start("worker"), workerless.client

    def running_cbc(time_limit):
        run_id = client.submit(HARD, method="milp", time_limit=time_limit)
        found = eventually(lambda: worker.descendant("model.lp") or client.run(run_id)["error"])
        if isinstance(found, str):  # on a busy host, writing the model can take all of a short limit
            assert "within the time limit" in found
            assert time_limit < 10, found
            return running_cbc(2 * time_limit)
        return run_id, found

    run_id, cbc = running_cbc(3)
    cbc.suspend()
    assert "CBC found no schedule within the time limit" in client.ended(run_id)["error"]
    assert not is_alive(cbc)

    run_id, cbc = running_cbc(600)
    cbc.kill()
    assert client.ended(run_id)["error"] == "CBC was ended by the signal SIGKILL."

    run_id, cbc = running_cbc(600)
    client.post(f"/v1/runs/{run_id}/cancel")
    assert (client.ended(run_id)["status"], is_alive(cbc)) == ("cancelled", False)

    _, cbc = running_cbc(600)
    cbc.parent().kill()
    eventually(lambda: not is_alive(cbc))


def test_workers_on_one_host_share_its_cores_and_a_long_run_holds_nobody_up(new_cluster, postgres):
    cluster = new_cluster(postgres.new_database(), lease_seconds=10)
    workers, (_, one), (_, other) = [cluster.worker(), cluster.worker()], cluster.api(), cluster.api()
    long = one.submit(HARD, time_limit=600)
    one.checkpointed(long)
    assert_succeeds_once(cluster, other, other.submit(SMALL), SMALL)
    second, third = other.submit(HARD, time_limit=600), one.submit(HARD, time_limit=600)
    other.checkpointed(second)
    time.sleep(1)
    assert [one.run(run_id)["status"] for run_id in (long, second, third)] == ["running", "running", "queued"]
    processes = [process for worker in workers for process in worker.descendants()]

    def cpu_seconds():
        return {thread.id: thread.user_time for process in processes for thread in process.threads()}

    before = cpu_seconds()
    time.sleep(2)
    used = sorted(seconds - before.get(thread, 0) for thread, seconds in cpu_seconds().items())
    assert sum(used[-2:]) > 0.7 * sum(used)  # two threads solve; with four, it would be about half
    other.post(f"/v1/runs/{long}/cancel")
    one.await_run(third, lambda run: run["status"] == "running")


def test_a_short_replan_passes_long_runs_and_they_keep_their_turn(new_cluster):
    cluster = new_cluster(lease_seconds=10)
    cluster.start("worker")
    client = cluster.api()[1]
    plan = client.ended(client.submit(SMALL))["id"]
    long = [client.submit(HARD, time_limit=600) for _ in range(3)]
    client.checkpointed(long[1])
    assert_succeeds_once(cluster, client, client.submit(previous_run=plan, edit={}, time_limit=1), SMALL)
    states = [(run["status"], run["attempt"]) for run in map(client.run, long)]
    assert states == [("running", 1), ("running", 1), ("queued", 0)]
    client.post(f"/v1/runs/{long[0]}/cancel")
    client.checkpointed(long[2])


def test_retention_deletes_old_runs(new_cluster):
    cluster = new_cluster(retention_days=1e-6)
    client = cluster.api()[1]
    run_id = client.submit(SMALL)
    client.post(f"/v1/runs/{run_id}/cancel")
    cluster.worker()
    eventually(lambda: client.get(f"/v1/runs/{run_id}").status_code == 404)
    assert client.get("/v1/instances").json()["items"] == []
