"""The rule for lots, run backwards: how late a step may run and still keep its follower supplied."""

from typing import TYPE_CHECKING, NamedTuple

from ..model.shop import Shop
from ..problem.supplying import greatest_lead, share_of

if TYPE_CHECKING:  # a timeline is built with this
    from .timeline import Timeline


class _Lot(NamedTuple):
    number: int
    used: int  # seconds of the follower's run before it
    needed: int  # the moment
    sent: int  # the last moment from which it arrives in time
    worked: int  # by the source until then, if it began as early as it can


def last_supplying_end(shop: Shop, early: "Timeline", source: int, follower: int, start: int) -> int:
    """For a follower that starts then, and runs as soon as it is set up."""
    spec, way, source_run = shop.steps[source], early.way(follower), early.way(source).run
    making, (preparing, running) = early.hours(source).running, early.hours(follower)
    began, set_up = making.latest_start(early.end[source], source_run), preparing.end_of(start, way.setup)

    def lot(number: int) -> _Lot:
        used = share_of(way.run, number, spec.lots)
        needed = running.end_of(set_up, min(used + 1, way.run)) - (used < way.run) if number else start
        sent = spec.lag_calendar.latest_start(needed, spec.lag) if spec.lag_calendar else needed - spec.lag
        return _Lot(number, used, needed, sent, making.between(began, sent))

    def slack(one: _Lot) -> int:
        return one.worked - share_of(source_run, one.number + 1, spec.lots)

    second, last = lot(1), lot(spec.lots - 1)
    least, ranges = min(slack(lot(0)), slack(second), slack(last)), [(second, last)]
    while ranges:
        low, high = ranges.pop()
        if high.number - low.number < 2 or low.worked - share_of(source_run, high.number + 1, spec.lots) >= least:
            continue
        if len({later - sooner for sooner, later in zip(low[1:], high[1:], strict=True)}) == 1:  # nothing closes
            lead = greatest_lead(source_run, way.run, spec.lots, low.number, high.number)
            least = min(least, low.worked - low.used - lead)
            continue
        middle = lot((low.number + high.number) // 2)
        least = min(least, slack(middle))
        ranges += [(low, middle), (middle, high)]
    return making.end_of(began, source_run + least)
