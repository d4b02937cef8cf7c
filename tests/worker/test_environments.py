"""The service on what deployments really have: other programs' settings, all kinds of URL, poolers, old SQLite."""

import os
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import psycopg
import pytest
from sqlalchemy import make_url

from shopplan.app.commands.database import prepared_database
from shopplan.app.commands.failure import CommandError
from shopplan.store.live import Live
from shopplan.store.redis_address import RedisAddress
from shopplan.worker.queue import QUEUE, celery_app, wake_a_worker
from tests.support.parts import needed, system_program
from tests.support.processes import Process, eventually, free_port, shopplan
from tests.support.shops import ROOT, SMALL, job_shop

PASSWORD = "p@ss/w:rd;?#%41 +"
IN_URL = quote(PASSWORD, safe="")


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    """Redis itself, on a port, a TLS port and a socket, with two users. Gives the parts of its URLs."""
    folder, port, tls = tmp_path_factory.mktemp("r s"), free_port(), free_port()
    key, certificate, socket = (folder / name for name in ("key.pem", "certificate.pem", "r.sock"))
    request = [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=test",
        "-addext",
        "subjectAltName=IP:127.0.0.1",
    ]
    subprocess.run(["openssl", *request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    command = [
        system_program("redis-server"),
        "--bind",
        "127.0.0.1",
        "--port",
        port,
        "--unixsocket",
        socket,
        "--save",
        "",
    ]
    command += ["--tls-port", tls, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    command += ["--requirepass", PASSWORD, "--user", "shop", "on", ">other", "~*", "&*", "+@all"]
    process = Process(command, cwd=folder)
    process.await_output("(?i)ready to accept")
    yield {"port": port, "tls": tls, "socket": quote(str(socket)), "ca": quote(str(certificate)), "pw": IN_URL}
    process.kill()


@pytest.mark.parametrize(
    "url",
    [
        "redis://:{pw}@127.0.0.1:{port}/5",
        "redis://:{pw}@127.0.0.1:{port}/2?db=5&socket_timeout=5&health_check_interval=9&protocol=2",
        "redis://127.0.0.1:{port}?db=5&username=shop&password=other&socket_keepalive=yes&client_name=x",
        "unix://{socket}?password={pw}&db=5&socket_timeout=5",
        "unix://shop:other@{socket}?db=5",
        "rediss://:{pw}@127.0.0.1:{tls}/5?ssl_ca_certs={ca}",
        "rediss://:{pw}@127.0.0.1:{tls}/5?ssl_cert_reqs=CERT_NONE",
    ],
)
def test_celery_and_our_client_reach_the_same_redis_database(redis, url):
    live = Live(address := RedisAddress.parse(url.format(**redis)))
    live.redis.flushall()
    wake_a_worker(celery_app(address))
    assert (live.redis.llen(QUEUE), list(live.redis.info("keyspace"))) == (1, ["db5"])


def test_an_unknown_certificate_is_not_trusted(redis):
    wake_a_worker(celery_app(address := RedisAddress.parse("rediss://:{pw}@127.0.0.1:{tls}/6".format(**redis))))
    assert not Live(address).is_up()
    assert Live(RedisAddress.parse("redis://:{pw}@127.0.0.1:{port}/6".format(**redis))).is_empty(QUEUE)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("amqp://:secret@127.0.0.1", "must begin with"),
        ("redis://:secret@127.0.0.1/shop", "number of a database"),
        ("redis://:secret/x@127.0.0.1", "special characters"),
        ("redis://:secret@127.0.0.1?db=five", "invalid value for 'db'"),
        ("redis://:secret@127.0.0.1?socket_timout=5", "'socket_timout'"),
        ("redis://:secret@127.0.0.1?ssl_cert_reqs=none", "redis:// does not take"),
        ("rediss://:secret@127.0.0.1?ssl_cert_reqs=maybe", "maybe"),
        ("redis://:secret@127.0.0.1?socket_timeout=0", "above 0"),
        ("rediss://:secret@127.0.0.1?ssl_ca_certs=absent.pem", "cannot be read"),
        ("unix://?password=secret", "must name a socket"),
    ],
)
def test_a_bad_redis_url_is_refused_without_its_password(url, words):
    with pytest.raises(ValueError, match=words) as caught:
        RedisAddress.parse(url)
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    "url", ["unix://{socket}?password={pw}&socket_timeout=5", "rediss://:{pw}@127.0.0.1:{tls}?db=3&ssl_ca_certs={ca}"]
)
def test_runs_start_on_such_urls_and_beside_another_programs_celery(new_cluster, redis, url, monkeypatch):
    for name in ("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_RESULT_BACKEND"):
        monkeypatch.setenv(name, f"redis://127.0.0.1:{redis['port']}/9")
    for name in ("CELERY_CONFIG_MODULE", "CELERY_LOADER", "DJANGO_SETTINGS_MODULE", "CELERY_WORKER_REVOKES_MAX"):
        monkeypatch.setenv(name, "erp.settings")
    cluster = new_cluster(fresh=True, redis_url=url.format(**redis))
    worker, (api, client) = cluster.start("worker"), cluster.api()
    assert client.await_ready().ended(client.submit(SMALL))["best_cmax"] == 22
    assert '"level": "warning"' not in worker.output + api.output


