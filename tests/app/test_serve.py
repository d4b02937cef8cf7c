"""`shopplan serve`, the wheel, and the examples that call the service."""

import json
import re
import signal
import subprocess
import sys
import sysconfig
import venv
from datetime import datetime

import pytest

from tests.support.processes import Client, eventually, is_alive, shopplan, start_serve
from tests.support.shops import ROOT, SMALL, job_shop


@pytest.fixture
def serve(request, tmp_path):
    def start(**options):
        process, client = start_serve(tmp_path / "data with spaces %20 ?#", lease_seconds=2, **options)
        request.addfinalizer(process.kill)
        return process, client

    return start


def test_ctrl_c_leaves_no_process_and_everything_survives_a_restart(serve):
    process, client = serve()
    done = client.ended(client.submit(SMALL))
    before = client.schedule(done["id"]), list(client.events(done["id"]))
    unfinished = client.submit(job_shop(20, 15), time_limit=3)
    stream = client.events(unfinished)
    next(stream)
    children = process.descendants()
    valkey = process.descendant("valkey")
    assert valkey.net_connections("inet") == []
    process.popen.send_signal(signal.SIGINT)
    assert process.popen.wait(60) == 0
    assert not any(map(is_alive, children))
    assert "Traceback" not in process.output

    client = serve()[1]
    assert (client.run(done["id"]), (client.schedule(done["id"]), list(client.events(done["id"])))) == (done, before)
    assert client.ended(unfinished)["status"] == "succeeded"


@pytest.mark.parametrize("everything", [False, True])
def test_sigkill_orphans_nothing_and_loses_no_run(serve, everything):
    process, client = serve()
    run_id = client.submit(job_shop(20, 15), time_limit=2)
    client.checkpointed(run_id)
    children = process.descendants()
    process.kill() if everything else process.popen.kill()
    eventually(lambda: not any(map(is_alive, children)))
    run = serve()[1].ended(run_id)
    assert (run["status"], run["attempt"]) == ("succeeded", 2)


def test_a_child_that_dies_is_restarted(serve):
    process, client = serve()
    for name in ("valkey", "shopplan api", "shopplan worker"):
        old = process.descendant(name)
        old.kill()
        eventually(lambda name=name, old=old: process.descendant(name) not in (None, old))
        fresh = Client(client.address)
        assert fresh.ended(fresh.submit(SMALL))["best_cmax"] == 22


def test_a_second_serve_says_what_is_taken(serve, tmp_path):
    _, client = serve()
    same_folder = shopplan("serve", "--port", 0, "--data-dir", next(tmp_path.glob("data*")))
    assert (same_folder.returncode, "already using the data folder" in same_folder.stderr) == (1, True)
    same_port = shopplan("serve", "--port", client.base_url.port, "--data-dir", tmp_path / "other")
    assert (same_port.returncode, "is already in use" in same_port.stderr) == (1, True)
    assert (next(tmp_path.glob("data*")) / "shopplan.db").exists()


def test_the_walkthrough(served):
    done = subprocess.run(["sh", ROOT / "examples/walkthrough.sh", served.address], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert '"status":"succeeded"' in done.stdout
    assert "WO-1,4,Finish,LATHE," in done.stdout
    assert '"machine_count":4,"operation_count":9' in done.stdout


def test_the_daily_loop_of_the_guide(served):
    done = subprocess.run(["sh", ROOT / "examples/daily_loop.sh", served.address], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    plans = [json.loads(line)["schedule"] for line in done.stdout.splitlines()]
    guide = (ROOT / "docs/erp-integration.md").read_text()
    for request, plan in zip(sorted((ROOT / "examples/daily_loop").iterdir()), plans, strict=True):
        ends = (
            f"{datetime.fromisoformat(order['completion_at']):%a %H:%M}" + " late" * bool(order["tardiness"])
            for order in plan["jobs"]
        )
        [line] = [line for line in guide.splitlines() if line.startswith(f"| [{request.name}]")]
        assert line.rstrip(" |").endswith(f"| {' | '.join(ends)}")
        assert plan["warnings"] == []
    assert (ROOT / "examples/daily_loop/2-tuesday.json").read_text() in guide


def test_the_wheel_works_outside_the_checkout(serve, tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT], check=True)
    venv.create(tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    install = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index"]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True)
    # The dependencies are borrowed from here. A borrowed folder's own .pth files, and so the checkout, stay out.
    packages = next(tmp_path.glob("venv/lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    command = [tmp_path / "venv/bin/shopplan"]
    process, client = serve(command=command, cwd=tmp_path)
    assert str(python) in process.descendant("shopplan worker").cmdline()
    assert client.ended(client.submit(SMALL, method="milp"))["best_cmax"] == 22
    assert [client.get(path).status_code for path in ("/", "/docs", "/static/main.js")] == [200] * 3
    solved = subprocess.run(
        [*command, "solve", "-", "--json"], input=json.dumps(SMALL), capture_output=True, text=True, cwd=tmp_path
    )
    assert json.loads(solved.stdout)["makespan"] == 22


def test_the_api_loads_no_solver(serve):
    process, client = serve()
    client.ended(client.submit(SMALL, method="ga-lp", max_generations=1))
    libraries = " ".join(region.path for region in process.descendant("shopplan api").memory_maps())
    assert "pydantic_core" in libraries
    assert not re.search("numba|llvmlite|ortools", libraries)
