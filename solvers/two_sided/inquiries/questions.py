"""Where a tie means "not known yet": how unstable a matching may turn out, and whom to ask.

Someone's regret for another is how many positions above their partner that other could turn out
to stand. A pair's instability is the smaller of its two regrets (Drummond and Boutilier, 2013).
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import Ints
from solvers.core.audit import Row
from solvers.core.preferences import Matching, Preferences
from solvers.core.words import joined
from solvers.two_sided.blocking import Holdings, Stability
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market

NEEDS = (Requirement("lists with ties", lambda market: market.has_ties), *PLAIN, ONE_PLACE_EACH)
_MOST_INTERVIEWED = 3


class Doubts(NamedTuple):
    """`instability` is that of the worst pair, and 0 exactly for a super-stable matching."""

    instability: int
    pairs_at_risk: int
    questions: list[Row]


def doubts(market: Market, matching: Matching) -> Doubts:
    """The questions are about the worst of the pairs on which an answer could bear."""
    state = Stability(market, matching)
    sides = (
        _Tiers(
            "applicant", state.applicants, market.lists, market.applicant, market.applicant_rank
        ),
        _Tiers("place", state.places, market.place_lists, market.place, market.place_rank),
    )
    risks = np.minimum(sides[0].regrets, sides[1].regrets) * ~state.held
    unsettled = risks * (sides[0].in_doubt | sides[1].in_doubt)
    worst = np.flatnonzero((unsettled > 0) & (unsettled == unsettled.max(initial=0)))
    questions = [question for side in sides for question in side.questions(worst)]
    questions.sort(key=lambda row: (-row["pairs"], row["ask"], row["about"]))
    return Doubts(int(risks.max(initial=0)), int((risks > 0).sum()), questions)


class _Tiers:
    """For each pair, the spans of one side's lists that hold its tier and the worst partner's.

    A free seat is a span of its own, after the end of the list.
    """

    def __init__(
        self, side: str, has: Holdings, lists: Preferences, owner: Ints, rank: Ints
    ) -> None:
        self._side, self._has, self._lists, self._owner = side, has, lists, owner
        width = int(rank.max(initial=0)) + 2
        keys, worst = lists.owners * width + lists.ranks, np.minimum(has.thresholds, width - 1)
        self._spans = [
            np.stack([np.searchsorted(keys, owner * width + own, end) for end in ("left", "right")])
            for own in (rank, worst[owner])
        ]
        (first, _), (start, stop) = self._spans
        self.regrets = np.maximum(np.maximum(start, stop - 1) - first, 0)
        self.in_doubt = np.any([span[1] - span[0] > 1 for span in self._spans], axis=0)

    def questions(self, pairs: Ints) -> list[Row]:
        asked = Counter(
            (int(self._owner[pair]), start, stop)
            for pair in pairs.tolist()
            for start, stop in {tuple(span[:, pair].tolist()) for span in self._spans}
            if stop - start > 1
        )
        return [self._question(*tier, count) for tier, count in asked.items()]

    def _question(self, owner: int, start: int, stop: int, pairs: int) -> Row:
        who = self._has.names[owner]
        tier = sorted(self._has.partner_names[n] for n in self._lists.options[start:stop].tolist())
        task = f"name the better {len(tier) // 2:,} of {joined(tier)}"
        task = task if len(tier) > _MOST_INTERVIEWED else f"put {joined(tier)} in order"
        reason = f"Ask {who} to {task}."
        return {"ask": who, "side": self._side, "about": tier, "pairs": pairs, "reason": reason}
