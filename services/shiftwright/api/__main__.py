"""Serve on a socket that the supervisor has opened: `python -m shiftwright.api FD`."""

import contextlib
import gc
import signal
import sys

from billiard.util import set_pdeathsig
from flask import Flask
from gunicorn.app.base import BaseApplication

from shiftwright.api.access import learn_of_keys
from shiftwright.api.app import create_app
from shiftwright.api.waiting import THREADS
from shiftwright.logs import start_logging
from shiftwright.settings import Settings


class Server(BaseApplication):  # type: ignore[misc]
    def load_config(self) -> None:
        options = {
            "bind": f"fd://{sys.argv[1]}",
            "workers": 2,
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": 2,
            "timeout": 120,
            "loglevel": "warning",
            "control_socket_disable": True,
            "post_fork": _die_with_parent,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        app = create_app(Settings.load())
        learn_of_keys(app)
        # Collect seldom: a long list of scenarios is many small objects, none of them garbage.
        gc.freeze()
        gc.set_threshold(100_000)
        return app


def _die_with_parent(_arbiter: object, _worker: object) -> None:
    """Or the port would stay taken for a while after a kill -9."""
    with contextlib.suppress(OSError):  # Linux only
        set_pdeathsig(signal.SIGKILL)


start_logging()
Server().run()
