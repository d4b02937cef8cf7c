"""Making files and reading them, for the tests of tables."""

import io
import json
import zipfile

import openpyxl
import pytest

from shopplan.app.formats.options import ReadOptions
from shopplan.app.formats.reader import File, read_instance
from shopplan.solver.model.errors import InputError
from shopplan.solver.model.limits import Limits

START = "2027-03-15T06:00"


def load(data, shop=None, routings=None, **options):
    files = [
        one if one is None else File(one.encode() if isinstance(one, str) else one) for one in (data, shop, routings)
    ]
    return read_instance(files[0], ReadOptions(**{"start": START, **options}), Limits(), *files[1:])


def read(data, **options):
    return json.loads(load(data, **options).shop.instance.to_json())


def faults(data, **options):
    with pytest.raises(InputError) as caught:
        load(data, **options)
    return caught.value.faults


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book.worksheets[0])
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(data, old, new):
    """A workbook with that change in its XML."""
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def routes(document):
    """Each job's steps, as "SAW 20 > LATHE 5 | MILL 7"."""

    def step(operation):
        return " | ".join(f"{way['machine']} {way['duration']:g}" for way in operation.get("alternatives", [operation]))

    return {job["id"]: " > ".join(map(step, job["operations"])) for job in document["jobs"]}


def question(data, **options):
    """What the reader asks, and its guesses."""
    with pytest.raises(InputError) as caught:
        load(data, **options)
    return str(caught.value), caught.value.guesses


def confirmed(data, **options):
    """Read with the guesses that the first attempt offers."""
    for option, value in question(data, **options)[1]:
        options[option] = value if option == "sheet" else [*options.get(option, ()), value]
    return read(data, **options)


def said(data, **options):
    return " ".join(load(data, **options).warnings)


def rows(text):
    """A sheet from lines with commas."""
    return [[int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")] for line in text.split("\n")]
