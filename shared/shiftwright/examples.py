"""The example problems and batches that ship with the package."""

import json
from pathlib import Path

from shiftwright.problem.result import Json

_IN_CHECKOUT = Path(__file__).parents[2] / "examples"
_IN_WHEEL = Path(__file__).with_name("example_files")
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT


def names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.json"))


def read(name: str) -> Json:
    if name not in names():
        raise KeyError(name)
    document: Json = json.loads((FOLDER / f"{name}.json").read_bytes())
    return document
