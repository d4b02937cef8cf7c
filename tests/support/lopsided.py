"""Input within the limits that is very large in one respect, and small in all others."""

import io
import random
import resource
import zipfile
from datetime import date, timedelta

import xlsxwriter

from tests.support.shops import WEEK, job

START = {"start": "2027-03-15T06:00", "timezone": "Europe/Madrid"}


def capped(most_bytes, most_seconds):
    """For a subprocess's `preexec_fn`. The seconds are the processor's, so a busy host changes little."""

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
        resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))

    return cap


def _calendar(number):
    opens, length = divmod(number, 60)
    times = {"from": f"{5 + opens // 60:02}:{opens % 60:02}", "to": f"15:{length:02}"}
    return {"id": f"C{number}", "shifts": [{"days": WEEK, **times}]}


def _needing(names, machines=20):
    return [job(f"J{n}", (f"M{n % machines}", 30, {"needs": [{"resource": name}]})) for n, name in enumerate(names)]


def many_skills(people=5000, skills=2000, each=500):
    rng, names = random.Random(1), [f"S{n}" for n in range(skills)]
    resources = [{"id": f"P{n}", "skills": rng.sample(names, each)} for n in range(people)]
    return {"resources": resources, "jobs": _needing(names)}


def many_skills_just_within_the_limit():
    return many_skills(each=100)


def counted_people_with_skills(people=5000, skills=5000):
    names = [f"S{n}" for n in range(skills)]
    return {"resources": [{"id": "P", "count": people, "skills": names}], "jobs": _needing(names)}


def unused_skills(people=5000, skills=20_000):
    return counted_people_with_skills(people, skills) | {"jobs": _needing(["S0"])}


def many_shares(people=2000, shares=2000):
    jobs = [
        job(n, (f"M{n % 20}", 30, {"needs": [{"resource": "any", "share": (n + 1) / shares}]})) for n in range(shares)
    ]
    return {"resources": [{"id": f"P{n}", "skills": ["any"]} for n in range(people)], "jobs": jobs}


def many_calendars(count=5000, minutes=600):
    machines = [{"id": f"M{n}", "calendar": f"C{n}"} for n in range(count)]
    jobs = [job(n, (f"M{n}", minutes if n == 0 else 600)) for n in range(count)]
    return START | {"calendars": list(map(_calendar, range(count))), "machines": machines, "jobs": jobs}


def many_calendars_and_one_long_job(count=5000):
    return many_calendars(count, minutes=200_000)


def many_calendars_just_within_the_limit():
    return many_calendars(minutes=75_000)


def many_equal_calendars(count=5000):
    shop = many_calendars(count, minutes=75_000)
    return shop | {"calendars": [_calendar(0) | {"id": f"C{n}"} for n in range(count)]}


def idle_calendars(count=5000):
    return many_calendars(count) | {"jobs": [job("A", ("M0", 200_000))]}


def people_with_own_calendars(count=5000, machines=50):
    people = [{"id": f"P{n}", "skills": ["any"], "calendar": f"C{n}"} for n in range(count)]
    owners = [{"id": f"M{n}", "calendar": f"C{n}", "needs": [{"resource": "any"}]} for n in range(machines)]
    jobs = [job(n, (f"M{n % machines}", 600)) for n in range(500)]
    return START | {
        "calendars": list(map(_calendar, range(count))),
        "machines": owners,
        "resources": people,
        "jobs": jobs,
    }


def many_shifts(shifts=700):
    def clock(minute):
        return f"{minute // 60:02}:{minute % 60:02}"

    calendar = {
        "id": "C",
        "shifts": [{"days": WEEK, "from": clock(2 * n), "to": clock(2 * n + 1)} for n in range(shifts)],
    }
    machines = [{"id": f"M{n}", "calendar": "C", "downtime": [{"from": n, "to": n + 1}]} for n in range(200)]
    return START | {
        "calendars": [calendar],
        "machines": machines,
        "jobs": [job(n, (f"M{n}", 6000)) for n in range(200)],
    }


def copies_with_much_downtime(copies=5000, periods=5000):
    machine = {"id": "M", "count": copies, "downtime": [{"from": 100 * n, "to": 100 * n + 1} for n in range(periods)]}
    return {"machines": [machine], "jobs": [job("A", ("M", 50))]}


def copies_with_many_changeovers(copies=5000, families=70):
    rows = [{"from": f"F{a}", "to": f"F{b}", "duration": 5} for a in range(families) for b in range(families)]
    jobs = [job(n, ("M", 50, {"family": f"F{n}"})) for n in range(families)]
    return {"machines": [{"id": "M", "count": copies, "changeovers": rows}], "jobs": jobs}


def long_running_work_on_many_shifts():
    shop = many_shifts()
    return shop | {"jobs": [job(n, (f"M{n}", 2_000_000, {"status": "running"})) for n in range(10)]}