def test_ready_means_that_a_run_would_start(new_cluster, tmp_path):
    cluster = new_cluster(slots=1, spare_slots=0)
    worker, elsewhere = cluster.start("worker"), cluster.api(database_url=f"sqlite:///{tmp_path}/new/other.db")[1]
    client = cluster.api()[1].await_ready()
    assert elsewhere.get("/readyz").json()["checks"] == {"database": True, "redis": True, "worker": False}

    run_id = client.submit(job_shop(20, 15), time_limit=600, threads=1)
    client.checkpointed(run_id)
    cluster.valkey.client.flushall()
    client.await_ready()  # though its one slot is taken
    client.post(f"/v1/runs/{run_id}/cancel")

    worker.popen.send_signal(signal.SIGSTOP)  # Celery's consumer alone; the pool's processes go on
    eventually(lambda: client.get("/readyz").status_code == 503)
    worker.popen.send_signal(signal.SIGCONT)
    client.await_ready()


def test_a_worker_holds_a_connection_for_each_run_and_none_for_idle_slots(new_cluster, postgres):
    cluster = new_cluster(url := postgres.new_database(), slots=6)
    cluster.start("worker")
    client = cluster.api(database_url=f"{url}&application_name=api")[1].await_ready()
    with psycopg.connect(url, autocommit=True, application_name="test") as connection:

        def held():
            ours = "datname = current_database() AND backend_type = 'client backend' AND application_name = ''"
            return connection.execute(f"SELECT count(*) FROM pg_stat_activity WHERE {ours}").fetchone()[0]

        runs = [client.submit(job_shop(20, 15), time_limit=600, threads=1) for _ in range(6)]
        for run_id in runs:
            client.checkpointed(run_id)
        assert 6 <= max(held() for _ in range(50)) <= 7
        for run_id in runs:
            client.post(f"/v1/runs/{run_id}/cancel")
        eventually(lambda: held() <= 2)


def test_behind_pgbouncer_in_transaction_mode(new_cluster, postgres, request, tmp_path):
    name, port = make_url(postgres.new_database()).database, free_port()
    folder = postgres.server.get_postmaster_info().socket_dir
    (tmp_path / "pgbouncer.ini").write_text(
        f"[databases]\n{name} = host={folder} user=postgres\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n"
        "unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 2\nserver_round_robin = 1\n"
    )
    as_user = ["--user", postgres.server.system_user] if os.geteuid() == 0 else []
    bouncer = Process([system_program("pgbouncer"), *as_user, tmp_path / "pgbouncer.ini"])
    request.addfinalizer(bouncer.kill)
    bouncer.await_output("process up")
    cluster = new_cluster(f"postgresql://postgres@127.0.0.1:{port}/{name}")
    worker, client = cluster.start("worker"), cluster.api()[1]
    with ThreadPoolExecutor(6) as pool:
        runs = list(pool.map(lambda _: client.ended(client.submit(SMALL)), range(18)))
    assert [run["best_cmax"] for run in runs] == [22] * 18
    assert client.await_ready().ended(client.submit(SMALL, previous_run=runs[0]["id"]))["status"] == "succeeded"
    assert '"level": "error"' not in worker.output


def complaint(url):
    with pytest.raises(CommandError) as caught, prepared_database(url):
        pass
    assert "\n" not in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_is_not_utf_8_is_refused_at_the_start(postgres, encoding):
    url = postgres.new_database(f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    assert f"has the encoding {encoding}, and Shopplan needs UTF8" in complaint(url)


def test_each_missing_right_is_named_at_the_start(postgres):
    owner = postgres.new_database()
    user = make_url(owner).database
    guest = make_url(owner).set(username=user).render_as_string()
    with psycopg.connect(owner, autocommit=True) as connection:
        connection.execute(f"CREATE USER {user}")
        assert "lacks a right (permission denied for schema public)" in complaint(guest)
        assert shopplan("migrate", database_url=owner).returncode == 0
        for words, grant in [
            ("permission denied for table alembic_version", "SELECT ON ALL TABLES"),
            ("needs INSERT, UPDATE, DELETE on the table shops", "ALL ON ALL TABLES"),
            ("needs USAGE on the sequence", "USAGE ON ALL SEQUENCES"),
        ]:
            assert words in complaint(guest)
            connection.execute(f"GRANT {grant} IN SCHEMA public TO {user}")
    assert shopplan("migrate", database_url=guest).returncode == 0


def test_an_unusable_sqlite_is_refused_at_the_start(tmp_path, monkeypatch):
    (tmp_path / "notes.db").write_text("notes " * 100)
    assert "file is not a database" in complaint(f"sqlite:///{tmp_path}/notes.db")
    assert "sqlite:///file" in complaint("sqlite://")
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    assert "needs SQLite 3.27" in complaint(f"sqlite:///{tmp_path}/new.db")


def test_the_store_on_sqlite_3_34():
    """Its own tests, which replan, recover and back up, run again on the library that RHEL 9 has."""
    folder = needed((path := ROOT / ".venv/old-sqlite/libsqlite3.so.0").exists() and path.parent, "SQLite 3.34")
    tests = ["tests/store/test_runs.py", "tests/app/test_backup.py", "-k", "sqlite or constant_writes", "-q"]
    code = f"import pytest, sqlite3, sys; print(sqlite3.sqlite_version); sys.exit(pytest.main({tests}))"
    env = os.environ | {"LD_LIBRARY_PATH": str(folder)}
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=env, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[0]) == (0, "3.34.0"), done.stdout
