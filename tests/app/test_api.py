"""The routes, through a real API process and worker, on SQLite and on PostgreSQL."""

import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import openpyxl
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.processes import assert_problem, eventually
from tests.support.shops import CASES, SHARED, SHOP_40, SMALL, job, job_shop, needs_shared

HARD = job_shop(20, 15)


def test_post_watch_and_fetch(client, cluster):
    created = client.post("/v1/instances", json=HARD | {"name": "Week 11"})
    summary = created.json()
    assert (created.status_code, created.headers["location"]) == (201, f"/v1/instances/{summary['id']}")
    assert [summary[name] for name in ("name", "job_count", "machine_count", "operation_count", "warnings")] == [
        "Week 11",
        20,
        15,
        300,
        [],
    ]
    assert client.get(created.headers["location"]).json() == summary | {"instance": HARD | {"name": "Week 11"}}

    accepted = client.post("/v1/runs", json={"instance_id": summary["id"], "time_limit": 600})
    run_id = accepted.json()["id"]
    assert (accepted.status_code, accepted.headers["location"]) == (202, f"/v1/runs/{run_id}")
    stream = client.events(run_id)
    live = [next(stream) for _ in range(5)]
    polled = client.run(run_id)
    assert polled["status"] == "running"
    assert polled["generation"] >= 5
    assert polled["best_cmax"] <= live[-1][2]["best_cmax"] < live[0][2]["best_cmax"]
    assert b"best_cmax" in cluster.valkey.client.xrange(f"shopplan:run:{run_id}:1")[0][1]
    # The first checkpoint may fall between two rules of the first generation.
    eventually(lambda: client.checkpointed(run_id)["makespan"] <= live[0][2]["best_cmax"])

    client.post(f"/v1/runs/{run_id}/cancel")
    live += stream
    run = client.run(run_id)
    assert (run["status"], run["stop_reason"], live[-1]) == ("cancelled", "cancelled", ("end", None, run))
    assert client.schedule(run_id)["makespan"] == run["best_cmax"] == live[-2][2]["best_cmax"]
    assert run["gap"] == pytest.approx(1 - run["lower_bound"] / run["best_cmax"], abs=1e-6)
    assert list(client.events(run_id)) == live
    assert list(client.events(run_id, {"Last-Event-ID": "3"})) == live[3:]
    assert client.post(f"/v1/runs/{run_id}/cancel").json() == run
    assert [entry["status"] for entry in cluster.endings(run_id)] == ["cancelled"]


@pytest.mark.parametrize(
    "name",
    [name for name, case in CASES.items() if "previous" not in case and {"makespan", "refused_naming"} & case.keys()],
)
def test_the_cases_in_one_call(client, name):
    case = CASES[name]
    answer = client.post("/v1/runs", json={"instance": case["instance"]}, headers={"Prefer": "wait=60"})
    if "makespan" in case:
        assert (answer.json()["stop_reason"], answer.json()["schedule"]["makespan"]) == ("optimal", case["makespan"])
    else:
        error = assert_problem(answer, 422)["errors"][0]
        assert all(word in error["detail"] for word in case["refused_naming"])
        assert error["pointer"].startswith("/instance/jobs/")


def test_prefer_wait_gives_up_in_time_and_a_deleted_run_stops(client, cluster):
    answer = client.post(
        "/v1/runs", json={"instance": HARD, "time_limit": 600}, headers={"Prefer": "respond-async, wait=1"}
    )
    assert (answer.json()["status"], answer.headers["preference-applied"]) == ("running", "wait=1")
    assert_problem(client.delete(f"/v1/instances/{answer.json()['instance_id']}"), 409, "Cancel it first")
    assert client.delete(answer.headers["location"]).status_code == 204
    cluster.processes[0].await_output(f"Run dropped.*{answer.json()['id']}")
    for path in ("", "/events", "/schedule"):
        assert_problem(client.get(answer.headers["location"] + path), 404)
    assert client.delete(f"/v1/instances/{answer.json()['instance_id']}").status_code == 404


