import csv
import io
from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import pytest

from shopplan.app.commands.terminal import print_summary
from shopplan.app.formats.writers import SCHEDULE_WRITERS, schedule_file
from tests.support.shops import SHOP_40, job, solve
from tests.support.tended_shop import TENDED_SHOP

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
    return solve(SHOP_40)


@pytest.fixture(scope="module")
def tended():
    return solve(TENDED_SHOP)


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


def test_the_csv_says_who_does_the_work(tended):
    header, _, second = csv.reader(io.StringIO(written(tended, "csv").decode()))
    assert header[14:18] == ["latest_start", "setup", "resources", "waited_for_resource"]
    assert second[15:18] == ["20", "'=Sam (setup); <b>Ben (run, 50%)", "'=Sam"]


def test_the_workbook_has_loads_and_a_work_list_for_each_person(tended):
    book = openpyxl.load_workbook(io.BytesIO(written(tended, "xlsx")))
    assert [row[:3] for row in book["Resources"].values][1:] == [("=Sam", "setter", 40), ("<b>Ben", None, 100)]
    assert book["Resources"]["F2"].value == 33.3  # with the changeover, 50 of 150 minutes
    assert [(*row[1:4], row[7]) for name in ("=Sam", "<b>Ben") for row in list(book[name].values)[1:]] == [
        (0, 20, "A", "Set up"),
        (20, 50, "B", "Set up"),
        (20, 120, "A", "Run"),
        (50, 150, "B", "Run"),
    ]
    assert book["B"]["I2"].value == "=Sam (setter), busy with a / 1"
    assert book["Orders"]["K2"].value == "setter"
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_svg_by_person_puts_work_at_the_same_time_side_by_side(tended):
    chart = ElementTree.fromstring(schedule_file(tended, "svg", "resource"))
    tops = [bar.findall("{*}rect")[-1].get("y") for bar in chart.findall("{*}g")]
    assert (len(tops), tops[0], len(set(tops))) == (4, tops[1], 3)
    assert "<b>Ben" in [text.text for text in chart.findall("{*}text")]


def test_a_replan_says_who_took_over(tended, capsys):
    resources = [{"id": "Tom", "skills": ["setter"]}, TENDED_SHOP["resources"][1]]
    schedule = solve(TENDED_SHOP | {"resources": resources}, tended)
    moves = list(openpyxl.load_workbook(io.BytesIO(written(schedule, "xlsx")))["Moved work"].values)
    assert (moves[1][2], "=Sam" in moves[1][-2], "Tom" in moves[1][-1]) == ("resource", True, True)
    print_summary(schedule, "optimal", 1)
    printed = capsys.readouterr().out
    assert "2 to other people or tools" in printed
    assert "waits longest for setter" in printed


def test_a_stored_schedule_from_before_resources_is_still_written(shop_40):
    def without(entry, *fields):
        return {field: value for field, value in entry.items() if field not in fields}

    stored = without(shop_40, "resources", "bottleneck_kind")
    stored["operations"] = [without(row, "setup", "resources") for row in shop_40["operations"]]
    stored["jobs"] = [without(order, "waiting_by_resource") for order in shop_40["jobs"]]
    assert schedule_file(stored, "svg", "resource") == written(shop_40, "svg")
    assert len(written(stored, "csv").splitlines()) == len(stored["operations"]) + 1
    assert "Resources" not in openpyxl.load_workbook(io.BytesIO(written(stored, "xlsx"))).sheetnames


@pytest.mark.parametrize("duration", [0, 0.001, 5_000_000])
@pytest.mark.parametrize("dates", [{}, {"start": "2027-03-15T23:59", "timezone": "Asia/Kathmandu"}])
def test_extreme_spans_are_drawn(duration, dates):
    svg = written(solve({"jobs": [job("a", ("A", duration))]} | dates), "svg")
    assert len(ElementTree.fromstring(svg).findall("{*}g")) == 1
    assert len(svg) < 10_000


def test_sheet_names_are_cut_as_excel_counts_and_stay_apart():
    names = ["🔥🔥 Hardening oven by the north door", "x" + "🔥" * 20, "x" + "🔥" * 21]
    schedule = solve({"jobs": [job("a", *((name, 5) for name in names))]}, method="dispatch")
    titles = openpyxl.load_workbook(io.BytesIO(schedule_file(schedule, "xlsx", "machine"))).sheetnames
    assert titles[-3:] == ["🔥🔥 Hardening oven by the nort", "x" + "🔥" * 15, "x" + "🔥" * 12 + " (2)"]
