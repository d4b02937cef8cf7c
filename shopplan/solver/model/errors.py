"""The two ways in which a request ends without a schedule."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice

MAX_FAULTS = 50


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, in the user's names, with a JSON pointer to it."""

    detail: str
    pointer: str = ""
    sheet: str | None = None
    row: int | None = None
    column: str | None = None


class InputError(Exception):
    """The input cannot be scheduled as it stands."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__(faults)
        self.faults = list(faults)
        self.reading: object = None  # how far a table was understood, so that its user can correct that

    def __str__(self) -> str:
        return "\n".join(fault.detail for fault in self.faults)

    @property
    def guesses(self) -> list[tuple[str, str]]:
        """The likeliest answers to the questions among the faults, each as an option and its value."""
        return [(guess.option, guess.value) for guess in getattr(self.reading, "guesses", ())]

    def under(self, pointer: str, words: str = "") -> "InputError":
        """The same faults, seen from the larger document that holds this one."""
        return InputError([replace(f, detail=words + f.detail, pointer=pointer + f.pointer) for f in self.faults])


class SolveError(Exception):
    """The method ended without a schedule, for a reason that the user can act on."""


class TooCostlyError(InputError, SolveError):
    """A limit that may show while an instance is read, or only while it is solved."""


def refusal(detail: str, pointer: str = "") -> InputError:
    return InputError([Fault(detail, pointer)])


def refuse_any(faults: Iterable[Fault]) -> None:
    """Raise if there is a fault. Stops drawing from `faults` at the cap, so huge bad input is refused quickly."""
    found = list(islice(faults, MAX_FAULTS + 1))
    if len(found) > MAX_FAULTS:
        found[-1] = Fault(f"There are more errors; only the first {MAX_FAULTS} are shown.")
    if found:
        raise InputError(found)


def quoted(value: object) -> str:
    """A user's value, fit for a message: short, on one line and encodable."""
    text = str(value)
    shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text[:200])
    return f"'{shown}…'" if len(text) > 200 else f"'{shown}'"


def listing(names: Sequence[str], most: int = 8) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def label(job: str, operation: str) -> str:
    return f"job {quoted(job)}, operation {quoted(operation)}"


def labels(keys: Sequence[tuple[str, str]], most: int = 8) -> str:
    return listing([f"({label(*key)})" for key in keys], most)
