import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from shopplan.migrations import migrate
from shopplan.store.database import Database
from shopplan.store.tables import metadata
from tests.support.processes import SHOPPLAN, Process, clean_environment, shopplan
from tests.support.releases import restore


def test_several_migrators_at_once_leave_the_schema_of_the_models(database_url):
    migrators = [Process([*SHOPPLAN, "migrate"], clean_environment(database_url=database_url)) for _ in range(4)]
    assert [migrator.popen.wait() for migrator in migrators] == [0] * 4, [migrator.output for migrator in migrators]
    with Database(database_url).reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts={"compare_type": True}), metadata) == []


def test_a_database_from_a_later_release_is_left_alone(database_url):
    migrate(database := Database(database_url))
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    done = shopplan("migrate", database_url=database_url)
    assert (done.returncode, "Upgrade Shopplan" in done.stderr) == (1, True)


@pytest.mark.parametrize("storage_format", ["0001", "0002"])
def test_a_database_of_a_release_opens_whole_and_its_work_goes_on(database_url, new_cluster, storage_format):
    answers = restore(storage_format, database_url)
    cluster = new_cluster(database_url, cores=1)
    _, client = cluster.api()
    for path, then in answers.items():
        now = client.get(path).json()
        assert _only(then, now) == then, path
    listed = client.get("/v1/runs").json()["items"]
    runs, of_the_shop = listed[:7], listed[7:]
    if storage_format != "0001":
        last, middle, adopted = (run["id"] for run in of_the_shop)
        client.delete(f"/v1/runs/{middle}").raise_for_status()
        assert client.put("/v1/plan", json={"run_id": last}).json()["run"]["made_from"] == adopted
    assert [run["status"] for run in runs] == ["queued", "cancelled", "running", "cancelled", *["succeeded"] * 3]
    late = [answers.get(f"/v1/runs/{run['id']}/schedule", {}).get("late_jobs") for run in runs]
    assert [run["late_jobs"] for run in runs] == late
    assert any(late)

    oldest = runs[-1]
    for query in ("format=xlsx", "format=csv", "format=svg", "format=xlsx&day=2027-03-15"):
        assert client.get(f"/v1/runs/{oldest['id']}/schedule?{query}").status_code == 200
    assert client.put("/v1/plan", json={"run_id": oldest["id"]}).json()["run"]["is_current"]
    instance = client.get(f"/v1/instances/{oldest['instance_id']}").json()["instance"]
    assert client.post("/v1/shops?name=Kept", json=instance).status_code == 201
    cluster.start("worker")
    replan = client.submit(previous_run=oldest["id"], edit={}, max_generations=1)
    assert {client.ended(run_id)["status"] for run_id in (runs[0]["id"], runs[2]["id"], replan)} == {"succeeded"}


def _only(then, now):
    """Without the fields that an answer has gained."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {name: _only(then[name], value) for name, value in now.items() if name in then}
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return list(map(_only, then, now))
    return now
