import json
import os
import re
import shutil
import subprocess
import sys

from tests.container import compose
from tests.support.parts import needed
from tests.support.shops import ROOT

SECRETS = {"POSTGRES_PASSWORD": "one", "REDIS_PASSWORD": "two", "SHOPPLAN_API_KEYS": "three"}


def compose_program():
    if shutil.which("docker") and subprocess.run(["docker", "compose", "version"], capture_output=True).returncode == 0:
        return ["docker", "compose"]
    path = os.pathsep.join([str(ROOT / ".venv/compose/bin"), os.environ["PATH"]])
    return [needed(shutil.which("docker-compose", path=path), "Docker Compose")]


def test_it_fits_the_schema_and_has_no_default_secret():
    check = [sys.executable, "-m", "check_jsonschema", "--quiet", "--builtin-schema", "vendor.compose-spec"]
    assert subprocess.run([*check, compose.FILE]).returncode == 0
    assert set(re.findall(r"\$\{\w+(?:PASSWORD|KEYS)(..)", compose.FILE.read_text())) == {":?"}


def test_compose_accepts_it_and_reads_it_as_the_test_of_the_image_does(tmp_path):
    command = [*compose_program(), "--file", shutil.copy(compose.FILE, tmp_path), "config", "--format", "json"]
    plain = {name: value for name, value in os.environ.items() if name not in SECRETS and "SHOPPLAN" not in name}
    done = subprocess.run(command, env=plain | SECRETS, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

    def essence(services):
        return {
            name: (service.get("command"), service.get("environment"), service.get("healthcheck", {}).get("test"))
            for name, service in services.items()
        }

    assert essence(json.loads(done.stdout)["services"]) == essence(compose.services(SECRETS))
    assert re.search("set [A-Z_]+", subprocess.run(command, env=plain, capture_output=True, text=True).stderr)
    print(f"\n`compose config` accepts the file, with the services {', '.join(compose.services(SECRETS))}.")
