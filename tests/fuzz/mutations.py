"""Small random damage to input that is otherwise right, which gets further into the code than random input does."""

import copy
import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

from shopplan.solver.model import instance

NUMBERS = [0, 1, 2, -1, 0.5, 1e-9, 1e-300, 999, 10**6, 5_000_000, 10**9, 10**15, -(10**15), 2**63, 10**40, 1e308]
TEXTS = [
    "", " ", "1", "-1", "1e5", "1,5", "1.234,5", "0010", "²", "٣", "１０", "*", "A#1", "#", "'", '"', "\0", "\n", "\ud800",
    "\ufffe", "🔥" * 20, "=1+1", "<r>&</r>", "x" * 200, "9" * 400, "9" * 5000, "a/b~c", "(", "[", "\\", "%s{}", "nan", "inf", "İß",
    "2027-03-15", "2027-03-28T02:30", "2027-02-30", "0001-01-01", "1900-01-01", "3000-12-31", "9999-12-31T24:00",
    "2027-03-15T06:00+23:59", "15/03/27", "24:00", "00:00", "1:30", "99:99", "-1:30", "1.5 h", "3 d", "1e99 h", "50%", "1/0", "0/0",
    "done", "running", "open", "setup", "run", "hour", "second", "mon", "mon-fri", "yes", "UTC", "Pacific/Apia", "../x", "+2AA-",
    "SAW, MILL", "SAW|MILL", "SAW 5 > MILL 7", "SAW:5; MILL:0", "(1,2) (3,4)", "2 x setter (setup)", "#N/A", "n/a", "{}", "[1]",
]  # fmt: skip
_VALUES = [None, True, False, [], {}, [[]], [{}], [None], [1], {"id": 1}, {"id": []}, float("nan"), *NUMBERS, *TEXTS]
_MODELS = [model for model in vars(instance).values() if hasattr(model, "model_fields")]
_FIELDS = sorted({field.alias or name for model in _MODELS for name, field in model.model_fields.items()} | {"remove"})
CELLS = [True, date(2027, 3, 15), date(9999, 12, 31), datetime(1900, 1, 1, 12), time(1, 30), timedelta(days=-1)]
CELLS += [timedelta(days=10**7), datetime(9999, 12, 31, 23, 59, 59), *map(float, NUMBERS)]


