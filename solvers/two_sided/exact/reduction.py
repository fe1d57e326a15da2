"""Leaving out pairs that no stable matching has, before the exact model is built."""

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.two_sided.instance import Market


def stable_candidates(market: Market, run: Run) -> Ints:
    """Pairs among which the stable matchings are the same as in the whole market.

    A place that is the clear favourite of enough singles to fill it takes nobody worse. A single
    whom a place is sure to take goes nowhere worse. Each step may allow more of the other.
    """
    survey, kept = market.survey, np.arange(len(market.place))
    if survey.supervisors or survey.may_close.any():
        return kept
    single = (survey.applicant_capacities == 1) & ~market.in_couple
    while not run.should_stop():
        rest = market.only(kept)
        counts = single[rest.applicant] & ~market.by_rule[rest.place]
        dropped = _below_admirers(rest, counts) | _below_a_sure_place(rest, counts)
        if not dropped.any():
            break
        kept = kept[~dropped]
    return kept


def _below_admirers(market: Market, counts: Flags) -> Flags:
    best = market.applicant_rank == market.applicant_rank[market.lists.starts[market.applicant]]
    alone = np.bincount(market.applicant, best, len(market.lists)) == 1
    admirers = (counts & best & alone[market.applicant])[market.by_place]
    ahead = np.append(0, np.cumsum(admirers))
    first, _ = _tiers(market)
    return (
        ahead[first] - ahead[market.place_lists.starts[market.place]]
        >= np.where(market.by_rule, np.inf, market.survey.capacities)[market.place]
    )


def _below_a_sure_place(market: Market, counts: Flags) -> Flags:
    _, end = _tiers(market)
    as_good = end - market.place_lists.starts[market.place]
    sure = counts & (as_good <= market.survey.capacities[market.place])
    worst = np.full(len(market.lists), np.inf)
    np.minimum.at(worst, market.applicant[sure], market.applicant_rank[sure])
    return market.applicant_rank > worst[market.applicant]


def _tiers(market: Market) -> tuple[Ints, Ints]:
    """For each pair, where its tier begins and ends among the places' lists."""
    keys = market.place * (market.place_rank.max(initial=0) + 1) + market.place_rank
    in_order = keys[market.by_place]
    return np.searchsorted(in_order, keys, "left"), np.searchsorted(in_order, keys, "right")
