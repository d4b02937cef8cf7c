"""The optimum of a tiny shop with people, tools or routings, by a best-first branch and bound on the contract alone.

There is one draft for each choice of ways, loads and machine orders. In it, changeovers, set-ups and runs are separate
activities, each as early as its links allow. A draft branches on who meets a need, or, where holds overbook a resource,
on which of them ends before which other one begins: in every valid plan two of them lie apart. Branching only delays
activities, and no objective gains by a delay. So a draft's score bounds all that come from it, and the first finished
draft is optimal.
"""

from copy import copy
from heapq import heapify, heappop, heappush
from itertools import combinations, count, permutations
from typing import NamedTuple

from tests.support.plain_routings import arrivals, is_in_a_load, next_work, supplied_start, way_of_load
from tests.support.plain_shop import ALWAYS, NEVER, Hours, Need, PlainShop, links

OBJECTIVES = ("makespan", "tardiness", "late_jobs", "flow_time")
_FULL = 1 + 1e-9


class UndeterminedError(Exception):
    """The contract does not say where, with whom or when some running work goes on."""


class Optimum(NamedTuple):
    value: float
    makespan: float
    schedule: dict


def people_optima(document):
    """For each objective, the least (value, makespan) in the user's units, and a schedule that has them.

    Without resources, that schedule also has the least machine time and then flow time. None if the shop is impossible.
    """
    orders, best = Orders(PlainShop(document)), {}
    drafts = [draft for plan in orders.plans() if (draft := Draft(orders, plan)).settle(range(len(draft.starts)))]
    for objective in OBJECTIVES:
        ages = count(0, -1)  # among equals the newest goes first, as it is the nearest to being finished
        heap = [(draft.score(objective), next(ages), draft) for draft in drafts]
        heapify(heap)
        while heap and (branches := heap[0][2].branches()) is not None:
            heappop(heap)
            for draft in branches:
                heappush(heap, (draft.score(objective), next(ages), draft))
        if not heap:
            return None
        best[objective] = Optimum(*heap[0][0][:2], heap[0][2].schedule(objective))
        drafts = [draft for *_, draft in sorted(heap, key=lambda entry: -entry[1])]
    return best