@pytest.mark.parametrize(
    ("body", "words", "pointer"),
    [
        ({}, "either", "/instance_id"),
        ({"instance_id": "absent"}, "no instance 'absent'", "/instance_id"),
        ({"instance": SMALL, "timelimit": 1}, "did you mean 'time_limit'", "/timelimit"),
        ({"instance": SMALL, "time_limit": 1e6}, "at most 86400", "/time_limit"),
        ({"instance": SMALL, "method": "magic"}, "'memetic'", "/method"),
        ({"instance": SMALL, "parameters": {"rule": "SOT"}}, "Unknown field 'rule'", "/parameters/rule"),
        ({"instance": SMALL, "freeze": 5}, "needs 'previous_run'", "/freeze"),
        ({"instance": SMALL, "previous_run": "absent"}, "no run 'absent'", "/previous_run"),
        ({"instance": SMALL, "objective": "promise"}, "needs 'previous_run'", "/objective"),
        ({"edit": {}}, "needs 'previous_run'", "/edit"),
        ({"edit": {}, "previous_run": "absent"}, "no run 'absent'", "/previous_run"),
        ({"edit": {}, "instance": SMALL, "previous_run": "absent"}, "either", "/instance_id"),
        ({"instance": CASES["pinned"]["instance"], "method": "ga-lp"}, "memetic", "/method"),
    ],
)
def test_bad_requests(client, body, words, pointer):
    assert assert_problem(client.post("/v1/runs", json=body), 422, words)["errors"][0]["pointer"] == pointer


@pytest.mark.parametrize("path", ["/v1/instances", "/v1/runs"])
@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"\xff\xfe\x00", b"[" * 200_000, b'{"jobs": NaN}', b'{"\\ud800": 1}', b'{"a": 1, "a": 2}', b'{"seed": ' + b"9" * 9000 + b"}", b"PK\x03\x04"],
    ids=range(9),
)  # fmt: skip
def test_unreadable_bodies(client, path, body):
    assert assert_problem(client.post(path, content=body), 422)["errors"]


def test_idempotency_under_concurrent_retries(client):
    headers = {"Idempotency-Key": "nightly-2027-03-15"}
    with ThreadPoolExecutor(10) as pool:
        ids = set(pool.map(lambda _: client.submit(SMALL, headers, seed=1), range(10)))
    reordered = client.post("/v1/runs", content=json.dumps({"seed": 1, "instance": SMALL}, indent=2), headers=headers)
    assert ids == {reordered.json()["id"]}
    assert_problem(client.post("/v1/runs", json={"instance": SMALL, "seed": 2}, headers=headers), 422, "different")


def test_lists_are_paged(client):
    instance_id = client.post("/v1/instances", json=SMALL).json()["id"]
    made = [client.submit(instance_id=instance_id) for _ in range(5)]
    seen, query = [], {"instance_id": instance_id, "limit": 2}
    while query.get("cursor", "") is not None:
        page = client.get("/v1/runs", params=query).json()
        seen, query["cursor"] = seen + [item["id"] for item in page["items"]], page["next"]
    assert seen == made[::-1]
    assert client.get("/v1/instances?limit=1").json()["items"][0]["id"] == instance_id
    assert_problem(client.get("/v1/runs?cursor=x"), 422, "'cursor'")


def test_replanning(client):
    first = client.ended(client.submit({"jobs": [job("a", ("A", 10), due=100)]}))["id"]
    rush = {"jobs": [job("a", ("A", 10), due=100), job("rush", ("A", 5), due=5)]}
    for freeze, moved, late in ((None, 1, 0), (1, 0, 1)):
        schedule = client.schedule(client.ended(client.submit(rush, previous_run=first, freeze=freeze))["id"])
        assert (len(schedule["changes"]["moved"]), schedule["late_jobs"]) == (moved, late)


