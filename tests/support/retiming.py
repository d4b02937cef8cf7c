"""Times the orders of work of a schedule again, by the contract alone. For shops without people or tools."""

from collections import defaultdict

from tests.support.people_optimum import Draft, Orders
from tests.support.plain_routings import way_of_load
from tests.support.plain_shop import PlainShop
from tests.support.shops import rows


class Retiming:
    """Times are in seconds. It may raise `UndeterminedError`."""

    def __init__(self, document, schedule):
        self.shop = shop = PlainShop(document)
        self._orders, planned = Orders(shop), rows(schedule)
        self.rows = {n: planned[f"{shop.steps[n].job}/{shop.steps[n].id}"] for n in self._orders.awaited}
        loads = defaultdict(list)
        for number, row in sorted(self.rows.items(), key=lambda entry: entry[1]["start"]):
            loads[row.get("load", -number)].append(number)
        waiting, self._plan = list(loads.values()), list(self._orders.running_work)
        while waiting:
            unplaced = {number for load in waiting for number in load}
            load = next(load for load in waiting if not any(self._orders.awaited[n] & unplaced for n in load))
            waiting.remove(load)
            ways = [way for n in load for way in shop.steps[n].ways if way.machine == self.rows[n]["machine"]]
            self._plan.append((tuple(load), way_of_load(ways)))

    def times(self, held=None):
        """The starts by step and the completions by job, or None if a pin breaks. `held` has moments by step."""
        draft, orders = Draft(self._orders, self._plan), self._orders
        for number, moment in (held or {}).items():
            draft.starts[draft.first(number)] = max(moment, draft.starts[draft.first(number)])
        if not draft.settle(range(len(draft.starts))):
            return None
        ends = orders.finished | {number: draft.ends[last] for number, last in draft.last.items()}
        completions = {job: max(0, *(orders.passed_on(n, ends[n]) for n in own)) for job, own in orders.of_job.items()}
        return {number: draft.starts[draft.first(number)] for number in self.rows}, completions
