"""Run a command that dies with its parent: `python tether.py PARENT_PID LOCK_FILE COMMAND...`.

With a lock file, the command first waits until no other holds it. So of several supervisors on one data
folder, one runs the broker and the others stand by.
"""

import ctypes
import fcntl
import os
import signal
import sys

PR_SET_PDEATHSIG = 1

if __name__ == "__main__":
    parent, lock_file, *command = sys.argv[1:]
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != int(parent):
        sys.exit()
    if lock_file:
        lock = os.open(lock_file, os.O_CREAT | os.O_RDWR, 0o600)
        os.set_inheritable(lock, True)
        fcntl.flock(lock, fcntl.LOCK_EX)
    os.execv(command[0], command)