class Orders:
    """What holds for every plan. Steps go by their numbers."""

    def __init__(self, shop):
        self.shop, self.steps = shop, shop.steps
        self.lags = [shop.lag(step) for step in shop.steps]
        self.of_job = {job: [n for n, step in enumerate(shop.steps) if step.job == job] for job in shop.jobs}
        self.follows = self._direct_links()
        self.awaited = {n: self._awaited(n) for n, step in enumerate(shop.steps) if step.status == "open"}
        self.finished = {
            n: min(0, shop.moment(step.source.get("finished_at", 0)))
            for n, step in enumerate(shop.steps)
            if step.status == "done"
        }
        self.running_work = self._running_work()
        self.running = self._running_starts()
        named = {need.name for step in shop.steps for way in step.ways for need in way.needs}
        self.earlier_twin = {
            later: earlier
            for earlier, later in combinations([name for name in shop.resources if name not in named], 2)
            if shop.resources[earlier] is shop.resources[later]
        }
        self._figures = {}

    def passed_on(self, number, end):
        seconds, hours = self.lags[number]
        return hours.fit(end, seconds)[1]

    def plans(self):
        """Each choice of ways and machine orders, as (steps, way) in an order that the routings and machines allow."""
        level = [tuple(self.running_work)]
        while level:
            longer = {}
            for plan in level:
                placed = {*self.finished, *(number for numbers, _ in plan for number in numbers)}
                ready = [n for n, awaited in self.awaited.items() if n not in placed and placed >= awaited]
                if len(placed) == len(self.steps):
                    yield plan
                for work in next_work(self.shop, ready):
                    longer[tuple(sorted((*plan, work), key=_queue))] = (*plan, work)
            level = longer.values()

    def figures(self, ends):
        """By the ends of all steps."""
        if ends not in self._figures:
            shop, totals = self.shop, dict.fromkeys(OBJECTIVES, 0)
            for name, job in shop.jobs.items():
                statuses = {self.steps[number].status for number in self.of_job[name]}
                complete = max(0, *(self.passed_on(number, ends[number]) for number in self.of_job[name]))
                if complete or statuses != {"done"}:
                    late = max(0, complete - shop.moment(job["due"], day_end=True)) if "due" in job else 0
                    release = max(0, shop.moment(job.get("release", 0))) if "open" in statuses else 0
                    totals["makespan"] = max(totals["makespan"], complete / shop.unit)
                    totals["tardiness"] += job.get("weight", 1) * late / shop.unit
                    totals["late_jobs"] += late > 0
                    totals["flow_time"] += job.get("weight", 1) * (complete - release) / shop.unit
            self._figures[ends] = {name: round(total, 6) for name, total in totals.items()}
        return self._figures[ends]

    def _awaited(self, number):
        job = self.steps[number].job
        parts = (other for part in self.shop.jobs[job].get("after", ()) for other in self.of_job.get(part, ()))
        return {*parts, *self._earlier(number)}

    def _earlier(self, number):
        """Up to the next open steps, which wait for the rest."""
        for other in self.follows[number]:
            yield other
            yield from () if self.steps[other].status == "open" else self._earlier(other)

    def _direct_links(self):
        numbers = {(step.job, step.id): number for number, step in enumerate(self.steps)}
        return {
            numbers[name, step]: [numbers[name, other] for other in before]
            for name, job in self.shop.jobs.items()
            for step, before in links(job).items()
        }

    def _running_work(self):
        """(steps, way). On one machine, work that may not pause goes first, or all is one load."""
        together = {}
        running = [(number, step) for number, step in enumerate(self.steps) if step.status == "running"]
        for number, step in sorted(running, key=lambda entry: entry[1].source.get("interruptible", True)):
            if len(step.ways) > 1:
                raise UndeterminedError(f"{step.job}/{step.id} is running, and has a choice of ways")
            key = step.ways[0].machine if is_in_a_load(self.shop, step.ways[0]) else number
            together[key] = (*together.get(key, ()), number)
        if any(len({self.steps[n].source.get("interruptible", True) for n in load}) > 1 for load in together.values()):
            raise UndeterminedError("only a part of a running load may pause")
        return [(load, way_of_load([self.steps[n].ways[0] for n in load])) for load in together.values()]

    def _running_starts(self):
        """Each goes on once its machine and resources work."""
        shop, starts, free, holds = self.shop, {}, {}, []
        for (number, *_), way in self.running_work:
            step = self.steps[number]
            needs = [need for need in way.needs if need.during != "setup"]
            if any(len(shop.able(need.name)) > need.count for need in needs):
                raise UndeterminedError(f"{step.job}/{step.id} is running, and has a choice of resources")
            taken = [(name, need.share) for need in needs for name in shop.able(need.name)]
            parties = frozenset([way.machine, *(name for name, _ in taken)])
            hours = shop.hours(parties) if step.source.get("interruptible", True) else ALWAYS
            starts[number], end = hours.fit(free.get(way.machine, 0) if way.run else 0, way.run)
            free[way.machine] = max(end, free.get(way.machine, 0))
            holds += [(name, share, starts[number], end) for name, share in taken]
        for name, _, moment, _ in holds:
            if sum(share for other, share, begin, end in holds if other == name and begin <= moment < end) > _FULL:
                raise UndeterminedError(f"running work overbooks {name}")
        return starts


def _queue(entry):
    numbers, way = entry
    return (way.machine, -1) if way.setup + way.run else ("", numbers[0])


class _Activity(NamedTuple):
    seconds: int
    unbroken: bool
    latest: int
    parties: frozenset | None  # whose hours count; None if none ever do
    hours: Hours


