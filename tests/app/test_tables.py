"""Reading spreadsheets and exports: the same instance as clean JSON, or the place and cause of what is wrong."""

import io
import json
import random
import zipfile
from copy import deepcopy
from datetime import date, datetime, time, timedelta

import pytest

from shopplan.app.formats.example import example_shop
from shopplan.app.formats.writers.instance_xlsx import instance_xlsx
from shopplan.solver.model.doubts import instance_warnings
from shopplan.solver.model.errors import MAX_FAULTS, InputError
from tests.app.reading import faults, load, read, workbook
from tests.support.shops import DATA, ROOT, SHOP_40, job, mixed_shop, possible_shops, shop_of

EXPECTED = json.loads((DATA / "exports/expected.json").read_text())
PLAIN = (DATA / "exports/plain.csv").read_text()


def dues_and_routes(instance):
    return {
        order["id"]: {
            "due": order["due"],
            "route": [[step["machine"], step["duration"]] for step in order["operations"]],
        }
        for order in instance["jobs"]
    }


def column_of(header, *cells, **options):
    """One order a cell."""
    fixed = "job;machine" if header.lower().startswith("duration") else "job;machine;duration"
    lines = [f"J{n};A{';1' * fixed.endswith('duration')};{cell}" for n, cell in enumerate(cells)]
    return read("\n".join([f"{fixed};{header}", *lines]), **options)["jobs"]


@pytest.mark.parametrize(
    "path", [path for path in sorted(DATA.glob("exports/*")) if path.suffix != ".json"], ids=lambda p: p.name
)
def test_each_erp_layout_reads_as_expected(path):
    assert dues_and_routes(read(path.read_bytes())) == EXPECTED


@pytest.mark.parametrize(
    "variant",
    [
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", ", ", " ; ", "~")),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\r\n\r\n"),
        PLAIN.upper(),
        PLAIN.replace("\n", "\n,-,,-,\n", 1),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Plan; week 11\nPrinted, by the ERP\n\n" + PLAIN + "Total,190,,1472.5,\nEnd of report\n",
        PLAIN + PLAIN.splitlines()[0],
        PLAIN.replace("WO-102,20", "wo-102\xa0,20")
        .replace("100,QC", '="100",qc')
        .replace("20,QC", "20,\u200bQC")
        .replace("qc", "QC"),
        "\n".join([PLAIN.splitlines()[0], *reversed(PLAIN.splitlines()[1:])]),
        PLAIN.replace(
            "job,operation,machine,duration,due", "Auftrag,Vorgang,Arbeitsplatz,Dauer [Min.],Faelligkeitsdatum"
        ),
    ],
    ids=lambda _: "",
)
def test_the_same_orders_in_other_forms(variant):
    assert dues_and_routes(read(variant)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Fräse Größe", "cp1252"),
        ("Fräse Größe", "cp850"),
        ("Máquina Peña", "mac_roman"),
        ("Токарный станок большой", "cp1251"),
    ],
)
def test_legacy_code_pages(name, encoding):
    loaded = load(f"job,machine,duration\nA,{name},5\nB,{name},6\n".encode(encoding))
    assert loaded.shop.machines[0].id == name
    assert encoding in loaded.warnings[0]


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("duration", ["1,5", "1.500"], [1.5, 1500]),
        (
            "duration",
            ["1.5", "1,500", "1 200", "1'000.25", "1E+2", ".5", "４０"],
            [1.5, 1500, 1200, 1000.25, 100, 0.5, 40],
        ),
        ("duration", ["0,125", "2,500"], [0.125, 2.5]),
        (
            "duration",
            ["1:30", "26:05:30", "2h 15m", "1h30", "90 s", "1,5 Std.", "PT1H5M"],
            [90, 1565.5, 135, 90, 1.5, 90, 65],
        ),
        ("Duration (h)", ["0.1", "20 min"], [6, 20]),
        ("duration_seconds", ["20", "0:45"], [0.333333, 0.75]),
        ("Duration (Std.)", ["2", "1:30 Std"], [120, 90]),
        ("Duration (mm:ss)", ["12:30"], [12.5]),
    ],
)
def test_durations(header, cells, minutes):
    assert [order["operations"][0]["duration"] for order in column_of(header, *cells)] == minutes


