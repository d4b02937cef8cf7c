"""The Celery app. A message only wakes a worker; which run it then takes is up to the database.

So a message that is lost, late or delivered twice does no harm.
"""

import logging

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

from ..store.redis_address import RedisAddress

QUEUE = "shopplan"
SOLVE_TASK = "shopplan.solve"

log = logging.getLogger(__name__)


def celery_app(redis: RedisAddress) -> Celery:
    app = Celery("shopplan", broker=redis.broker_url, set_as_current=False, fixups=[])
    sockets = {"socket_connect_timeout": 1, **redis.socket_options}
    sockets["socket_timeout"] = max(3, sockets.get("socket_timeout", 0))  # a worker's wait for a message takes 1 s
    app.conf.update(
        task_default_queue=QUEUE,
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_publish_retry=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={**sockets, "max_retries": 0},
        broker_use_ssl=redis.tls_options,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_redirect_stdouts=False,
        worker_pool_start_method="fork",  # children inherit the compiled kernels
        worker_proc_alive_timeout=30,
    )
    return app


def queue_of(host: str) -> str:
    """For waking a host that has room. One that is full but for its spare slots would swallow a shared wake-up."""
    return f"{QUEUE}.{host}"


def wake_a_worker(app: Celery, queue: str = QUEUE) -> None:
    try:
        app.send_task(SOLVE_TASK, queue=queue)
    except (KombuError, RedisError, OSError) as error:
        log.warning("Could not wake a worker; queued runs start when Redis is back", extra={"cause": str(error)})
