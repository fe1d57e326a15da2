"""What an organiser adds to the two sides' lists: reserves, ceilings, couples and rules."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.words import joined
from solvers.rules import Rule

ReserveOrder = Literal["reserves-first", "open-first"]
CoupleRule = Literal["choice", "mcdermid-manlove"]
Inquiry = Literal["lies", "ties", "popular", "place-optimal"]
Proposing = Literal["applicants", "places"]

MOST_QUOTAS = 60
"""Reserves, or ceilings, at one place. Those that apply to a pair are the bits of one number."""

NOWHERE = -1
"""In a couple's choice, the place of a partner who stays unplaced."""


class Quota(NamedTuple):
    """So many seats of a place, for the applicants who are in all of these groups."""

    place: int
    groups: tuple[int, ...]
    seats: int

    def members(self, survey: Survey) -> set[int]:
        return set.intersection(*(set(survey.groups[group].members) for group in self.groups))

    def title(self, survey: Survey) -> str:
        return joined([survey.groups[group].name for group in self.groups])


class JointChoice(NamedTuple):
    rank: int
    places: tuple[int, int]


class Couple(NamedTuple):
    """Two applicants and their joint list, best first."""

    partners: tuple[int, int]
    choices: tuple[JointChoice, ...]

    def title(self, survey: Survey) -> str:
        return " and ".join(survey.applicants[partner] for partner in self.partners)


class PricedPair(NamedTuple):
    """Unlike a pin or a ban, `forced` and `forbidden` leave the pair in the market to block."""

    applicant: int
    place: int
    cost: float
    forced: bool
    forbidden: bool


class Contract(NamedTuple):
    """A place on certain terms, with the rank that the applicant gives it."""

    applicant: int
    place: int
    terms: str
    rank: int


class SeatBlock(NamedTuple):
    """Seats that go by their `own` list of applicants with terms, if they have one.

    Otherwise they go by the order of their `terms`, and then by the place's list.
    """

    place: int
    seats: int
    terms: tuple[str, ...]
    own: tuple[tuple[int, str], ...] = ()


class Company(NamedTuple):
    """A choice of someone who has a neighbour: a place, with or without the neighbour."""

    rank: int
    place: int
    together: bool


class Neighbour(NamedTuple):
    """An applicant, their neighbour, and their choices, best first."""

    applicant: int
    other: int
    choices: tuple[Company, ...]


@dataclass(frozen=True)
class Policy:
    """Quotas and `blocks` are in order of place, and a place fills them in the order given.

    `stickiness` is by applicant and `systems` by place, unless they are empty.
    """

    reserves: tuple[Quota, ...] = ()
    ceilings: tuple[Quota, ...] = ()
    reserve_order: ReserveOrder = "reserves-first"
    couples: tuple[Couple, ...] = ()
    couple_rule: CoupleRule = "choice"
    rules: tuple[Rule, ...] = ()
    previous: Matching | None = None
    pairs: tuple[PricedPair, ...] = ()
    stickiness: tuple[int, ...] = ()
    systems: tuple[str, ...] = ()
    contracts: tuple[Contract, ...] = ()
    blocks: tuple[SeatBlock, ...] = ()
    neighbours: tuple[Neighbour, ...] = ()

    @property
    def has_own_choices(self) -> bool:
        """Whether applicants rank more than places: their terms, or a neighbour's company."""
        return bool(self.blocks or self.neighbours)

    @property
    def has_quotas(self) -> bool:
        return bool(self.reserves or self.ceilings)

    @property
    def musts(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.is_must]

    @property
    def wishes(self) -> list[Rule]:
        return [rule for rule in self.rules if not rule.is_must]

    @property
    def has_leanings(self) -> bool:
        """Whether something says which of two equally good matchings is better."""
        return bool(self.wishes or self.previous)
