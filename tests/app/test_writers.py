import csv
import io
import json
from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import pytest

from shopplan.app.formats.writers import SCHEDULE_WRITERS
from tests.support.shops import DATA, job, solve

NAMES = [
    "=SUM(A1)",
    "+1",
    "-1",
    "@x",
    "<script>&",
    "<r>x</r>",
    "a/b:[c]",
    "Summary",
    "x" * 40,
    "x" * 41,
    "\x07",
    'a,"b"',
]
HOSTILE = {"jobs": [job(name, (name, 5, {"id": name, "name": name}), name=name, due=1) for name in NAMES]}


@pytest.fixture(scope="module")
def shop_40():
    return solve(json.loads((DATA / "shop-40.json").read_text()))


def written(schedule, file_format):
    return SCHEDULE_WRITERS[file_format].write(schedule)


def test_csv_holds_every_operation_and_no_formula(shop_40):
    rows = list(csv.DictReader(io.StringIO(written(shop_40, "csv").decode())))
    assert [(r["job"], r["machine"], float(r["start"]), r["end_at"]) for r in rows] == [
        (r["job"], r["machine"], r["start"], r["end_at"]) for r in shop_40["operations"]
    ]
    hostile = list(csv.DictReader(io.StringIO(written(solve(HOSTILE), "csv").decode())))
    assert [row["machine"] for row in hostile] == [f"'{name}" if name[0] in "=+-@" else name for name in NAMES]


def test_the_workbook_has_lateness_and_dispatch_lists_with_real_dates(shop_40):
    book = openpyxl.load_workbook(io.BytesIO(written(shop_40, "xlsx")))
    assert book.sheetnames == ["Summary", "Orders", "Machines", *(machine["id"] for machine in shop_40["machines"])]
    assert book["Orders"]["E2"].value == max(order["tardiness"] for order in shop_40["jobs"])
    starts = [
        datetime.fromisoformat(r["start_at"]).replace(tzinfo=None)
        for r in shop_40["operations"]
        if r["machine"] == "SAW-1"
    ]
    assert [cell.value for cell in book["SAW-1"]["E"][1:]] == sorted(starts)


def test_every_export_has_running_work_and_latest_starts():
    schedule = solve({"jobs": [job("a", ("A", 5, {"status": "running"}), ("A", 10), due=100)]})
    lines = csv.DictReader(io.StringIO(written(schedule, "csv").decode()))
    assert [(line["status"], line["latest_start"]) for line in lines] == [("running", "0"), ("", "90")]
    sheet = openpyxl.load_workbook(io.BytesIO(written(schedule, "xlsx")))["A"]
    assert [row[-2:] for row in sheet.values] == [("Latest start", "Status"), (0, "running"), (90, None)]
    tips = [tip.text for tip in ElementTree.fromstring(written(schedule, "svg")).findall("{*}g/{*}title")]
    assert [tip.rpartition(", ")[2] for tip in tips] == ["running", "latest start 90"]


def test_names_stay_text_in_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(written(solve(HOSTILE), "xlsx")))
    assert len(book.sheetnames) == 3 + len(NAMES)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert {cell.value for cell in book["Orders"]["A"]} >= set(NAMES) - {"\x07"}


def test_the_svg_draws_every_operation_and_names_stay_text(shop_40):
    assert len(ElementTree.fromstring(written(shop_40, "svg")).findall("{*}g")) == len(shop_40["operations"])
    chart = ElementTree.fromstring(written(solve(HOSTILE), "svg"))
    assert "<script>&" in [text.text for text in chart.findall(".//{*}text")]
    assert not chart.findall(".//{*}script")


@pytest.mark.parametrize("duration", [0, 0.001, 5_000_000])
@pytest.mark.parametrize("dates", [{}, {"start": "2027-03-15T23:59", "timezone": "Asia/Kathmandu"}])
def test_extreme_spans_are_drawn(duration, dates):
    svg = written(solve({"jobs": [job("a", ("A", duration))]} | dates), "svg")
    assert len(ElementTree.fromstring(svg).findall("{*}g")) == 1
    assert len(svg) < 10_000