def test_an_edit_is_stored_as_a_new_instance_and_can_be_repeated(client):
    shop = {"jobs": [job("part", ("A", 10)), job("unit", ("A", 5), after=["part"], due=100)]}
    first = client.ended(client.submit(shop))
    body = {
        "previous_run": first["id"],
        "timing": "late",
        "buffer": 20,
        "edit": {"jobs": [{"id": "part", "remove": True}]},
    }
    key = {"Idempotency-Key": "what if"}
    second = client.ended(client.post("/v1/runs", json=body, headers=key).json()["id"])
    assert (second["timing"], second["buffer"], second["best_cmax"]) == ("late", 20, 80)
    assert client.schedule(second["id"])["changes"]["jobs"] == [
        {"id": "unit", "from_completion": 15, "to_completion": 80}
    ]
    stored = [client.get(f"/v1/instances/{run['instance_id']}").json()["instance"] for run in (first, second)]
    assert stored == [shop, {"jobs": shop["jobs"][1:]}]
    slip = client.post("/v1/runs", json=body | {"edit": {"machines": [{"id": "a", "downtime": []}]}})
    assert slip.json()["instance_warnings"][0] == "The edit adds machines that nothing uses: 'a'."
    refused = client.post("/v1/runs", json=body | {"edit": {"jobs": [{"id": "unit", "due": "soon"}]}})
    assert assert_problem(refused, 422, "Job 'unit'")["errors"][0]["pointer"] == "/edit/jobs/0/due"
    client.delete(f"/v1/runs/{first['id']}")
    assert client.post("/v1/runs", json=body, headers=key).json()["id"] == second["id"]

    assert_problem(client.post("/v1/instances", json=stored[1]), 422, "no such job")
    whole = {"jobs": [*stored[1]["jobs"], job("old", ("A", 1, {"status": "done"}))]}
    assert client.post("/v1/instances?replanning=true", json=whole).json()["operation_count"] == 2


def test_files_in_and_out(client):
    shop_id = client.post("/v1/instances", content=client.get("/v1/template").content).json()["id"]
    table = b"Nr;Where;Mins\nA;lathe;1,5\n"
    refused = assert_problem(client.post("/v1/instances", content=table), 422, "no column was recognised")
    assert [column["header"] for column in refused["reading"]["columns"]] == ["Nr", "Where", "Mins"]
    fields = {"column": ["Nr=job", "Where=machine"], "start": "2027-03-15T06:00"}
    created = client.post(f"/v1/instances?shop={shop_id}", files={"file": ("a.csv", table)}, data=fields).json()
    assert [column["field"] for column in created["reading"]["columns"]] == ["job", "machine", "duration"]
    assert_problem(client.post("/v1/instances?timezon=UTC", content=table), 422, "'timezon'")

    run_id = client.ended(client.submit(instance_id=created["id"]))["id"]
    csv, xlsx, svg = (client.get(f"/v1/runs/{run_id}/schedule?format={name}") for name in ("csv", "xlsx", "svg"))
    assert "2027-03-15T06:01:30+01:00" in csv.text
    assert openpyxl.load_workbook(io.BytesIO(xlsx.content)).sheetnames[:2] == ["Summary", "Orders"]
    assert ElementTree.fromstring(svg.content).tag.endswith("svg")
    workbook = client.get(f"/v1/instances/{created['id']}?format=xlsx").content
    again = client.post("/v1/instances", content=workbook).headers["location"]
    assert client.get(again).json()["instance"] == client.get(f"/v1/instances/{created['id']}").json()["instance"]


def test_a_large_instance_goes_through_another_process(client):
    large = SHOP_40 | {"jobs": [job(n, ("SAW", 1), ("LATHE", 2)) for n in range(8000)]}
    run_id = client.ended(client.submit(large, method="dispatch", parameters={"rule": "FIFO"}))["id"]
    assert len(client.get(f"/v1/runs/{run_id}/schedule?format=csv").text.splitlines()) == 16_001
    large["jobs"][-1]["operations"][0]["machine"] = "SWA"
    assert_problem(client.post("/v1/instances", json=large), 422, "Job '7999'")


