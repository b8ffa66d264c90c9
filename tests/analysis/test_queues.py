import math
from fractions import Fraction

import pytest

from shiftwright import examples
from shiftwright.problem.erlang import Queue
from shiftwright.schemas import load_problem
from shiftwright.solver import solve

QUEUE = Queue(Fraction(180), 20, 0.8)


def exact_level(load, agents):
    """The textbook formula, in whole numbers of any size."""
    if agents <= load:
        return 0
    below = 0
    term = top = load**agents  # then load^k x agents! / k!, for each k below
    for k in range(agents, 0, -1):
        term = term * k / load if isinstance(load, Fraction) else term * k // load
        below += term
    waits = Fraction(top * agents) / (top * agents + below * (agents - load))
    return 1 - float(waits) * math.exp(-(agents - load) * 20 / 180)


@pytest.mark.parametrize("load", [Fraction(1, 10), 1, 10, Fraction(207, 10), 150, 5000])
def test_the_fewest_agents_and_their_level_match_exact_arithmetic(load):
    calls = Fraction(load * 10)
    agents = QUEUE.people_needed(calls, 30)
    assert exact_level(load, agents - 1) < 0.8 <= exact_level(load, agents)
    for people in (agents - 1, agents, agents + 3):
        assert QUEUE.level_reached(calls, 30, people) == pytest.approx(exact_level(load, people), abs=1e-9)


def test_no_calls_need_nobody_and_a_whole_load_needs_more_than_itself():
    assert (QUEUE.people_needed(Fraction(0), 30), QUEUE.level_reached(Fraction(0), 30, 0)) == (0, 1)
    assert Queue(Fraction(180), 20, 0).people_needed(Fraction(100), 30) == 11
    assert QUEUE.level_reached(Fraction(100), 30, 10) == 0


def test_shrinkage_is_exact():
    queue = Queue(Fraction(180), 20, 0.8, Fraction(3, 10))
    assert queue.people_needed(Fraction(100), 30) == 20  # 14 / 0.7
    assert queue.level_reached(Fraction(100), 30, 20) == pytest.approx(0.888, abs=5e-4)


def test_demand_scale_scales_the_calls_and_each_interval_shows_its_level():
    document = examples.read("call-centre")
    single, double = (
        solve(load_problem(document | {"demand_scale": n})).to_json()["coverage"] for n in (1, 2)
    )
    assert len(single) == 5 * 12 + 2 * 8
    for one, two in zip(single, double, strict=True):
        assert one["need"] < two["need"] < 2 * one["need"]  # larger teams wait less
        assert 0.8 <= one["service_level"] <= 1
    assert any(entry["service_level"] > 0.99 for entry in single)