@pytest.mark.parametrize(
    ("cells", "options", "dues"),
    [
        (["02/04/2027", "13/04/2027"], {}, ["2027-04-02", "2027-04-13"]),
        (["02/04/2027", "4/13/2027"], {}, ["2027-02-04", "2027-04-13"]),
        (["02.04.2027"], {"date_order": "dmy"}, ["2027-04-02"]),
        (["04/04/2027", "2027/04/05"], {}, ["2027-04-04", "2027-04-05"]),
        (["17.03.27", "02.04.27"], {}, ["2027-03-17", "2027-04-02"]),
        (["27-03-17", "27-04-02"], {}, ["2027-03-17", "2027-04-02"]),
        (
            ["17-Mar-27", "March 17th, 2027", "Mi, 17. März 2027", "17 de marzo de 2027", "20270317"],
            {},
            ["2027-03-17"] * 5,
        ),
        (["3/17/2027 2:30 PM", "2027-03-17T08:00:00.000Z"], {}, ["2027-03-17T14:30", "2027-03-17T08:00Z"]),
        (["2027-03-17 00:00:00", "2027-03-18 00:00:00"], {}, ["2027-03-17", "2027-03-18"]),
        (["2027-03-17 00:00", "2027-03-18 12:00"], {}, ["2027-03-17T00:00", "2027-03-18T12:00"]),
        (["46463", "00000000"], {}, ["2027-03-17", None]),
        (["26.03.27", "31.12.9999", "17.03.2027 14.30"], {}, ["2027-03-26", None, "2027-03-17T14:30"]),
    ],
)
def test_dates(cells, options, dues):
    assert [order.get("due") for order in column_of("Due date", *cells, **options)] == dues


@pytest.mark.parametrize(
    ("text", "row", "column", "words"),
    [
        ("job,machine,duration,due\nA,M,5,02/04/2027", 2, "due", "'date_order'"),
        ("job,machine,duration,due\nA,M,5,13/04/2027\nB,M,5,04/13/2027", 2, "due", "one order"),
        ("job,machine,duration,due\nA,M,5,46463", 2, "due", "a date or a time from the start"),
        ("job,machine,duration,due date\nA,M,5,17.03", 2, "due date", "a date or a time from the start"),
        ("job,machine,duration (days)\nA,M,5", 2, "duration (days)", "no fixed length"),
        ("job,machine,duration (hh.mm)\nA,M,1.30", 1, None, "the time"),
        ("job,machine,setup,pcs/hr\nA,M,5,60", 1, None, "the time"),
        ("job,machine,duration\nA,#REF!,5", 2, "machine", "formula error"),
        ("job,machine,duration\nA,-,5", 2, "machine", "empty"),
        ("job,machine,duration\n1.00001E+11,M,5", 2, "job", "shortened"),
        ('job,op,machine,duration\nA,1,M,5\n",2,L,5\n",3,Q,5', 3, None, "not closed"),
        ("job;machine;duration\nA;M;1,500", 2, "duration", "1.5 or 1500; set the option 'decimal'"),
        ("job,machine,duration\n\nA,M,1,5", 3, None, "more cells than the header"),
        ("job,machine,duration\nA,M,", 2, "duration", "no time"),
        ("job,machine,duration\nA,,4", 2, "machine", "empty"),
        ("job,machine,duration\n,M,4", 2, "job", "empty"),
        ("job,machine,duration\nA,M,-4", 2, "duration", "negative"),
        ("job,machine,duration\nA,M,2 days", 2, "duration", "no fixed length"),
        ("job,machine,duration\nA,M,9999999", 2, "duration", "10 years"),
        ('job,machine,duration\nA,"M,4\nB,M,5\n', 2, None, "not closed"),
        ("job,machine,duration (weeks)\nA,M,4", 1, None, "the time"),
        ("job,machine,duration,duration\nA,M,4,5", 1, "duration", "column D"),
        ("job,machine,time per piece\nA,M,4", 1, None, "quantity"),
        ("job,machine,run time,quantity\nA,M,4,", 2, "quantity", "empty"),
        ("job,machine,duration,time unit\nA,M,4,100/HOUR", 2, "time unit", "not a time unit"),
        ("job,machine,duration,weight\nA,M,5,2\nA,L,5,3", 3, "weight", "in row 2"),
        ("job,step,machine,duration\nA,20,M,5\nA,,M,5", 3, "step", "has none"),
        ("job,machine,duration,after\nA,M,5,\nB,M,5,C", 3, "after", "no such job"),
    ],
)
def test_a_fault_names_its_row_column_and_cause(text, row, column, words):
    fault = faults(text)[0]
    assert (fault.row, fault.column) == (row, column)
    assert words in fault.detail
    assert fault.detail.startswith(f"Row {row}")


