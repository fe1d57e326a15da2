"""A pool of applicants and places, and what algorithms may require of it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Flags, Ints, ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted


@dataclass(frozen=True, eq=False)
class Pool(ArrayEquality):
    """A survey in which only the applicants' lists count. Each entry of the lists is a pair."""

    survey: Survey
    best_values: dict[int, int | None] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )
    """What `optimum.best_value` has found, by power, so that each audit need not find it again."""

    @property
    def lists(self) -> Preferences:
        return self.survey.applicant_lists

    @cached_property
    def items(self) -> int:
        """The n of the value (n - rank + 1)^k: the number of places, or a larger listed rank."""
        return max(len(self.survey.places), int(self.lists.ranks.max(initial=0)))

    @cached_property
    def tier_begins(self) -> Flags:
        """Whether each pair is the first of its tier in its list."""
        lists = self.lists
        return (np.diff(lists.owners, prepend=-1) != 0) | (np.diff(lists.ranks, prepend=0) != 0)

    @cached_property
    def wants(self) -> Ints:
        """How many places each applicant can take from their list."""
        return np.minimum(self.survey.applicant_capacities, np.diff(self.lists.starts))

    @cached_property
    def seats(self) -> Ints:
        """How many of those who list it each place can take."""
        listers = np.bincount(self.lists.options, minlength=len(self.survey.places))
        return np.minimum(self.survey.capacities, listers)

    @cached_property
    def supervisor(self) -> Ints:
        """Each place's supervisor, or -1."""
        supervisors = self.survey.supervisors
        return supervisors.of_place if supervisors else np.full(len(self.survey.places), -1)

    @cached_property
    def limits(self) -> Ints:
        """How many pairs each supervisor can take."""
        supervisors = self.survey.supervisors
        return np.minimum(supervisors.capacities if supervisors else ints([]), self.pair_count)

    @cached_property
    def held(self) -> Matching:
        """The places that people hold now."""
        holds = ints([]) if self.survey.holds is None else self.survey.holds
        holders = ints(np.flatnonzero(holds >= 0))
        return Matching(holders, holds[holders])

    @property
    def pair_count(self) -> int:
        return len(self.lists.options)

    @property
    def several_each(self) -> bool:
        return bool((self.survey.applicant_capacities > 1).any())

    def matching(self, chosen: Flags | Ints) -> Matching:
        """The matching of these pairs, given as flags or as pair numbers."""
        return Matching(self.lists.owners[chosen], self.lists.options[chosen])

    def describe(self) -> str:
        survey = self.survey
        return (
            f"{counted(len(survey.applicants), 'applicant')}, "
            f"{counted(len(survey.places), 'place')} with "
            f"{counted(sum(survey.capacities.tolist()), 'seat')}, "
            f"{counted(self.pair_count, 'listed pair')}"
            + (", with ties" if self.lists.has_ties else "")
            + (f", {counted(len(self.limits), 'supervisor')}" if survey.supervisors else "")
        )


def _holdings_fit(pool: Pool) -> bool:
    held = pool.held
    loads = np.bincount(held.places, minlength=len(pool.seats))
    listed = pool.lists.find(held.applicants, held.places) >= 0
    return bool(listed.all() and (loads <= pool.survey.capacities).all())


ONE_PLACE_EACH = Requirement(
    "applicants who take one place each",
    lambda pool: bool((pool.survey.applicant_capacities == 1).all()),
)
NO_SUPERVISORS = Requirement(
    "places without supervisors' limits", lambda pool: pool.survey.supervisors is None
)
NO_MINIMUMS = Requirement("places without minimums", lambda pool: not pool.survey.minimums.any())
PLAIN = (NO_SUPERVISORS, NO_MINIMUMS)
HOLDINGS = (
    Requirement(
        'a column "holds" with the places that people have now',
        lambda pool: pool.survey.holds is not None,
    ),
    Requirement("present holders who fit in their places", _holdings_fit),
)