def distant_pins_on_many_shifts():
    jobs = [job(n, (f"M{n}", 1, {"pinned_start": "2036-03-17T10:00"})) for n in range(10)]
    return (shop := many_shifts()) | {"machines": shop["machines"][:10], "jobs": jobs}


def many_pins(count=20_000):
    return {"jobs": [job(n, ("M", 1, {"pinned_start": 1 + 2 * n})) for n in range(count)]}


def many_running_on_one_machine(count=20_000):
    return {"jobs": [job(n, ("M", 5, {"status": "running"})) for n in range(count)]}


def one_long_route(steps=50_000):
    return {"jobs": [job("A", *((f"M{n % 7}", 5) for n in range(steps)))]}


def a_long_chain_of_orders(count=30_000):
    return {"jobs": [job(n, (f"M{n % 7}", 5), after=[n - 1] if n else []) for n in range(count)]}


def many_families(count=4900):
    rows = [{"from": f"F{n}", "to": "*", "duration": 5} for n in range(count)]
    jobs = [job(n, ("M", 50, {"family": f"F{n}"})) for n in range(count)]
    return {"machines": [{"id": "M", "changeovers": rows}], "jobs": jobs}


def one_large_group(machines=5000, orders=999):
    return {"machines": [{"id": "M", "count": machines}], "jobs": [job(n, ("M", 5 + n)) for n in range(orders)]}


def many_holidays(holidays=100_000):
    days = [str(date(2027, 3, 20) + timedelta(days=2 * n)) for n in range(holidays)]
    calendar = _calendar(0) | {"holidays": days}
    return START | {
        "calendars": [calendar],
        "machines": [{"id": "M", "calendar": "C0"}],
        "jobs": [job("A", ("M", 9000))],
    }


SHOPS = [
    many_skills, counted_people_with_skills, unused_skills, many_shares, many_calendars, many_calendars_and_one_long_job,
    idle_calendars, people_with_own_calendars, many_shifts, copies_with_much_downtime, copies_with_many_changeovers,
    long_running_work_on_many_shifts, distant_pins_on_many_shifts,
    many_pins, many_running_on_one_machine, one_long_route, a_long_chain_of_orders, many_families, one_large_group,
    many_holidays, many_skills_just_within_the_limit, many_calendars_just_within_the_limit, many_equal_calendars,
]  # fmt: skip


def ods(*sheets):
    """Each sheet is its rows' XML."""
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text", "draw")
    )
    tables = "".join(f'<table:table table:name="S{n}">{rows}</table:table>' for n, rows in enumerate(sheets, 1))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()


def ods_cell(text, times=1, inside="", kind='"string"'):
    attributes = f'office:value-type={kind} table:number-columns-repeated="{times}"'
    return f"<table:table-cell {attributes}>{inside}<text:p>{text}</text:p></table:table-cell>"


def ods_row(*cells, times=1):
    xml = "".join(cell if cell.startswith("<table:") else ods_cell(cell) for cell in cells)
    return f'<table:table-row table:number-rows-repeated="{times}">{xml}</table:table-row>'


ODS_HEADER = ods_row("Job", "Machine", "Duration")


def repeated_cells():
    return ods(ODS_HEADER + ods_row(ods_cell("1", 30), times=599_000))


def repeated_cells_just_within_the_limit():
    return ods(ODS_HEADER + ods_row(ods_cell("1", 30), times=33_000))


def repeated_spaces():
    return ods(ODS_HEADER + ods_row('A<text:s text:c="2000000000"/>B', "SAW", "5"))


def repeated_long_text():
    return ods(ODS_HEADER + ods_row("A" * 30_000, "SAW", "5", times=80_000))


def _far_corner(rows=599_000, columns=29):
    gap = f'<table:table-cell table:number-columns-repeated="{columns}"/>'
    return ODS_HEADER + ods_row("A", "SAW", "5") + ods_row(gap, times=rows) + ods_row(gap, "x")


def a_stray_cell_far_out():
    return ods(_far_corner())


def many_sheets_with_stray_cells():
    return ods(*[_far_corner()] * 500)


def many_small_sheets():
    return ods(*[ODS_HEADER + ods_row("A", "SAW", "5")] * 5000)


def stray_cells_at_the_edges_of_old_excel():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for cell, text in {"A1": "Job", "B1": "Machine", "C1": "Duration", "IV3": "x", "A65536": "x"}.items():
            sheet.write(cell, text)
    return file.getvalue()


def shared_long_text():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet, text = book.add_worksheet(), "A" * 30_000
        for row in range(5000):
            sheet.write_row(row, 0, [text] * 20 if row else ["Job", "Machine", "Duration"])
    return file.getvalue()


def a_stray_cell_just_within_the_limit():
    return ods(_far_corner(rows=130_000))


FILES = [
    repeated_cells, repeated_cells_just_within_the_limit, repeated_spaces, repeated_long_text, a_stray_cell_far_out, a_stray_cell_just_within_the_limit,
    many_sheets_with_stray_cells, many_small_sheets, shared_long_text, stray_cells_at_the_edges_of_old_excel,
]  # fmt: skip
