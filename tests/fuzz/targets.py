"""What the API does with a body, up to its answer. Anything but an `InputError` would be a 500."""

import csv
import io
import json
from contextlib import contextmanager, suppress
from datetime import date
from functools import cache
from typing import get_args
from unittest import mock

from shopplan.app.api import documents
from shopplan.app.api.problems import _bad_input
from shopplan.app.api.schemas import InstanceSummary
from shopplan.app.formats import reader
from shopplan.app.formats.example import example_shop
from shopplan.app.formats.options import Assumption, ReadOptions
from shopplan.app.formats.reader import File
from shopplan.app.formats.sheet import Sheet
from shopplan.app.formats.workbooks import is_workbook, read_workbook
from shopplan.app.formats.workbooks.grid import NO_TIME
from shopplan.app.formats.writers.instance_xlsx import instance_xlsx
from shopplan.solver.model.errors import InputError, SolveError
from shopplan.solver.model.instance import Instance
from shopplan.solver.model.limits import Limits
from shopplan.solver.model.options import Options, Traits, checked_options
from shopplan.solver.model.shop import Shop
from shopplan.solver.solving import Solving
from shopplan.store.database import pack, unpack
from tests.fuzz import mutations
from tests.support.shops import DATA, ROOT, WITH_ROUTINGS, planned_shops

LIMITS = Limits()
EXAMPLE = example_shop(date(2027, 3, 10))
_FILES = sorted(path for kind in ("files", "exports") for path in (DATA / kind).iterdir() if path.suffix != ".json")
_BENCHMARKS = ["2 2\n0 3 1 4\n1 2 0 5\n", "2 2 1.5\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n"]
_RUN_OPTIONS = {
    "objective": "promise", "time_limit": 5, "target": 3, "stall_limit": 2, "seed": 1, "threads": 1, "freeze": 8,
    "timing": "late", "buffer": 2, "label": "Rush", "parameters": {"prove": False}, "method": "memetic",
}  # fmt: skip


@cache
def plans():
    return planned_shops(range(24), jobs=4, steps=3, features=WITH_ROUTINGS)


@cache
def _workbooks():
    own = [instance_xlsx(Instance.model_validate(plans()[0][0]))]
    own += [instance_xlsx(Instance.model_validate(EXAMPLE | {"jobs": EXAMPLE["jobs"][:3]}), as_template=True)]
    return [*own, *filter(is_workbook, (path.read_bytes() for path in _FILES))]


@cache
def _sheets():
    return [read_workbook(data, LIMITS)[0] for data in _workbooks()]


@cache
def _texts():
    paths = [path for path in (*_FILES, ROOT / "examples/orders.csv") if path.suffix in (".csv", ".txt")]
    return [*(path.read_text(errors="replace") for path in paths), *_BENCHMARKS]


@cache
def _headers():
    rows = [sheet.rows[0] for sheets in _sheets() for sheet in sheets if sheet.rows]
    return sorted({cell for row in rows for cell in row if isinstance(cell, str)} | {*mutations._FIELDS})


@contextmanager
def _answering():
    try:
        yield
    except InputError as error:
        assert json.loads(_bad_input(None, error).body)["errors"]


def _as_bytes(text):
    return text.encode(errors="surrogatepass")


def _store(new):
    assert "\0" not in (new.name or "")  # which PostgreSQL refuses
    InstanceSummary.model_validate(vars(new) | {"id": "", "created_at": 0}).model_dump_json()


def _solve_and_write(rng, new, options, previous=None):
    _store(new)
    if new.operation_count * new.machine_count > 20_000:
        return
    options = checked_options(options, Traits(**new.traits), LIMITS, replanning=previous is not None)
    quick = options.model_copy(update={"max_generations": 1, "threads": 1, "time_limit": min(options.time_limit, 5)})
    with suppress(SolveError):
        run = Solving(Shop(Instance.model_validate(unpack(new.document))), quick, previous=previous)
        run.run()
        file_format, day = rng.choice(
            [
                ("csv", None),
                ("svg", None),
                ("xlsx", None),
                ("xlsx", rng.choice([date(2027, 3, 26), date.min, date.max])),
            ]
        )
        documents.write_schedule(pack(run.schedule()), file_format, rng.choice(["machine", "resource"]), day)
    if rng.random() < 0.3:
        documents.write_workbook(new.document)


def run_body(rng):
    document, _ = rng.choice(plans())
    options = {name: value for name, value in _RUN_OPTIONS.items() if rng.random() < 0.15}
    change = rng.choice([mutations.mutated_json, mutations.mutated_json, mutations.renamed])
    return change(rng, {"instance": document, **options})


