"""From members that cannot hold together to a minimal set of them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from shiftwright.solver.budget import Budget

Member = TypeVar("Member")

NOT_MINIMAL = "Time ran out before the conflict was proved minimal: some of its members may be innocent."


def shrink(
    members: Sequence[Member], holds: Callable[[Sequence[Member], Budget], bool | None], budget: Budget
) -> tuple[list[Member], bool]:
    """A subset that still cannot hold, and whether dropping any one member of it is proved to help.

    `holds` says whether a schedule exists under just these members, or None if it cannot tell in time.
    Members are dropped in halves, earlier ones first, so a few culprits among many take few questions.
    """
    kept = list(range(len(members)))

    def drop(part: list[int], share: float) -> bool | None:
        """Drops `part` if the rest is still a conflict."""
        gone = set(part)
        rest = [index for index in kept if index not in gone]
        verdict = None if budget.spent else holds([members[index] for index in rest], budget.share(share))
        if verdict is False:
            kept[:] = rest
        return verdict

    needed_among: dict[int, int] = {}  # how many were left when a member proved to be needed
    parts = [kept[: len(kept) // 2], kept[len(kept) // 2 :]]
    while parts and not budget.spent:
        part = parts.pop(0)
        verdict = drop(part, 0.2) if part else False
        if verdict and len(part) == 1:
            needed_among[part[0]] = len(kept)
        elif verdict is not False and len(part) > 1:
            parts[:0] = part[: len(part) // 2], part[len(part) // 2 :]
    # Asked again among the final few: doubts clear up there, and dropping paid leave can make things harder.
    while doubtful := [index for index in kept if needed_among.get(index) != len(kept)]:
        verdict = drop(doubtful[:1], 0.6)
        if verdict is None:
            break
        if verdict:
            needed_among[doubtful[0]] = len(kept)
    return [members[index] for index in kept], not doubtful
