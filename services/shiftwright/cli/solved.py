"""The result that an analysis starts from: read from a file, or solved here."""

import click

from shiftwright.checker import check
from shiftwright.cli import inputs
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem

time_limit_option = click.option(
    "--time-limit", type=float, metavar="S", help="Stop solving after this many seconds."
)


def solve_here(document: Json, time_limit: float | None) -> Json:
    from shiftwright.cli.solving import solve_until_interrupted, with_time_limit

    return solve_until_interrupted(load_problem(with_time_limit(document, time_limit))).to_json()


def result_for(document: Json, file: str | None, reading: inputs.Reading, time_limit: float | None) -> Json:
    """Exits with 1 where the problem has no schedule."""
    if not file:
        return with_schedule(solve_here(document, time_limit))
    problem = load_problem(document)
    given = inputs.read_schedule(file, document, reading)
    # A file may have been edited or made by hand, so its figures are worked out afresh.
    report = check(problem, given["assignments"], given.get("outcomes"))
    if not report.valid:
        inputs.note(f"the schedule breaks hard rules, such as: {report.violations[0].message}")
    afresh = {
        "status": given.get("status", "feasible"),
        "objective": report.objective,
        "metrics": report.metrics,
    }
    return with_schedule(given | afresh)


def with_schedule(result: Json) -> Json:
    if result["status"] in ("infeasible", "no_solution"):
        raise click.ClickException(
            f"there is no schedule to work from ({result['status']}); `shiftwright solve` says why"
        )
    return result