def places(node):
    """Each container with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def mutated_json(rng, document, donor=None):
    """`donor` supplies values that mean something, such as ids."""
    document = copy.deepcopy(document)
    for _ in range(rng.choice([1, 1, 2, 3])):
        if not (own := list(places(document))):
            break
        (node, key), (other, other_key) = rng.choice(own), rng.choice([*own, *places(donor)])
        value = copy.deepcopy(rng.choice([rng.choice(_VALUES), rng.choice(NUMBERS), other[other_key]]))
        action = rng.randrange(6)
        if action == 0:
            del node[key]
        elif action == 1 and isinstance(node, list):
            node.insert(rng.randrange(len(node) + 1), copy.deepcopy(node[key]))
        elif action == 2 and isinstance(node, dict):
            node[rng.choice(_FIELDS)] = value
        elif action == 3 and isinstance(node, dict) and isinstance(other, dict):
            node[other_key] = copy.deepcopy(other[other_key])
        elif action == 4 and isinstance(node[key], str):
            node[key] = rng.choice(TEXTS)
        else:
            node[key] = value
    return document


def renamed(rng, document):
    """One text replaced wherever it stands, so that references to it still hold."""
    document = copy.deepcopy(document)
    ids = [node[key] for node, key in places(document) if key in ("id", "family", "group", "name")]
    old, new = rng.choice(ids), rng.choice(TEXTS)
    for node, key in places(document):
        if node[key] == old:
            node[key] = new
    return document


def edit_of(rng, document):
    """Entries of the document, some of them several times, with a few of their fields or to be removed."""

    def change(entry, place):
        fields = {name: value for name, value in entry.items() if rng.random() < 0.2 and name != "operations"}
        if rng.random() < 0.2:
            fields = {"remove": True}
        elif "operations" in entry:
            fields["operations"] = changes(entry["operations"])
        elif "duration" in entry and rng.random() < 0.5:
            fields[rng.choice(["after", "machine", "alternatives", "status", "needs"])] = rng.choice(
                [*_VALUES[:12], 1, "A"]
            )
        return copy.deepcopy(fields) | {"id": f"{entry.get('id', place + 1)}{'#1' * (rng.random() < 0.1)}"}

    def changes(entries):
        return [change(entries[place], place) for place in rng.choices(range(len(entries)), k=rng.randint(1, 3))]

    kinds = [kind for kind in ("jobs", "machines", "resources", "calendars") if document.get(kind)]
    edit = {kind: changes(document[kind]) for kind in kinds if rng.random() < (0.8 if kind == "jobs" else 0.3)}
    if rng.random() < 0.3:
        edit["start"] = rng.choice(["2027-03-29T06:00", "2020-01-01", "2036-12-31", "2027-02-30"])
    return mutated_json(rng, edit, document) if rng.random() < 0.6 else edit


def mutated_rows(rng, rows, values, words):
    """`words` are headers that mean something."""
    rows = [list(row) for row in rows]
    for _ in range(rng.choice([1, 1, 2, 4])):
        if not (filled := [row for row in rows if row]):
            break
        row, value = rng.choice(filled), rng.choice([*rng.choice(filled), rng.choice(values), rng.choice(values)][-3:])
        column, action = rng.randrange(len(row)), rng.randrange(10)
        if action == 0:
            rows.remove(row)
        elif action == 1:
            rows.insert(rng.randrange(len(rows)), list(row))
        elif action == 2:
            rows = [cells[:column] + cells[column + 1 :] for cells in rows]
        elif action == 3:
            filled[0][rng.randrange(len(filled[0]))] = rng.choice(words)
        elif action == 4:
            for cells in filled:
                cells.append(
                    rng.choice(words) if cells is filled[0] else rng.choice([value, *cells[column : column + 1]])
                )
        elif action < 7:
            numbers = [(cells, n) for cells in filled for n, cell in enumerate(cells) if str(cell)[:1].isdigit()]
            for cells, place in rng.choices(numbers, k=2) if numbers else ():
                cells[place] = str(rng.choice([*NUMBERS, "1e99", "1e-99"]))
        else:
            row[column] = value
    return rows


def mutated_text(rng, text):
    tokens = re.findall(r"\w+|\W", text)
    for _ in range(rng.choice([1, 2, 4])):
        place = rng.randrange(len(tokens) or 1)
        tokens[place : place + rng.choice([0, 1, 1, 9])] = [
            rng.choice([*rng.choices(tokens or [""]), rng.choice(TEXTS), str(rng.choice(NUMBERS))])
        ]
    return "".join(tokens)


def mutated_bytes(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice([1, 2, 8])):
        place = rng.randrange(len(data))
        data[place : place + 2] = rng.choice([b"\0\0", b"\xff\xff", b"\xff\x7f", rng.randbytes(2)])
    return bytes(data)


def mutated_archive(rng, data):
    """Values and attributes in a workbook's XML."""
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    name = rng.choice([name for name in parts if re.search(r"sheet\d+\.xml$|workbook\.xml$|styles|content", name)])
    for _ in range(rng.choice([1, 2, 4])):
        xml = parts[name]
        found = list(re.finditer(rb'(?<==")[^"]{1,30}(?=")|(?<=>)[^<]{1,30}(?=</)', xml))
        spot, new = (
            rng.choice(found),
            rng.choice(
                [
                    rng.choice(found)[0].decode(),
                    *rng.choices([*NUMBERS, -0.5, -1e300, *TEXTS[:6], "NaN", "INF", "ZZZ9", "A0"]),
                ]
            ),
        )
        parts[name] = xml[: spot.start()] + str(new).encode() + xml[spot.end() :]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for part, content in parts.items():
            target.writestr(part, content)
    return file.getvalue()
