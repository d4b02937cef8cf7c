"""A small change to a stored instance: a breakdown, an extra Saturday, a new order, or the morning's progress."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from graphlib import CycleError
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, StrictBool
from pydantic_core import to_json

from .anchoring import date_all_moments
from .errors import InputError, listing, quoted, refusal
from .fields import Id, MomentText, Name, StrictModel
from .instance import copy_ids
from .limits import Limits
from .relinking import TooManyLinksError, bridge
from .shape import ITEM_WORDS, suggestion, validated
from .shop import Shop
from .validation import checked_shop

_Entry = dict[str, Any]
_MOST_SPELLED_OUT_BYTES = 2**23


class EntryEdit(BaseModel):
    """Its other fields replace those of the entry with that id, and `null` clears one. A new id adds an entry."""

    model_config = ConfigDict(extra="allow")
    id: Id
    remove: StrictBool | None = None


class OperationEdit(BaseModel):
    """As any other entry. Without an id, or with a new one, it is added at the end of its job."""

    model_config = ConfigDict(extra="allow")
    id: Id | None = None
    remove: StrictBool | None = None
    after: list[Id] | None = Field(None, fail_fast=True)  # checked here, as a later removal has to follow it


class JobEdit(EntryEdit):
    operations: list[OperationEdit] | None = Field(None, fail_fast=True)


class Edit(StrictModel):
    name: Name | None = None
    start: MomentText | None = Field(None, description="The new time 0. All other moments keep their real time.")
    calendars: list[EntryEdit] | None = Field(None, fail_fast=True)
    machines: list[EntryEdit] | None = Field(None, fail_fast=True)
    resources: list[EntryEdit] | None = Field(None, fail_fast=True)
    jobs: list[JobEdit] | None = Field(None, fail_fast=True)


def edited_shop(document: _Entry, changes: Any, limits: Limits) -> tuple[Shop, list[str]]:
    """Changes `document`, which is a checked instance, and gives warnings. Faults point into `changes`."""
    edit, merger = validated(Edit, changes), _Merger()
    if edit.start is not None and document.get("start") not in (None, edit.start):
        date_all_moments(document)
    document |= edit.model_dump(include={"name", "start"}, exclude_unset=True)
    try:
        merger.merge(document, edit)
        shop = checked_shop(document, limits, replanning=True)
    except _EditError as error:
        raise refusal(*error.args) from None
    except InputError as error:
        raise InputError([replace(fault, pointer=merger.source_of(fault.pointer)) for fault in error.faults]) from None
    return shop, [*_unused(shop, merger.added), *_stale_families(shop, edit)]


def _unused(shop: Shop, added: dict[str, list[str]]) -> Iterator[str]:
    """A slip in an id adds an entry, and changes nothing."""
    machines = {machine for step in shop.steps for machine in step.ways.machines}
    resources, calendars = shop.resources, {*shop.used_calendars, *(step.source.lag_calendar for step in shop.steps)}
    needed = {entry.id for entry, names in zip(resources.entries, resources.names, strict=True) if names}
    unused = {
        "machines": [name for name in added["machines"] if machines.isdisjoint(shop.members.get(name, ()))],
        "resources": [name for name in added["resources"] if name not in needed],
        "calendars": [name for name in added["calendars"] if name not in calendars],
    }
    for kind, names in unused.items():
        if names:
            yield f"The edit adds {kind} that nothing uses: {listing([quoted(name) for name in names])}."


def _stale_families(shop: Shop, edit: Edit) -> Iterator[str]:
    """Done work does not say what its machine is set up for now."""
    changes = ((job.id, step) for job in edit.jobs or () for step in job.operations or ())
    done = {(job, step.id) for job, step in changes if (step.model_extra or {}).get("status") == "done"}
    told = [change.id for change in edit.machines or () if "initial_family" in (change.model_extra or {})]
    settled = {*(m for name in told for m in shop.members.get(name, ())), *(w.machine for w in shop.running.values())}
    stale = {
        quoted(shop.machines[machine].id)
        for job in (shop.instance.jobs if done else ())
        for name, operation in job.steps()
        if (job.id, name) in done and operation.family is not None
        for way, _ in operation.choices()
        for machine in shop.members.get(way, ())
        if machine not in settled and shop.changeovers[machine] and shop.initial_family[machine] != operation.family
    }
    if stale:
        yield f"Work was marked as done, but 'initial_family' was not updated for {listing(sorted(stale))}."


class _EditError(Exception):
    """A detail, and a pointer that leads into the edit already."""


class _Merger:
    def __init__(self) -> None:
        self._sources: dict[int, str] = {}  # by the identity of a changed entry: the pointer to its change
        self._document: _Entry = {}
        self.added: dict[str, list[str]] = defaultdict(list)  # ids, by kind

    def merge(self, document: _Entry, edit: Edit) -> None:
        self._document, listed_machines = document, bool(document.get("machines"))
        implied = [] if listed_machines else list(_machine_names(document))
        self._merge(document, "calendars", edit.calendars or [], "")
        self._merge(document, "jobs", edit.jobs or [], "")
        if edit.machines:
            if not listed_machines:  # a list of only the edited ones would refuse all others
                document["machines"] = [{"id": name} for name in dict.fromkeys([*implied, *_machine_names(document)])]
            _spell_out_copies(document, "machines", edit.machines)
            self._merge(document, "machines", edit.machines, "")
        if edit.resources:
            _spell_out_copies(document, "resources", edit.resources)
            self._merge(document, "resources", edit.resources, "")

    def source_of(self, pointer: str) -> str:
        """The pointer into the edit for one into the result. It is empty where the edit did not reach."""
        parts, node, found = pointer.split("/")[1:], self._document, pointer if pointer == "/start" else ""
        while len(parts) > 1 and parts[0] in ITEM_WORDS and parts[1].isdecimal():
            node, parts = node[parts[0]][int(parts[1])], parts[2:]
            if id(node) not in self._sources:
                break
            found = "/".join([self._sources[id(node)], *([] if parts[:1] == ["operations"] else parts)])
        return found

    def _merge(self, owner: _Entry, field: str, changes: Any, pointer: str) -> None:
        """`changes` are models with `id` and `remove`."""
        if not changes:
            return
        entries = {entry.get("id") or str(n): entry for n, entry in enumerate(owner.get(field) or (), 1)}
        left_out = _relink(owner, entries, changes, pointer) if field == "operations" else set()
        for number, change in enumerate(changes):
            place, name = f"{pointer}/{field}/{number}", change.id or _free_position(entries)
            if change.remove:
                if entries.pop(name, None) is None:
                    where = f" in job {quoted(owner['id'])}" if field == "operations" else ""
                    hint = suggestion(name, list(entries))
                    raise _EditError(f"There is no {ITEM_WORDS[field]} {quoted(name)}{where} to remove{hint}.", place)
                continue
            self.added[field] += [name] * (name not in entries)
            entry = entries.setdefault(name, {})
            entry["id"], self._sources[id(entry)] = name, place
            if field == "operations":
                _make_room_for_the_way(entry, change.model_extra, self._document)
                entry |= change.model_dump(include={"after"}, exclude_unset=True)
            entry |= change.model_extra
            if field == "jobs":
                self._merge(entry, "operations", change.operations, place)
        # Default ids are written out, as a removal would shift them.
        for name, entry in entries.items():
            entry["id"] = name
        owner[field] = list(entries.values())
        if field == "operations":
            _check_links(owner, {*entries, *left_out}, changes, pointer)


def _relink(job: _Entry, operations: dict[str, _Entry], changes: list[OperationEdit], pointer: str) -> set[str]:
    """Before the changes are made. Also gives the steps that `after` names and a replan has left out."""
    named = {name for operation in operations.values() for name in operation.get("after") or ()}
    try:
        bridge(operations, {change.id for change in changes if change.remove and change.id in operations})
    except TooManyLinksError:
        detail = f"Job {quoted(job['id'])}: too many steps would inherit too many others. Replace the whole job."
        raise _EditError(detail, f"{pointer}/operations") from None
    except CycleError:  # which an earlier entry of this edit has made
        detail = f"Job {quoted(job['id'])}: the operations to remove wait for each other through 'after'."
        raise _EditError(detail, f"{pointer}/operations") from None
    return named - operations.keys()


def _check_links(job: _Entry, known: set[str], changes: list[OperationEdit], pointer: str) -> None:
    """A replan takes an unknown step for a finished one, which would hide a slip."""
    for number, change in enumerate(changes):
        for place, name in enumerate([] if change.remove else change.after or []):
            if name not in known:
                hint = suggestion(name, sorted(known))
                detail = f"There is no operation {quoted(name)} in job {quoted(job['id'])} to follow{hint}."
                raise _EditError(detail, f"{pointer}/operations/{number}/after/{place}")


def _free_position(entries: dict[str, _Entry]) -> str:
    return next(str(number) for number in range(len(entries) + 1, 2 * len(entries) + 2) if str(number) not in entries)


def _copies(entry: _Entry) -> list[str]:
    """Of an entry that the edit has not yet changed."""
    return copy_ids(entry["id"], entry.get("count") or 1)


def _make_room_for_the_way(operation: _Entry, change: _Entry, document: _Entry) -> None:
    """Naming a machine drops the alternatives on other machines. Giving alternatives drops the machine."""
    if change.get("alternatives"):
        operation |= {"machine": None, "duration": None}
    elif change.get("machine") is not None and isinstance(operation.get("alternatives"), list):
        ways, names = [way for way in operation.pop("alternatives") if isinstance(way, dict)], [str(change["machine"])]
        for entry in document.get("machines") or ():
            if names[0] in _copies(entry):
                names += [entry["id"], entry.get("group")]
        fitting = [way for way in ways if str(way.get("machine")) in names]
        if not fitting and change.get("status") in ("running", "done"):
            fitting = ways[:1]  # it has begun where the routing does not have it
        by_needs = list({str(way.get("needs") or ""): way for way in fitting}.values())
        if len(by_needs) > 1:  # the choice of people stays open
            own = {"machine": change.pop("machine")} | {key: change.pop(key) for key in ["duration"] if key in change}
            operation["alternatives"] = [way | own for way in by_needs]
            return
        way = by_needs[0] if by_needs else {}
        operation["duration"] = way.get("duration")
        if way.get("setup") is not None:
            operation["setup"] = way["setup"]
        if isinstance(way.get("needs"), list) and isinstance(operation.get("needs") or [], list):
            operation["needs"] = [*(operation.get("needs") or ()), *way["needs"]]


def _machine_names(document: _Entry) -> Iterator[str]:
    for job in (*document["jobs"], *(document.get("routings") or ())):
        for operation in job.get("operations") or ():
            ways = operation.get("alternatives") or [operation]
            names = (way.get("machine") for way in ways if isinstance(way, dict)) if isinstance(ways, list) else ()
            yield from (str(name) for name in names if isinstance(name, str | int))


def _spell_out_copies(document: _Entry, field: str, changes: list[EntryEdit]) -> None:
    """So that one of three can be away, an entry with a `count` becomes single ones, with its id as group or skill."""
    named, entries = {change.id: number for number, change in enumerate(changes)}, []
    room = _MOST_SPELLED_OUT_BYTES
    for entry in document.get(field) or ():
        copies = _copies(entry)
        if len(copies) == 1 or not (wanted := [name for name in copies if name in named]):
            entries.append(entry)
        elif entry["id"] in named or (entry.get("group") and entry["id"] in _machine_names(document)):
            detail = (
                f"{quoted(wanted[0])} cannot be changed by itself while {quoted(entry['id'])} is changed too, or has "
                f"a group and is named by operations. List its {field} one by one, in place of 'count'."
            )
            raise _EditError(detail, f"/{field}/{named[wanted[0]]}")
        elif (room := room - len(copies) * len(to_json(entry))) < 0:
            detail = f"{quoted(wanted[0])} cannot be changed by itself: so many copies of its entry are too large."
            raise _EditError(detail, f"/{field}/{named[wanted[0]]}")
        else:
            skills = [entry["id"], *(entry.get("skills") or ())]
            common = {"group": entry.get("group") or entry["id"]} if field == "machines" else {"skills": skills}
            entries += [entry | common | {"id": name, "count": None} for name in copies]
    document[field] = entries
