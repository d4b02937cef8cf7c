"""A migrated database, with short ways to fill and read it."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from sqlalchemy import func, select, update

from shopplan.migrations import migrate
from shopplan.solver.model.options import Options
from shopplan.solver.model.progress import Generation
from shopplan.store import tables
from shopplan.store.database import Database, pack
from shopplan.store.instances import Instances, NewInstance
from shopplan.store.leases import Leases, Progress
from shopplan.store.runs import NewRun, Runs
from shopplan.store.slots import Slots
from tests.support.shops import job, shop_of

INSTANCE = NewInstance.of(shop_of({"name": "'; DROP TABLE runs; --", "jobs": [job("a", ("A", 1))]}), [])
ONE_SLOT = Slots(1)
PROGRESS = Progress([Generation(1, 9, 9, 5, 0.1)], pack({"makespan": 9}), {"generation": 1, "elapsed": 0.1})


def together(count, action):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(action, range(count)))


class Store:
    def __init__(self, url):
        self.database = Database(url)
        migrate(self.database)
        self.instances, self.runs = Instances(self.database), Runs(self.database, max_queued=12)
        self.leases = Leases(self.database, "here", 60)

    def submit(self, instance=INSTANCE, time_limit=10, **fields):
        return self.runs.submit(NewRun(instance, Options(time_limit=time_limit), **fields))[0]["id"]

    def large_instance(self):
        return replace(INSTANCE, document=random.Random(1).randbytes(30_000_000))

    def set(self, table, **values):
        with self.database.writing() as connection:
            connection.execute(update(table).values(values))

    def expire_and_recover(self, max_attempts):
        self.set(tables.runs, lease_until=0)
        assert self.leases.recover(max_attempts) == {}  # the worker's grace
        self.set(tables.runs, lease_until=0)
        return self.leases.recover(max_attempts)

    def count(self, table):
        with self.database.reading() as connection:
            return connection.scalar(select(func.count()).select_from(table))
