"""A few things that numpy lacks."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Record = Any  # one element of a structured array, whose fields compiled code reads as attributes


def distinct_rows(table: Array) -> tuple[Array, Array]:
    """Where each distinct row first stands, and for every row which of those it is."""
    if not table.size:
        return np.zeros(min(len(table), 1), int), np.zeros(len(table), int)
    whole = np.ascontiguousarray(table).view(f"V{table.shape[1] * table.itemsize}").ravel()
    _, first, which = np.unique(whole, return_index=True, return_inverse=True)
    return first, which


def starts(sizes: ArrayLike) -> Array:
    """Where lists of these sizes start when they are laid end to end, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def ranges(firsts: Array, sizes: Array) -> Array:
    """The ranges that start at `firsts`, laid end to end."""
    edges = starts(sizes)
    return np.asarray(np.repeat(firsts - edges[:-1], sizes) + np.arange(edges[-1]))


def joined(parts: Iterable[ArrayLike], dtype: DTypeLike) -> Array:
    return np.concatenate([np.zeros(0, dtype), *parts], dtype=dtype, casting="unsafe")
