"""Making files and reading them, for the tests of tables."""

import io
import json

import openpyxl
import pytest

from shopplan.app.formats.options import ReadOptions
from shopplan.app.formats.reader import File, read_instance
from shopplan.solver.model.errors import InputError
from shopplan.solver.model.limits import Limits

START = "2027-03-15T06:00"


def load(data, shop=None, **options):
    file = File(data.encode() if isinstance(data, str) else data)
    return read_instance(file, ReadOptions(**{"start": START, **options}), Limits(), shop and File(shop))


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