@pytest.mark.parametrize(
    ("text", "route"),
    [
        ("Nº orden;Nº operación;Máquina;Duración\nA;20;L;2\nA;10;S;1", "S1 L2"),
        ("Order,Step,Operation,Machine,Est. Hours\nA,2,Turn,L,2\nA,1,Saw,S,1", "S60 L120"),
        ("Order,Operation,Machine,Time\nA,Grind 120,S,1\nA,Grind 80,L,2", "S1 L2"),
        ("Order,Operation,Machine,Time\nA,OP20,L,2\nA,Op 10,S,1", "S1 L2"),
        ("Order,Operation,Machine,Time\nA,20 Turn,L,2\nA,10 Saw,S,1", "S1 L2"),
        ("Auftrag;Folge;Vorgang;Arbeitsplatz;Dauer;Einheit\nA;0;0020;L;2;Std\nA;0;0010;S;1;Min", "S1 L120"),
        ("Order,Machine,Time,Unit\nA,S,1,M\n〃,L,2,PCS", "S1 L2"),
        (
            "Order,Op,Machine,Time\n---,---,---,---\nA,1,S,1\nA,2,L,2\nA Total,,,3\nTotal,,2,3\n,,,3\nPrinted today\nPage 1",
            "S1 L2",
        ),
        (",,Time (hours),\nOrder,Machine,Setup,Run,Qty\nA,S,1,0.5,10", "S360"),
        ("Order,Machine,Setup,Run,Qty\n,,h,min,pcs\nA,S,1,0.5,10", "S65"),
        ("Order,Machine,Setup,Time per piece,Qty,Lot size,Total time\nA,S,10,2,100,25,0", "S210"),
        ("Prod. Order No.,Operation No.,Type,No.,Run Time,Input Quantity\nA,10,Work Center,S,2,3", "S6"),
        ("ID,Workstation (Operations),Operation Time (Operations)\nA,S,1\n,L,2", "S1 L2"),
        ("Work Order,Manufacturing Order/Reference,Work Center/Name,Expected Duration\nSaw,A,S,1\nTurn,A,L,2", "S1 L2"),
        ('Order,Alternatives,Time,After,Due (mm/dd/yyyy)\nA,"S, L: 1,5",1,-,04/05/2027', "S1 L1.5"),
    ],
)
def test_what_planners_and_erps_write(text, route):
    (order,) = load(text).shop.jobs
    assert order.id == "A"
    assert " ".join(f"{name}{minutes}" for step in order.operations for name, minutes in step.choices()) == route


def test_damaged_text_is_not_taken_for_something_else():
    assert (
        "Line 3 is not valid utf-8"
        in faults("job,machine,duration\nA,Größe Fräse,1\nB,".encode() + b"\xeb,1")[0].detail
    )
    assert "not valid JSON" in faults('// week 11\n{"jobs": []}')[0].detail


def test_a_doubtful_reading_is_said():
    assert "not as thousands" in load("job;machine;run time;qty\nA;M;0,5;1,500").warnings[0]
    assert "read as 0" in load("job,machine,setup,run time,qty\nA,M,5,,1", assume=["blank_is_zero"]).warnings[0]
    assert "'SAW' and 'saw '" in load(json.dumps({"jobs": [job("a", ("SAW", 1), ("saw ", 1))]})).warnings[0]
    assert "minutes from the start" in load("job,machine,duration,due\nA,M,5,480").warnings[0]
    assert "'Setup' were read as minutes" in load("job,machine,Setup,Run (h),qty\nA,M,0.5,1,1").warnings[0]
    sheets = {
        "Plan": [["job", "machine", "duration"], ["A", "M", 1], []],
        "Shifts": [["calendar", "days", "from", "to"], ["c", "M-F", "8.00", "4:30"]],
    }
    loaded = load(workbook(lambda sheet: [sheet.merge_cells(f"{c}2:{c}3") for c in "ABC"], **sheets))
    assert (len(loaded.shop.steps), loaded.shop.machines[0].calendar) == (1, "c")
    assert ["next day" in loaded.warnings[0], "all follow 'c'" in loaded.warnings[1]] == [True, True]


