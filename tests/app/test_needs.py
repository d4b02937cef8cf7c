"""People and tools in tables: as planners type them, as exports record them, and as Shopplan writes them."""

import io
import json
import random

import openpyxl
import pytest

from shopplan.app.formats.writers.instance_xlsx import instance_xlsx
from tests.app.reading import faults, load, read, workbook
from tests.support.shops import day_calendar, job, shop_of

ODD_NAMES = ["Smith, J.", "2 fitter", "JIG x2", "50%", "7", "a;b", " padded ", "=1+1", "a\nb", "-", "[{", "A (run)"]
RESOURCES = [
    {"id": "Ana", "skills": ["setter", "fitter"]},
    {"id": "Ben", "skills": ["fitter", "turner"]},
    {"id": "MOULD-7", "count": 2},
    *({"id": name} for name in ODD_NAMES),
]
MACHINES = [{"id": "SAW"}, {"id": "LATHE", "needs": [{"resource": "setter", "during": "setup"}]}]
SHOP = json.dumps({"machines": MACHINES, "resources": RESOURCES}).encode()


def need(resource, during=None, **fields):
    return {"resource": resource, **({"during": during} if during else {}), **fields}


def steps(table, shop=SHOP):
    return read(table, shop=shop)["jobs"][0]["operations"]


@pytest.mark.parametrize(
    ("cell", "needs"),
    [
        *((cell, [need("fitter", count=2)]) for cell in ("fitter x2", "2x fitter", "2 Fitters", "fitter (2)", "fitter×2")),
        *((cell, [need("turner", share=0.5)]) for cell in ("turner 50%", "50 % turner", "TURNER (50%)")),
        ("turner 12,5%,MOULD-7#2", [need("turner", share=0.125), need("MOULD-7#2")]),
        ("Ana, mould-7 + Ben;", [need("Ana"), need("MOULD-7"), need("Ben")]),
        ("fitter x2 25% (set-up)", [need("fitter", "setup", count=2, share=0.25)]),
        ("2 fitter", [need("2 fitter")]),
        ("Smith, J. 50%, JIG x2, 7", [need("Smith, J.", share=0.5), need("JIG x2"), need("7")]),
        ("n/a", None),
    ],
)  # fmt: skip
def test_a_cell_of_needs(cell, needs):
    assert steps(f'job,machine,duration,tool\nA,SAW,5,"{cell}"')[0].get("needs") == needs


def test_an_operator_sets_up_too_unless_there_is_a_setter():
    table = "job,machine,duration,setter,operator\nA,SAW,5,,Ben\nA,SAW,5,Ana,Ben\nA,LATHE,5,,Ben\nA,SAW,5,,Ben (run)"
    assert [step["needs"] for step in steps(table)] == [
        [need("Ben")],
        [need("Ana", "setup"), need("Ben", "run")],
        [need("Ben", "run")],
        [need("Ben", "run")],
    ]


def test_rows_that_are_alternatives():
    table = """job,step,machine,setup,run time,qty,operator,tool,is alternative
        A,10,SAW,,2,10,Ben,,yes
        A,10,SAW,5,1,,Ana,,
        A,20,,4,,,,MOULD-7,
        A,,SAW,,1,,,,x
        A,,LATHE,0,3,,Ben,,x"""
    first, second = steps(table)
    assert first["alternatives"] == [
        {"machine": "SAW", "duration": 15, "setup": 5, "needs": [need("Ana")]},
        {"machine": "SAW", "duration": 20, "needs": [need("Ben")]},
    ]
    assert (second["setup"], second["needs"]) == (4, [need("MOULD-7")])
    assert second["alternatives"] == [
        {"machine": "SAW", "duration": 14},
        {"machine": "LATHE", "duration": 30, "setup": 0, "needs": [need("Ben", "run")]},
    ]


def test_a_setup_column_gives_the_setup():
    assert steps("job,machine,setup (h),run time,qty\nA,M,0.5,2,10", None) == [
        {"machine": "M", "duration": 50, "setup": 30}
    ]
    loaded = load("job,machine,duration,of which setup\nA,M,20,5\nA,M,20,30")
    assert [step.setup for step in loaded.shop.instance.jobs[0].operations] == [5, None]
    assert loaded.warnings == ["Setup times that are longer than the whole time were left out."]


def test_what_an_export_only_records_is_no_reason_to_refuse():
    table = "job,machine,duration,Operator,Tool,Tool\nA,SAW,5,J. Doe,T1,T2"
    assert load(table).warnings == [
        "These columns were left out, as the shop has no resources: 'Operator', 'Tool', 'Tool'. "
        "To plan people and tools, list them on a sheet 'Resources'."
    ]
    assert "no resource or skill 'J. Doe'" in faults(table, column=["Operator=operator"])[0].detail
    loaded = load("job,machine,duration,Operator,status\nA,SAW,5,J. Doe,done\nA,SAW,5,Ana,open", shop=SHOP)
    assert "Unknown people and tools of running or done work were left out." in loaded.warnings


