"""Network namespaces with no name and no way out. Linux removes one when its last process has gone."""

import ctypes
import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

CLONE_NEWNET = 0x40000000
CURRENT = Path("/proc/thread-self/ns/net")


class Namespace:
    """Making one takes root."""

    def __enter__(self):
        with _coming_back():
            _call("unshare", CLONE_NEWNET)
            self._handle = os.open(CURRENT, os.O_RDONLY)
        self.path = f"/proc/{os.getpid()}/fd/{self._handle}"
        self.ip("link set lo up")
        return self

    def __exit__(self, *_):
        os.close(self._handle)

    @contextmanager
    def entered(self):
        """Sockets and processes that this thread starts meanwhile stay inside."""
        with _coming_back():
            _call("setns", self._handle, CLONE_NEWNET)
            yield

    def ip(self, arguments):
        with self.entered():
            subprocess.run(["ip", *arguments.split()], check=True)


@contextmanager
def _coming_back():
    home = os.open(CURRENT, os.O_RDONLY)
    try:
        yield
    finally:
        if os.fstat(home).st_ino != CURRENT.stat().st_ino:
            _call("setns", home, CLONE_NEWNET)
        os.close(home)


def _call(function, *arguments):
    if getattr(ctypes.CDLL(None, use_errno=True), function)(*arguments):
        raise OSError(ctypes.get_errno(), f"{function}: {os.strerror(ctypes.get_errno())}")
