"""Metrics and checked properties of any settlement of a market."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from solvers.core.audit import Audit, Check, Metric, Row, Standing
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.payments.ends import core_ends
from solvers.payments.instance import NOBODY, Market, Settlement
from solvers.payments.ledger import Ledger

METRICS = (
    Metric("value", "Total value", "higher", headline=True),
    Metric("buyers_total", "Buyers' total", "higher", headline=True),
    Metric("sellers_total", "Sellers' total", "higher", headline=True),
    Metric(
        "blocking_deals",
        "Tempting deals",
        "lower",
        "Blocking deals: not made, though all of their members could gain by them.",
        headline=True,
    ),
    Metric(
        "core_size",
        "Room to bargain",
        help="How far apart a person's lowest and highest stable shares are, on average.",
        headline=True,
    ),
    Metric("deals", "Deals made", headline=True),
    Metric("unmatched", "People without a deal"),
    Metric("largest_gain", "Most to gain by another deal", "lower"),
)


def audit_market(market: Market, settlement: Settlement) -> Audit:
    ledger, amount = Ledger(market, settlement), market.amount
    idle, broken, losing = np.flatnonzero(ledger.counts == 0), _broken(ledger), _losing(ledger)
    metrics: dict[str, Any] = {
        "value": amount(ledger.values.sum()),
        "blocking_deals": len(ledger.blocking),
        "deals": len(ledger.deals),
        "unmatched": len(idle),
        "largest_gain": amount(ledger.gains[ledger.blocking].max(initial=0)),
    }
    checks = [
        Check.unless("valid", "Every deal is listed, fits, and shares out its value", broken),
        Check.unless(
            "stable",
            "Stable: nobody gains by another deal, or by none",
            losing or ledger.blocking_rows(),
        ),
    ]
    agents: list[Row] = [
        {"name": name, "side": market.sides[side], "share": amount(total)}
        for name, side, total in zip(market.names, market.side_of, ledger.totals, strict=True)
    ]
    if len(market.sides) == 2 and (ends := core_ends(market, Run())):
        lowest, highest = np.sort([ends.for_buyers, ends.for_sellers], axis=0)
        for row, low, high in zip(agents, lowest, highest, strict=True):
            row |= {"lowest_stable": amount(low), "highest_stable": amount(high)}
        metrics["core_size"] = amount((highest - lowest).sum() / max(len(agents), 1))
        for side, name in enumerate(market.sides):
            metrics[f"{name}s_total"] = amount(settlement.shares[:, side].sum())
            title = f"No stable shares are better for {name}s"
            if not broken and checks[1].holds:
                others = _unforced(ledger, 1 - side)
                checks.append(Check(f"{name}-optimal", title, not others, others, extreme=True))
    return Audit(
        _verdict(market, metrics, len(broken), len(losing)),
        metrics,
        tuple(checks),
        [
            dict.fromkeys(market.columns) | {market.columns[market.side_of[a]]: market.names[a]}
            for a in idle
        ],
        {
            "Shares": agents,
            "Blocking pairs" if len(market.sides) < 3 else "Blocking deals": ledger.blocking_rows(),
        },
        Standing(
            "Share", "higher", market.labels, np.array([row["share"] for row in agents], float)
        ),
    )


def _broken(ledger: Ledger) -> list[Row]:
    market, settlement, reasons = ledger.market, ledger.settlement, []
    made = Counter(ledger.deals.tolist())
    for row, (deal, shared) in enumerate(
        zip(ledger.deals, settlement.shares.sum(axis=1), strict=True)
    ):
        who, value = ledger.who(settlement.members[row]), ledger.values[row]
        if deal < 0:
            reasons.append(f"No value is listed for {who}.")
        elif made[deal] > 1:
            reasons.append(f"The deal of {who} is made {made[deal]} times.")
        elif abs(shared - value) > market.tolerance:
            shares, worth = market.amount(shared), market.amount(value)
            reasons.append(f"The shares of {who} add up to {shares:,}, but the value is {worth:,}.")
    reasons += [
        f"{market.labels[a]} is in {counted(ledger.counts[a], 'deal')}, "
        f"and has room for {market.capacities[a]}."
        for a in np.flatnonzero(ledger.counts > market.capacities)
    ]
    return [{"reason": reason} for reason in dict.fromkeys(reasons)]


def _losing(ledger: Ledger) -> list[Row]:
    market, settlement = ledger.market, ledger.settlement
    losses = (settlement.shares < -market.tolerance) & (settlement.members != NOBODY)
    return [
        {"reason": f"{market.labels[agent]} loses {market.words(-share)}, and would stay out."}
        for agent, share in zip(settlement.members[losses], settlement.shares[losses], strict=True)
    ]


def _unforced(ledger: Ledger, side: int) -> list[Row]:
    """Those on this side who could be paid less without loss of stability.

    A share cannot fall if it is 0, or if someone offers as much whose own share cannot rise.
    """
    market, made = ledger.market, ledger.settlement.members
    partner = dict(zip(made[:, side].tolist(), made[:, 1 - side].tolist(), strict=True))
    offers = defaultdict(list)
    for members in market.members[ledger.gains >= -market.tolerance].tolist():
        offers[members[1 - side]].append(members[side])
    unforced = {agent for agent in partner if ledger.totals[agent] > market.tolerance}
    could_rise = {partner[agent] for agent in unforced}
    bidders = [agent for agent in offers if agent not in could_rise]
    while bidders:
        forced = unforced.intersection(offers[bidders.pop()])
        unforced -= forced
        bidders += [partner[agent] for agent in forced]
    return [{"reason": f"{market.labels[agent]} could get less."} for agent in sorted(unforced)]


def _verdict(market: Market, metrics: dict[str, Any], broken: int, losing: int) -> str:
    deal = "game" if len(market.sides) == 1 else "deal"
    made = f"{counted(metrics['deals'], deal)} worth {market.words(metrics['value'])}"
    if broken:
        return f"{made}, but this breaks {counted(broken, 'rule')}."
    if blocking := metrics["blocking_deals"]:
        return f"{made}, but {counted(blocking, f'other {deal}')} would tempt people away."
    if losing:
        return f"{made}, but {counted(losing, 'share is', 'shares are')} below nothing."
    return f"{made}, shared so that nobody gains by another {deal}."
