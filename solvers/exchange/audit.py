"""Metrics and checked properties of any plan."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.core.audit import Audit, Check, Metric, Row, Standing
from solvers.core.words import counted, joined
from solvers.exchange.instance import ALTRUIST, Plan, Pool
from solvers.exchange.reach import fewest_steps, onward_among
from solvers.exchange.tracing import Exchange, exchanges_of
from solvers.exchange.worst_case import worst_case

METRICS = (
    Metric("transplants", "People who receive", "higher", "In this pool.", headline=True),
    Metric("unmatched", "Left waiting", "lower", headline=True),
    Metric("weight", "Total weight", "higher", headline=True),
    Metric(
        "expected_transplants",
        "Expected to go ahead",
        "higher",
        "If each gift fails by its own chance, apart from the others, and nothing is repaired.",
        headline=True,
    ),
    Metric(
        "worst_case",
        "After the worst withdrawal",
        "higher",
        "Those who still receive if the one who is hardest to lose drops out. "
        "The goal “Best in the worst case” sets how many withdraw, and the kind of repair.",
        headline=True,
    ),
    Metric("cycles", "Cycles"),
    Metric("chains", "Chains"),
    Metric("longest_cycle", "Longest cycle", "lower", "Its gifts all take place at once."),
    Metric("longest_chain", "Longest chain", help="In people of this pool who receive."),
    Metric(
        "waiting_list_gifts",
        "Gifts to the waiting list",
        help="One from the last donor of each chain, and one from each altruist who starts none. "
        "They do not count among those who receive.",
    ),
)


def audit(pool: Pool, plan: Plan) -> Audit:
    exchanges = exchanges_of(pool, plan)
    broken = [*_broken_rows(pool, plan), *_broken_exchanges(pool, exchanges)]
    cycles, chains = ([len(e.arcs) for e in exchanges if e.kind == k] for k in ("cycle", "chain"))
    chances = np.full(len(pool.patients), np.nan)
    for exchange in exchanges:
        chances[exchange.patients] = exchange.chances
    waiting = np.flatnonzero(np.isnan(chances)).tolist()
    arcs = [arc for exchange in exchanges for arc in exchange.arcs if arc >= 0]
    worst = None if broken else worst_case(pool, exchanges)
    metrics: dict[str, Any] = {
        "transplants": len(pool.patients) - len(waiting),
        "unmatched": len(waiting),
        "weight": _plain(pool.weights[arcs].sum()) if pool.has_weights else None,
        "expected_transplants": float(np.nansum(chances)) if pool.has_failure_chances else None,
        "worst_case": worst.served if worst else None,
        "cycles": len(cycles),
        "chains": len(chains),
        "longest_cycle": max(cycles, default=0),
        "longest_chain": max(chains, default=0),
        "waiting_list_gifts": len(pool.altruists),
    }
    tables = {"Exchanges": [_exchange_row(pool, exchange) for exchange in exchanges]}
    if len(pool.altruists):
        tables["Gifts to the waiting list"] = _last_gifts(pool, plan, exchanges)
    if worst and worst.withdrawn:
        tables["Worst case"] = [{"withdraws": pool.members[member]} for member in worst.withdrawn]
    checks = (
        Check.unless(
            "valid", f"Every {pool.words.gift} is compatible, and within the limits", _rows(broken)
        ),
        Check.unless(
            "maximal",
            "Nobody left waiting could simply be added",
            _missed(pool, exchanges, waiting),
        ),
    )
    return Audit(
        _verdict(pool, metrics, len(broken)),
        metrics,
        checks,
        [{"donor": None, "patient": pool.patients[p], "exchange": None} for p in waiting],
        tables,
        Standing("Chance of receiving", "higher", pool.patients, chances, share=True),
    )


def _plain(number: float) -> float:
    return int(number) if float(number).is_integer() else float(number)


def _rows(reasons: Sequence[str]) -> list[Row]:
    return [{"reason": reason} for reason in reasons]


def _broken_rows(pool: Pool, plan: Plan) -> list[str]:
    donors, patients = plan.donors.tolist(), plan.patients.tolist()
    reasons = [
        f"{pool.giver(donors[row])} is not compatible with {pool.patients[patients[row]]}."
        for row in np.flatnonzero(pool.arcs_between(plan.donors, plan.patients) < 0)
    ]
    received, givers = Counter(patients), defaultdict(list)
    reasons += [f"{pool.patients[p]} receives {n} times." for p, n in received.items() if n > 1]
    for donor, gifts in Counter(donors).items():
        if gifts > 1:
            reasons.append(f"{pool.giver(donor)} gives {gifts} times.")
        if pool.partners[donor] != ALTRUIST:
            givers[int(pool.partners[donor])].append(pool.donors[donor])
    for patient, names in givers.items():
        name = pool.patients[patient]
        if len(names) > 1:
            reasons.append(f"{joined(names)} give for {name}, but only one donor of a patient may.")
        if patient not in received:
            who = f"{name} gives, but"
            if not pool.is_swap:
                who = f"Donor {names[0]} gives, but their patient {name}"
            reasons.append(f"{who} receives nothing.")
    return reasons


def _broken_exchanges(pool: Pool, exchanges: Sequence[Exchange]) -> list[str]:
    limits = {"cycle": pool.max_cycle, "chain": pool.max_chain}
    return [
        f"{each.name} has {counted(len(each.arcs), pool.words.gift)}, and the limit is {limit}."
        for each in exchanges
        if len(each.arcs) > (limit := limits.get(each.kind, len(each.arcs)))
    ]


def _missed(pool: Pool, exchanges: Sequence[Exchange], waiting: list[int]) -> list[Row]:
    """Cycles among those left out, and chains that could begin or go on."""
    chains = [exchange for exchange in exchanges if exchange.kind == "chain"]
    ends = {chain.patients[-1] for chain in chains if len(chain.arcs) < pool.max_chain}
    if pool.max_chain:
        idle = set(pool.altruists.tolist()) - {chain.donors[0] for chain in chains}
        ends |= {int(pool.member_of[altruist]) for altruist in idle}
    left_out, reasons = onward_among(pool, waiting), []
    with_ends = onward_among(pool, [*waiting, *ends])
    offers = {patient: end for end in sorted(ends) for patient in with_ends[end]}
    for patient in waiting:
        name = pool.patients[patient]
        if patient in offers:
            reasons.append(f"A chain could go on from {pool.members[offers[patient]]} to {name}.")
        elif steps := fewest_steps(left_out, [patient], patient, pool.max_cycle):
            reasons.append(f"{name} could be in a cycle of {steps} with others who are waiting.")
    return _rows(reasons)


def _exchange_row(pool: Pool, exchange: Exchange) -> Row:
    names = [pool.members[m] for m in (pool.member_of[exchange.donors[0]], *exchange.patients)]
    row: Row = {"exchange": exchange.name, "transplants": len(exchange.arcs)}
    if pool.has_failure_chances:
        row["expected"] = round(sum(exchange.chances), 6)
    return row | {"order": " → ".join(names)}


def _last_gifts(pool: Pool, plan: Plan, exchanges: Sequence[Exchange]) -> list[Row]:
    rows: list[Row] = [
        {
            "donor": joined(
                [pool.donors[d] for d in np.flatnonzero(pool.partners == chain.patients[-1])],
                word="or",
            ),
            "after": chain.name,
        }
        for chain in exchanges
        if chain.kind == "chain"
    ]
    idle = np.setdiff1d(pool.altruists, plan.donors)
    return rows + [{"donor": pool.donors[altruist], "after": None} for altruist in idle]


def _verdict(pool: Pool, metrics: dict[str, Any], broken: int) -> str:
    served = f"{metrics['transplants']:,} of {counted(len(pool.patients), pool.words.taker)}"
    served += " receives" if metrics["transplants"] == 1 else " receive"
    served += " a transplant" * (not pool.is_swap)
    if broken:
        return f"{served}, but this plan breaks {counted(broken, 'rule')}."
    kinds = [counted(metrics[f"{k}s"], k) for k in ("cycle", "chain") if metrics[f"{k}s"]]
    return f"{served}{', in ' * bool(kinds)}{joined(kinds)}."
