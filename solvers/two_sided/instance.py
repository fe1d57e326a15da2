"""A two-sided market: the survey as written, and its mutually acceptable pairs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Flags, Ints, group_starts, ints, sorted_by
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted

Size = tuple[int, int]
"""The people placed, and then the pairs."""


@dataclass(frozen=True, eq=False)
class Market(ArrayEquality):
    """Pair k joins `applicant[k]` and `place[k]`, who give each other these ranks.

    Pairs are in order of applicant, then of the applicant's rank. Ranks count the tiers of the
    lists as written, so they may have gaps. A supervisor compares pairs by `place_rank`, which
    comes from the supervisor's own list where there is one.
    """

    survey: Survey
    applicant: Ints
    place: Ints
    applicant_rank: Ints
    place_rank: Ints

    @classmethod
    def of(cls, survey: Survey) -> "Market":
        lists = survey.applicant_lists
        answers = _supervisors_first(survey, _place_ranks(survey))
        mutual = answers > 0
        return cls(
            survey,
            lists.owners[mutual],
            lists.options[mutual],
            lists.ranks[mutual],
            answers[mutual],
        )

    @cached_property
    def lists(self) -> Preferences:
        """The applicants' acceptable places. Its entries are the pairs."""
        starts = group_starts(self.applicant, len(self.survey.applicants))
        return Preferences(starts, self.place, self.applicant_rank)

    @cached_property
    def by_place(self) -> Ints:
        """The pairs in order of place, then of the place's rank."""
        return sorted_by(self.place, self.place_rank)

    @cached_property
    def place_lists(self) -> Preferences:
        """The places' acceptable applicants. Its entry i is the pair `by_place[i]`."""
        starts = group_starts(self.place, len(self.survey.places))
        return Preferences(starts, self.applicant[self.by_place], self.place_rank[self.by_place])

    @cached_property
    def supervisor(self) -> Ints:
        """The supervisor of each pair's place, or -1."""
        supervisors = self.survey.supervisors
        return supervisors.of_place[self.place] if supervisors else np.full_like(self.place, -1)

    @cached_property
    def has_ties(self) -> bool:
        return self.lists.has_ties or self.place_lists.has_ties or self._supervisors_have_ties()

    def matching(self, chosen: Flags | Ints) -> Matching:
        """The matching of these pairs, given as flags or as pair numbers."""
        return Matching(self.applicant[chosen], self.place[chosen])

    def size(self, chosen: Flags) -> Size:
        placed = self.applicant[chosen]
        return int(np.count_nonzero(np.diff(placed, prepend=-1))), len(placed)

    def describe(self) -> str:
        survey, supervisors = self.survey, self.survey.supervisors
        minimums = int(np.count_nonzero(survey.minimums))
        return (
            f"{counted(len(survey.applicants), 'applicant')}, "
            f"{counted(len(survey.places), 'place')} with "
            f"{counted(int(survey.capacities.sum()), 'seat')}, "
            + (f"{counted(len(supervisors.names), 'supervisor')}, " if supervisors else "")
            + (f"{counted(minimums, 'minimum')}, " if minimums else "")
            + counted(len(self.place), "acceptable pair")
            + (", with ties" if self.has_ties else "")
        )

    def _supervisors_have_ties(self) -> bool:
        pairs = np.flatnonzero(self.supervisor >= 0)
        pairs = pairs[sorted_by(self.supervisor[pairs], self.place_rank[pairs])]
        level = (np.diff(self.supervisor[pairs]) == 0) & (np.diff(self.place_rank[pairs]) == 0)
        return bool(np.any(level & (np.diff(self.applicant[pairs]) != 0)))


STRICT = Requirement("lists without ties", lambda market: not market.has_ties)
ONE_PLACE_EACH = Requirement(
    "applicants who take one place each",
    lambda market: bool((market.survey.applicant_capacities == 1).all()),
)
NO_SUPERVISORS = Requirement(
    "places without supervisors' limits", lambda market: market.survey.supervisors is None
)
NO_MINIMUMS = Requirement(
    "places without minimums", lambda market: not market.survey.minimums.any()
)
PLAIN = (NO_SUPERVISORS, NO_MINIMUMS)
SIMPLE_MINIMUMS = Requirement(
    "places without minimums, where there are ties or supervisors",
    lambda market: NO_MINIMUMS.met(market) or fills_alike(market),
)


def fills_alike(market: Market) -> bool:
    """Whether every stable matching is sure to give each place the same number of applicants."""
    return not market.has_ties and market.survey.supervisors is None


def _place_ranks(survey: Survey) -> Ints:
    """For each entry of the applicants' lists, the rank that it gets back, or 0."""
    lists = survey.applicant_lists
    if survey.place_lists is not None:
        return survey.place_lists.rank_of(lists.options, lists.owners)
    if survey.priorities is None:
        return np.ones_like(lists.options)
    _, tiers = np.unique(survey.priorities, return_inverse=True)  # Blanks tie in last place.
    return ints(tiers + 1)[lists.owners]


def _supervisors_first(survey: Survey, answers: Ints) -> Ints:
    """A supervisor's list sets the order. A place's own list can then only rule applicants out."""
    supervisors, lists = survey.supervisors, survey.applicant_lists
    if supervisors is None or supervisors.lists is None:
        return answers
    owner = supervisors.of_place[lists.options]
    ranking = np.append(np.diff(supervisors.lists.starts) > 0, False)[owner]
    ranks = answers.copy()
    ranks[ranking] = supervisors.lists.rank_of(owner[ranking], lists.owners[ranking])
    if survey.place_lists is not None:
        ranks[answers == 0] = 0
    return ranks
