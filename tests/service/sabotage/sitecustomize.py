"""On a worker's PYTHONPATH, this makes the solver misbehave on problems with certain names."""

import os
import signal
import sys
import time
from pathlib import Path


def sabotaged(solve):
    def misbehave(problem, **options):
        trick, _, detail = (problem.name or "").partition(":")
        if trick == "crash":
            os.kill(os.getpid(), signal.SIGSEGV)
        elif trick == "hog":
            _hoard = b"x" * (int(detail) * 2**20)
            time.sleep(600)
        elif trick == "slow":
            time.sleep(float(detail))
        elif trick == "gate":  # waits, deaf to any cancel, until the named file exists
            while not Path(detail).exists():
                time.sleep(0.02)
        elif trick == "raise" and not Path(detail).exists():
            raise RuntimeError("sabotage")
        return solve(problem, **options)

    return misbehave


if "shiftwright.worker" in sys.orig_argv:
    import shiftwright.solver

    shiftwright.solver.solve = sabotaged(shiftwright.solver.solve)
