"""Run a Celery worker on one queue."""

from typing import Any

from celery import Celery, signals


def consume(app: Celery, queue: str, **options: Any) -> None:
    """Blocks until the process is ended. Workers know each other through SQL, so Celery's chatter is off."""
    signals.setup_logging.connect(lambda **_: None, weak=False)  # keep our own log format
    alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
    app.Worker(queues=[queue], quiet=True, redirect_stdouts=False, **alone, **options).start()
