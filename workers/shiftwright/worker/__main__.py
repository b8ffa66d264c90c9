"""The processes of a worker: `python -m shiftwright.worker solve NAME SLOTS`, or `warm-up`."""

import os
import sys

from shiftwright.logs import start_logging
from shiftwright.settings import Settings

start_logging()
match sys.argv[1:]:
    case ["solve", name, slots]:
        from shiftwright.worker.tasks import run_solver_pool

        run_solver_pool(Settings.load(), name, int(slots))
    case ["warm-up"]:
        os.nice(19)  # compiling fills a cache on disk, and must not slow the first jobs
        from shiftwright.solver import warm_up

        warm_up()
    case _:
        sys.exit(__doc__)
