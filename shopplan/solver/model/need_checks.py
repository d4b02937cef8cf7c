"""Checks that needs name people and tools that exist, and keep to the size limits."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from .errors import Fault, quoted
from .instance import Alternative, Instance, Machine, Need, Operation
from .limits import Limits
from .machines import entries_of, spelled_out
from .resources import all_needs, head_count, most_uses, resources_by_name
from .shape import suggestion

_Complaints = Iterator[tuple[str, str]]  # each with its field


def way_key(way: Alternative) -> tuple[str, tuple[object, ...]]:
    """Equal for alternatives that are the same way to do it."""
    needs = ((need.resource, need.during or "all", need.share or 1, need.count or 1) for need in way.needs or ())
    return way.machine, tuple(sorted(needs))


def too_many_skills(instance: Instance, limits: Limits) -> Fault | None:
    """Counted without spelling anything out. Each share in which a name is needed gets its own list of candidates."""
    if not instance.resources:
        return None
    holders: Counter[str] = Counter()
    for entry in instance.resources:
        for name in {entry.id, *(entry.skills or ())}:
            holders[name] += entry.count or 1
    shares = Counter(name for name, _ in {(need.resource, need.share or 1) for need in all_needs(instance)})
    own_ids = sum(entry.count or 1 for entry in instance.resources)
    count = sum(number * max(1, shares[name]) for name, number in holders.items()) - own_ids
    if count <= limits.max_skills:
        return None
    return Fault(
        f"The resources have {count:,} skills in all, counting each copy, and each share in which a skill is needed; "
        f"the limit is {limits.max_skills:,}.",
        "/resources",
    )


class NeedChecks:
    def __init__(self, instance: Instance, machines_by_name: dict[str, list[int]], limits: Limits) -> None:
        self._instance, self._limits, self._names = instance, limits, resources_by_name(instance)
        heads = (
            [head_count(machine.needs) for machine in spelled_out(entries_of(instance))] if instance.resources else []
        )
        self._most_heads = cache(lambda name: max([0, *(heads[m] for m in machines_by_name.get(name, ()) if heads)]))

    def of_the_shop(self) -> Iterator[Fault]:
        most = self._limits.max_resource_uses
        if self._instance.resources and (uses := most_uses(self._instance)) > most:
            yield Fault(f"The operations may need resources {uses:,} times; the limit is {most:,}.", "/jobs")

    def of_machine(self, machine: Machine) -> _Complaints:
        yield from self._unknown("", machine.needs)
        yield from self._too_many("needs", head_count(machine.needs))

    def of_operation(self, operation: Operation) -> _Complaints:
        yield from self._unknown("", operation.needs)
        own = head_count(operation.needs)
        if operation.needs and operation.machine is not None:
            yield from self._too_many("needs", own + self._most_heads(operation.machine))
        for index, way in enumerate(operation.alternatives or ()):
            if way.needs or operation.needs:
                yield from self._unknown(f"alternatives/{index}/", way.needs)
                heads = own + head_count(way.needs) + self._most_heads(way.machine)
                yield from self._too_many(f"alternatives/{index}/needs" if way.needs else "needs", heads)

    def _unknown(self, within: str, needs: list[Need] | None) -> _Complaints:
        for index, need in enumerate(needs or ()):
            if need.resource not in self._names:
                hint = suggestion(need.resource, list(self._names))
                complaint = f"it needs {quoted(need.resource)}, and no resource has that id or skill{hint}"
                yield f"{within}needs/{index}/resource", complaint

    def _too_many(self, field: str, heads: int) -> _Complaints:
        if heads > (most := self._limits.max_resources_an_operation):
            yield field, f"it needs {heads:,} resources at once; the limit is {most:,}"
