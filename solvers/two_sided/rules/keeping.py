"""The pairs of the previous matching that can stay, for `keep_previous`."""

import numpy as np

from solvers.core.run import Run
from solvers.engines.constraints import weighted_sum
from solvers.two_sided.exact.shuffling import Shuffled
from solvers.two_sided.instance import Market

_SECONDS = 20


def pairs_that_stay(market: Market) -> list[tuple[int, int]]:
    """As many as the limits allow; where some must go, those whom their places rank lowest."""
    from solvers.two_sided.exact.model import MatchingModel

    if not (previous := market.policy.previous) or market.clashes:
        return []
    drawn = Shuffled.of(market, Run())
    market, had = drawn.market, drawn.held(previous)
    # Without minimums, nobody else's place bears on who can stay.
    if not market.survey.minimums.any():
        market, had = market.only(had), had[had]
    model, worst = MatchingModel(market), int(market.place_rank.max(initial=0))
    worth = had * (worst * int(had.sum()) + 1 - market.place_rank)
    _, held, _ = model.solve(Run(0, _SECONDS), weighted_sum(model.chosen, worth.tolist()), hint=had)
    if held is None:
        return []
    # Pinning one partner alone would part a couple that the model moves together.
    moved = set(market.applicant[held & ~had].tolist())
    parted = {p for c in market.policy.couples if moved & set(c.partners) for p in c.partners}
    return drawn.restored(
        market.matching(held & had & ~np.isin(market.applicant, list(parted)))
    ).pairs()
