"""The OpenAPI description is valid, and a client generated from it does the ERP's work."""

import re
import subprocess

from openapi_spec_validator import validate

from tests.support.parts import needed
from tests.support.shops import DATA, ROOT

ERP = """
import json, sys, time
from shop_client import Client
from shop_client.api.instances import create_instance
from shop_client.api.runs import create_run, get_run, get_schedule
from shop_client.models import Instance, RunRequest

client, instance = Client(sys.argv[1]), Instance.from_dict(json.load(open(sys.argv[2])))
run = create_run.sync(client=client, body=RunRequest(instance=instance, max_generations=2))
while run.finished_at is None:
    time.sleep(0.05)
    run = get_run.sync(run.id, client=client)
schedule = get_schedule.sync(run.id, client=client)
print(run.status.value, len(schedule.operations), schedule.makespan == run.best_cmax)
print(create_instance.sync(client=client, body=instance).job_count)
print(get_run.sync("absent", client=client).status)
"""


def test_the_description_is_valid_with_and_without_keys(served, new_cluster):
    for client in (served, new_cluster(api_keys="key").api()[1]):
        document = client.get("/openapi.json").json()
        assert document["openapi"].startswith("3.1")
        validate(document)


def test_a_generated_client_makes_the_three_calls(served, tmp_path):
    tools = needed((ROOT / ".venv/generator/.installed").exists() and ROOT / ".venv/generator/bin", "The generator")
    (tmp_path / "openapi.json").write_bytes(served.get("/openapi.json").content)
    (tmp_path / "generator.yaml").write_text("post_hooks: []")
    options = ["--path", "openapi.json", "--meta", "none", "--output-path", "shop_client", "--config", "generator.yaml"]

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    warnings = re.findall(r"WARNING.*\s+(.*)", run(tools / "openapi-python-client", "generate", *options))
    assert warnings == [f"Unsupported content type text/{kind}" for kind in ("csv", "plain")]  # it sends them as files
    printed = run(tools / "python", "-c", ERP, served.address, DATA / "shop-40.json")
    assert printed.split() == ["succeeded", "178", "True", "40", "404"]
