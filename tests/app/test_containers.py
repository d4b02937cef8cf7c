"""The compose file and the containers' commands, without Docker."""

import json
import re
import subprocess
import sys
import sysconfig

import yaml

from tests.support.processes import Client, Process, Valkey, clean_environment, eventually, free_port
from tests.support.shops import ROOT, SMALL


def test_the_compose_file_fits_its_schema_and_has_no_default_secret():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    assert subprocess.run([*check, ROOT / "docker-compose.yml"]).returncode == 0
    secrets = re.findall(r"\$\{\w+(?:PASSWORD|KEYS)(..)", (ROOT / "docker-compose.yml").read_text())
    assert set(secrets) == {":?"}


def test_the_compose_files_commands_run_as_processes(postgres, request):
    """Only the addresses differ: the containers' host names and ports become loopback ones."""
    valkey, port, key = Valkey(), free_port(), "a-key-for-this-test"
    request.addfinalizer(valkey.kill)
    postgres.server.psql("CREATE USER shopplan PASSWORD 'pw'; CREATE DATABASE shopplan OWNER shopplan;")
    socket_folder = postgres.server.get_postmaster_info().socket_dir
    variables = {"POSTGRES_PASSWORD": "pw", "REDIS_PASSWORD": valkey.password, "SHOPPLAN_API_KEYS": key}
    text = re.sub(
        r"\$\{(\w+):[?-]([^}]*)\}",
        lambda m: variables.get(m[1], m[2] or '""'),
        (ROOT / "docker-compose.yml").read_text(),
    )
    for inside, here in {
        "postgres:5432/shopplan": f"/shopplan?host={socket_folder}",
        "redis:6379": f"127.0.0.1:{valkey.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": str(port),
    }.items():
        text = text.replace(inside, here)
    services = yaml.safe_load(text)["services"]
    entrypoint = json.loads(re.search("^ENTRYPOINT (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[1])

    def run(name, command):
        program = f"{sysconfig.get_path('scripts')}/{command[0]}"
        process = Process([program, *command[1:]], clean_environment() | services[name]["environment"])
        request.addfinalizer(process.kill)
        return process

    def is_healthy(name):
        return run(name, services[name]["healthcheck"]["test"][1:]).popen.wait() == 0

    assert run("migrate", entrypoint + services["migrate"]["command"]).popen.wait() == 0
    assert (is_healthy("api"), is_healthy("worker")) == (False, False)
    for name in ("api", "worker", "worker"):
        run(name, entrypoint + services[name]["command"])
    eventually(lambda: is_healthy("api") and is_healthy("worker"))
    client = Client(f"http://127.0.0.1:{port}", headers={"X-API-Key": key})
    assert client.ended(client.submit(SMALL))["best_cmax"] == 22
