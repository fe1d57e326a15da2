"""Stable shares in one group or on three sides, where there may be none, and the equal split."""

from typing import Any

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Floats, Ints
from solvers.core.audit import Row
from solvers.core.run import Run
from solvers.engines.packing import Packing, best_packing, relaxed_packing
from solvers.payments.ends import best_matching
from solvers.payments.instance import DEALS, GAMES_OR_THREE_SIDES, NOBODY, Market, Settlement
from solvers.payments.odd_groups import with_odd_groups
from solvers.payments.prices import LOTTERY


@algorithm(
    "stable",
    title="Stable shares",
    when="Shares that nobody could improve by another deal, or the proof that there are none.",
    method="Integer program against its relaxation, whose prices give the shares",
    source="The models of Biró and others, and of Atay and others, 2015",
    guarantees=("most-value", "stable"),
    requires=(GAMES_OR_THREE_SIDES,),
    order=40,
)
def stable(market: Market, run: Run) -> Outcome[Settlement]:
    """Make the most valuable deals with shares that tempt nobody away, or show that none do.

    It solves the problem twice: with whole deals, and as a linear program that allows part-time
    ones. If both reach the same value, the linear program's prices give stable shares. If part-time
    deals are worth more, no shares are stable. Finding the whole deals can take exponential time.
    """
    deals, matrix = _columns(market, run)
    values = market.values[deals]
    relaxed = relaxed_packing(matrix, values, market.capacities.astype(float), run)
    packing = _best_deals(market, deals, matrix, run)
    if relaxed is None or packing.bound is None:
        return Outcome(None, "timeout")
    fractions, prices = relaxed
    part_time, slack = float(values @ fractions), market.tolerance / 2
    if values[packing.chosen].sum() >= part_time - slack:
        run.name_lottery(LOTTERY)
        return Outcome(_split(market, deals[packing.chosen], prices), "optimal")
    if packing.bound >= part_time - slack:
        return Outcome(None, "timeout")
    kind, gap = "games" if len(market.sides) == 1 else "deals", part_time - packing.bound
    reason = (
        f"No shares are stable: the best {kind} are worth {'' if packing.proved else 'at most '}"
        f"{market.words(packing.bound)}, "
        f"but part-time {kind} would be worth {market.words(part_time)}."
    )
    proof: dict[str, Any] = {
        "best_value": market.amount(packing.bound),
        "fractional_value": market.amount(part_time),
        "fractional_deals": _fraction_rows(market, deals, fractions),
    }
    # With room for several games, paying the difference need not end every temptation.
    if packing.proved and market.capacities.max() <= 1:
        proof["subsidy"] = market.amount(gap)
        reason += f" A subsidy of {market.words(gap)} would make up the difference."
    return Outcome(None, "none_exists", reason=reason, details=proof)


@algorithm(
    "equal-split",
    title="Most value, split equally",
    when="A baseline: it shows who would break away if each deal's value were simply shared.",
    method="Maximum-weight packing",
    guarantees=("most-value",),
    requires=(DEALS,),
    order=50,
)
def equal_split(market: Market, run: Run) -> Outcome[Settlement]:
    """Make the most valuable deals, and split each one equally among its members.

    This is a baseline, and its shares need not be stable. With two sides it uses SciPy's assignment
    method, which is at worst cubic. Otherwise an integer program can take exponential time.
    """
    run.name_lottery(LOTTERY)
    nothing = np.zeros(len(market.names))
    if len(market.sides) == 2:
        return Outcome(_split(market, best_matching(market, run), nothing), "optimal")
    deals, matrix = _columns(market, run)
    packing = _best_deals(market, deals, matrix, run)
    settlement = _split(market, deals[packing.chosen], nothing)
    return Outcome(settlement, "optimal" if packing.proved else "feasible", packing.bound)


def _columns(market: Market, run: Run) -> tuple[Ints, Any]:
    """The worthwhile deals in a drawn order, and a matrix of who is in each."""
    from scipy.sparse import csc_array

    deals = run.rng.permutation(np.flatnonzero(market.values > 0))
    columns, places = np.nonzero(market.members[deals] != NOBODY)
    cells = np.ones(len(columns)), (market.members[deals][columns, places], columns)
    return deals, csc_array(cells, (len(market.names), len(deals)))


def _best_deals(market: Market, deals: Ints, matrix: Any, run: Run) -> Packing:
    values, limits = market.values[deals], market.capacities.astype(float)
    if len(market.sides) == 1:
        matrix, limits = with_odd_groups(matrix, limits, market.members[deals], values, run)
    return best_packing(matrix, values, limits, run)


def _split(market: Market, deals: Ints, prices: Floats) -> Settlement:
    """Each member gets their price, and an equal part of what the deal leaves over."""
    deals = np.sort(deals)
    members = market.members[deals]
    there = members != NOBODY
    due = np.where(there, prices[members], 0)
    over = (market.values[deals] - due.sum(axis=1)) / there.sum(axis=1)
    return Settlement(members, due + there * over[:, None])


def _fraction_rows(market: Market, deals: Ints, fractions: Floats) -> list[Row]:
    names = (*market.names, None)
    return [
        {column: names[m] for column, m in zip(market.columns, market.members[deal], strict=True)}
        | {"value": market.amount(market.values[deal]), "fraction": round(fraction, 12)}
        for deal, fraction in sorted(zip(deals.tolist(), fractions.tolist(), strict=True))
        if fraction > 1e-9
    ]
