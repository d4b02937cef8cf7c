"""Behind nginx under a sub-path, and the HTTP that proxies and load balancers speak."""

import os
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.support.parts import system_program
from tests.support.processes import Client, Process, eventually, free_port
from tests.support.shops import SMALL, job_shop


@pytest.fixture(scope="module")
def proxy(served, tmp_path_factory):
    """/stripped names its prefix in a header. /shop/plan passes it on, to an API that has the setting."""
    folder, port, api_port = tmp_path_factory.mktemp("nginx"), free_port(), free_port()
    temporary = "".join(f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid {folder}/pid; {"user root;" * (os.geteuid() == 0)} events {{}}
        http {{ access_log off; {temporary} server {{ listen 127.0.0.1:{port};
            location /stripped/ {{ proxy_pass {served.address}/; proxy_set_header X-Forwarded-Prefix /stripped; }}
            location /shop/plan {{ proxy_pass http://127.0.0.1:{api_port}; }}
        }} }}""")
    process = Process([system_program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"])
    eventually((folder / "pid").exists)
    yield Client(f"http://127.0.0.1:{port}"), api_port
    process.kill()


def assert_works_under(client, prefix):
    for path, body in (("instances", SMALL), ("runs", {"instance": SMALL})):
        created = client.post(f"{prefix}/v1/{path}", json=body)
        assert created.headers["location"] == f"{prefix}/v1/{path}/{created.json()['id']}"
        assert client.get(created.headers["location"]).json()["id"] == created.json()["id"]
    assert client.get(f"{prefix}/openapi.json").json()["servers"] == [{"url": prefix or "/"}]
    assert [client.get(prefix + path).status_code for path in ("/", "/docs", "/static/main.js")] == [200] * 3


def test_a_prefix_from_the_proxys_header(proxy, served):
    assert_works_under(proxy[0], "/stripped")
    assert_works_under(served, "")
    assert served.get("/v1/runs", headers={"X-Forwarded-Prefix": "/v1"}).status_code == 200
    for prefix in ("//elsewhere.example", "https://elsewhere.example", "/a/../b", "/a b"):
        assert served.get("/openapi.json", headers={"X-Forwarded-Prefix": prefix}).json()["servers"] == [{"url": "/"}]


def test_a_prefix_from_the_setting_with_keys(proxy, new_cluster):
    (through, api_port), key = proxy, {"X-API-Key": "key"}
    direct = new_cluster(root_path="/shop/plan/", api_keys="key").api(api_port)[1]
    assert_works_under(Client(through.address, headers=key), "/shop/plan")
    assert direct.post("/v1/instances", json=SMALL, headers=key).headers["location"].startswith("/shop/plan/v1/")
    assert [through.get(f"/shop/plan{path}").status_code for path in ("/healthz", "/v1/runs")] == [200, 401]
    assert through.get("/shop/plan?a=b").headers["location"] == "/shop/plan/?a=b"


def test_head_answers_as_get_does(served):
    ended, running = served.ended(served.submit(SMALL))["id"], served.submit(job_shop(20, 15), time_limit=600)
    for path in ("/healthz", "/readyz", "/", "/v1/runs/absent", f"/v1/runs/{ended}/schedule?format=csv"):
        head, get = served.head(path), served.get(path)
        assert (head.status_code, head.headers["content-length"]) == (get.status_code, str(len(get.content)))
    assert served.head(f"/v1/runs/{running}/events").status_code == 200
    assert served.post(f"/v1/runs/{running}/cancel").status_code == 200  # on the same connection
    assert served.put("/healthz").headers["allow"] == "GET, HEAD"


def test_a_second_prefer_header_counts(served):
    answer = served.post(
        "/v1/runs", json={"instance": SMALL}, headers=[("Prefer", "respond-async"), ("Prefer", "wait=60")]
    )
    assert (answer.headers["preference-applied"], answer.json()["schedule"]["makespan"]) == ("wait=60", 22)


def test_an_idle_connection_outlasts_the_five_seconds_for_which_clients_reuse_it(served):
    with closing(HTTPConnection("127.0.0.1", served.base_url.port)) as connection:
        connection.connect()
        for pause in (0, 5.5):
            time.sleep(pause)
            connection.request("GET", "/healthz")
            with connection.getresponse() as answer:
                assert (answer.status, bool(answer.read())) == (200, True)