def test_all_bad_rows_come_at_once_up_to_a_cap():
    assert [fault.row for fault in faults("job,machine,duration\nA,M,x\nA,M,1\nA,,2\nA,M,x")] == [2, 4, 5]
    assert len(faults("job,machine,duration\n" + "".join(f"A,M,x{n}\n" for n in range(999)))) == MAX_FAULTS + 1


def test_options_and_what_the_answer_says():
    text = "Nr;Wo genau;Zeit;Notiz;Termin\n007;Säge;1.500;eilig;02/04/2027"
    loaded = load(
        text,
        column=["Nr=job", "B=machine"],
        decimal=",",
        date_order="mdy",
        time_unit="second",
        start=None,
        timezone="Asia/Tokyo",
    )
    instance = loaded.shop.instance
    assert (instance.jobs[0].id, instance.jobs[0].due, loaded.shop.steps[0].options) == (
        "007",
        "2027-02-04",
        ((0, 1500),),
    )
    assert [column.field for column in loaded.reading.columns] == ["job", "machine", "duration", None, "due"]
    assert "left out: 'Notiz'" in loaded.warnings[0]
    assert "starts now" in loaded.warnings[1]
    assert abs(loaded.shop.clock.origin - datetime.now().timestamp()) < 600
    assert "no column 'Nro'" in faults(PLAIN, column=["Nro=job"])[0].detail


def test_steps_with_names_keep_the_files_order_and_get_distinct_ids():
    steps = read("job,operation,machine,duration\nA,Turn,L,1\nA,Mill,M,2\nA,Turn,L,3")["jobs"][0]["operations"]
    assert [(step["id"], step["duration"]) for step in steps] == [("Turn", 1), ("Mill", 2), ("Turn-2", 3)]


def test_a_flat_export_takes_its_machines_from_a_shop():
    shop = json.loads((ROOT / "examples/machines.json").read_text()) | {
        "start": "2027-03-14T00:00",
        "time_unit": "hour",
    }
    shop["machines"][0]["downtime"] = [{"from": 31, "to": 33}]
    instance = read("job,machine,duration (min)\nA,lathe,90\nA,SAW,30", shop=json.dumps(shop).encode())
    assert instance["jobs"] == [job("A", ("LATHE", 1.5), ("SAW", 0.5))]
    assert instance["machines"][0]["downtime"] == [
        {"from": "2027-03-15T07:00:00+01:00", "to": "2027-03-15T09:00:00+01:00"}
    ]
    assert "did you mean 'LATHE'" in faults("job,machine,duration\nA,LATE,1", shop=json.dumps(shop).encode())[0].detail


def test_spreadsheet_cells():
    def edit(sheet):
        sheet.merge_cells("A3:A4")
        sheet.merge_cells("C3:C4")
        sheet["A3"].number_format = "00000"

    rows = [
        ["Week 11"],
        ["Order", "Step", "Machine", "Duration", "Due"],
        [42, 20, 7, time(1, 30), date(2027, 3, 17)],
        [None, 10, None, timedelta(hours=25), None],
        ["B", 10, "SAW", 0.1 + 0.2, datetime(2027, 3, 18, 14, 30)],
        ["C", 10, "SAW", 2 / 3, datetime(9999, 12, 31, 23, 59, 59, 900_000)],
    ]
    assert read(workbook(edit, Plan=rows))["jobs"] == [
        job("00042", ("7", 1500, {"id": "10"}), ("7", 90, {"id": "20"}), due="2027-03-17"),
        job("B", ("SAW", 0.3, {"id": "10"}), due="2027-03-18T14:30"),
        job("C", ("SAW", 0.666666666666666, {"id": "10"})),
    ]


@pytest.mark.parametrize(("cell", "words"), [("#N/A", "gives an error"), ("=TODAY()", "no saved value")])
def test_a_broken_formula_is_not_read_as_blank(cell, words):
    fault = faults(workbook(Plan=[["job", "machine", "duration", "due", "note"], ["A", "M", 1, cell, cell]]))[0]
    assert (fault.sheet, fault.row, fault.column, words in fault.detail) == ("Plan", 2, "due", True)


