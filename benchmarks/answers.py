"""Times the answers about a roster of real size: python -m benchmarks.answers DATA/ward.json

The problem needs a shift called N. One night in its middle is made impossible, in two ways.
"""

import json
import time
from pathlib import Path

import click

from shiftwright.checker.cover import who_can_cover
from shiftwright.schemas import load_problem
from shiftwright.solver import solve, warm_up

TIME_LIMIT = 15


@click.command(help=__doc__)
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(file: Path) -> None:
    warm_up()
    document = json.loads(file.read_bytes()) | {"options": {"time_limit_s": TIME_LIMIT}}
    problem = load_problem(document)
    night = problem.calendar.date_of(problem.calendar.days // 2).isoformat()
    for share in (1, 0.8):  # counting settles the first; the second clashes with the other shifts
        row = {"shift": "N", "days": [night], "need": int(share * len(problem.employees))}
        started = time.perf_counter()
        result = solve(load_problem(document | {"demand": [*document["demand"], row]})).to_json()
        proof = "not proved minimal" if result.get("notes") else "minimal"
        found = f"a conflict of {len(result['conflict'])}, {proof}; closest: {bool(result['closest'])}"
        click.echo(f"a night that needs {row['need']}: {found}; {time.perf_counter() - started:.1f} s")
    roster = solve(load_problem(document | {"options": {"time_limit_s": 3}})).to_json()["assignments"]
    given_up = next(one for one in roster if one["date"] == night)
    wanted = {"date": night, "shift": given_up["shift"], "replacing": given_up["employee"]}
    started = time.perf_counter()
    ranked = who_can_cover(load_problem(document), roster, wanted)["candidates"]
    click.echo(f"who can cover: {len(ranked)} ranked in {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    main()
