"""Access and limits."""

import re

import pytest

from tests.support.processes import shopplan
from tests.support.shops import SMALL, job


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