def test_a_sheet_called_resources_may_list_machines_or_nothing_of_use():
    plan = [["job", "machine", "duration"], ["A", "SAW", 5]]
    instance = read(workbook(Plan=plan, Resources=[["Resource", "Count"], ["saw", 2]]))
    assert (instance["machines"], instance.get("resources")) == ([{"id": "saw", "count": 2}], None)
    staff = [["Name", "Calendar"], ["Ana", "unknown"]]
    assert load(workbook(Plan=plan, Machines=[["Machine"], ["SAW"]], Resources=staff)).warnings == [
        "These sheets were left out: 'Resources'."
    ]
    plan = [["job", "machine", "duration", "tool"], ["A", "SAW", 5, "JIG"]]
    assert read(workbook(Plan=plan, Resources=[["Name"], ["JIG"]]))["resources"] == [{"id": "JIG"}]
    assert "resources" not in read(workbook(Plan=plan, Resources=staff))


def typed_sheets():
    return {
        "Operations": [
            ["Job", "Machine", "Duration", "Of which setup", "Operator", "Tool", "Is alternative", "Family"],
            ["A", "SAW", 30, 10, "Ben", "JIG"],
            ["A", "SAW", 40, 10, "Ana", "JIG", "yes"],
        ],
        "Machines": [["Machine", "Setter", "Tool"], ["SAW", "saw", "CRANE"]],
        "Resources": [
            ["ID", "Skills", "Count", "Calendar"], ["Ana", "saw, Turner", None, "Day"], ["Ben", "turner; saw"], ["JIG", None, 2], ["CRANE"],
        ],
        "Shifts": [["Calendar", "Days", "From", "To"], ["day", "mon-fri", "08:00", "16:00"]],
        "Downtime": [["Person", "From", "To"], ["ana", "2027-03-16", "2027-03-17"]],
        "Overtime": [["Machine or resource", "From", "To"], ["saw", "2027-03-20", "2027-03-20"]],
    }  # fmt: skip


def test_a_typed_workbook_and_orders_joined_with_it():
    book, saturday = workbook(**typed_sheets()), [{"from": "2027-03-20", "to": "2027-03-20"}]
    absence, skills = [{"from": "2027-03-16", "to": "2027-03-17"}], ["saw", "Turner"]
    for instance in (read(book), read("job,machine,duration\nB,SAW,5", shop=book), read(json.dumps({"jobs": [job("B", ("SAW", 5))]}), shop=book)):  # fmt: skip
        assert instance["machines"] == [{"id": "SAW", "needs": [need("saw", "setup"), need("CRANE")]}]
        assert instance["resources"][:3] == [
            {"id": "Ana", "skills": skills, "calendar": "day", "downtime": absence, "overtime": saturday},
            {"id": "Ben", "skills": skills[::-1], "overtime": saturday},
            {"id": "JIG", "count": 2},
        ]


def test_slips_that_change_who_works_are_pointed_out():
    people = [["Employee", "Skills"], ["Ana", "turner"], ["Ben", "turner/setter"], ["Cy", "turner"]]
    sheets = {
        "Plan": [["job", "machine", "duration", "operator"], ["A", "LATHE", 5, "Ana"]],
        "Machines": [["Machine", "Operator"], ["LATHE", "turner"]],
    }
    joined, second = load(workbook(**sheets, Resources=people)).warnings
    assert "'turner/setter' was read as one skill" in joined
    assert "'Ana' is needed as well as the machine's 'turner'" in second
    assert "'Ana' is listed twice" in faults(workbook(**sheets, Resources=[*people, ["ANA"]]))[0].detail


def test_absence_in_a_stored_shop_keeps_its_dates():
    shop = {"start": "2027-03-14T00:00", "resources": [{"id": "Ana", "downtime": [{"from": 1800, "to": 1860}]}]}
    (ana,) = read("job,machine,duration,operator\nA,SAW,5,Ana", shop=json.dumps(shop).encode())["resources"]
    assert ana["downtime"] == [{"from": "2027-03-15T06:00:00+00:00", "to": "2027-03-15T07:00:00+00:00"}]


