"""True bounds. At any prices, no roster costs less than everybody's best line less what the needs are paid."""

import numpy as np

from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array


def prove_bound(market: Market, prices: Array, width: int) -> None:
    """It adds up the bounds of the beam, not the lines that it finds, and leaves fairness aside."""
    if not market.model.complete:
        return
    cover, lines = market.cover._replace(rows=market.cover.rows.copy()), market.lines.copy()
    cover.rows["price"] = np.clip(prices, market.lowest, market.highest)
    for field in ("under", "over", "multiplier"):
        lines.counters[field][lines.counters["guide"]] = 0
    turn = market.whole(width, tuning=12, ends=max(width // 16, 2))
    market.turns(market.everybody, turn, Pull(blend=0), cover, lines)
    market.best.prove(float(market.bounds.sum() - cover.rows["price"] @ cover.rows["need"]))
