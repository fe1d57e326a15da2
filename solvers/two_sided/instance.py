"""A two-sided market: the survey as written, and its mutually acceptable pairs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Flags, Ints, group_starts, ints, sorted_by
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted
from solvers.two_sided.policy import NOWHERE, Policy
from solvers.two_sided.quotas import Quotas

Size = tuple[int, int]
"""The people placed, and then the pairs."""


@dataclass(frozen=True, eq=False)
class Market(ArrayEquality):
    """Pair k joins `applicant[k]` and `place[k]`, who give each other these ranks.

    Pairs are in order of applicant, then of the applicant's rank. Ranks count the tiers of the
    lists as written, so they may have gaps. A supervisor compares pairs by `place_rank`, which
    comes from the supervisor's own list where there is one.

    Pinned and forbidden pairs have left the market, and with the `pinned` ones their seats. It then
    has a `source`, which is the market as written. `clashes` says that its musts cannot all hold.
    """

    survey: Survey
    applicant: Ints
    place: Ints
    applicant_rank: Ints
    place_rank: Ints
    policy: Policy = field(default_factory=Policy)
    source: "Market | None" = None
    pinned: Matching = field(default_factory=lambda: Matching.from_pairs([]))
    clashes: bool = False

    @classmethod
    def of(cls, survey: Survey, policy: Policy | None = None) -> "Market":
        lists = survey.applicant_lists
        answers = _supervisors_first(survey, _place_ranks(survey))
        mutual = answers > 0
        return cls(
            survey,
            lists.owners[mutual],
            lists.options[mutual],
            lists.ranks[mutual],
            answers[mutual],
            policy or Policy(),
        )

    @property
    def written(self) -> "Market":
        return self.source or self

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

    @cached_property
    def reserves(self) -> Quotas:
        return Quotas.of(self.policy.reserves, self.survey, self.applicant, self.place)

    @cached_property
    def ceilings(self) -> Quotas:
        return Quotas.of(self.policy.ceilings, self.survey, self.applicant, self.place)

    @cached_property
    def by_rule(self) -> Flags:
        """The places that have a reserve or a ceiling."""
        return np.diff(self.reserves.starts + self.ceilings.starts) > 0

    @cached_property
    def in_couple(self) -> Flags:
        partners = [partner for couple in self.policy.couples for partner in couple.partners]
        return np.isin(np.arange(len(self.survey.applicants)), partners)

    @cached_property
    def has_a_pin(self) -> Flags:
        return np.isin(np.arange(len(self.survey.applicants)), self.pinned.applicants)

    @cached_property
    def joint_pairs(self) -> list[list[tuple[int, ...]]]:
        """For each couple's each choice, the two partners' pairs; none if one is not acceptable."""
        couples = self.policy.couples
        named = [
            pair
            for couple in couples
            for choice in couple.choices
            for pair in zip(couple.partners, choice.places, strict=True)
            if pair[1] != NOWHERE
        ]
        found = dict(zip(named, self.numbers(named).tolist(), strict=True))

        def pairs(partners: tuple[int, int], places: tuple[int, int]) -> tuple[int, ...]:
            own = list(zip(partners, places, strict=True))
            refused = any(found.get(pair, 0) < 0 for pair in own)
            return () if refused else tuple(found.get(pair, NOWHERE) for pair in own)

        return [[pairs(c.partners, choice.places) for choice in c.choices] for c in couples]

    def numbers(self, pairs: Sequence[tuple[int, int]]) -> Ints:
        """The number of each (applicant, place), or -1 if it is no acceptable pair."""
        named = Matching.from_pairs(pairs)
        return self.lists.find(named.applicants, named.places)

    def pairs_at(self, place: int) -> Ints:
        """In order of the place's rank."""
        return self.by_place[self.place_lists.entries(place)]

    def only(self, kept: Flags | Ints) -> "Market":
        names = ("applicant", "place", "applicant_rank", "place_rank")
        return replace(self, **{name: getattr(self, name)[kept] for name in names})

    def with_pins(self, matching: Matching) -> Matching:
        if not len(self.pinned):
            return matching
        return Matching.from_pairs(sorted({*matching.pairs(), *self.pinned.pairs()}))

    def without_pins(self, matching: Matching) -> Matching:
        if not len(self.pinned):
            return matching
        return Matching.from_pairs(sorted({*matching.pairs()} - {*self.pinned.pairs()}))

    def matching(self, chosen: Flags | Ints) -> Matching:
        """The matching of these pairs, given as flags or as pair numbers."""
        return Matching(self.applicant[chosen], self.place[chosen])

    def size(self, chosen: Flags) -> Size:
        """Those whom a pin has placed already do not count as people."""
        placed = self.applicant[chosen]
        firsts = placed[np.diff(placed, prepend=-1) != 0]
        return int(np.count_nonzero(~self.has_a_pin[firsts])), len(placed)

    def describe(self) -> str:
        survey, policy = self.written.survey, self.written.policy
        further = {
            "supervisor": len(survey.supervisors.names) if survey.supervisors else 0,
            "minimum": int(np.count_nonzero(survey.minimums)),
            "optional place": int(survey.may_close.sum()),
            "reserve": len(policy.reserves),
            "ceiling": len(policy.ceilings),
            "couple": len(policy.couples),
            "rule": len(policy.rules),
            "contract": len(policy.contracts),
            "neighbour": len(policy.neighbours),
            "system": len(set(policy.systems) - {""}),
        }
        return (
            f"{counted(len(survey.applicants), 'applicant')}, "
            f"{counted(len(survey.places), 'place')} with "
            f"{counted(int(survey.capacities.sum()), 'seat')}, "
            + "".join(f"{counted(number, noun)}, " for noun, number in further.items() if number)
            + counted(len(self.written.place), "acceptable pair")
            + (", with ties" if self.has_ties else "")
        )

    def _supervisors_have_ties(self) -> bool:
        pairs = np.flatnonzero(self.supervisor >= 0)
        pairs = pairs[sorted_by(self.supervisor[pairs], self.place_rank[pairs])]
        level = (np.diff(self.supervisor[pairs]) == 0) & (np.diff(self.place_rank[pairs]) == 0)
        return bool(np.any(level & (np.diff(self.applicant[pairs]) != 0)))


