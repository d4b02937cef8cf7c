"""The verifier's rules of people and tools: who is taken, when work advances, and what is held."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model.instance import Instance, Machine, Need, Operation
from ..model.schedule import OperationRow, ResourceUse, Segment
from .verifier_time import Edges, OpenTime, TimeReader, first_seconds, joined, last_seconds, length, together

_WHOLE = 1_000_000  # shares are counted in millionths
_ROUNDING = 100  # so that three shares of 0.33334 still fit
_Demand = dict[tuple[str, str, int], int]  # how many resources, by name, `during` and share


class _Way(NamedTuple):
    seconds: int
    setup: int
    needs: list[Need]


class Staffed(NamedTuple):
    """What is left to judge of a row once the work before it on its machine is known."""

    row: OperationRow
    setting_up: list[OpenTime]
    lacks_setters: bool

    @property
    def is_attended(self) -> bool:
        return any(use["during"] != "setup" for use in self.row.get("resources", ()))


class People:
    def __init__(self, instance: Instance, time: TimeReader, machine_time: dict[str, OpenTime | None]) -> None:
        self._time, self._unit, self._machine_time = time, time.unit, machine_time
        self._answers_to: dict[str, set[str]] = {}
        self._open_time: dict[str, OpenTime | None] = {}
        for entry in instance.resources or ():
            open_time = time.open_time(entry)
            for name in entry.copy_ids():
                self._answers_to[name], self._open_time[name] = {name, entry.id, *(entry.skills or ())}, open_time
        self._holds: dict[str, list[tuple[int, int, str]]] = defaultdict(list)  # (moment, change of load, work)

    def staffed(
        self, work: str, operation: Operation, row: OperationRow, machine: Machine | None, is_running: bool, holds: bool
    ) -> Staffed | str:
        """Judges the row's set-up and run, and notes their holds if it `holds`. A text is a fault."""
        uses = row.get("resources", ())
        if fault := self._use_fault(uses):
            return fault
        if not (ways := self._ways(operation, row["machine"], machine, is_running)):
            return f"cannot run on {row['machine']}"
        seconds, setup = round(row["duration"] * self._unit), round(row.get("setup", 0) * self._unit)
        if not (ways := [way for way in ways if way.seconds == seconds and way.setup == setup]):
            return "has a duration or a set-up that none of its ways has"
        given: _Demand = {}
        for use in uses:
            key = use["need"], use["during"], round(use["share"] * _WHOLE)
            given[key] = given.get(key, 0) + 1
        may_lack = {during for during, part in (("setup", setup), ("run", seconds - setup)) if not part}
        lacks = [lack for way in ways if (lack := _lacking(_demand(way.needs), given)) is not None and lack <= may_lack]
        if not lacks:
            return "does not have the resources that it needs"
        setting_up, running = (self._open_times(row["machine"], uses, part) for part in ("setup", "run"))
        unbroken = operation.interruptible is False
        running = [] if is_running and unbroken else running
        fault = self._timing_fault(work, row, seconds, setup, setting_up, running, holds)
        if not fault and unbroken and round(row["end"] * self._unit) - round(row["start"] * self._unit) != seconds:
            fault = "does not take its duration in one piece"
        if not fault and not seconds and (row["changeover"] or row.get("changeover_segments")):
            fault = "is a milestone, but has a changeover"
        return fault or Staffed(row, setting_up, all("setup" in lack for lack in lacks))

    def changeover_fault(self, work: str, staffed: Staffed, free: int, start: int, seconds: int) -> str | None:
        """The changeover takes `seconds`, and its machine is free from `free`. Notes its holds."""
        row = staffed.row
        given = self.edges(row.get("changeover_segments", ()))
        if round(row["changeover"] * self._unit) != seconds or length(given) != seconds:
            return "does not get the time of its changeover"
        if not seconds:
            return None
        if staffed.lacks_setters:
            return "does not have the resources that its changeover needs"
        if given[0] < free or given[-1] > start:
            return "has its changeover outside the gap before it"
        if given != together(staffed.setting_up, given[0], given[-1]):
            return "has changeover segments that are not the working time of its machine and resources"
        for use in row.get("resources", ()):
            if use["during"] != "run":
                self._hold(work, use, given[0], start if use["during"] == "all" else given[-1])
        return None

    def overbookings(self) -> Iterator[str]:
        for name, changes in self._holds.items():
            load = 0
            for moment, change, work in sorted(changes):
                load += change
                if load > _WHOLE + _ROUNDING:
                    yield f"{work} overbooks {name} at {moment / self._unit:.10g}"
                    break

    def _use_fault(self, uses: Sequence[ResourceUse]) -> str | None:
        for use in uses:
            if use["need"] not in self._answers_to.get(use["id"], ()):
                return f"has {use['id']}, which cannot meet the need for {use['need']}"
        if len(uses) > 1 and len({(use["id"], use["need"], use["during"]) for use in uses}) < len(uses):
            return "counts one resource twice"
        return None

    def _ways(self, operation: Operation, name: str, machine: Machine | None, is_running: bool) -> list[_Way]:
        names = (name, machine.id, machine.group) if machine else (name,)
        common = [*((machine and machine.needs) or ()), *(operation.needs or ())]
        if operation.alternatives:
            by_needs = {
                frozenset(_demand(choice.needs or ()).items()): (choice.duration, choice.setup, choice.needs or [])
                for choice in operation.alternatives
                if choice.machine in names
            }
            choices = list(by_needs.values())
        else:
            choices = [(operation.duration or 0, None, [])] if operation.machine in names else []
        ways, to_seconds = [], self._time.seconds
        for duration, setup, needs in choices:
            seconds = to_seconds(operation.remaining if is_running and operation.remaining else duration)
            setup_seconds = 0 if is_running else to_seconds((operation.setup or 0) if setup is None else setup)
            ways.append(_Way(seconds, min(seconds, setup_seconds), common + needs if seconds else []))
        return ways

    def _open_times(self, machine: str, uses: Sequence[ResourceUse], part: str) -> list[OpenTime]:
        """Of those who must all work for that part to advance, and who do not always work."""
        found = [time] if (time := self._machine_time.get(machine)) else []
        for use in uses:
            if use["during"] in (part, "all") and (time := self._open_time[use["id"]]) and time not in found:
                found.append(time)
        return found

    def _timing_fault(
        self,
        work: str,
        row: OperationRow,
        seconds: int,
        setup: int,
        setting_up: list[OpenTime],
        running: list[OpenTime],
        holds: bool,
    ) -> str | None:
        start, end, run = round(row["start"] * self._unit), round(row["end"] * self._unit), seconds - setup
        setup_edges = first_seconds(together(setting_up, start, end), setup) if setup else []
        set_up = setup_edges[-1] if setup_edges else start
        # Counted back from the end, since the run may have waited.
        run_edges = last_seconds(together(running, set_up, end), run) if run else []
        worked = joined(setup_edges, run_edges)
        if length(worked) != seconds:
            return "does not get its duration while its machine and resources work"
        if (worked[0], worked[-1]) != (start, end) if seconds else start != end:
            return "starts or ends at a time when it does not work"
        if self.edges(row["segments"]) != worked:
            return "has segments that are not the working time of its machine and resources"
        for use in row.get("resources", ()) if holds else ():
            if held := worked if use["during"] == "all" else setup_edges if use["during"] == "setup" else run_edges:
                self._hold(work, use, held[0], held[-1])
        return None

    def _hold(self, work: str, use: ResourceUse, begin: int, finish: int) -> None:
        share = round(use["share"] * _WHOLE)
        self._holds[use["id"]] += (begin, share, work), (finish, -share, work)

    def edges(self, segments: Sequence[Segment]) -> Edges:
        edges: Edges = []
        for segment in segments:
            begin, finish = round(segment["start"] * self._unit), round(segment["end"] * self._unit)
            if edges and edges[-1] == begin:
                edges[-1] = finish
            elif begin != finish:
                edges += begin, finish
        return edges


def _demand(needs: Sequence[Need]) -> _Demand:
    demand: _Demand = {}
    for need in needs:
        key = need.resource, need.during or "all", round((need.share or 1) * _WHOLE)
        demand[key] = demand.get(key, 0) + (need.count or 1)
    return demand


def _lacking(asked: _Demand, given: _Demand) -> set[str] | None:
    """The `during` of each need that is not met. None if something is given that was not asked for."""
    if asked == given:
        return set()
    if any(count > asked.get(key, 0) for key, count in given.items()):
        return None
    return {key[1] for key, count in asked.items() if given.get(key, 0) < count}
