"""The job-shop benchmark texts: the standard format, Taillard's, and the flexible `.fjs`."""

import re
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

from ...solver.model.errors import Fault, InputError, quoted, refusal, refuse_any
from ...solver.model.limits import Limits
from ...solver.model.validation import refuse_too_many_operations

Format = Literal["jobshop", "taillard", "fjs"]
_Route = list[list[tuple[int, float]]]  # for each operation, its (machine, duration) choices
_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_HEADER = re.compile(r"^[^\S\n]*[0-9]+[^\S\n]+[0-9]+([^\S\n]+[0-9.,]+)*[^\S\n]*(#.*)?$", re.MULTILINE)
_TITLE_CHARACTERS = 20_000


class _Line(NamedTuple):
    number: int
    words: list[str]


class _RowError(Exception):
    pass


def is_benchmark(text: str) -> bool:
    """Whether a line near the top holds nothing but the numbers of jobs and machines."""
    return _HEADER.search(text[:_TITLE_CHARACTERS]) is not None


def read_benchmark(text: str, filename: str, limits: Limits, warnings: list[str]) -> tuple[dict[str, Any], Format]:
    found = _HEADER.search(text)
    assert found
    first = text.count("\n", 0, found.start()) + 1
    refuse_too_many_operations(text.count("\n") // 4, limits)
    lines = (
        _Line(n, line.partition("#")[0].split()) for n, line in enumerate(text[found.start() :].split("\n"), first)
    )
    header, *rows = (line for line in lines if line.words and set(line.words[0]) != {"+"})
    jobs, machines = (int(word[:15]) for word in header.words[:2])
    kind: Format
    if any(row.words[0].lower().rstrip(":") == "times" for row in rows[:2]):
        kind, routes = "taillard", _routes(_taillard_rows(rows, jobs), _standard_route, jobs, machines, limits)
    else:
        flexible_first = filename.lower().endswith(".fjs") or len(header.words) == 3
        kind, routes = _either_format(rows, jobs, machines, flexible_first, limits, warnings)
    used = sorted({machine for route in routes for choices in route for machine, _ in choices})
    return {
        "machines": [{"id": f"M{machine}"} for machine in used],
        "jobs": [{"id": f"J{n}", "operations": list(map(_operation, route))} for n, route in enumerate(routes, 1)],
    }, kind


def _operation(choices: list[tuple[int, float]]) -> dict[str, Any]:
    options = [{"machine": f"M{machine}", "duration": duration} for machine, duration in choices]
    return options[0] if len(options) == 1 else {"alternatives": options}


def _either_format(
    rows: list[_Line], jobs: int, machines: int, flexible_first: bool, limits: Limits, warnings: list[str]
) -> tuple[Format, list[_Route]]:
    readers: list[tuple[Format, Callable[[list[float]], _Route]]] = [
        ("jobshop", _standard_route),
        ("fjs", _flexible_route),
    ]
    readings, errors = [], []
    for kind, read in reversed(readers) if flexible_first else readers:
        try:
            readings.append((kind, _routes(rows, read, jobs, machines, limits)))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise min(errors, key=lambda error: len(error.faults))
    if len(readings) == 2:
        warnings.append(
            f"The file fits both the job-shop and the flexible format, and was read as '{readings[0][0]}'. "
            "A third number on its first line marks it as flexible."
        )
    return readings[0]


def _routes(
    rows: list[_Line], read: Callable[[list[float]], _Route], jobs: int, machines: int, limits: Limits
) -> list[_Route]:
    routes: list[_Route] = []

    def faults() -> Iterator[Fault]:
        count = 0
        for job, row in enumerate(rows, 1):
            try:
                if len(row.words) > 2 * limits.max_machine_choices:
                    raise _RowError("it is longer than the limits allow")
                routes.append(read([_number(word) for word in row.words]))
                _check_route(routes[-1], machines)
                count += len(routes[-1])
            except _RowError as error:
                yield Fault(f"Line {row.number} (job J{job}): {error}.", f"/jobs/{job - 1}", row=row.number)
            refuse_too_many_operations(count, limits)
        if len(rows) != jobs:
            yield Fault(f"The first line announces {jobs} jobs, and {len(rows)} rows follow.", "/jobs")

    refuse_any(faults())
    return routes


def _number(word: str) -> float:
    if not _NUMBER.fullmatch(word):
        raise _RowError(f"{quoted(word)} is not a number")
    return float(word) if "." in word else int(word)


def _whole(number: float) -> int:
    if number != int(number) or number < 0:
        raise _RowError(f"{number} stands where a machine or a count should")
    return int(number)


def _check_route(route: _Route, machines: int) -> None:
    for machine, duration in (choice for choices in route for choice in choices):
        if machine > machines:
            raise _RowError(f"machine {machine} is used, and the first line announces {machines} machines")
        if duration < 0:
            raise _RowError(f"the duration {duration} is negative")


def _standard_route(numbers: list[float]) -> _Route:
    while numbers[-2:] == [-1, -1]:
        del numbers[-2:]
    if len(numbers) % 2:
        raise _RowError(f"it has {len(numbers)} numbers, and needs pairs of machine and duration")
    return [[(_whole(machine), duration)] for machine, duration in zip(numbers[::2], numbers[1::2], strict=True)]


def _flexible_route(numbers: list[float]) -> _Route:
    route, rest = [], iter(numbers)
    try:
        for _ in range(_whole(next(rest))):
            choices = []
            for _ in range(_whole(next(rest))):
                choices.append((_whole(next(rest)), next(rest)))
            if not choices:
                raise _RowError("an operation has no machine")
            route.append(choices)
    except StopIteration:
        raise _RowError("it ends before all the operations that it announces") from None
    if next(rest, None) is not None:
        raise _RowError("it goes on after the operations that it announces")
    return route


def _taillard_rows(rows: list[_Line], jobs: int) -> list[_Line]:
    """Its two tables, interleaved as the standard format has them."""
    labels = [row.words[0].lower().rstrip(":") for row in rows]
    if labels.count("times") > 1:
        raise refusal("The file holds several instances. Send one at a time.")
    if "machines" not in labels:
        raise refusal("The 'Times' are not followed by 'Machines'.")
    times, machines = rows[labels.index("times") + 1 : labels.index("machines")], rows[labels.index("machines") + 1 :]
    if not len(times) == len(machines) == jobs:
        raise refusal(f"{jobs} jobs are announced; 'Times' has {len(times)} rows and 'Machines' {len(machines)}.")
    pairs = list(zip(times, machines, strict=True))
    refuse_any(
        Fault(
            f"Line {route.number} has {len(route.words)} machines for the {len(row.words)} times of line {row.number}."
        )
        for row, route in pairs
        if len(row.words) != len(route.words)
    )
    return [
        _Line(row.number, [word for pair in zip(route.words, row.words, strict=True) for word in pair])
        for row, route in pairs
    ]
