"""One operation's times with its named people and tools, in seconds."""

from typing import NamedTuple

from ..model.calendars import Span, merged
from ..model.crews import Crew, Role, Roles
from ..model.diary import Takeover
from ..model.hours import Hours, Work


class CrewWork(NamedTuple):
    roles: Roles
    crew: Crew  # those who are at work
    hours: Hours
    work: Work
    changeover: int
    began: int  # the changeover, or else the operation
    start: int
    run_began: int
    end: int
    takeovers: list[Takeover]

    @property
    def seats(self) -> list[tuple[Role, int]]:
        return [(role, resource) for role, resource in zip(self.roles, self.crew, strict=True) if resource is not None]

    def segments(self) -> list[Span]:
        if self.work.unbroken:
            return [(self.start, self.end)]
        parts = zip(self.hours, (self.start, self.run_began), self.work, strict=False)
        return merged(span for time, since, seconds in parts if seconds for span in time.segments(since, seconds))

    def with_last_changeover(self, prepared_by: int) -> "CrewWork":
        """Its changeover as late as its start allows, and `prepared_by` if it has no set-up."""
        if not self.changeover:
            return self._replace(began=self.start)
        end = self.start if self.work.setup else min(self.start, prepared_by)
        return self._replace(began=self.hours.preparing.latest_start(end, self.changeover))

    def at_the_latest(self, prepared_by: int, done_by: int) -> "CrewWork":
        """But for its changeover."""
        (preparing, running), (setup, run, unbroken) = self.hours, self.work
        if unbroken:
            start = self.hours.latest_unbroken_start(min(done_by, prepared_by + run) if setup else done_by, self.work)
            run_began = start + setup
        else:
            run_began = running.latest_start(done_by, run)
            start = preparing.latest_start(min(run_began, prepared_by), setup) if setup else run_began
        end = running.end_of(run_began, run) if run else preparing.end_of(start, setup)
        return self._replace(start=start, run_began=min(run_began, end), end=end)
