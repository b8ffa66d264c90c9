"""The Celery app that both sides share, and the sending of nudges."""

import logging
import time

import redis
from celery import Celery
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from shiftwright.settings import CannotStart

log = logging.getLogger(__name__)

SOLVE_QUEUE = "shiftwright.solve"
WORK_TASK = "shiftwright.work"

_DOWN = (redis.RedisError, KombuError, OSError)
_SECONDS_LEFT_ALONE = 2


def create_celery(broker_url: str) -> Celery:
    app = Celery("shiftwright", broker=broker_url)
    app.conf.update(
        task_ignore_result=True,
        task_publish_retry=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        broker_transport_options={
            "socket_timeout": 5,
            "socket_connect_timeout": 2,
            "socket_keepalive": False,
        },
        worker_disable_prefetch=True,
        worker_enable_prefetch_count_reduction=False,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_proc_alive_timeout=60,
    )
    return app


class Broker:
    """Sends nudges if it can. It never raises and never waits long: the sweeper makes up for any loss."""

    def __init__(self, url: str) -> None:
        try:
            self._redis = redis.Redis.from_url(
                url.replace("redis+socket://", "unix://"),
                socket_timeout=0.5,
                socket_connect_timeout=0.5,
                retry=Retry(NoBackoff(), 1),
            )
        except ValueError as error:
            schemes = "redis://, rediss:// or redis+socket://"
            raise CannotStart(f"SHIFTWRIGHT_BROKER_URL must be a URL that starts with {schemes}") from error
        self._celery = create_celery(url)
        self._celery.conf.broker_transport_options["max_retries"] = 0
        self._failed_at: float | None = None

    def is_up(self) -> bool:
        try:
            return bool(self._redis.ping())
        except _DOWN:
            return False

    def nudge(self, processes: int = 1) -> None:
        """Wake idle processes. A process that wakes claims work from SQL until none is left."""
        if self._failed_at and time.monotonic() - self._failed_at < _SECONDS_LEFT_ALONE:
            return
        try:
            for _ in range(processes - self._redis.llen(SOLVE_QUEUE)):
                self._celery.send_task(WORK_TASK, queue=SOLVE_QUEUE)
        except _DOWN as error:
            if self._failed_at is None:
                log.warning("the broker is out of reach; queued work is safe and waits for it (%s)", error)
            self._failed_at = time.monotonic()
        else:
            self._failed_at = None
