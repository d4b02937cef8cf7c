"""When each person and tool is busy. The page's `duties.js` does the same."""

from typing import NamedTuple

from ....solver.model.schedule import OperationRow, ResourceUse, Schedule, Segment
from .entries import Entry, entries

_DUST = 1e-5  # times are rounded to six decimals, and a second is 0.000278 hours


class Duty(NamedTuple):
    """The part of an operation or a load for which a machine or a resource is held."""

    entry: Entry
    changeover: list[Segment]
    work: list[Segment]
    use: ResourceUse | None = None

    @classmethod
    def of_machine(cls, entry: Entry) -> "Duty":
        return cls(entry, entry.row.get("changeover_segments", []), entry.row["segments"])

    @classmethod
    def of_resource(cls, entry: Entry, use: ResourceUse) -> "Duty":
        whole = cls.of_machine(entry)._replace(use=use)
        if use["during"] == "all":
            return whole
        setup, run = _setup_and_run(entry.row)
        return whole._replace(work=setup) if use["during"] == "setup" else whole._replace(changeover=[], work=run)

    @property
    def start(self) -> float:
        return (self.changeover or self.work)[0]["start"]

    @property
    def end(self) -> float:
        return (self.work or self.changeover)[-1]["end"]


def by_resource(schedule: Schedule) -> dict[str, list[Duty]]:
    """Every resource's duties, in the order of time."""
    duties: dict[str, list[Duty]] = {resource["id"]: [] for resource in schedule.get("resources", ())}
    for entry in entries(schedule):
        for use in entry.row.get("resources", ()):
            if (duty := Duty.of_resource(entry, use)).changeover or duty.work:
                duties[use["id"]].append(duty)
    return {name: sorted(listed, key=lambda duty: (duty.start, duty.end)) for name, listed in duties.items()}


def side_by_side(duties: list[Duty]) -> list[list[Duty]]:
    """As few lanes as keep them from overlapping, and at least one."""
    lanes: list[list[Duty]] = []
    for duty in duties:
        if (free := next((lane for lane in lanes if lane[-1].end <= duty.start + _DUST), None)) is None:
            lanes.append(free := [])
        free.append(duty)
    return lanes or [[]]


def _setup_and_run(row: OperationRow) -> tuple[list[Segment], list[Segment]]:
    setup: list[Segment] = []
    run: list[Segment] = []
    left = row.get("setup", 0)
    for segment in row["segments"]:
        start, end = segment["start"], segment["end"]
        cut = min(end, round(start + left, 6))
        left = max(0, left - (end - start))
        if cut - start > _DUST:
            setup.append({"start": start, "end": cut})
        if end - cut > _DUST:
            run.append({"start": cut, "end": end})
    return setup, run
