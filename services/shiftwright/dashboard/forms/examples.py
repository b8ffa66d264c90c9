"""The examples, as the pages offer them."""

from dataclasses import dataclass
from functools import cache

from shiftwright import examples
from shiftwright.formats.view import Team
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted
from shiftwright.sweeps.batch import Batch


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    size: str


@cache
def catalogue() -> dict[str, list[Example]]:
    """By the question that they answer."""
    questions = {"roster": "Who works when?", "staffing": "How many people?", "batch": "What if?"}
    groups: dict[str, list[Example]] = {question: [] for question in questions.values()}
    for name in examples.names():
        document = examples.read(name)
        title = document.get("name") or name.replace("-", " ").capitalize()
        groups[questions[document.get("kind", "batch")]].append(Example(name, title, _size(document)))
    return groups


def _size(document: Json) -> str:
    if "problem" in document:
        return counted(Batch(document).total, "scenarios")
    if "horizon" in document:
        return (
            f"{counted(len(Team(document).people), 'people')}, {counted(document['horizon']['days'], 'days')}"
        )
    return counted(len(document["worker_types"]), "worker types")
