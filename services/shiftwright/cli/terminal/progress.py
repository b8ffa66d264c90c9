"""One line on a terminal that follows a solve."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from shiftwright.problem.result import Progress
from shiftwright.problem.words import number


@contextmanager
def following(time_limit_s: float) -> Iterator[Callable[[Progress], None]]:
    """Gives the function to which the solver reports. The line is gone when the block ends."""
    started, spinner, found = time.monotonic(), Spinner("dots"), ["looking for a first schedule"]

    def report(progress: Progress) -> None:
        known = {"best cost": progress.objective, "bound": progress.bound}
        found[:] = [f"{name} {number(value)}" for name, value in known.items() if value is not None] or found

    def line() -> Spinner:
        words = f"{time.monotonic() - started:.0f} of {time_limit_s:g} s: {', '.join(found)}"
        spinner.update(text=Text.assemble(words, ("  Ctrl-C keeps the best so far", "dim")))
        return spinner

    with Live(get_renderable=line, console=Console(stderr=True), transient=True, redirect_stdout=False):
        yield report
