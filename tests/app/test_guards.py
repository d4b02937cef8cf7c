"""Access, limits, and conformance to the OpenAPI description."""

import re
import subprocess
import sysconfig
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.support.processes import shopplan
from tests.support.shops import CASES, SMALL, job


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "shop.example"}, 403),
        ({"Host": "127.0.0.1.shop.example"}, 403),
        ({"Origin": "https://shop.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_without_keys_foreign_hosts_and_origins_are_refused(served, headers, status):
    assert served.get("/v1/runs", headers=headers).status_code == status


@pytest.mark.parametrize("command", ["api", "serve"])
def test_any_other_bind_needs_keys(command, tmp_path):
    folder = ["--data-dir", tmp_path] * (command == "serve")
    done = shopplan(command, "--host", "0.0.0.0", *folder, database_url="sqlite://", redis_url="redis://127.0.0.1:1")
    assert (done.returncode, "SHOPPLAN_API_KEYS" in done.stderr) == (2, True)


def test_keys_guard_all_data_and_are_never_logged(new_cluster):
    api, client = new_cluster(api_keys="first-secret, second-secret", log_level="debug").api()
    paths = client.get("/openapi.json").json()["paths"]
    guarded = [(method, path) for path in paths for method in paths[path] if path not in ("/healthz", "/readyz")]
    assert len(guarded) == 21
    for method, path in guarded:
        for headers in (
            {},
            {"X-API-Key": "first-secre"},
            {"Authorization": "Basic first-secret"},
            {"X-API-Key": b"\xff"},
        ):
            answer = client.request(method, path + "?key=first-secret", headers=headers)
            assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer")
    for headers in ({"X-API-Key": "second-secret"}, {"Authorization": "bearer first-secret", "Host": "shop.example"}):
        client.submit(SMALL, headers)
    assert [client.get(path).status_code for path in ("/", "/docs", "/healthz")] == [200] * 3
    assert "secret" not in api.output
    assert len({entry["run_id"] for entry in api.records("Run queued")}) == 2


def test_limits(new_cluster):
    cluster = new_cluster(max_body_bytes=20_000, max_queued_runs=2, max_operations=20)
    client = cluster.api()[1]
    for path in ("/v1/instances", "/v1/runs"):
        assert client.post(path, content=b" " * 20_001).json()["status"] == 413
        assert client.post(path, content=iter([b" " * 1000] * 21)).json()["status"] == 413
    assert client.post("/v1/instances", files={"file": b" " * 30_000}).json()["status"] == 413
    assert "20 operations" in client.post("/v1/instances", json={"jobs": [job(n, ("A", 1)) for n in range(21)]}).text
    first, _ = client.submit(SMALL), client.submit(SMALL)
    full = client.post("/v1/runs", json={"instance": SMALL})
    assert (full.status_code, full.headers["retry-after"]) == (429, "5")
    age = re.search(r"^shopplan_oldest_queued_run_seconds (.*)", client.get("/metrics").text, re.MULTILINE)
    assert 0 < float(age[1]) < 600
    assert client.get(f"/v1/runs/{first}/schedule").status_code == 409
    assert client.post(f"/v1/runs/{first}/cancel").json()["status"] == "cancelled"
    client.submit(SMALL)


def test_hostile_bodies_are_refused_under_the_memory_cap(new_cluster):
    api, client = new_cluster(fresh=True, max_reading_bytes=256 * 2**20).api()
    before = api.handle.memory_info().rss
    for body, status in (
        (b'{"jobs": [' + b"{}," * 10_000_000 + b"{}]}", 422),
        (b'{"jobs": [' + b"[" * 1_000_000, 422),
        (b"job,machine,duration\n" + b"A,M,1\n" * 700_000, 422),
        (b"job,machine,duration\n" + (b"ab," * 900 + b"\n") * 11_000, 413),
    ):
        assert client.post("/v1/instances", content=body).status_code == status
    assert api.handle.memory_info().rss - before < 150 * 2**20


def test_schemathesis_finds_no_500_and_nothing_undescribed(new_cluster, database_url, tmp_path):
    cluster = new_cluster(database_url, max_time_limit=0.2, cores=1)
    cluster.start("worker")
    client = cluster.api()[1].await_ready()
    run = client.ended(client.submit(CASES["two-holidays"]["instance"], time_limit=0.1))
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,unsupported_method"
    command = [f"{sysconfig.get_path('scripts')}/schemathesis", "run", f"{client.address}/openapi.json", "--seed", "1"]
    command += [
        "--checks",
        checks,
        "--max-examples",
        "25",
        "--suppress-health-check",
        "all",
        "--generation-database",
        "none",
    ]
    # Once on a run that exists, so that the answers with data are judged too.
    real = f'[parameters]\n"path.run_id" = "{run["id"]}"\n"path.instance_id" = "{run["instance_id"]}"\n'
    # Making up instances takes most of the time, so only PostgreSQL, which is the fussier about text, gets them.
    bodies = ["--exclude-name-regex", "^POST /v1/(runs|instances)$"] if database_url.startswith("sqlite") else []
    for configuration, more in ((real, ["--include-method", "GET", "--phases", "coverage"]), ("", bodies)):
        (tmp_path / "schemathesis.toml").write_text(configuration)
        done = subprocess.run([*command, *more], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-6000:]


def test_an_idle_connection_outlasts_the_five_seconds_for_which_clients_reuse_it(served):
    with closing(HTTPConnection("127.0.0.1", served.base_url.port)) as connection:
        connection.connect()
        for pause in (0, 5.5):
            time.sleep(pause)
            connection.request("GET", "/healthz")
            with connection.getresponse() as answer:
                assert (answer.status, bool(answer.read())) == (200, True)
