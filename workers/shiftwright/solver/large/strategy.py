"""What is tried in which order. Effort is counted in rounds, so the clock decides nothing but the last step."""

import math
import time
from contextlib import suppress

from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.large.best import Best, Finished
from shiftwright.solver.large.bounds import prove_bound
from shiftwright.solver.large.first_lines import draw_first_lines
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.master import Master
from shiftwright.solver.large.model import Model, build_model
from shiftwright.solver.large.neighbourhoods import mend
from shiftwright.solver.large.prices import descend, harden, paced, settle
from shiftwright.solver.roster.found import Found, Listener, ignore

FOLDED_ARCS = 1000
COMPACT_CHOICES = 1500  # up to this size SCIP may well prove what the lines' bound leaves open
MASTER_ROWS = 700


def search(problem: Roster, budget: Budget, listener: Listener) -> Found:
    try:
        model = build_model(problem, budget)
    except OutOfTime:
        return Found()
    if model.unread:
        draft = _by_lines(model, budget.share(0.25), ignore)
        if draft.assignments is not None and not _is_small(model):
            return mend(problem, draft, model.unread, budget, listener)
        found = Found(bound=draft.bound)
    else:
        found = _by_lines(model, budget, listener)
    if budget.spent or found.within(problem.options.gap):
        return found
    rest = compact.search(
        problem, budget, lambda better: listener(found.merged(better)), start=found.assignments
    )
    return found.merged(rest)


def _is_small(model: Model) -> bool:
    return len(model.cover.costs) <= COMPACT_CHOICES


def _by_lines(model: Model, budget: Budget, listener: Listener) -> Found:
    best = Best(model, budget, listener)
    with suppress(Finished, OutOfTime):
        market = Market(model, best)
        if draw_first_lines(market):
            _improve(market)
    return best.found()


def _improve(market: Market) -> None:
    best = market.best
    market.score()
    descend(market, market.whole(), 2)
    settle(market, paced(40, best.budget.left / 6), (200, 5))
    harden(market, paced(30, best.budget.left / 6), market.whole())
    if best.choices is None:
        _look_for_any(market)
    market = _folded(market)
    rounds, pace = 100, 0.0
    while True:
        began = time.monotonic()
        prices = settle(market, paced(rounds // 4, best.budget.left / 4), (30, 2))
        prove_bound(market, prices, 64)
        if rounds == 100 and len(prices) <= MASTER_ROWS:
            master = Master(market, market.everybody)
            settle(market, paced(20), (3, 3), master.collect)
            if solution := master.generate(market.whole(16, 1), 100, 0.7):
                prove_bound(market, solution.prices, 2048)
            market.commit()
        harden(market, paced(rounds, best.budget.left * 0.9), market.whole())
        if _is_small(market.model) and rounds > 1000:
            return
        rounds = min(rounds * 3, 3000)


def _folded(market: Market) -> Market:
    model = build_model(market.model.problem, market.best.budget, FOLDED_ARCS)
    folded = Market(model, market.best)
    folded.prices[:] = market.prices
    for person, choices in enumerate(market.choices()):
        folded.place(person, choices)
    folded.commit()
    return folded


def _look_for_any(market: Market) -> None:
    """With no costs, prices serve the hard rows alone, and any bound above zero proves that they cannot hold."""
    model = market.model.without_costs()
    best = Best(model, market.best.budget, ignore)
    with suppress(Finished):
        free = Market(model, best)
        for person, choices in enumerate(market.choices()):
            free.place(person, choices)
        free.commit()
        for rounds in (40, 120, 400):
            prove_bound(free, settle(free, paced(rounds), (30, 3)), 64)
            harden(free, paced(rounds), free.whole())
    if best.bound == math.inf:
        market.best.prove(math.inf)
    if best.choices is not None:
        market.adopt(best.choices)
        market.score()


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
    market.place(0, market.choices()[0])
    market.commit()
    Master(market, market.everybody)
