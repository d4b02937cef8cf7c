import gc
from functools import cache

import cbcbox
import pytest
from pulp.apis import coin_api

from shopplan.solver.runtime.warmup import warm_up
from tests.support.parts import system_program
from tests.support.processes import Cluster, Postgres, start_serve

DATABASES = ["sqlite", "postgresql"]
collect_ignore = ["container"]  # `make test-container` runs these, without this file


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Once, here, rather than in every process that the tests start."""
    warm_up()
    gc.freeze()  # or each full collection would walk through the compiler's millions of objects
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.close()


def _new_database(kind, request):
    if kind == "sqlite":
        return f"sqlite:///{request.getfixturevalue('tmp_path_factory').mktemp('database')}/shopplan.db"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture(params=DATABASES)
def database_url(request):
    return _new_database(request.param, request)


@pytest.fixture(scope="session")
def shared_cluster(request):
    """Starts each kind of cluster once."""

    @cache
    def start(database, with_worker):
        # Fault tests solve while they wait, and a second thread would only slow the other tests down.
        settings = {"lease_seconds": 10} if with_worker else {"lease_seconds": 2, "cores": 1 + (database != "sqlite")}
        cluster = Cluster(_new_database(database, request), **settings)
        request.addfinalizer(cluster.close)
        if with_worker:
            cluster.start("worker")
        cluster.client = cluster.api()[1].await_ready() if with_worker else cluster.api()[1]
        return cluster

    return start


@pytest.fixture(params=DATABASES)
def cluster(request, shared_cluster):
    """One API and one worker."""
    return shared_cluster(request.param, True)


@pytest.fixture
def workerless(request, shared_cluster):
    """An API with no runs, for a test's own workers, which have short leases. On SQLite unless parametrised."""
    yield (cluster := shared_cluster(getattr(request, "param", "sqlite"), False))
    cluster.reset()


@pytest.fixture
def client(cluster):
    return cluster.client


@pytest.fixture
def new_cluster(request, tmp_path):
    """Makes empty clusters with short leases, on SQLite unless given a database."""

    def make(database_url=None, **settings):
        cluster = Cluster(database_url or f"sqlite:///{tmp_path}/shopplan.db", **{"lease_seconds": 2, **settings})
        request.addfinalizer(cluster.close)
        return cluster

    return make


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """A client of `shopplan serve`."""
    process, client = start_serve(tmp_path_factory.mktemp("data"))
    yield client
    process.popen.terminate()
    process.popen.wait()


@pytest.fixture(params=["cbcbox", "system-cbc", "pulp-cbc", "scip"])
def solver(request, monkeypatch):
    """The value for the parameter `solver`, with each CBC in turn."""
    if request.param == "scip":
        monkeypatch.setenv("SHOPPLAN_CBC", "absent")
        return "scip"
    programs = {"cbcbox": cbcbox.cbc_bin_path(), "pulp-cbc": coin_api.pulp_cbc_path}
    monkeypatch.setenv("SHOPPLAN_CBC", programs.get(request.param) or system_program("cbc"))
    return "cbc"
