"""A full disk is named wherever it stops something, and the service goes on once there is room."""

import errno
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from shopplan.solver.model.options import Options
from shopplan.store.instances import NewInstance
from shopplan.store.live import Live
from shopplan.store.redis_address import RedisAddress
from shopplan.store.runs import NewRun
from shopplan.worker import attempt
from tests.support.parts import with_own_mounts
from tests.support.processes import SHOPPLAN, Valkey, assert_problem, eventually, start_serve
from tests.support.shops import SMALL, job_shop, shop_of
from tests.support.store import ONE_SLOT, Store


@pytest.fixture(scope="module")
def cramped(tmp_path_factory):
    """`serve` with its database and its temporary folder on two small disks, and a way to fill each."""
    disks = {name: tmp_path_factory.mktemp(name) for name in ("data", "tmp")}
    mounts = [f"mount -t tmpfs -o size=8m tmpfs {folder}" for folder in disks.values()]
    script = " && ".join([*mounts, f"export TMPDIR={disks['tmp']}"])
    process, client = start_serve(disks["data"], with_own_mounts(script, *SHOPPLAN))

    @contextmanager
    def filled(name, room=0):
        filler = Path(f"/proc/{process.popen.pid}/root{disks[name]}/filler")
        with filler.open("wb", buffering=0) as file, pytest.raises(OSError) as caught:
            for _ in range(4000):
                file.write(bytes(4096))
        assert caught.value.errno == errno.ENOSPC
        with filler.open("r+b") as file:
            file.truncate(filler.stat().st_size - room)
        try:
            yield
        finally:
            filler.unlink()

    yield client, filled
    process.kill()


def test_the_answer_and_readiness_name_the_databases_disk(cramped):
    client, filled = cramped
    with filled("data"):
        eventually(
            lambda: (answer := client.post("/v1/instances", json=job_shop(60, 20))).status_code != 201 and answer
        )
        assert_problem(client.post("/v1/runs", json={"instance": job_shop(60, 20)}), 503, "database's disk is full")
        assert not assert_problem(client.get("/readyz"), 503, "database's disk is full")["checks"]["database"]
        assert client.get("/v1/runs").status_code == 200
    assert client.await_ready().ended(client.submit(SMALL))["best_cmax"] == 22


@pytest.mark.parametrize("room", [0, 8192], ids=["for the model", "for the answer"])
def test_a_run_names_the_temporary_folder(cramped, room):
    client, filled = cramped
    with filled("tmp", room):
        run = client.ended(client.submit(job_shop(6, 6), method="ga-lp", threads=1, parameters={"population_size": 2}))
        assert (run["status"], "temporary folder (TMPDIR) is full" in run["error"]) == ("failed", True), run


def test_a_large_body_names_the_temporary_folder_and_the_default_method_needs_none(cramped):
    client, filled = cramped
    large = b" " * 2**21
    with filled("tmp"):
        for body in ({"content": large}, {"files": {"file": large}}):
            answer = client.post("/v1/instances", headers={"Connection": "close"}, **body)
            assert_problem(answer, 503, "temporary folder (TMPDIR) is full")
        assert client.ended(client.submit(job_shop(10, 10), time_limit=3))["status"] == "succeeded"  # CP-SAT's size


def test_an_idle_worker_finds_out_that_sqlite_takes_no_writes(new_cluster):
    cluster = new_cluster()
    worker, client = cluster.start("worker"), cluster.api()[1].await_ready()
    for size, words in ((0, "disk is full"), (psutil.RLIM_INFINITY, '{"database":true')):
        for process in worker.descendants():
            process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))
        eventually(lambda words=words: (text := client.get("/readyz").text).count(words) and text)


def test_a_run_whose_schedule_finds_no_room_in_postgresql_fails_with_that_reason(postgres, monkeypatch, request):
    store, valkey = Store(postgres.new_database()), Valkey()
    request.addfinalizer(valkey.kill)
    with store.database.writing() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
            "CREATE TRIGGER no_room BEFORE INSERT ON schedules FOR EACH ROW EXECUTE FUNCTION no_room()"
        )
    monkeypatch.setattr(attempt, "_DATABASE_PATIENCE_SECONDS", 0.5)
    run_id = store.runs.submit(NewRun(NewInstance.of(shop_of(SMALL), []), Options(objective="makespan")))[0]["id"]
    live = Live(RedisAddress.parse(valkey.url))
    services = attempt.Services(store.database, store.instances, store.leases, live, 1, ONE_SLOT, 60, lambda: False)
    attempt.Attempt(store.leases.claim(ONE_SLOT), services).run()
    run = store.runs.get(run_id)
    assert (run["status"], run["error"].startswith("The database's disk is full")) == ("failed", True)
