"""What is tried in which order. Effort is counted in rounds; the clock only decides where time is short."""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count

from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.large.arrays import Effort
from shiftwright.solver.large.best import Best, Finished
from shiftwright.solver.large.bounds import prove_bound
from shiftwright.solver.large.finishers import finish_with_scip, mend
from shiftwright.solver.large.first_lines import draw_first_lines
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.master import best_prices
from shiftwright.solver.large.model import Model, build_model
from shiftwright.solver.large.prices import (
    FROM_A_ROSTER,
    FROM_NOTHING,
    ROUGHLY,
    Pace,
    descend,
    harden,
    polish,
    settle,
)
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array
from shiftwright.solver.roster.found import Found, Listener, ignore

COMPILING_SECONDS = 5  # loading the kernels from their cache takes far less
OPENING_ROUNDS = 24, 30  # to settle, and to harden
# Where even that takes seconds, and there is time for both, a rough sketch comes before it.
SKETCH_ROUNDS, SKETCH_PERSON_DAYS, SKETCH_SECONDS = 10, 15_000, 20
FIRST_ROUNDS, MOST_ROUNDS = 150, 5000  # in one attempt
FOLDED_ARCS = 4000  # for one day of one person
FOLDED_ARCS_IN_ALL = 20_000_000
ROUNDS_TO_FOLD = 500  # larger automata are only worth building if there is time for so many plain rounds
BOUND_LABELS = 200_000  # in the beams of one quick bound
MASTER_ROWS = 1000  # beyond these, the simplex takes the time that rosters need
SCIP_ATTEMPT = 4  # SCIP has its go after this one


def search(problem: Roster, budget: Budget, listener: Listener) -> Found:
    began = time.monotonic()
    warm_up()
    if (compiling := time.monotonic() - began) > COMPILING_SECONDS:
        # Once per installation. The limit is missed in any case, and a late roster is better than none.
        budget = replace(budget, deadline=budget.deadline + compiling)
    try:
        model = build_model(problem, budget)
    except OutOfTime:
        return Found()
    if model.unread:
        draft = by_lines(model, budget.share(0.25), ignore, attempts=range(1))
        found = Found(bound=draft.bound)
        if draft.assignments is not None:
            found = mend(problem, draft, model.unread, budget, listener)
    else:
        found = by_lines(model, budget, listener, attempts=count())
    if budget.spent or found.within(problem.options.gap):
        return found
    rest = compact.search(
        problem, budget, lambda better: listener(found.merged(better)), start=found.assignments
    )
    return found.merged(rest)


def by_lines(model: Model, budget: Budget, listener: Listener, attempts: Iterable[int]) -> Found:
    """A roster at once, then ever longer attempts at a better one."""
    best = Best(model, budget, listener)
    with suppress(Finished, OutOfTime):
        market = Market(model, best)
        if draw_first_lines(market):
            prices, round_seconds = _open(market)
            worth_folding = budget.left > ROUNDS_TO_FOLD * round_seconds
            _improve(_folded(market) if worth_folding else market, prices, attempts)
    return best.found()


def _open(market: Market) -> tuple[Array, float]:
    """Gives rough prices, and the time that a round takes."""
    budget, (settling, hardening) = market.best.budget, OPENING_ROUNDS
    if market.score() == math.inf:
        descend(market, 2)
    if market.lines.choice.size > SKETCH_PERSON_DAYS and budget.left > SKETCH_SECONDS:
        settle(market, Pace(SKETCH_ROUNDS), ROUGHLY)
        harden(market, Pace(SKETCH_ROUNDS))
    began = time.monotonic()
    prices = settle(market, Pace(settling, budget.left * 0.4), FROM_NOTHING)
    round_seconds = (time.monotonic() - began) / settling
    affordable = int(budget.left / round_seconds)
    harden(market, Pace(hardening if affordable > FIRST_ROUNDS else affordable + 1, budget.left * 0.8))
    if market.best.cost == math.inf:
        _look_for_any(market)
    return prices, round_seconds


def _improve(market: Market, prices: Array, attempts: Iterable[int]) -> None:
    budget, rounds, exact = market.best.budget, FIRST_ROUNDS, False
    for attempt in attempts:
        market.prices[:], began = prices, time.monotonic()
        settling = 25 if exact else rounds // 3
        settled = settle(market, Pace(settling, budget.left / 5), FROM_A_ROSTER)
        round_seconds = (time.monotonic() - began) / settling
        if not exact:
            prove_bound(market, prices := settled, width=max(BOUND_LABELS // market.lines.choice.size, 4))
        market.prices[:] = prices
        # One long attempt beats two short ones, so the last takes all the time that is left.
        affordable = int(budget.left / round_seconds)
        pace = Pace(rounds if affordable > 4 * rounds else affordable * 3 // 2 + 1, budget.left * 0.95)
        harden(market, pace, heat=2 ** market.random.uniform(-0.5, 1) if rounds == MOST_ROUNDS else 1)
        if attempt == 0 and market.best.cost == math.inf:
            _look_for_any(market)
        if attempt == 0 and len(prices) <= MASTER_ROWS:
            duals, exact = best_prices(market, prices, budget.share(0.35))
            before = market.best.bound
            prove_bound(market, duals, width=2048 if exact else 256)
            if exact or market.best.bound > before:  # a master that is cut short may have strayed
                prices = duals
        if attempt == SCIP_ATTEMPT:
            finish_with_scip(market.best)
        rounds = min(2 * rounds, MOST_ROUNDS)


def _folded(market: Market) -> Market:
    model = market.model
    arcs_a_day = min(FOLDED_ARCS, FOLDED_ARCS_IN_ALL / len(model.people) / model.days)
    folded = Market(build_model(model.problem, market.best.budget, arcs_a_day), market.best)
    if (folded.model.unread, folded.model.scale.unit) != (model.unread, model.scale.unit):
        return market
    folded.prices[:] = market.prices
    folded.adopt(market.choices())
    folded.turns(folded.everybody, Effort(tuning=15), Pull(blend=0))  # for the new counters' multipliers
    return folded


def _look_for_any(market: Market) -> None:
    """With no costs, prices serve the hard rows alone, and a bound above 0 proves that they cannot hold."""
    model = market.model.without_costs()
    best = Best(model, market.best.budget, ignore)
    with suppress(Finished):
        free = Market(model, best)
        free.adopt(market.choices())
        for rounds in (40, 120, 400):
            prove_bound(free, settle(free, Pace(rounds), FROM_A_ROSTER), width=64)
            harden(free, Pace(rounds))
    if best.bound == math.inf:
        market.best.prove(math.inf)
    if best.choices is not None:
        market.adopt(best.choices)
        market.score()
        polish(market)


@cache
def warm_up() -> None:
    document = {
        "kind": "roster",
        "horizon": {"start": "2024-01-01", "days": 2},
        "employees": [{"id": "anyone"}],
        "shifts": [{"id": "day", "minutes": 480}],
    }
    problem, budget = load_problem(document), Budget.of(math.inf)
    assert isinstance(problem, Roster)
    model = build_model(problem, budget)
    market = Market(model, Best(model, budget, ignore))
    draw_first_lines(market)
    market.adopt(market.choices())
    market.column(0)
