"""Parallel steps, transfer lots and loads in the CSV, the workbook, the chart and the terminal."""

import csv
import io
from xml.etree import ElementTree

import openpyxl
import pytest

from shopplan.app.commands.terminal import print_summary
from shopplan.app.formats.writers import SCHEDULE_WRITERS
from shopplan.app.formats.writers.gantt import gantt_svg
from tests.support.oven_shop import OVEN_SHOP
from tests.support.shops import job, solve

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def schedule():
    return solve(OVEN_SHOP, method="dispatch")


def workbook_of(schedule):
    return openpyxl.load_workbook(io.BytesIO(SCHEDULE_WRITERS["xlsx"].write(schedule)))


def cells(sheet, *columns):
    header, *rows = sheet.values
    return [tuple(row[header.index(column)] for column in columns) for row in rows]


def bars(schedule, rows="machine"):
    chart = ElementTree.fromstring(gantt_svg(schedule, rows))
    return {bar.find(f"{SVG}title").text: bar for bar in chart.iter(f"{SVG}g")}


def test_csv_has_a_row_for_each_member_of_a_load(schedule):
    rows = csv.DictReader(io.StringIO(SCHEDULE_WRITERS["csv"].write(schedule).decode()))
    columns = ("job", "start", "end", "after", "transfer_lots", "waited_for_lots", "load", "size", "batch_size")
    assert [",".join(row[column] for column in columns) for row in rows] == [
        "'=a,0,40,none,4,,,,",
        "'=a,10,70,10,,4,,,",
        "'=a,0,30,none,,,,,",
        "'=a,70,170,20; 30,,,1,4.5,10",
        "<b>; c,70,170,,2,,1,3,10",
        "d,200,230,,,,2,9,10",
    ]


def test_a_load_is_one_entry_whose_members_line_up(schedule):
    book = workbook_of(schedule)
    columns = ("Order", "Operation", "Name", "Space in load", "Load no.", "Filled", "Full (%)")
    loads = [
        ("=a\n<b>; c", "40\n1", "\nCure", "4.5\n3", 1, "7.5 of 10", 75),
        ("d", "1", None, "9", 2, "9 of 10", 90),
    ]
    assert cells(book["OVEN"], *columns) == loads
    assert cells(book["Ana"], *columns) == loads[:1]
    assert cells(book["OVEN"], "Start", "End") == [(70, 170), (200, 230)]
    orders = book["OVEN"]["B2"]
    assert (orders.data_type, orders.quotePrefix, orders.alignment.wrap_text) == ("s", True, True)


def test_a_load_too_high_for_a_row_runs_on():
    names = [f"J{number}" for number in range(30)]
    jobs = [job(name, ("OVEN", 5, {"status": "running"})) for name in names]
    book = workbook_of(solve({"machines": [{"id": "OVEN", "batch_size": 20}], "jobs": jobs}, method="dispatch"))
    assert cells(book["OVEN"], "Order", "Full (%)") == [("; ".join(names), 150)]


def test_lists_say_which_work_is_passed_on_in_lots(schedule):
    book = workbook_of(schedule)
    assert cells(book["SAW"], "Transfer lots") == [(4,)]
    assert cells(book["LATHE"], "Waited for") == [("the lots of its step 10",)]
    assert "Transfer lots" not in next(book["OVEN"].values)


def test_totals_count_a_load_once(schedule, capsys):
    book = workbook_of(schedule)
    assert cells(book["Machines"], "Load (minutes)", "Loads run", "Full on average (%)")[0] == (130, 2, 82.5)
    assert cells(book["Resources"], "Load (minutes)") == cells(book["Ana"], "Work (minutes)") == [(10,)]
    assert dict(book["Summary"].values)["Machine time (minutes)"] == 260
    print_summary(schedule, "completed", 0)
    assert "2 on OVEN, 82% full" in capsys.readouterr().out


def test_a_load_is_one_bar_as_high_as_it_is_full(schedule):
    drawn = bars(schedule)
    title = "Load 1 (7.5 of 10, 75% full): =a / 40, <b>; c / 1 Cure on OVEN with Ana (setup), 70 to 170"
    load, _, saw, lathe, _ = drawn
    assert load.startswith(title)
    assert [float(box.get("height")) for box in drawn[load].iter(f"{SVG}rect")] == [20, 9, 6, 20]
    assert drawn[load].find(f"{SVG}text").text == "=a, <b>; c"
    assert saw.endswith("passed on in 4 lots")
    assert lathe.endswith("follows 10")
    assert list(bars(schedule, "resource")) == [load]
