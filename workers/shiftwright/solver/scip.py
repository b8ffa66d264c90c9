"""Running SCIP within a budget."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, Eventhdlr, Model

from shiftwright.solver.budget import Budget

POLL_SECONDS = 0.05


@contextmanager
def new_model(seed: int = 0) -> Iterator[Model]:
    model = Model()
    try:
        model.hideOutput()
        model.setParam("misc/catchctrlc", False)
        model.setParam("randomization/randomseedshift", seed % 2**31)
        yield model
    finally:
        model.free()


def optimize(model: Model, budget: Budget) -> None:
    """Solves until done, out of time or cancelled. Other threads keep running meanwhile."""
    done = threading.Event()

    def watch() -> None:
        # SCIP forgets an interruption that comes between its stages, so it is repeated.
        while not done.wait(POLL_SECONDS):
            if budget.spent:
                model.interruptSolve()

    model.setParam("limits/time", min(budget.left, 1e9))
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        model.optimizeNogil()
    finally:
        done.set()
        watcher.join()


class _OnBest(Eventhdlr):  # type: ignore[misc]
    def __init__(self, call: Callable[[], None]) -> None:
        self.call = call

    def eventinit(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)

    def eventexec(self, event: Any) -> None:
        self.call()


def on_best(model: Model, call: Callable[[], None]) -> None:
    """Calls back whenever SCIP finds a better solution."""
    model.includeEventhdlr(_OnBest(call), "best", "reports each better solution")
