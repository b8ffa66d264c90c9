"""Accept or refuse a batch without loading each of its scenarios.

A value can be wrong in its form or in its size. So the values of each axis, and the scenarios, are grouped
by form, and the loader is shown those that hold a group's smallest and largest number in each place. That
finds every value that is wrong in itself. Values that are wrong only together are sought for a short time.
"""

import time
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, islice, product
from math import prod
from typing import Any

from shiftwright.problem.faults import BadInput, Fault, pointer
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.sweeps.axes import NAMED_AXES, apply_settings
from shiftwright.sweeps.batch import Axis, Batch, Steps
from shiftwright.sweeps.shape import shape_faults

MAX_FAULTS = 50
MAX_SECONDS = 30
SEARCH_SECONDS = 0.25
FEW = 1000  # combinations


def load_batch(document: Any) -> Batch:
    """Raises BadInput, with paths into the batch document."""
    faults = shape_faults(document)[:MAX_FAULTS]
    if isinstance(document, dict) and isinstance(document.get("problem"), dict):
        faults += BadInput(_faults_with(document["problem"], {})).under("/problem").faults
    if faults:
        raise BadInput(faults)
    batch = Batch(document)
    for position in _positions_to_try(batch):
        if found := _faults_with(batch.document["problem"], batch.params(position)):
            faults += [fault for fault in _blame(batch, position, found) if fault not in faults]
        if len(faults) >= MAX_FAULTS:
            break
    if faults:
        raise BadInput(faults)
    return batch


def _positions_to_try(batch: Batch) -> Iterator[int]:
    scenarios = Axis("", [scenario.get("set", {}) for scenario in batch.scenarios], batch.grid_size)
    axes = [scenarios, *batch.grid]
    telling = {index * axis.stride for axis in axes for index in _telling_indexes(axis.values)}
    telling.add(batch.total - 1)
    deadline = time.thread_time() + MAX_SECONDS
    for position in sorted(telling):
        if time.thread_time() > deadline:
            cause = f"checking {len(telling):,} unlike values takes longer than the limit of {MAX_SECONDS} s"
            raise BadInput([Fault("", f"{cause}; split the batch")])
        yield position

    # The named axes mean the same whatever else is set, so only pointers can clash.
    pointers = [axis for axis in axes if axis.name not in NAMED_AXES]
    offsets = [range(0, len(axis.values) * axis.stride, axis.stride) for axis in pointers]
    corners = islice(product(*({steps[0], steps[-1]} for steps in offsets)), FEW)
    everywhere = product(*offsets) if prod(map(len, offsets)) <= FEW else ()
    deadline = time.thread_time() + SEARCH_SECONDS
    for position in map(sum, chain(corners, everywhere)):
        if time.thread_time() > deadline:
            return
        if position not in telling:
            yield position


def _telling_indexes(values: Sequence[Any] | Steps) -> set[int]:
    if isinstance(values, Steps):
        return {0, min(1, len(values) - 1), len(values) - 1}  # the second shows a step that is not whole
    groups: dict[Hashable, tuple[list[int], list[float]]] = defaultdict(lambda: ([], []))
    for index, value in enumerate(values):
        found: list[float] = []
        indexes, numbers = groups[_form(value, found)]
        indexes.append(index)
        numbers += found
    telling = set()
    for indexes, numbers in groups.values():
        telling.add(indexes[0])
        width = len(numbers) // len(indexes)
        for column in (numbers[place::width] for place in range(width)):
            telling |= {indexes[column.index(min(column))], indexes[column.index(max(column))]}
            broken = (index for index, number in zip(indexes, column, strict=True) if number % 1)
            telling.update(islice(broken, 1))
    return telling


def _form(value: Any, numbers: list[float]) -> Hashable:
    """The value with its numbers taken out and added to `numbers`."""
    kind = type(value)
    if kind is int or kind is float:
        numbers.append(value)
        return float
    if kind is dict:
        return (dict, *value, *[_form(item, numbers) for item in value.values()])
    if kind is list:
        return (list, *[_form(item, numbers) for item in value])
    return repr(value)


def _faults_with(problem: Json, settings: Json) -> list[Fault]:
    """What is wrong with the problem under these settings. A setting that cannot apply has no path."""
    try:
        changed = apply_settings(problem, settings)
    except BadInput as error:
        return [Fault("", fault.message) for fault in error.faults]
    try:
        load_problem(changed)
    except BadInput as error:
        return list(error.faults)
    return []


def _blame(batch: Batch, position: int, found: list[Fault]) -> list[Fault]:
    """Point at the settings that cause these faults by themselves, or else at their combination."""
    scenario = f"/scenarios/{position // batch.grid_size}/set"
    grid = {axis.name: axis for axis in batch.grid}
    params = batch.params(position)
    blamed = []
    for name, value in params.items():
        if not (axis := grid.get(name)):
            place = scenario + pointer(name)
        elif isinstance(axis.values, Steps) or not _leads_somewhere(batch, name):
            place = pointer("sweep", name)
        else:
            place = pointer("sweep", name, axis.index_at(position))
        alone = _faults_with(batch.document["problem"], {name: value})
        shared = [fault for fault in alone if fault in found or not found[0].path]
        blamed += [Fault(place, str(fault)) for fault in shared]
    if blamed:
        return blamed
    together = ", ".join(f"{name} = {value}"[:80] for name, value in params.items())
    return [Fault("/sweep" if grid else scenario, f"with {together}, {f}") for f in found]


def _leads_somewhere(batch: Batch, axis: str) -> bool:
    try:
        apply_settings(batch.document["problem"], {} if axis in NAMED_AXES else {axis: 0})
    except BadInput:
        return False
    return True