def test_further_sheets_describe_the_shop():
    sheets = {
        "Aufträge": [["Auftrag", "Maschine", "Dauer", "Familie"], ["A", "Drehen", 60, "STAHL"]],
        "Maschinen": [["Maschine", "Gruppe", "Kalender"], ["D1", "Drehen", "Tag"], ["D2", "Drehen", None]],
        "Schichten": [
            ["Kalender", "Tage", "Von", "Bis"],
            ["Tag", "Mo-Do", time(7), "3:30 pm"],
            [None, "Fr", 7, "24:00"],
        ],
        "Feiertage": [["Datum", "Bis"], ["25.03.2027", "26.03.2027"]],
        "Stillstand": [["Maschine", "Von", "Bis"], ["D2", datetime(2027, 3, 16, 8), date(2027, 3, 17)]],
        "Rüstzeiten": [["Maschine", "Von", "Nach", "Dauer"], ["Drehen", "*", "Stahl", "0:20"]],
    }
    instance = read(workbook(**sheets))
    shifts = [
        {"days": ["mon", "tue", "wed", "thu"], "from": "07:00", "to": "15:30"},
        {"days": ["fri"], "from": "07:00", "to": "24:00"},
    ]
    assert instance["calendars"] == [{"id": "Tag", "shifts": shifts, "holidays": ["2027-03-25", "2027-03-26"]}]
    assert instance["machines"][1] == {
        "id": "D2",
        "group": "Drehen",
        "downtime": [{"from": "2027-03-16T08:00", "to": "2027-03-17"}],
        "changeovers": [{"from": "*", "to": "STAHL", "duration": 20}],
    }
    sheets["Maschinen"][2][2] = "Nacht"
    assert faults(workbook(**sheets))[0].detail.startswith("Sheet 'Maschinen', row 3, column 'Kalender'")


ODD_NAMES = [
    "=1+1",
    " padded ",
    "a;b:c",
    "<r>x</r>",
    "0010",
    "'7",
    "Total",
    "-",
    "a\nb",
    "_x0041_",
    "saw",
    "SAW",
    "[1]",
    "#1 x",
]
ODD_SHOP = {
    "name": "=name",
    "machines": [{"id": name, "initial_family": name} for name in ODD_NAMES],
    "jobs": [
        job(name, (name, 1 / 3, {"id": name, "name": name, "family": name, "metadata": {name: [1.5, None]}}), due=46463, name=name)
        for name in ODD_NAMES
    ] + [{"id": "all", "after": ODD_NAMES, "release": -20270317 / 10, "operations": [
        {"alternatives": [{"machine": name, "duration": 1.125} for name in ODD_NAMES]}, {"alternatives": [{"machine": "saw", "duration": 1.125}]}
    ]}],
}  # fmt: skip


@pytest.mark.parametrize(
    "document",
    [
        ODD_SHOP,
        SHOP_40,
        *(mixed_shop(n, 8, 4, {"calendars", "choice", "changeovers"}) for n in range(12)),
        *possible_shops(range(12), jobs=8, steps=4),
    ],
    ids=lambda _: "",
)
def test_an_instance_as_a_workbook_reads_back_the_same(document):
    document = deepcopy(document)
    for step in (step for order in document["jobs"] for step in order["operations"] if step.get("duration") == 11):
        step.pop("interruptible", None)  # it would fit no shift
    instance = shop_of(document).instance
    loaded = load(instance_xlsx(instance), start=None)
    assert loaded.shop.instance.model_dump() == instance.model_dump()
    assert loaded.warnings == instance_warnings(loaded.shop)


