"""A shop as the peers are given it: modes in whole time units, and pools of equal resources."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from shopplan.solver.model.instance import Instance
from shopplan.solver.results.verifier import verify
from tests.support.plain_shop import Need, PlainShop, Way, links

_LABELS = {"id", "name", "metadata"}
_MODELLED = {
    "machine": {"group", "count", "needs", "initial_family"},
    "resource": {"skills", "count"},
    "job": {"due", "weight", "operations"},
    "operation": {"machine", "duration", "setup", "alternatives", "needs", "family", "interruptible", "after"},
}


class Mode(NamedTuple):
    step: int
    way: Way
    duration: int
    demands: Counter[tuple[str, ...]]  # by pool


class PeerShop:
    """Refuses by name what the peers' models lack."""

    def __init__(self, document: dict[str, Any]) -> None:
        self._instance = Instance.model_validate(document)
        if unmodelled := next(_unmodelled_fields(document), None):
            raise SystemExit(f"The peers are not modelled for {unmodelled}.")
        self._shop = shop = PlainShop(document)
        self.machines = list(shop.machines)
        jobs = document["jobs"]
        self.job_of = [number for number, job in enumerate(jobs) for _ in job["operations"]]
        numbers = {(step.job, step.id): number for number, step in enumerate(shop.steps)}
        self.links = [  # (earlier, later)
            (numbers[job["id"], other], numbers[job["id"], step])
            for job in jobs
            for step, before in links(job).items()
            for other in before
        ]
        self.last_steps = sorted(set(numbers.values()) - {earlier for earlier, _ in self.links})
        self.weights = [job.get("weight", 1) for job in jobs]
        self.dues = [shop.seconds(job["due"]) // shop.unit if "due" in job else None for job in jobs]
        self._pools: dict[str, tuple[str, ...]] = {}  # by the name that needs ask for
        self.modes = [self._mode(number, way) for number, step in enumerate(shop.steps) for way in step.ways]
        self.pools = list(dict.fromkeys(self._pools.values()))

    def verified_value(self, starts: list[tuple[Mode, int]]) -> float:
        """The weighted tardiness if all jobs have due dates, and otherwise the makespan."""
        rows = self._rows(starts)
        ends = [0] * len(self.dues)
        for job, row in zip(self.job_of, rows, strict=True):
            ends[job] = max(ends[job], row["end"])
        late = [0 if due is None else max(0, end - due) for end, due in zip(ends, self.dues, strict=True)]
        tardiness, flow = (sum(w * t for w, t in zip(self.weights, times, strict=True)) for times in (late, ends))
        objective, value = ("makespan", max(ends)) if None in self.dues else ("tardiness", tardiness)
        figures = {"makespan": max(ends), "weighted_tardiness": tardiness, "late_jobs": sum(map(bool, late))}
        figures |= {"weighted_flow_time": flow, "objective": objective, "objective_value": value, "lower_bound": 0}
        verify(self._instance, {"operations": rows, **figures})
        return value

    def _rows(self, starts: list[tuple[Mode, int]]) -> list[dict[str, Any]]:
        """In the order of their starts, operations take any free members of their pools."""
        free_from, rows = dict.fromkeys(self._shop.resources, 0), {}
        for mode, start in sorted(starts, key=lambda entry: entry[1]):
            step, span, uses = self._shop.steps[mode.step], {"start": start, "end": start + mode.duration}, []
            for need in mode.way.needs:
                for name in sorted(self._pools[need.name], key=free_from.get)[: need.count]:
                    free_from[name] = span["end"]
                    uses.append({"id": name, "need": need.name, "during": "all", "share": 1})
            times = {"duration": mode.duration, "setup": mode.way.setup / self._shop.unit, "changeover": 0, **span}
            names = {"job": step.job, "operation": step.id, "machine": mode.way.machine}
            rows[mode.step] = names | times | {"segments": [span], "resources": uses}
        return [rows[step] for step in sorted(rows)]

    def _mode(self, step: int, way: Way) -> Mode:
        demands: Counter[tuple[str, ...]] = Counter()
        for need in way.needs:
            demands[self._pool(need)] += need.count
        return Mode(step, way, (way.setup + way.run) // self._shop.unit, demands)

    def _pool(self, need: Need) -> tuple[str, ...]:
        if need.during != "all" or need.share != 1:
            part = "a share" if need.during == "all" else f"the {need.during} only"
            raise SystemExit(f"The peers are not modelled for the need for {need.name}, which is for {part}.")
        if need.name not in self._pools:
            pool = tuple(self._shop.able(need.name))
            for name, other in self._pools.items():
                if other != pool and set(other) & set(pool):
                    raise SystemExit(f"The peers are not modelled for {name} and {need.name}, which partly overlap.")
            self._pools[need.name] = pool
        return self._pools[need.name]


def _unmodelled_fields(document: dict[str, Any]) -> Iterator[str]:
    entries = [
        (kind, entry["id"], entry) for kind in ("machine", "resource", "job") for entry in document.get(f"{kind}s", ())
    ]
    entries += [("operation", f"of {job['id']}", entry) for job in document["jobs"] for entry in job["operations"]]
    for kind, name, entry in entries:
        for field, value in entry.items():
            if field not in _LABELS and field not in _MODELLED[kind] and (value or field == "pinned_start"):
                yield f"'{field}' ({kind} {name})"
    if "start" in document:
        yield "dates ('start')"
