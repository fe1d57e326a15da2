"""The cumulative offer process."""

from bisect import insort
from itertools import islice

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.contracts.signed import Signed, ranked_blocks
from solvers.two_sided.instance import FEATURES, Market
from solvers.two_sided.policy import Contract

_CONTRACTS = Requirement(
    'a column "terms" and a table "blocks"',
    lambda market: bool(market.policy.blocks),
    tuple(feature for feature in FEATURES if feature != "contracts"),
)


@algorithm(
    "cumulative-offers",
    title="Stable, with terms",
    when="When a place can be had on several terms, such as funded or fee-paying.",
    method="Cumulative offers, to blocks of seats that are filled in order",
    source="Hatfield and Milgrom, 2005; Kominers and Sönmez, 2016",
    guarantees=("stable", "strategy-proof"),
    requires=(_CONTRACTS,),
    order=18,
    offered="if it fits",
)
def cumulative_offers(market: Market, run: Run) -> Outcome[Matching]:
    """Find a stable matching in which applicants rank a place together with its terms.

    In each round, everyone without a contract offers their next best one. Each place then fills its
    blocks of seats in order, choosing from all the offers that it has ever had. No lie pays.

    Each contract is offered at most once, but a place goes through its offers again in every round
    in which it gets a new one. At worst the time is quadratic in the contracts.
    """
    blocks = ranked_blocks(market)
    unoffered: list[list[Contract]] = [[] for _ in market.survey.applicants]
    for contract in sorted(market.policy.contracts, key=lambda contract: -contract.rank):
        unoffered[contract.applicant].append(contract)
    received: list[list[list[Contract]]] = [[[] for _ in own] for own in blocks]
    held: list[dict[int, Contract]] = [{} for _ in blocks]
    waiting = set(range(len(unoffered)))
    while offers := [unoffered[applicant].pop() for applicant in waiting if unoffered[applicant]]:
        if run.should_stop():
            return Outcome(None, "timeout")
        waiting = {offer.applicant for offer in offers}
        for offer in offers:
            for (_, ranking), queue in zip(blocks[offer.place], received[offer.place], strict=True):
                if offer in ranking:
                    insort(queue, offer, key=ranking.__getitem__)
        asked = {offer.place for offer in offers}
        for place in asked:
            waiting.update(held[place])
            taken = held[place] = {}
            for (block, _), queue in zip(blocks[place], received[place], strict=True):
                for offer in islice((c for c in queue if c.applicant not in taken), block.seats):
                    taken[offer.applicant] = offer
        waiting.difference_update(*(held[place] for place in asked))
    return Outcome(Signed.of(contract[:3] for own in held for contract in own.values()))
