"""Compiling the inner loops with numba, and keeping the result on disk."""

import os
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# numba only notices a change in a function's own file, but the kernels call one another across files.
_SOURCES = ("arrays", "best_line", "beam", "jit", "lines", "multipliers", "rounds")
_VERSION = zlib.crc32(b"".join(Path(__file__).with_name(f"{name}.py").read_bytes() for name in _SOURCES))

# No kernel allocates, so reference counting is left out: it would cost more than the arithmetic.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"nnan", "ninf", "nsz"}, "nogil": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls."""
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # neither the install folder nor the user's cache folder can be written
        numba.config.CACHE_DIR = _private_folder()
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compiles a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """The same for one that is called too often to pay for the call."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


def _private_folder() -> str:
    """The cache holds code, so it must lie where no other user can write."""
    folder = Path(tempfile.gettempdir()) / f"shiftwright-numba-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    return str(folder) if found.st_uid == os.getuid() and not found.st_mode & 0o077 else tempfile.mkdtemp()
