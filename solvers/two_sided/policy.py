"""What an organiser adds to the two sides' lists: reserves, ceilings, couples and rules."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.words import joined
from solvers.rules import Rule

ReserveOrder = Literal["reserves-first", "open-first"]
CoupleRule = Literal["choice", "mcdermid-manlove"]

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


@dataclass(frozen=True)
class Policy:
    """Quotas are in order of place. A place fills its `reserves` in the order given."""

    reserves: tuple[Quota, ...] = ()
    ceilings: tuple[Quota, ...] = ()
    reserve_order: ReserveOrder = "reserves-first"
    couples: tuple[Couple, ...] = ()
    couple_rule: CoupleRule = "choice"
    rules: tuple[Rule, ...] = ()
    previous: Matching | None = None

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
