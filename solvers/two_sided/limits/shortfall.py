"""The places that a stable matching leaves below their minimum."""

import numpy as np

from solvers.core.algorithm import Outcome, Status
from solvers.core.arrays import Flags
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.words import joined
from solvers.two_sided.instance import Market


def short_places(market: Market, held: Flags) -> list[Row]:
    survey = market.survey
    loads = np.bincount(market.place[held], minlength=len(survey.places))
    return [
        {"place": survey.places[p], "minimum": int(survey.minimums[p]), "filled": int(loads[p])}
        for p in np.flatnonzero(loads < survey.minimums).tolist()
    ]


def in_words(short: list[Row]) -> str:
    return joined([f"{row['place']} ({row['filled']:,} of {row['minimum']:,})" for row in short])


def unless_short(market: Market, held: Flags, status: Status = "feasible") -> Outcome[Matching]:
    """This stable matching, or the proof that none meets the minimums.

    The proof is the rural hospitals theorem, so the market must meet `SIMPLE_MINIMUMS`.
    """
    if short := short_places(market, held):
        reason = f"No stable matching meets the minimums: each falls short at {in_words(short)}."
        return Outcome(None, "none_exists", reason=reason, details={"short": short})
    return Outcome(market.matching(held), status)
