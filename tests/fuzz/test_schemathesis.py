"""Requests made up from the OpenAPI description get answers that conform to it."""

import subprocess
import sysconfig

from tests.support.shops import CASES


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
