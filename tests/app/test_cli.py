import json
import re
import shlex
import signal

import openpyxl
import pytest

from tests.support.processes import SHOPPLAN, Process, clean_environment, shopplan
from tests.support.shops import ROOT, job, job_shop
from tests.support.tended_shop import TENDED_SHOP

EXAMPLES = ROOT / "examples"
ORDERS = [EXAMPLES / "orders.csv", "--shop", EXAMPLES / "machines.json", "--start", "2027-03-15T06:00"]


def test_a_summary_on_stdout_and_progress_on_stderr(tmp_path):
    done = shopplan("solve", *ORDERS, "--output", tmp_path / "plan.json")
    assert done.returncode == 0
    assert all(words in done.stdout for words in ("Finish", "Europe/Madrid", "proven optimal", "WO-2", "empty shop"))
    assert "generation 1" in done.stderr
    assert "Time per piece (min) → run" in done.stderr
    again = shopplan("solve", *ORDERS, "--previous", tmp_path / "plan.json", "--freeze", 60, "--json")
    assert json.loads(again.stdout)["changes"]["moved"] == []


def test_an_edit_quotes_an_order(tmp_path):
    (tmp_path / "plan.json").write_text(shopplan("solve", *ORDERS, "--json").stdout)
    edit = json.dumps({"jobs": [job("Q-1", ("LATHE", 30))]})
    flags = "--previous", tmp_path / "plan.json", "--objective", "promise", "--edit", "-", "-o", tmp_path / "new.xlsx"
    done = shopplan("solve", *ORDERS, *flags, stdin=edit)
    assert re.search(r"New order.*Q-1 +2027-03-15", done.stdout, re.DOTALL), done
    assert {"Changed orders", "Moved work"} < set(openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames)


def test_method_parameters_and_standard_input():
    done = shopplan("solve", "-", "--json", "--method", "ga-lp", "--parameter", "fitness=graph", "--parameter",
                    "population_size=10", "--max-generations", 3, stdin="2 2\n0 3 1 2\n1 4 0 1\n")  # fmt: skip
    assert [json.loads(done.stdout)[name] for name in ("method", "makespan")] == ["ga-lp", 6]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "absent.json"], "Cannot read absent.json"),
        (["solve", ROOT / "LICENSE"], "no column was recognised"),
        (["solve", *ORDERS, "--method", "milp"], "memetic"),
        (["solve", *ORDERS, "--time-limit", "nan"], "time_limit"),
        (["solve", *ORDERS, "--output", "plan.pdf"], "must end in"),
        (["solve", *ORDERS, "--output", EXAMPLES / "orders.csv"], "overwrite the input"),
        (["solve", *ORDERS, "--previous", EXAMPLES / "machines.json"], "not a schedule"),
        (["convert", *ORDERS, "--edit", EXAMPLES / "orders.csv"], "In the edit: "),
        (["convert", *ORDERS, "--timezone", "Madrid"], "not a known time zone"),
        (["worker"], "Set SHOPPLAN_DATABASE_URL and SHOPPLAN_REDIS_URL"),
    ],
)
def test_bad_input_exits_2_without_a_traceback(arguments, words):
    done = shopplan(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_ctrl_c_keeps_the_best_plan(tmp_path):
    (tmp_path / "shop.json").write_text(json.dumps(job_shop(20, 15)))
    process = Process([*SHOPPLAN, "solve", tmp_path / "shop.json", "--time-limit", 600], clean_environment())
    process.await_output("generation")
    process.popen.send_signal(signal.SIGINT)
    assert (process.popen.wait(60), "interrupted" in process.output) == (0, True)


def test_names_cannot_command_the_terminal():
    done = shopplan("solve", "-", stdin=json.dumps({"jobs": [job("[red]\x1b[2J", ("[/bold]", 5), due=1)]}))
    assert "[red]\ufffd[2J" in done.stdout
    assert "[/bold]" in done.stdout


def test_a_chart_by_person(tmp_path):
    flags = "--method", "dispatch", "--rows", "resource", "-o", tmp_path / "plan.svg"
    assert "2 people and tools" in shopplan("solve", "-", *flags, stdin=json.dumps(TENDED_SHOP)).stdout
    assert ">=Sam</text>" in (tmp_path / "plan.svg").read_text()


def test_the_template_converts_and_is_not_overwritten(tmp_path):
    assert shopplan("template", tmp_path / "shop.xlsx").returncode == 0
    assert shopplan("template", tmp_path / "shop.xlsx").returncode == 2
    assert len(json.loads(shopplan("convert", tmp_path / "shop.xlsx").stdout)["jobs"]) == 18


def test_the_flags_that_confirm_guesses_can_be_pasted(tmp_path):
    (tmp_path / "orders.csv").write_text("Order,Item,Qty,Status\nS1,PIN,4,It's $(late)\nS2,NUT,1,Open\n")
    (tmp_path / "routings.csv").write_text("Item,Machine,Time\nPIN,SAW,3\n")
    command = "convert", tmp_path / "orders.csv", "--routings", tmp_path / "routings.csv"
    asked = shopplan(*command)
    assert asked.returncode == 2
    flags = shlex.split(asked.stderr.partition("are right, add: ")[2])
    assert "It's $(late)=open" in flags
    (order,) = json.loads(shopplan(*command, *flags).stdout)["jobs"]
    assert (order["id"], order["operations"]) == ("S1", [{"machine": "SAW", "duration": 12}])


@pytest.mark.parametrize("command", [[], ["convert"]])
def test_help_has_a_short_flag(command):
    done = shopplan(*command, "-h")
    assert (done.returncode, "Usage" in done.stdout) == (0, True)
