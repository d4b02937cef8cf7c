"""A worker whose kernels are still being compiled."""

import shutil

from filelock import FileLock

from shopplan.solver.runtime.kernel_cache import CACHE_FOLDER
from tests.support.shops import SHOP_40, job_shop


def test_a_first_run_waits_only_for_its_own_kernels(new_cluster, tmp_path):
    folder = shutil.copytree(CACHE_FOLDER, tmp_path / "kernels" / CACHE_FOLDER.name)
    (folder / "detailed_walks.compiled").unlink()
    cluster = new_cluster(fresh=True, cache_dir=folder.parent)
    client = cluster.api()[1]
    with FileLock(folder / "walks.lock"):  # the compiler of that set gets no further
        cluster.start("worker")
        assert client.ended(client.submit(job_shop(10, 10), max_generations=3))["status"] == "succeeded"
        assert client.get("/readyz").json()["checks"]["worker"] is False
        cancelled = client.submit(SHOP_40, max_generations=3)
        client.checkpointed(cancelled)
        client.post(f"/v1/runs/{cancelled}/cancel")
        assert client.ended(cancelled)["status"] == "cancelled"
        waiting = client.submit(SHOP_40, max_generations=3)
        assert client.checkpointed(waiting) and client.run(waiting)["status"] == "running"
    assert client.ended(waiting)["stop_reason"] == "max_generations"
    client.await_ready()
