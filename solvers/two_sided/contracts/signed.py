"""A matching with terms, and how each block of seats ranks the contracts that it is offered."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from solvers.core.preferences import Matching
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import Contract, SeatBlock

Ranking = dict[Contract, tuple[int, int]]
"""The contracts that a block would take, each with its key. The lowest comes first."""


@dataclass(frozen=True, eq=False)
class Signed(Matching):
    """Each pair with its terms, which are blank at a place without blocks."""

    terms: tuple[str, ...]

    @classmethod
    def of(cls, rows: Iterable[tuple[int, int, str]]) -> "Signed":
        ordered = sorted(rows)
        pairs = Matching.from_pairs(row[:2] for row in ordered)
        return cls(pairs.applicants, pairs.places, tuple(row[2] for row in ordered))


def ranked_blocks(market: Market) -> list[list[tuple[SeatBlock, Ranking]]]:
    """Each place's blocks in order. A place without any has one, of all its seats."""
    contracts, seats = market.policy.contracts, market.survey.capacities.tolist()
    pairs = market.numbers([contract[:2] for contract in contracts]).tolist()
    offers: dict[int, dict[Contract, int]] = defaultdict(dict)
    blocks = defaultdict(list)
    for contract, pair in zip(contracts, pairs, strict=True):
        if pair >= 0:
            offers[contract.place][contract] = int(market.place_rank[pair])
    for block in market.policy.blocks:
        blocks[block.place].append(block)
    return [
        [(b, _ranking(b, offers[place])) for b in blocks[place] or [SeatBlock(place, count, ("",))]]
        for place, count in enumerate(seats)
    ]


def _ranking(block: SeatBlock, offers: dict[Contract, int]) -> Ranking:
    if block.own:
        own = {entry: position for position, entry in enumerate(block.own)}
        return {c: (0, own[c.applicant, c.terms]) for c in offers if (c.applicant, c.terms) in own}
    return {c: (block.terms.index(c.terms), r) for c, r in offers.items() if c.terms in block.terms}
