"""Backups of SQLite: a stopped service's one file, `backup` under load, and `restore`."""

import shutil
import sqlite3
from contextlib import closing
from threading import Event, Thread

import pytest

from shopplan.store import sqlite_files
from tests.support.processes import SHOPPLAN, ForkedProcess, clean_environment, shopplan, start_serve
from tests.support.shops import SMALL
from tests.support.store import Store


def run_ids(file):
    with closing(sqlite3.connect(file)) as connection:
        return [run_id for (run_id,) in connection.execute("SELECT id FROM runs ORDER BY number")]


def stop(process):
    process.popen.terminate()
    assert process.popen.wait(60) == 0


def test_back_up_while_serving_lose_the_service_and_restore(tmp_path, request):
    data, backup = tmp_path / "data ?#%20", tmp_path / "it's monday.db"
    process, client = start_serve(data)
    request.addfinalizer(process.kill)
    before = [client.ended(client.submit(SMALL))["id"] for _ in range(4)]
    schedule = client.schedule(before[0])
    assert shopplan("backup", backup, "--data-dir", data).returncode == 0
    after = client.ended(client.submit(SMALL))["id"]
    refused = shopplan("restore", backup, "--data-dir", data)
    assert (refused.returncode, "Stop Shopplan first" in refused.stderr) == (1, True)

    process.kill()  # which leaves the latest runs in the log alone
    assert (data / "shopplan.db-wal").stat().st_size > 0
    restored = shopplan("restore", backup, "--data-dir", data)
    [kept] = data.glob("shopplan.db.replaced-*")
    assert (restored.returncode, str(kept) in restored.stderr) == (0, True)
    assert run_ids(kept) == [*before, after]

    process, client = start_serve(data)
    request.addfinalizer(process.kill)
    assert (client.schedule(before[0]), client.get(f"/v1/runs/{after}").status_code) == (schedule, 404)
    newest = client.ended(client.submit(SMALL))["id"]
    stop(process)
    assert not (data / "shopplan.db-wal").exists()
    assert run_ids(shutil.copy(data / "shopplan.db", tmp_path / "copy.db")) == [*before, newest]


def test_separate_parts_keep_a_restore_away_and_the_last_to_stop_leaves_one_file(new_cluster, tmp_path):
    cluster = new_cluster()
    worker, (api, client) = cluster.start("worker"), cluster.api()
    run_id = client.ended(client.submit(SMALL))["id"]
    stop(api)
    stop(worker)
    assert not (tmp_path / "shopplan.db-wal").exists()
    assert run_ids(shutil.copy(tmp_path / "shopplan.db", tmp_path / "copy.db")) == [run_id]
    cluster.api()  # it has had no request, and so has no connection
    assert "in use" in shopplan("restore", tmp_path / "copy.db", database_url=cluster.database_url).stderr


@pytest.fixture
def store(tmp_path):
    store = Store(f"sqlite:///{tmp_path}/shopplan.db")
    yield store
    store.database.engine.dispose()


def test_a_backup_ends_under_constant_writes_and_holds_one_moment(store, tmp_path):
    store.submit(store.instances.add(store.large_instance())["id"])
    done, written = Event(), []

    def write():
        while not done.is_set():
            written.append(store.submit())
            store.runs.cancel(written[-1])

    (writer := Thread(target=write)).start()
    try:
        sqlite_files.back_up(store.database.file, tmp_path / "backup.db", lambda _: None)
    finally:
        done.set()
        writer.join()
    saved = run_ids(tmp_path / "backup.db")[1:]
    assert written and saved == written[: len(saved)]
    with closing(sqlite3.connect(tmp_path / "backup.db")) as connection:
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []


def test_nothing_is_lost_to_a_slip(store, tmp_path):
    run_id, folder = store.submit(), ["--data-dir", tmp_path]
    backup, text, later = (tmp_path / name for name in ("backup.db", "notes.txt", "later.db"))
    assert shopplan("backup", backup, *folder).returncode == 0
    text.write_text("notes " * 100)
    (tmp_path / "cut.db").write_bytes(backup.read_bytes()[:-5000])
    (tmp_path / "empty.db").touch()
    (emptied := tmp_path / "emptied").mkdir()
    (emptied / "shopplan.db").touch()
    with closing(sqlite3.connect(shutil.copy(backup, later), isolation_level=None)) as connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    for arguments, words in [
        (["backup", text, *folder], "--overwrite"),
        (["backup", tmp_path / "shopplan.db", "--overwrite", *folder], "in use"),
        (["backup", tmp_path / "new.db", "--data-dir", tmp_path / "absent"], "no database"),
        (["backup", backup, "--overwrite", "--data-dir", emptied], "Shopplan's tables"),
        (["backup", tmp_path / "new.db"], "pg_dump"),
        (["restore", text, *folder], "not a database"),
        (["restore", tmp_path / "cut.db", *folder], "not a backup"),
        (["restore", tmp_path / "empty.db", *folder], "Shopplan's tables"),
        (["restore", later, *folder], "Upgrade Shopplan"),
        (["restore", backup, *folder], "in use"),  # by this test's own connection
    ]:
        command = ForkedProcess(
            [*SHOPPLAN, *arguments], clean_environment(database_url="postgresql://127.0.0.1:1/none")
        )
        code, said = command.popen.wait(60), command.output
        assert (code > 0, words in said, "Traceback" in said) == (True, True, False), said
    assert (run_ids(tmp_path / "shopplan.db"), run_ids(backup), text.stat().st_size) == ([run_id], [run_id], 600)
    assert not list(tmp_path.glob("*replaced*"))


def test_a_damaged_database_and_its_log_give_way_to_a_plain_copy_with_its_log(store, tmp_path):
    run_id, data = store.submit(), tmp_path / "data"
    assert (tmp_path / "shopplan.db-wal").stat().st_size > 0
    data.mkdir()
    for name in ("shopplan.db", "shopplan.db-wal"):
        (data / name).write_bytes(b"damaged" * 1000)
    (tmp_path / "latest.db").symlink_to(tmp_path / "shopplan.db")
    assert shopplan("restore", tmp_path / "latest.db", "--data-dir", data).returncode == 0
    assert run_ids(data / "shopplan.db") == [run_id]
    assert min(data.glob("*replaced*")).read_bytes() == b"damaged" * 1000
