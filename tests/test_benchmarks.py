import subprocess
import sys

import pytest

from benchmarks.instances import TAILLARD, load
from shopplan.app.formats.benchmark import read_benchmark
from shopplan.solver.model.limits import Limits
from tests.support.shops import ROOT, SHARED, needs_shared


@needs_shared
@pytest.mark.parametrize("name", TAILLARD)
def test_taillards_instances_follow_from_their_seeds(name):
    published = read_benchmark((SHARED / f"instances/jobshop/{name}.txt").read_text(), "", Limits(), [])[0]
    assert load(name, None).document["jobs"] == published["jobs"]


def test_one_command_compares_verifies_and_reports(tmp_path):
    (tmp_path / "tiny.txt").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    (tmp_path / "best_known.csv").write_text("file,best_known\ntiny.txt,6\n")
    options = ["--solvers", "memetic,cp-sat,pyjobshop", "--seeds", "1", "--folder", tmp_path, "--out", tmp_path / "out"]
    subprocess.run([sys.executable, "-m", "benchmarks", "compare", "tiny", *options], cwd=ROOT, check=True)
    assert (tmp_path / "out/tables.md").read_text().count("6 (0.00%)") == 3
    assert (tmp_path / "out/plots.png").read_bytes().startswith(b"\x89PNG")
