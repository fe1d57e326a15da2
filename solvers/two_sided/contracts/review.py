"""The audit of a matching with terms.

A refused contract never changes what a place chooses. So some set of applicants blocks with a place
exactly if the place would change its choice when offered every contract that anyone would rather
have.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.words import joined
from solvers.two_sided.causes import BLOCKING, FULL, NOT_LISTED
from solvers.two_sided.contracts.signed import Ranking, Signed, ranked_blocks
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import Contract, SeatBlock
from solvers.two_sided.review import Missed, Move, titled


class ContractReview:
    column = "terms"

    def __init__(self, market: Market, matching: Matching) -> None:
        terms = matching.terms if isinstance(matching, Signed) else ("",) * len(matching)
        listed = {contract[:3]: contract for contract in market.policy.contracts}
        rows = [(*pair, own) for pair, own in zip(matching.pairs(), terms, strict=True)]
        self._market, self._survey = market, market.survey
        self._signed = [listed.get(row) or Contract(*row, 0) for row in rows]
        self.ranks = [contract.rank for contract in self._signed]
        self.cells = [own or None for own in terms]

    def faults(self) -> list[str]:
        kept = {c for blocks in self._seating for block in blocks for c in block}
        return [
            f"{self._survey.places[c.place]}, filling its blocks in order, has no seat for "
            f"{titled(self._survey.applicants[c.applicant], c.terms)}."
            if c.rank
            else f"{self._survey.applicants[c.applicant]} did not list {self._title(c)}."
            for c in self._signed
            if c not in kept
        ]

    def moves(self) -> list[Move]:
        names, places = self._survey.applicants, self._survey.places
        return [
            Move(
                (c[:2],),
                {"applicant": names[c.applicant], "place": places[c.place], "reason": reason},
            )
            for c, reason in self._blocking.items()
        ]

    def missed(self, applicant: int) -> list[Missed]:
        return [
            Missed(c.place, self._title(c), c.rank, *self._refusal(c))
            for c in self._wanted[applicant]
        ]

    def metrics(self) -> Mapping[str, Any]:
        return {}

    def tables(self) -> Mapping[str, Sequence[Row]]:
        names = self._survey.applicants
        rows = [
            {
                "place": self._survey.places[block.place],
                "block": order,
                "terms": " > ".join(block.terms) or None,
                "seats": block.seats,
                "filled": len(holders),
                "applicants": [
                    titled(names[c.applicant], c.terms * (len(block.terms) != 1)) for c in holders
                ],
            }
            for blocks, seating in zip(self._blocks, self._seating, strict=True)
            for order, ((block, _), holders) in enumerate(zip(blocks, seating, strict=True), 1)
        ]
        return {"By block of seats": rows}

    @cached_property
    def _blocks(self) -> list[list[tuple[SeatBlock, Ranking]]]:
        return ranked_blocks(self._market)

    @cached_property
    def _wanted(self) -> dict[int, list[Contract]]:
        has, wanted = {c.applicant: c.rank for c in self._signed if c.rank}, defaultdict(list)
        for contract in self._market.policy.contracts:
            if contract.rank < has.get(contract.applicant, contract.rank + 1):
                wanted[contract.applicant].append(contract)
        return wanted

    @cached_property
    def _seating(self) -> list[list[list[Contract]]]:
        return self._seated(self._signed)

    @cached_property
    def _if_all_asked(self) -> list[list[list[Contract]]]:
        return self._seated([*self._signed, *(c for own in self._wanted.values() for c in own)])

    @cached_property
    def _blocking(self) -> dict[Contract, str]:
        has, reasons = {c.applicant: c for c in self._signed}, {}
        signed = set(self._signed)
        for c in (c for own in self._if_all_asked for block in own for c in block):
            if c not in signed:
                now = self._title(has[c.applicant]) if c.applicant in has else "having no place"
                reasons[c] = (
                    f"{self._survey.applicants[c.applicant]} prefers {self._title(c)} to {now}, "
                    f"and {self._survey.places[c.place]} would choose that from all who want it."
                )
        return reasons

    def _seated(self, contracts: Iterable[Contract]) -> list[list[list[Contract]]]:
        """Whom each block of each place takes from these."""
        offered, seating = defaultdict(set), []
        for contract in contracts:
            offered[contract.place].add(contract)
        for place, blocks in enumerate(self._blocks):
            left, own = offered[place], []
            for block, ranking in blocks:
                worst_first = sorted(left & ranking.keys(), key=ranking.__getitem__, reverse=True)
                best = {c.applicant: c for c in worst_first}
                own.append(sorted(best.values(), key=ranking.__getitem__)[: block.seats])
                served = {c.applicant for c in own[-1]}
                left = {c for c in left if c.applicant not in served}
            seating.append(own)
        return seating

    def _refusal(self, c: Contract) -> tuple[str, str]:
        names, where = self._survey.applicants, self._survey.places[c.place]
        who, seating = names[c.applicant], self._if_all_asked[c.place]
        if c in self._blocking:
            return BLOCKING, f"{self._blocking[c]} So this matching is not stable."
        open_to = [n for n, (b, own) in enumerate(self._blocks[c.place]) if b.seats and c in own]
        if not open_to:
            return NOT_LISTED, f"No seat of {self._title(c)} is open to {who}."
        for other in (o for block in seating for o in block if o.applicant == c.applicant):
            return FULL, f"{where} takes {titled(who, other.terms)} before {titled(who, c.terms)}."
        ahead = joined([names[other.applicant] for n in open_to for other in seating[n]])
        return FULL, f"For the seats of {self._title(c)}, {who} comes after {ahead}."

    def _title(self, contract: Contract) -> str:
        return titled(self._survey.places[contract.place], contract.terms)
