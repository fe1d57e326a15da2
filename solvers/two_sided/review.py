"""What the audit asks of a matching whose applicants rank more than places.

With contracts they rank terms too, and with neighbours, company. Each has its own kind of block.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.two_sided.instance import Market


class Move(NamedTuple):
    """A block: the pairs of applicant and place that it would make, and its row of evidence."""

    pairs: tuple[tuple[int, int], ...]
    row: Row


class Missed(NamedTuple):
    """A choice that an applicant would rather have. `cause` is one of those in `causes`."""

    place: int
    title: str
    rank: int
    cause: str
    reason: str


class Review(Protocol):
    """`ranks` and `cells` are by row of the matching. A rank is 0 for what was not listed."""

    column: str
    ranks: list[int]
    cells: list[str | None]

    def faults(self) -> list[str]: ...
    def moves(self) -> list[Move]: ...
    def missed(self, applicant: int) -> list[Missed]: ...
    def metrics(self) -> Mapping[str, Any]: ...
    def tables(self) -> Mapping[str, Sequence[Row]]: ...


def titled(name: str, detail: str) -> str:
    """As in "North (funded)"."""
    return f"{name} ({detail})" if detail else name


def review_of(market: Market, matching: Matching) -> Review | None:
    """None where applicants rank only places."""
    if not market.policy.has_own_choices:
        return None
    from solvers.two_sided.contracts.review import ContractReview
    from solvers.two_sided.neighbours.review import NeighbourReview

    return (ContractReview if market.policy.blocks else NeighbourReview)(market, matching)
