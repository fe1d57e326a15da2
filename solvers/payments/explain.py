"""Why an agent gets their share, and why a person waits and pays as they do."""

import numpy as np

from solvers.core.errors import number_of_name
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.payments.ends import core_ends
from solvers.payments.instance import Market, Queue, Settlement, Timetable, present
from solvers.payments.ledger import Ledger

_ALTERNATIVES = 3


def why_share(market: Market, settlement: Settlement, name: str, run: Run) -> list[str]:
    agent, ledger = number_of_name(name, market.labels), Ledger(market, settlement)
    lines = [
        f"{name} gets {market.words(settlement.shares[row, place])} of the "
        f"{market.words(ledger.values[row])} that they make "
        f"{_company(ledger, settlement.members[row], agent)}."
        for row, place in np.argwhere(settlement.members == agent)
    ] or [f"{name} makes no deal, and gets nothing."]
    own = np.setdiff1d(np.flatnonzero((market.members == agent).any(axis=1)), ledger.deals)
    if not market.capacities[agent]:
        return [*lines, "They have room for no deal."]
    asks = np.append(ledger.asks, 0)
    asks[agent] = 0
    left = market.values[own] - asks[market.members[own]].sum(axis=1)
    for index in np.argsort(-left, kind="stable")[:_ALTERNATIVES]:
        lines.append(_alternative(ledger, own[index], agent, left[index]))
    if not len(own):
        lines.append("No other deal is listed for them.")
    if len(market.sides) == 2 and (ends := core_ends(market, run)):
        low, high = map(market.words, sorted((ends.for_buyers[agent], ends.for_sellers[agent])))
        span = f"exactly {low}" if low == high else f"from {low} to {high}"
        lines.append(f"Any stable prices give them {span}.")
        lines.append(f"Without them, the market would be worth {high} less.")
    return lines


def _company(ledger: Ledger, members: np.ndarray, agent: int) -> str:
    others = [member for member in present(members) if member != agent]
    return f"with {ledger.who(others)}" if others else "alone"


def _alternative(ledger: Ledger, deal: int, agent: int, left: float) -> str:
    market, value = ledger.market, ledger.market.values[deal]
    opening = (
        f"They could make {market.words(value)} {_company(ledger, market.members[deal], agent)}"
    )
    if left == -np.inf:
        return f"{opening}, who has room for no deal."
    if len(present(market.members[deal])) > 1:
        opening += (
            f", who would need {market.words(value - left)}, which leaves {market.words(left)}"
        )
    tempting = ledger.gains[deal] > market.tolerance
    return f"{opening}: {'a gain' if tempting else 'no gain'}."


def why_turn(queue: Queue, timetable: Timetable, name: str) -> list[str]:
    person = number_of_name(name, queue.names)
    (row,) = np.flatnonzero(timetable.people == person)
    arrival, period, payment = (
        queue.arrivals[person],
        timetable.periods[row],
        timetable.payments[row],
    )
    wait, cost = counted(int(period - arrival), "period"), (period - arrival) * queue.costs[person]
    lines = [
        f"{name} arrives in period {arrival} and is served in period {period}.",
        f"Their wait of {wait} costs them {queue.words(cost)}."
        if period > arrival
        else "They do not wait.",
    ]
    ahead = timetable.people[(timetable.periods >= arrival) & (timetable.periods < period)]
    behind = timetable.people[
        (queue.arrivals[timetable.people] <= period) & (timetable.periods > period)
    ]
    for people, words in ((ahead, "They wait for"), (behind, "They go ahead of")):
        if len(people):
            low, high = (
                queue.words(queue.costs[people].min()),
                queue.words(queue.costs[people].max()),
            )
            lines.append(
                f"{words} {joined([queue.names[p] for p in people])}, for whom a period costs "
                f"{low if low == high else f'{low} to {high}'} "
                f"against their {queue.words(queue.costs[person])}."
            )
    verb = "receive" if queue.amount(payment) < 0 else "pay"
    return [*lines, f"They {verb} {queue.words(abs(payment))}."]
