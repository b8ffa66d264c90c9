"""True bounds. At any prices, no roster costs less than everybody's best line less the needs' worth."""

from shiftwright.solver.large.arrays import Effort
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array


def prove_bound(market: Market, prices: Array, width: int) -> None:
    """It adds up the beam's bounds and not the lines that it finds, which may not be the best."""
    if not market.model.complete:
        return
    trial = market.at_prices(prices)
    trial.release()
    trial.turns(trial.everybody, Effort(width, tuning=12, ends=max(width // 16, 2)), Pull(blend=0))
    worth = trial.prices * trial.cover.rows["need"]
    rounding = 1e-12 * (abs(trial.bounds).sum() + abs(worth).sum())
    market.best.prove(float(trial.bounds.sum() - worth.sum() - rounding))
