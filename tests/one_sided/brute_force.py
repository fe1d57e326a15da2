"""Small pools, and what each guarantee means, by enumeration."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
from hypothesis import strategies as st

from solvers.core.arrays import ints
from solvers.core.survey import Supervisors
from tests.support.surveys import all_matchings, rank_maps, size, surveys

NOTHING = 99


def plain(**options):
    return surveys(two_sided=False, **options)


@st.composite
def limited(draw, minimums=True):
    """With supervisors, minimums, scores and applicants who take several places."""
    survey = draw(plain(applicants=3, places=4, applicant_capacities=(1, 2, 1, 0)))

    def each(values, count):
        return [draw(st.sampled_from(values)) for _ in range(count)]

    count, lists = len(survey.places), survey.applicant_lists
    if draw(st.booleans()):
        scales = np.array(each((1, 0.3, 2.5), len(lists)))
        lists = replace(lists, scores=np.round((5 - lists.ranks) * scales[lists.owners], 2))
    return replace(
        survey,
        applicant_lists=lists,
        minimums=ints(each((0, 0, 0, 1) if minimums else (0,), count)),
        supervisors=Supervisors(
            ("s0", "s1"), ints(each((1, 2, 0), 2)), ints(each((0, 1, -1), count))
        ),
    )


@st.composite
def occupied(draw):
    survey = draw(st.one_of(plain(places=4), plain(places=4, complete=True, capacities=(1,))))
    matchings = sorted(map(sorted, all_matchings(survey)), key=len, reverse=True)
    held = dict(draw(st.sampled_from(matchings)))
    return replace(survey, holds=ints([held.get(a, -1) for a in range(len(survey.applicants))]))


def after(survey, matching, moves):
    pairs = set(matching)
    for move in moves:
        applicant = survey.applicants.index(move["applicant"])
        if move["gives"]:
            pairs.remove((applicant, survey.places.index(move["gives"])))
        if move["gets"]:
            pairs.add((applicant, survey.places.index(move["gets"])))
    return frozenset(pairs)


class Enumerated:
    """A survey with all its valid matchings. Methods named after guarantees decide them."""

    def __init__(self, survey, k=None):
        self.survey, self.k = survey, k
        self.ranks = rank_maps(survey.applicant_lists)
        self.matchings = [m for m in all_matchings(survey) if self._within_limits(m)]

    def _within_limits(self, matching):
        loads, supervisors = Counter(p for _, p in matching), self.survey.supervisors
        if any(loads[p] < least for p, least in enumerate(self.survey.minimums)):
            return False
        return not supervisors or all(
            sum(supervisors.of_place[p] == s for _, p in matching) <= limit
            for s, limit in enumerate(supervisors.capacities)
        )

    def lots(self, matching):
        """Each applicant's ranks, best first, padded to one length."""
        own = [sorted(r[p] for b, p in matching if b == a) for a, r in enumerate(self.ranks)]
        return [ranks + [NOTHING] * (3 - len(ranks)) for ranks in own]

    def profile(self, matching):
        counts = Counter(self.ranks[a][p] for a, p in matching)
        return [counts[rank] for rank in range(1, 7)]

    def values(self, matching, k):
        lists = self.survey.applicant_lists
        if k is None and lists.scores is not None:
            entries = zip(lists.owners, lists.options, lists.scores, strict=True)
            scores = {(a, p): score for a, p, score in entries}
            return [Fraction(str(scores[pair])) for pair in matching]
        count = len(self.survey.places)
        return [(count - self.ranks[a][p] + 1) ** (1 if k is None else k) for a, p in matching]

    def dominates(self, better, matching):
        new, old = np.array(self.lots(better)), np.array(self.lots(matching))
        return (new <= old).all() and (new < old).any()

    def _best(self, matching, key):
        return key(matching) == max(map(key, self.matchings))

    def pareto_optimal(self, matching):
        return not any(self.dominates(other, matching) for other in self.matchings)

    def pareto_optimal_without_ties(self, matching):
        return self.survey.applicant_lists.has_ties or self.pareto_optimal(matching)

    def largest(self, matching):
        return self._best(matching, size)

    def fair(self, matching):
        return self._best(matching, lambda m: (size(m), [-n for n in self.profile(m)[::-1]]))

    def rank_maximal(self, matching):
        return self._best(matching, self.profile)

    def greedy(self, matching):
        return self._best(matching, lambda m: (size(m), self.profile(m)))

    def weighted_rank_maximal(self, matching):
        return self._best(matching, lambda m: sorted(self.values(m, None), reverse=True))

    def heaviest(self, matching):
        return self._best(matching, lambda m: sum(self.values(m, self.k)))

    def stable(self, matching):
        for a, lot in enumerate(self.lots(matching)):
            wants = self.survey.applicant_capacities[a]
            for p, rank in self.ranks[a].items():
                rivals = [self.ranks[b][p] for b, q in matching if q == p]
                welcome = len(rivals) < self.survey.capacities[p] or rank < max(rivals, default=0)
                if wants and (a, p) not in matching and rank < lot[wants - 1] and welcome:
                    return False
        return True

    def popular(self, matching):
        own = np.array(self.lots(matching))
        return all(np.sign(own - np.array(self.lots(m))).sum() <= 0 for m in self.matchings)

    def nobody_worse_off(self, matching):
        lots = self.lots(matching)
        return all(lots[a][0] <= self._rank(a, p) for a, p in enumerate(self.survey.holds))

    def core(self, matching):
        lots, holds = self.lots(matching), self.survey.holds
        return not any(
            all(self._rank(a, holds[b]) < lots[a][0] for a, b in zip(group, donors, strict=True))
            for size in range(1, len(lots) + 1)
            for group in combinations(range(len(lots)), size)
            for donors in permutations(group)
        )

    def no_swap_left(self, matching):
        return not any(
            self._rank(a, q) < self._rank(a, p) and self._rank(b, p) <= self._rank(b, q)
            for (a, p), (b, q) in permutations(matching, 2)
        )

    def _rank(self, applicant, place):
        return self.ranks[applicant].get(place, NOTHING)