@pytest.mark.parametrize(
    ("sheet", "row", "column", "cell", "words"),
    [
        ("Operations", 2, "Operator", "2 Bem", "'Bem' (did you mean 'Ben'"),
        ("Operations", 2, "Operator", "Ben 150%", "at most 100%"),
        ("Operations", 2, "Operator", "turner 0.5", "as in 'Turner 50%'"),
        ("Operations", 2, "Operator", "Ana or Ben", "give both the same skill"),
        ("Operations", 2, "Operator", "yes", "the shop has 'Ana', 'saw'"),
        ("Operations", 2, "Tool", "JIG x0", "1 or more"),
        ("Operations", 3, "Tool", "JIG x3", "JIG"),
        ("Operations", 3, "Tool", '[{"resource": "JIG", "share": 2}]', "share"),
        ("Operations", 3, "Of which setup", 50, "setup"),
        ("Operations", 3, "Duration", None, "has no time"),
        ("Operations", 3, "Family", "steel", "give it in row 2"),
        ("Operations", 2, "Is alternative", "yes", "no step above it"),
        ("Machines", 2, "Setter", "welder", "'welder'"),
        ("Machines", 2, "Tool", "2 CRANE", "CRANE"),
        ("Resources", 3, "Calendar", "night", "'night'"),
        ("Resources", 4, "Count", 1.5, "whole number"),
        ("Downtime", 2, "Person", "Anna", "no machine, group or resource 'Anna'"),
        ("Downtime", 2, "To", "2027-03-01", "ends before it begins"),
    ],
)
def test_a_fault_names_its_cell(sheet, row, column, cell, words):
    sheets = typed_sheets()
    header, cells = sheets[sheet][0], sheets[sheet][row - 1]
    cells += [None] * (len(header) - len(cells))
    cells[header.index(column)] = cell
    fault = faults(workbook(**sheets))[0]
    assert (fault.sheet, fault.row, fault.column) == (sheet, row, column)
    assert words in fault.detail


def shop_with_any_needs(seed):
    rng = random.Random(seed)

    def some(**choices):
        return {field: rng.choice(values) for field, values in choices.items() if rng.random() < 0.5}

    def needs():
        marks = {"during": ["all", "setup", "run"], "share": [1, 0.5, 1 / 3, 0.001], "count": [1, 2]}
        return some(needs=[[{"resource": name} | some(**marks) for name in rng.sample(skills, rng.randint(1, 3))]])

    def way(duration):
        return {"machine": rng.choice(["A", "B", "B#2", "G"]), "duration": duration} | some(setup=[0, 1 / 3]) | needs()

    skills = [*ODD_NAMES, "fitter", "turner", "setter"]
    choices = [{"machine": "A", "duration": 5}, {"machine": "A", "duration": 6, "needs": [need("JIG")]}]
    operations = [way(5) for _ in range(10)]
    operations += [
        {"alternatives": [*choices, way(7) | {"needs": [need("P")]}]} | some(setup=[2]) | needs() for _ in range(10)
    ]
    operations += [{"alternatives": [choices[0], way(7) | {"machine": "B"}]} | needs() for _ in range(10)]
    period = [{"from": 60, "to": "2027-03-16T12:00"}]
    return {
        "start": "2027-03-15T06:00",
        "calendars": [day_calendar()],
        "machines": [{"id": "A", "group": "G"} | needs(), {"id": "B", "group": "G", "count": 2} | needs()],
        "resources": [
            {"id": "P", "count": 20, "skills": skills[::2], "calendar": day_calendar()["id"], "overtime": period},
            {"id": "Q, 2", "count": 20, "skills": skills[1::2], "downtime": period},
            {"id": "JIG", "count": 1},
        ],
        "jobs": [{"id": "a", "operations": operations}],
    }


@pytest.mark.parametrize("seed", range(8))
def test_any_needs_read_back_the_same(seed):
    instance = shop_of(shop_with_any_needs(seed)).instance
    assert load(instance_xlsx(instance), start=None).shop.instance.model_dump() == instance.model_dump()


def test_a_written_workbook_uses_the_plain_columns_and_invents_no_machines():
    needs = [need("setter", "setup"), need("turner", "run", share=0.5), need("MOULD-7", count=2)]
    resources = [RESOURCES[0] | {"downtime": [{"from": 0, "to": 5}]}, *RESOURCES[1:]]
    instance = shop_of({"start": "2027-03-15", "resources": resources, "jobs": [job("a", ("A", 5, {"needs": needs}))]}).instance  # fmt: skip
    book = instance_xlsx(instance)
    row = dict(zip(*openpyxl.load_workbook(io.BytesIO(book))["Operations"].values, strict=True))
    assert [row[name] for name in ("Setter", "Operator", "Tool")] == ["setter", "turner 50%", "MOULD-7 x2"]
    assert load(book, start=None).shop.instance.model_dump() == instance.model_dump()
