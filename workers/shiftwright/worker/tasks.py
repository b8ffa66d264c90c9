"""The one task of the solver pool: claim work and do it, until none is left."""

import gc
import importlib
import logging
import os
import signal

import psutil
from celery import signals

from shiftwright.messaging.broker import SOLVE_QUEUE, WORK_TASK, Broker, create_celery
from shiftwright.settings import Settings
from shiftwright.store.claims import Claim, claim_work
from shiftwright.store.database import Database
from shiftwright.store.leases import break_lease, hand_back
from shiftwright.store.workers import leases_of
from shiftwright.worker.chunk import Chunk
from shiftwright.worker.patience import patiently

log = logging.getLogger(__name__)


def run_solver_pool(settings: Settings, worker: str, slots: int) -> None:
    app = create_celery(settings.broker_url)
    database = Database(settings.database_url)  # connects on first use, so each forked process has its own
    broker = Broker(settings.broker_url)
    # A process that has grown this large is replaced between jobs, before the cap can hit an innocent one.
    bloated_kb = int(settings.memory_mb * 1024 / 2)

    def work() -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # the supervisor hands work back before it ends us
        while claim := patiently(lambda: _claim(database, worker)):
            _run(database, claim)
            if psutil.Process().memory_info().rss > bloated_kb * 1024:
                broker.nudge()
                return

    app.task(work, name=WORK_TASK)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # keep our own log format
    _share_the_solver()
    app.Worker(
        queues=[SOLVE_QUEUE],
        pool_cls="prefork",
        concurrency=slots + 1,  # the spare is for a single job beside batches: see `claim_work`
        max_memory_per_child=bloated_kb,
        quiet=True,
        redirect_stdouts=False,
        # Workers know each other through SQL.
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


def _share_the_solver() -> None:
    """Import before forking, so that no job waits for it and the pool holds one copy."""
    for module in ("shiftwright.solver.staffing", "shiftwright.solver.roster.answer"):
        importlib.import_module(module)
    gc.freeze()  # or each collection would walk, and so copy, all that is shared


def _claim(database: Database, worker: str) -> Claim | None:
    with database.write() as tx:
        # If the database went away while committing our last claim, we may hold a lease and not know it.
        for lease in leases_of(tx, worker):
            if lease.pid == os.getpid():
                hand_back(tx, lease)
        return claim_work(tx, worker, os.getpid())


def _run(database: Database, claim: Claim) -> None:
    try:
        Chunk(database, claim).run()
    except Exception as error:
        reason = "it ran out of memory" if isinstance(error, MemoryError) else f"internal error: {error!r}"
        log.exception("job=%s lost a try", ",".join(claim.job_ids))

        def give_up() -> None:
            with database.write() as tx:
                break_lease(tx, claim.lease, reason[:500])

        patiently(give_up)