FEATURES = (
    "ties",
    "several places each",
    "supervisors",
    "minimums",
    "optional places",
    "reserves and ceilings",
    "couples",
    "pins and forbidden pairs",
    "wishes and a previous matching",
    "contracts",
    "neighbours",
)
_TIES, _SEVERAL, _SUPERVISORS, _MINIMUMS, _OPTIONAL, _QUOTAS, _COUPLES, _, LEANINGS = FEATURES[:9]

STRICT = Requirement("lists without ties", lambda market: not market.has_ties, (_TIES,))
ONE_PLACE_EACH = Requirement(
    "applicants who take one place each",
    lambda market: bool((market.written.survey.applicant_capacities == 1).all()),
    (_SEVERAL,),
)
NO_SUPERVISORS = Requirement(
    "places without supervisors' limits",
    lambda market: market.survey.supervisors is None,
    (_SUPERVISORS,),
)
NO_MINIMUMS = Requirement(
    "places without minimums",
    lambda market: not market.survey.minimums.any(),
    (_MINIMUMS, _OPTIONAL),
)
SINGLES_AT_FIXED_PLACES = Requirement(
    "data without couples or optional places",
    lambda market: not (market.policy.couples or market.survey.may_close.any()),
    (_OPTIONAL, _COUPLES),
    (LEANINGS,),
)
"""Goals that need this leave no choice for wishes to make, or make it by a rule of their own."""
NO_QUOTAS = Requirement(
    "places without reserves or ceilings", lambda market: not market.policy.has_quotas, (_QUOTAS,)
)
ONLY_PLACES_RANKED = Requirement(
    "data without contracts or neighbours",
    lambda market: not market.policy.has_own_choices,
    FEATURES[9:],
)
CLASSIC = (SINGLES_AT_FIXED_PLACES, NO_QUOTAS)
PLAIN = (NO_SUPERVISORS, NO_MINIMUMS, *CLASSIC)
SIMPLE_MINIMUMS = Requirement(
    "places without minimums, where there are ties or supervisors",
    lambda market: NO_MINIMUMS.met(market) or not (market.has_ties or market.survey.supervisors),
    limits=(_MINIMUMS,),
)
QUOTAS_ALONE = Requirement(
    "places without supervisors or minimums, where there are reserves or ceilings",
    lambda market: (
        NO_QUOTAS.met(market) or (NO_SUPERVISORS.met(market) and NO_MINIMUMS.met(market))
    ),
    limits=(_QUOTAS,),
)


def is_classic(market: Market) -> bool:
    """Whether all are singles, and each place simply takes the best up to its capacity."""
    return all(need.met(market) for need in (*CLASSIC, ONLY_PLACES_RANKED))


def needs_exact_model(market: Market) -> bool:
    """Whether the searches for classic markets would miss a feature, or miscount the people."""
    return not is_classic(market) or bool(market.has_a_pin[market.applicant].any())


def proposals_suffice(market: Market) -> bool:
    """Whether deferred acceptance ends in a stable matching, minimums aside."""
    return not market.policy.couples and (NO_QUOTAS.met(market) or NO_SUPERVISORS.met(market))


def fills_alike(market: Market) -> bool:
    """Whether every stable matching is sure to give each place the same number of applicants."""
    return not market.has_ties and market.survey.supervisors is None and is_classic(market)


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