def run_request(rng):
    with _answering():
        parsed = documents.read_run_request(File(json.dumps(run_body(rng)).encode()), LIMITS)
        if not isinstance(parsed.instance, str | None):
            _solve_and_write(
                rng, parsed.instance, Options(**parsed.request.model_dump(include={*Options.model_fields}))
            )


def edit(rng):
    document, previous = rng.choice(plans())
    chosen = {name: _RUN_OPTIONS[name] for name in ("objective", "freeze", "timing") if rng.random() < 0.3}
    with _answering():
        changes = json.loads(json.dumps(mutations.edit_of(rng, document)))
        new = documents.apply_edit(pack(Instance.model_validate(document).to_json().encode()), changes, LIMITS)
        _solve_and_write(rng, new, Options(**chosen), previous)


def _read_options(rng):
    choices = {
        "start": ["2027-03-15T06:00"] * 9 + mutations.TEXTS,
        "assume": [rng.sample(get_args(Assumption), 3)],
        "column": [[f"{rng.choice('ABCDEF')}={rng.choice(mutations._FIELDS)}"], [rng.choice(mutations.TEXTS)]],
        "status": [[f"{rng.choice(mutations.TEXTS)}=done"]],
        "time_unit": ["hour", "second"],
        "decimal": [",", "."],
        "encoding": ["utf-16", "utf-7", "idna", "hex", "unicode_escape", *mutations.TEXTS[:20]],
        **dict.fromkeys(["name", "sheet", "timezone"], mutations.TEXTS),
    }
    chances = {"start": 0.8, "assume": 0.3, "column": 0.2}
    given = {name: rng.choice(values) for name, values in choices.items() if rng.random() < chances.get(name, 0.03)}
    return ReadOptions(**json.loads(json.dumps(given).replace("\\ud800", "")))  # as an address can carry them


def _upload(rng, data):
    """As an instance, with or without a shop, or else as a shop. Guesses are confirmed, as a user would."""
    options, role = _read_options(rng), rng.random()
    shop = File(json.dumps(EXAMPLE).encode()) if role < 0.1 else None
    with _answering():
        if role > 0.9:
            documents.read_shop(File(data), LIMITS)
            return
        try:
            new, _ = documents.read_upload(File(data), options, LIMITS, shop, None)
        except InputError as error:
            if not error.guesses:
                raise
            _bad_input(None, error)
            for name, value in error.guesses:
                setattr(options, name, value if name == "sheet" else [*getattr(options, name), value])
            new, _ = documents.read_upload(File(data), options, LIMITS, shop, None)
        _store(new)


def text_file(rng):
    text = rng.choice(_texts())
    if rng.random() < 0.4:
        _upload(rng, _as_bytes(mutations.mutated_text(rng, text)))
        return
    separator = max(",;\t", key=text.count)
    rows = mutations.mutated_rows(rng, csv.reader(io.StringIO(text), delimiter=separator), mutations.TEXTS, _headers())
    csv.writer(file := io.StringIO(), delimiter=separator).writerows(rows)
    _upload(rng, _as_bytes(file.getvalue()))


def workbook_cells(rng):
    """The cells are handed over directly, since writing and reading a workbook would take most of the time."""
    sheets = list(rng.choice(_sheets()))
    values = [*mutations.CELLS, *[NO_TIME] * 5, *(text for text in mutations.TEXTS if text != "\ud800")]
    place = rng.randrange(len(sheets))
    sheets[place] = Sheet(sheets[place].name, mutations.mutated_rows(rng, sheets[place].rows, values, _headers()))
    width = max(map(len, sheets[place].rows), default=0)
    for row in sheets[place].rows:
        row += [""] * (width - len(row))
    with mock.patch.object(reader, "read_workbook", return_value=(sheets, "xlsx")):
        _upload(rng, b"PK\x03\x04")


def workbook_file(rng):
    data = rng.choice(_workbooks())
    is_xml = data.startswith(b"PK") and rng.random() < 0.9
    _upload(rng, (mutations.mutated_archive if is_xml else mutations.mutated_bytes)(rng, data))


def json_file(rng):
    routings = [{"item": "PIN", "operations": [{"machine": "A", "duration": 1, "per_piece": 2}]}]
    document = rng.choice(plans())[0] | {"routings": routings, "mappings": [{"headers": ["a"], "column": ["a=job"]}]}
    _upload(rng, json.dumps(mutations.mutated_json(rng, document)).encode())


TARGETS = [run_request, edit, text_file, workbook_cells, workbook_file, json_file]