def test_the_floor_and_overtime_as_a_planner_types_them():
    book = workbook(
        Operations=[
            ["Job", "Machine", "Duration", "Lag (h)", "Lag calendar", "Material date", "Status", "Remaining (h)", "Finished"],
            ["a", "gone", 30, 24, "DAY", "", "Done", "", "2027-03-12 15:00"],
            ["a", "bench#2", 90, "", "", "", "in progress", 0.5, ""],
            ["a", "BENCH", 10, "", "", "2027-03-17", "", "", ""],
        ],
        Machines=[["Machine", "Calendar", "Count"], ["BENCH", "day", 2]],
        Shifts=[["Calendar", "Days", "From", "To"], ["day", "mon-fri", "08:00", "16:00"]],
        Overtime=[["Machine", "Calendar", "From", "To"], ["bench", "", "2027-03-20", "2027-03-20"], ["", "Day", "2027-03-16 16:00", "2027-03-16 18:00"]],
    )  # fmt: skip
    instance = json.loads(load(book, start="2027-03-15T06:00").shop.instance.to_json())
    assert instance["jobs"][0]["operations"] == [
        {"machine": "gone", "duration": 30, "lag": 1440, "lag_calendar": "day", "status": "done", "finished_at": "2027-03-12T15:00"},
        {"machine": "BENCH#2", "duration": 90, "status": "running", "remaining": 30},
        {"machine": "BENCH", "duration": 10, "release": "2027-03-17"},
    ]  # fmt: skip
    assert instance["machines"] == [
        {"id": "BENCH", "calendar": "day", "count": 2, "overtime": [{"from": "2027-03-20", "to": "2027-03-20"}]}
    ]
    assert instance["calendars"][0]["overtime"] == [{"from": "2027-03-16T16:00", "to": "2027-03-16T18:00"}]


def test_a_status_that_is_the_orders_starts_no_step():
    table = b"Job,Machine,Duration,Status\na,SAW,5,In progress\na,MILL,5,In progress\nb,SAW,5,Open\n"
    loaded = load(table)
    assert [step.status for step in loaded.shop.steps] == ["open"] * 3
    assert "planned from their first step" in loaded.warnings[0]


def test_what_databases_write_for_an_overrun_and_for_no_date():
    table = b"Job,Machine,Duration,Status,Remaining,Finished at\na,SAW,5,done,0,1900-01-01\na,SAW,5,running,-15,\na,SAW,5,open,5,1900-01-01\n"
    steps = load(table).shop.instance.jobs[0].operations
    assert [(step.remaining, step.finished_at) for step in steps] == [(None, None), (0, None), (None, None)]


def test_a_lag_in_working_time_cannot_be_given_in_days():
    table = b"Job,Machine,Duration,Lag (days),Lag calendar\na,SAW,5,3,\nb,SAW,5,3,day\n"
    assert [(fault.row, fault.column) for fault in faults(table)] == [(3, "Lag (days)")]


def test_an_exports_own_statuses_are_read_unless_they_are_ignored():
    table = b"Job,Machine,Duration,Status,Remaining\na,SAW,5,Released,40\nb,SAW,5,Completed,0\n"
    assert [job["operations"][0]["status"] for job in read(table)["jobs"]] == ["open", "done"]
    assert [step.status for step in load(table, column=["Status=ignore"]).shop.steps] == ["open", "open"]


def test_the_template_reads_as_the_example():
    instance = shop_of(example_shop(date(2027, 3, 10))).instance
    assert (
        load(instance_xlsx(instance, as_template=True), start=None).shop.instance.model_dump() == instance.model_dump()
    )


def test_workbooks_past_the_limits_are_refused():
    bomb = io.BytesIO(workbook(Plan=[["job"]]))
    with zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/more.xml", b" " * 210_000_000)
    assert "unpacks to" in faults(bomb.getvalue())[0].detail
    stray = workbook(lambda sheet: sheet.cell(1_000_000, 16_000, "x"), Plan=[["job"]])
    assert "past the limits" in faults(stray)[0].detail


@pytest.mark.parametrize("seed", range(4))
def test_damaged_files_are_read_or_refused_and_never_crash(seed):
    rng, refused = random.Random(seed), 0
    samples = [path.read_bytes() for path in sorted(DATA.glob("exports/*"))] + [
        b"2 2\n0 3 1 2\n1 4 0 1\n",
        workbook(Plan=[["job", "machine", "duration"], ["A", "M", 1]]),
    ]
    for _ in range(500):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 6)):
            place = rng.randrange(len(data))
            data[place : place + rng.randint(0, 3)] = rng.choice(
                [b"", b'"', b",", b";", b"\n", b"9" * 30, b"-", b":", b"e9", b"\xb2", b".", b"/", b"0"]
            )
        try:
            load(bytes(data))
        except InputError:
            refused += 1
    assert 100 < refused < 500
