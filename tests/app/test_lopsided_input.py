"""Cost follows the work, or the input is refused at once. Each case runs under caps that the old cost would break."""

import json
import subprocess

import pytest

from shopplan.solver.model.edit import edited_shop
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.limits import Limits
from tests.app.reading import faults, read, rewritten, routes, rows, workbook
from tests.support import lopsided
from tests.support.lopsided import ODS_HEADER, ods, ods_cell, ods_row
from tests.support.processes import SHOPPLAN
from tests.support.shops import refusal_of, shop_of, solve


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lopsided.unused_skills, "100,000,000 skills"),
        (lopsided.many_shares, "each share"),
        (lopsided.many_shifts, "stretches of working time; the limit"),
        (lopsided.copies_with_much_downtime, "stretches of working time; the limit"),
        (lopsided.long_running_work_on_many_shifts, "stretches of working time, the limit"),
        (lopsided.distant_pins_on_many_shifts, "stretches of working time, the limit"),
        (lopsided.stray_cells_at_the_edges_of_old_excel, "as far as row 65,536 and column 256"),
        (lopsided.copies_with_many_changeovers, None),
        (lopsided.repeated_cells, "'S1' repeats a cell or a text so often, from row 2"),
        (lopsided.repeated_spaces, "repeats a cell or a text"),
        (lopsided.repeated_long_text, "repeats a cell or a text"),
        (lopsided.shared_long_text, "repeats long texts"),
        (lopsided.a_stray_cell_far_out, "as far as row 599,003"),
        (lopsided.many_small_sheets, "more than 1,000 sheets"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_it_is_read_or_refused_within_the_caps(make, words):
    data = made if isinstance(made := make(), bytes) else json.dumps(made).encode()
    command = ["env", "OPENBLAS_NUM_THREADS=1", *SHOPPLAN, "convert", "-"]
    done = subprocess.run(command, input=data, capture_output=True, preexec_fn=lopsided.capped(2**29, 20))
    assert (done.returncode, (words or "") in done.stderr.decode()) == (2 if words else 0, True), done.stderr


def test_the_limit_on_skills_is_exact_and_is_a_setting():
    shop = lopsided.counted_people_with_skills(people=10, skills=7)
    assert "70 skills" in str(refusal_of(shop, Limits(max_skills=69)))
    assert edited_shop(shop, {}, Limits(max_skills=70))[0].counts[0] == 7


def test_equal_calendars_and_copies_are_laid_out_once():
    assert len(set(shop_of(lopsided.many_equal_calendars(300)).working_time)) == 1
    shop = shop_of(lopsided.copies_with_many_changeovers(copies=300, families=3))
    assert len(set(map(id, shop.changeovers))) == 1
    schedule = solve(lopsided.many_equal_calendars(300), method="dispatch", parameters={"rule": "DD"})
    assert schedule["operations"][0]["end_at"].startswith("2027-09-06T06:00")  # 125 days of ten hours


def test_a_plan_too_long_for_its_many_calendars_says_so():
    shop = lopsided.many_equal_calendars(1) | {"machines": [{"id": "M0", "calendar": "C0", "count": 5000}]}
    shop["jobs"][0]["operations"][0]["duration"] = 1_000_000
    with pytest.raises(SolveError, match=r"weeks or more.*the limit is 3,000,000"):
        solve(shop, method="dispatch")


def test_an_edit_does_not_spell_out_thousands_of_long_entries():
    with pytest.raises(InputError, match="'M#7' cannot be changed by itself: so many copies"):
        edited_shop(lopsided.copies_with_many_changeovers(), {"machines": [{"id": "M#7", "downtime": []}]}, Limits())


def test_the_repeats_of_a_real_sheet_are_read():
    body = "".join(ods_row(f"J{n}", "SAW", ods_cell("5", 1), ods_cell("0", 9)) for n in range(3000))
    document = read(ods(ODS_HEADER + body + ods_row("<table:table-cell/>", times=10**6)))
    assert list(routes(document).values()) == ["SAW 5"] * 3000


def test_a_uniform_matrix_of_600_families_is_within_the_limit():
    assert routes(read(ods(ODS_HEADER + ods_row("A", "SAW", "5"), ods_row(ods_cell("15", 600), times=600)))) == {
        "A": "SAW 5"
    }


@pytest.mark.parametrize(
    "row",
    [
        "<row r='599000'><c r='CV599000'><v>1</v></c></row>",
        f'<row r="599000">{"<c/>" * 99}<c><v>1</v></c></row>',
        '<row r="599000"><c r="Z599000" t="inlineStr"><is><t>x</t></is></c></row>',
    ],
)
def test_a_far_cell_of_an_xlsx_is_found_however_it_is_written(row):
    data = rewritten(
        workbook(Sheet1=rows("Job,Machine,Duration\nA,SAW,5")), b"</sheetData>", f"{row}</sheetData>".encode()
    )
    assert "as far as row 599,000" in faults(data)[0].detail


def test_overlapping_merged_cells_are_refused():
    tall = ods_cell("x").replace(" office:", ' table:number-rows-spanned="9999" office:')
    with pytest.raises(InputError, match="not a readable"):
        read(ods(ODS_HEADER + ods_row(tall) * 2000))