def test_health_and_metrics(client):
    def metrics():
        samples = (s for family in text_string_to_metric_families(client.get("/metrics").text) for s in family.samples)
        return {(sample.name.removeprefix("shopplan_"), *sample.labels.values()): sample.value for sample in samples}

    client.ended(client.submit(SMALL))
    eventually(lambda: not any(client.get(f"/v1/runs?status={name}").json()["items"] for name in ("queued", "running")))
    before = metrics()
    client.ended(client.submit(SMALL))
    after = metrics()
    assert client.get("/healthz").json() == {"status": "ok"}
    assert [after["up", part] for part in ("database", "redis", "worker")] == [1, 1, 1]
    assert (after["runs", "queued"], after["oldest_queued_run_seconds",]) == (0, 0)
    for name in (
        ("runs", "succeeded"),
        ("http_requests_total", "create_run", "202"),
        ("http_request_seconds_count", "create_run"),
    ):
        assert after[name] == before[name] + 1


def test_the_descriptions_examples_work(client):
    paths, tried = client.get("/openapi.json").json()["paths"], 0
    for path in ("/v1/instances", "/v1/runs"):
        for media in paths[path]["post"]["requestBody"]["content"].values():
            bodies = [json.dumps(example["value"]) for example in media.get("examples", {}).values()]
            for body in filter(None, [*bodies, media.get("example")]):
                answer = client.post(path, content=body, headers={"Prefer": "wait=60"}).raise_for_status()
                tried += answer.json().get("status", "succeeded") == "succeeded"
    assert tried == 8


@needs_shared
@pytest.mark.parametrize("name", ["ta11", "ta41"])
@pytest.mark.parametrize("method", ["ga-lp", "memetic"])
def test_public_benchmarks_end_to_end(served, name, method, tmp_path):
    source = SHARED / f"instances/jobshop/{name}.txt"
    instance_id = served.post("/v1/instances", content=source.read_bytes()).json()["id"]
    run = served.ended(served.submit(instance_id=instance_id, method=method, time_limit=2))
    (tmp_path / "schedule.json").write_text(json.dumps(served.schedule(run["id"])))
    check = [sys.executable, SHARED / "tools/check_schedule.py", source, tmp_path / "schedule.json"]
    assert json.loads(subprocess.run(check, capture_output=True, check=True).stdout)["makespan"] == run["best_cmax"]


def test_a_shop_keeps_routings_and_mappings_for_the_daily_order_list(client):
    files = {"file": ("o.csv", "Order,Item,Qty\nS1,PIN,2"), "routings": ("r.csv", "Item,Machine,Cycle time\nPIN,SAW,3")}
    shop = client.post("/v1/instances", files=files).json()["id"]

    def upload(header, **fields):
        text = f"Order,Item,Qty,{header},Status\nS2,PIN,5,2027-03-19,Zed"
        return client.post("/v1/instances", files={"file": ("day.csv", text)}, data={"shop": shop, **fields})

    assert upload("A1").json()["reading"]["guesses"] == [{"option": "status", "value": "Zed=open"}]
    headers = [f"A{number}" for number in range(6)]
    with ThreadPoolExecutor(len(headers)) as pool:
        told = pool.map(lambda header: upload(header, column=f"{header}=due", status="Zed=open"), headers)
    assert {answer.status_code for answer in told} == {201}
    for header in headers:
        (order,) = client.get(upload(header).headers["location"]).json()["instance"]["jobs"]
        assert (order["due"], order["operations"]) == ("2027-03-19", [{"machine": "SAW", "duration": 15}])
    assert [order["id"] for order in client.get(f"/v1/instances/{shop}").json()["instance"]["jobs"]] == ["S1"]
