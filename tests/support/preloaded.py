"""What the fork server has loaded before it forks."""

import gc
from importlib import import_module

from shopplan.solver.runtime.warmup import warm_up

gc.disable()
for name in ("app.cli", "app.commands.parts", "app.api.server", "worker.process", "solver.methods.published.genetic"):
    import_module(f"shopplan.{name}")
for name in ("celery.apps.worker", "celery.concurrency.prefork", "kombu.transport.redis", "psycopg"):
    import_module(name)
warm_up()
gc.freeze()