class _Demand(NamedTuple):
    step: int
    need: Need
    holds: list[list[int]]  # the activities that each of its holds spans
    able: list[str]


class _Hold(NamedTuple):
    share: float
    first: int
    last: int


class Draft:
    """Activities go by their numbers. A link (later, seconds, hours) keeps `later` so long behind an activity's end."""

    def __init__(self, orders, plan):
        self.orders, self.shop = orders, orders.shop
        self.ways = {number: way for numbers, way in plan for number in numbers}
        self.leaders = {number: numbers[0] for numbers, _ in plan for number in numbers}
        self.supplies = {}  # by the run that passes on lots: its step, and a step that takes them
        self.activities, self.starts, self.links, self.parts = [], [], [], {}
        self.holds, self.uses, self.demands, self._figures = {}, (), [], None
        last_on = {}
        for numbers, way in plan:
            self._add_work(numbers, way, last_on)
        self.machine_time = sum(activity.seconds for activity in self.activities) / self.shop.unit
        self.ends = [-1] * len(self.starts)
        self.last = {number: max(parts.values()) for number, parts in self.parts.items()}
        self.demands.sort(key=lambda demand: len(demand.able) - demand.need.count)

    def score(self, objective):
        if self._figures is None:
            ends = self.orders.finished | {number: self.ends[last] for number, last in self.last.items()}
            self._figures = self.orders.figures(tuple(ends[number] for number in range(len(ends))))
        ties = () if self.shop.resources else (self.machine_time, self._figures["flow_time"])
        return self._figures[objective], self._figures["makespan"], *ties

    def branches(self):
        """None if it is a valid plan."""
        if self.demands:
            drafts = (self._with_resources(chosen) for chosen in self._choices(self.demands[0]))
        elif clash := self._clash():
            drafts = (self._with_link(one.last, other.first) for one, other in permutations(clash, 2))
        else:
            return None
        return [draft for draft in drafts if draft]

    def settle(self, changed):
        """Delays activities until all links hold. False if a pin or the hours do not allow that."""
        waiting = set(changed)
        while waiting:
            waiting.remove(number := min(waiting))
            seconds, unbroken, latest, _, hours = self.activities[number]
            start, end = hours.fit(self.starts[number], seconds, unbroken)
            if start > latest:
                return False
            self.starts[number], self.ends[number] = start, end
            for later, lag, lag_hours in self.links[number]:
                if (ready := end + lag if lag_hours is ALWAYS else lag_hours.fit(end, lag)[1]) > self.starts[later]:
                    self.starts[later] = ready
                    waiting.add(later)
            for source, follower in self.supplies.get(number, ()):
                if (ready := self._supplied(source, follower)) > self.starts[later := self.first(follower)]:
                    self.starts[later] = ready
                    waiting.add(later)
        return True

    def schedule(self, objective):
        value, makespan, *_ = self.score(objective)
        return {
            "operations": [self._row(number) for number in sorted(self.parts)],
            **{"objective": objective, "objective_value": value, "lower_bound": value, "makespan": makespan},
            **{f"weighted_{name}": self._figures[name] for name in ("tardiness", "flow_time")},
            "late_jobs": self._figures["late_jobs"],
            "machine_time": self.machine_time,
        }

    def first(self, number):
        return self.parts[number].get("setup", self.parts[number].get("run"))

    def _supplied(self, source, follower):
        """Until the follower's hours are known, only the first lot counts."""
        run, lots = self.parts[source]["run"], self.orders.steps[source].source["transfer_lots"]
        made = self.activities[run]
        times = arrivals(self.starts[run], made.seconds, made.hours, lots, *self.orders.lags[source])
        if any(demand.step == follower for demand in self.demands):
            return times[0]
        way, parts = self.ways[follower], {part: self.activities[n] for part, n in self.parts[follower].items()}
        hours = {part: activity.hours for part, activity in parts.items() if not activity.unbroken}
        return supplied_start(times, way.setup, hours.get("setup", ALWAYS), way.run, hours.get("run", ALWAYS))

    def _passes_lots(self, source, follower):
        step, made, taken = self.orders.steps[source], self.ways[source], self.ways[follower]
        has_lots = step.status == "open" and step.source.get("transfer_lots", 1) > 1 and made.run
        has_loads = is_in_a_load(self.shop, made) or is_in_a_load(self.shop, taken)
        return has_lots and source in self.orders.follows[follower] and taken.setup + taken.run and not has_loads

    def _add_work(self, numbers, way, last_on):
        shop, step = self.shop, self.orders.steps[number := numbers[0]]
        source, is_open = step.source, step.status == "open"
        unbroken = not all(self.orders.steps[member].source.get("interruptible", True) for member in numbers)
        before, family = last_on.get(way.machine, (None, shop.machines[way.machine].get("initial_family")))
        takes_time = way.setup + way.run > 0
        changeover = shop.changeover(way.machine, family, source.get("family")) if is_open and takes_time else 0
        lengths = {"changeover": changeover, "setup": way.setup, "run": way.run}
        parties = frozenset([way.machine]) if is_open or not unbroken else None
        parts = self.parts[number] = {}
        for part, seconds in ({part: seconds for part, seconds in lengths.items() if seconds} or {"run": 0}).items():
            parts[part] = len(self.activities)
            hours = shop.hours(parties or frozenset())
            self.activities.append(_Activity(seconds, unbroken and part != "changeover", NEVER - 1, parties, hours))
            self.starts.append(0)
            self.links.append(())
            if takes_time:
                if before is not None:
                    self.links[before] += ((parts[part], 0, ALWAYS),)
                last_on[way.machine] = (before := parts[part]), source.get("family")
        work = [activity for part, activity in parts.items() if part != "changeover"]
        if unbroken and len(work) > 1:  # a delay of the run pulls the set-up along
            self.links[work[1]] += ((work[0], -way.setup - way.run, ALWAYS),)
        for member in numbers:
            self.parts[member] = parts
            self._hold_back(member, work[0])
        spanned = {
            "all": [list(parts.values())],
            "setup": [[parts[part]] for part in ("changeover", "setup") if part in parts],
            "run": [[parts["run"]]] if way.run else [],
        }
        self.demands += [
            _Demand(number, need, spanned[need.during], shop.able(need.name))
            for need in way.needs
            if spanned[need.during]
        ]

    def _hold_back(self, number, first):
        orders, shop, step = self.orders, self.shop, self.orders.steps[number]
        moments, pin = [0], orders.running.get(number)
        if step.status == "open":
            moments += (shop.moment(owner.get("release", 0)) for owner in (step.source, shop.jobs[step.job]))
            pin = shop.moment(step.source["pinned_start"]) if "pinned_start" in step.source else None
        for other in orders.awaited.get(number, ()):
            if other in orders.finished:
                moments.append(orders.passed_on(other, orders.finished[other]))
            elif self._passes_lots(other, number):
                self.supplies.setdefault(self.parts[other]["run"], []).append((other, number))
            else:
                self.links[max(self.parts[other].values())] += ((first, *orders.lags[other]),)
        if pin is not None:
            self.activities[first] = self.activities[first]._replace(latest=min(pin, self.activities[first].latest))
        self.starts[first] = max(*moments, pin or 0, self.starts[first])

    def _choices(self, demand):
        """Of equal copies that nothing uses yet, only the first are tried."""
        taken = {name for step, need, name in self.uses if (step, need[:2]) == (demand.step, demand.need[:2])}
        for chosen in combinations([name for name in demand.able if name not in taken], demand.need.count):
            twins = (self.orders.earlier_twin.get(name) for name in chosen)
            if all(twin is None or twin in self.holds or twin in chosen for twin in twins):
                yield chosen

    def _clash(self):
        """The fewest holds that overbook a resource, at the first moment at which any do."""
        starts, ends, first_moment, clash = self.starts, self.ends, NEVER, None
        for holds in self.holds.values():
            for moment in (starts[hold.first] for hold in holds) if len(holds) > 1 else ():
                if moment < first_moment:
                    held = [hold for hold in holds if starts[hold.first] <= moment < ends[hold.last]]
                    if sum(hold.share for hold in held) > _FULL:
                        first_moment, clash = moment, sorted(held, reverse=True)
        while clash and sum(hold.share for hold in clash[:-1]) > _FULL:
            clash.pop()
        return clash

    def _copy(self):
        draft = copy(self)
        draft.starts, draft.ends, draft._figures = self.starts[:], self.ends[:], None
        return draft

    def _with_resources(self, chosen):
        (step, need, holds, _), draft = self.demands[0], self._copy()
        draft.demands, draft.activities = self.demands[1:], self.activities[:]
        draft.uses += tuple((step, need, name) for name in chosen)
        new = tuple(_Hold(need.share, spanned[0], spanned[-1]) for spanned in holds)
        draft.holds = self.holds | {name: self.holds.get(name, ()) + new for name in chosen}
        changed = [number for spanned in holds for number in spanned if self.activities[number].parties]
        for number in changed:
            parties = self.activities[number].parties.union(chosen)
            draft.activities[number] = self.activities[number]._replace(parties=parties, hours=self.shop.hours(parties))
        return draft if draft.settle([*changed, *self.supplies]) else None

    def _with_link(self, earlier, later):
        if self._closes_a_circle(earlier, later):
            return None
        draft = self._copy()
        draft.links = self.links[:]
        draft.links[earlier] += ((later, 0, ALWAYS),)
        return draft if draft.settle([earlier]) else None

    def _closes_a_circle(self, earlier, later):
        """Whether the links force `earlier` to end after the start of `later`, whatever the hours."""
        least_end = {later: self.activities[later].seconds}
        waiting = [later]
        while waiting and least_end.get(earlier, 0) <= 0:
            number = waiting.pop()
            overlap = 1 - self.activities[number].seconds
            supplied = [(self.first(follower), overlap, None) for _, follower in self.supplies.get(number, ())]
            for other, lag, _ in (*self.links[number], *supplied):
                if (end := least_end[number] + lag + self.activities[other].seconds) > least_end.get(other, -NEVER):
                    least_end[other] = end
                    waiting.append(other)
        return least_end.get(earlier, 0) > 0

    def _row(self, number):
        shop, step, way = self.shop, self.orders.steps[number], self.ways[number]
        spans = {
            part: self.activities[n].hours.between(self.starts[n], self.ends[n])
            for part, n in self.parts[number].items()
        }
        changing, end = spans.pop("changeover", []), self.ends[self.last[number]]
        worked = Hours(span for part in spans.values() for span in part).spans or [(end, end)]

        def segments(spans):
            return [{"start": begin / shop.unit, "end": finish / shop.unit} for begin, finish in spans]

        return {
            **{"job": step.job, "operation": step.id, "machine": way.machine, **segments([(worked[0][0], end)])[0]},
            **({} if shop.zero is None else {"start_at": shop.date(worked[0][0]), "end_at": shop.date(end)}),
            "duration": (way.setup + way.run) / shop.unit,
            "setup": way.setup / shop.unit,
            "changeover": sum(finish - begin for begin, finish in changing) / shop.unit,
            "segments": segments(worked),
            "changeover_segments": segments(changing),
            "resources": [
                {"id": name, "need": need.name, "during": need.during, "share": need.share}
                for other, need, name in self.uses
                if other == self.leaders[number]
            ],
            **(
                {"load": self.leaders[number] + 1, "size": step.source.get("size", 1)}
                if is_in_a_load(shop, way)
                else {}
            ),
        }
