"""How busy the people and tools are."""

from collections.abc import Iterable

from ..model.shop import Shop
from .crew_work import CrewWork


class ResourceLoads:
    """By resource, in seconds weighted by the shares."""

    def __init__(self, shop: Shop, dealt: Iterable[CrewWork], makespan: int) -> None:
        self._resources = resources = shop.resources
        self.load, self.changeover = [0.0] * len(resources), [0.0] * len(resources)
        self.open_time = [time.between(0, makespan) for time in resources.working_time]
        for one in dealt:
            setup, run, unbroken = one.work
            for role, resource in one.seats:
                self.load[resource] += role.share * (setup * (role.during != "run") + run * (role.during != "setup"))
                self.changeover[resource] += role.share * one.changeover * (role.during != "run")
                if unbroken and role.during != "setup":  # running work goes on after hours
                    self.open_time[resource] += run - resources.working_time[resource].between(one.run_began, one.end)

    def strains(self) -> dict[str, float]:
        """By each name that needs ask for: the share of their open time that those who can meet it are busy."""
        asked = dict.fromkeys(name for names in self._resources.names for name in names)
        totals = (
            (name, sum(self.load[r] + self.changeover[r] for r in members), sum(self.open_time[r] for r in members))
            for name in asked
            for members in [self._resources.members[name]]
        )
        return {name: busy / open_time for name, busy, open_time in totals if busy}
