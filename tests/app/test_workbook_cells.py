"""Cells that hold other than they show, in each kind of workbook."""

import io
import struct

import pytest
import xlsxwriter

from tests.app.reading import faults, read, rewritten, routes
from tests.support.lopsided import ODS_HEADER, ods, ods_cell, ods_row
from tests.support.shops import DATA

XLS = (DATA / "files/elapsed-minutes.xls").read_bytes()
COMMENT = "<office:annotation><text:p>see 12:00</text:p></office:annotation>"
TEXT_BOX = "<draw:frame><draw:text-box><text:p>urgent</text:p></draw:text-box></draw:frame>"


def xls(number_format, first=None):
    """Its durations, of 30, 90 and 45 minutes, have one format of four letters."""
    stored, data = struct.pack("<d", 30 / 1440), XLS.replace(b"[mm]", number_format.encode())
    assert XLS.count(b"[mm]") == XLS.count(stored) == 1
    return data if first is None else data.replace(stored, struct.pack("<d", first))


def xlsx(column, number, number_format):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, header := ["Job", "Machine", "Duration", "Due", "Colour"])
        sheet.write_row(1, 0, ["A", "SAW", 5])
        sheet.write_number(1, header.index(column), number, book.add_format({"num_format": number_format}))
    return file.getvalue()


@pytest.mark.parametrize("number_format", ["[mm]", "[hh]", "[SS]", "[h] ", "[m]s", "h:mm"])
def test_elapsed_time_in_an_xls_is_a_length_of_time(number_format):
    assert routes(read(xls(number_format))) == {"A": "SAW 30 > MILL 90", "B": "MILL 45"}


def test_a_year_of_elapsed_time_in_an_xls_is_no_date_and_quoted_brackets_mean_nothing():
    assert routes(read(xls("[h]m", 400)))["A"] == "SAW 576000 > MILL 90"
    assert routes(read(xlsx("Duration", 7, '0"[h]"'))) == {"A": "SAW 7"}


@pytest.mark.parametrize(
    ("data", "column", "words"),
    [
        ((DATA / "files/huge-time-cell.xlsx").read_bytes(), "Duration", "far too large"),
        (xlsx("Duration", -1e12, "[h]:mm"), "Duration", "far too large"),
        (xlsx("Duration", 1e300, 46), "Duration", "far too large"),
        (xlsx("Duration", 5e7, "[mm]"), "Duration", "the limit is 10 years"),
        (xlsx("Duration", -1.5 / 24, "h:mm"), "Duration", "negative"),  # which is not 22:30
        (xlsx("Duration", -1.5 / 24, "[h]:mm"), "Duration", "negative"),
        (xlsx("Duration", -1.5 / 24, 32), "Duration", "negative"),  # the same, as East Asian versions of Excel have it
        (rewritten(xlsx("Duration", 77, "0"), b"<v>77<", b"<v>NaN<"), "Duration", "no real number"),
        (xlsx("Due", -5, 14), "Due", "negative"),
        (xlsx("Due", -1e12, "yyyy-mm-dd"), "Due", "negative"),
        (xls("[mm]", 1e12), "Duration", "far too large"),
        (xls("d-mm", -5), "Duration", "negative"),
        (xls("0.00", float("nan")), "Duration", "no real number"),
        (ods(ODS_HEADER + ods_row("A", "SAW", ods_cell("", kind='"float" office:value="INF"'))), "Duration", "no real"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_number_that_is_no_time_is_refused_with_its_cell(data, column, words):
    (fault,) = faults(data)
    assert (fault.row, fault.column, words in fault.detail) == (2, column, True), fault


def test_such_a_number_does_no_harm_where_it_is_not_read_or_is_a_date_in_digits():
    assert routes(read(xlsx("Colour", -1e12, "[h]:mm"))) == {"A": "SAW 5"}
    assert read(xlsx("Due", 20270319, "yyyy-mm-dd"))["jobs"][0]["due"] == "2027-03-19"


@pytest.mark.parametrize(
    ("stored", "minutes"), [("1899-12-30T00:30:00", 30), ("1899-12-31T12:00:00", 2160), ("1900-01-02", 4320)]
)
def test_days_and_hours_in_an_ods_are_a_length_of_time(stored, minutes):
    """So LibreOffice saves a format such as dd:hh:mm."""
    cell = ods_cell("", kind=f'"date" office:date-value="{stored}"')
    assert routes(read(ods(ODS_HEADER + ods_row("A", "SAW", cell)))) == {"A": f"SAW {minutes}"}


def test_a_comment_does_not_split_an_order():
    assert routes(read((DATA / "files/cell-comments.ods").read_bytes())) == {
        "0042": "SAW 30 > MILL 90",
        "0043": "MILL 45",
    }


@pytest.mark.parametrize("note", [COMMENT, TEXT_BOX], ids=["comment", "text box"])
def test_notes_in_an_ods_change_no_cell(note):
    def sheet(inside):
        cells = [
            ods_cell("0042", inside=inside, kind='"float" office:value="42"'),
            ods_cell('SAW<text:s text:c="2"/><text:span>2</text:span>', inside=inside),
            ods_cell("5", inside=inside, kind='"float" office:value="5"'),
            ods_cell("19.03.27", inside=inside, kind='"date" office:date-value="2027-03-19"'),
        ]
        far_away = ods_row("<table:table-cell/>", times=10**6) + ods_row(
            f"<table:table-cell>{inside}</table:table-cell>"
        )
        return ods(ods_row("Job", "Machine", "Duration", "Due") + ods_row(*cells) + far_away)

    assert read(sheet(note)) == read(sheet(""))
    assert read(sheet(note))["jobs"] == [
        {"id": "0042", "due": "2027-03-19", "operations": [{"machine": "SAW  2", "duration": 5}]}
    ]


@pytest.mark.parametrize(
    "table",
    [
        "job,machine,duration\nA,SAW,1e40\nB,SAW,0.5\nC,SAW,0.5\nD,SAW,0.5\nE,SAW,0.5\nF,SAW,0.5",
        "job,machine,setup,run,quantity,pieces_per_setup\nA,SAW,1,1,1e40,1",
    ],
)
def test_numbers_of_forty_digits_are_refused(table):
    assert faults(table)[0].row == 2


def test_a_quantity_of_forty_digits_in_an_order_list_is_refused():
    assert faults("order,item,quantity\nA,PIN,1e40", routings="item,machine,run\nPIN,SAW,1.5")[0].row == 2


@pytest.mark.parametrize(("encoding", "half"), [("utf-7", "+2AA-"), ("unicode_escape", r"\ud800")])
def test_half_a_character_is_refused(encoding, half):
    assert (
        f"Line 2 is not valid {encoding} text"
        in faults(f"job,machine,duration\n{half},M,5", encoding=encoding)[0].detail
    )
