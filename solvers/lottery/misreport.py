"""A search for a lie that pays, with the mechanism as a black box."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, permutations

import numpy as np

from solvers.core.arrays import Floats, ints
from solvers.core.audit import Row
from solvers.core.preferences import Preferences
from solvers.lottery.chances import Chances
from solvers.lottery.efficiency import Verdict
from solvers.lottery.fairness import Wishes, percent
from solvers.one_sided import Pool

_DUST = 1e-9


def profitable_misreport(pool: Pool, chances: Chances, steps: int) -> Verdict:
    """Whether honesty is safe: a yes only once every strict list has been tried for everyone.

    A lie pays if it raises the chance of the liar's top few places, for then it is worth telling
    for some strengths of preference. Small lies come first, since `steps` limits the search.
    """
    rule, count = chances.rule, len(pool.lists)
    if rule is None or rule.steps * count > steps:
        return None, []
    kinds = {tuple(map(frozenset, pool.lists.tiers(a))): a for a in reversed(range(count))}
    liars = {a: Wishes.of(pool, a) for kind, a in reversed(kinds.items()) if kind}
    lies = chain(
        ((a, lie) for a, wishes in liars.items() for lie in _promotions(wishes.places.tolist())),
        ((a, lie) for a in liars for lie in _all_lists(len(pool.seats))),
    )
    for tried, (liar, lie) in enumerate(lies, 1):
        if tried * rule.steps > steps:
            return None, []
        wishes = liars[liar]
        honest = _totals(wishes, liar, chances)
        lying = _totals(wishes, liar, rule.run(with_list(pool, liar, lie)))
        if (lying - honest).max() > _DUST:
            return False, [_evidence(wishes, lie, honest, lying)]
    return True, []


def _promotions(places: list[int]) -> Iterator[tuple[int, ...]]:
    """The true list with one place moved up: by one step, then by two, and so on."""
    for step in range(1, len(places)):
        for new in range(len(places) - step):
            old = new + step
            yield (*places[:new], places[old], *places[new:old], *places[old + 1 :])


def _all_lists(width: int) -> Iterator[tuple[int, ...]]:
    return chain.from_iterable(permutations(range(width), n) for n in range(1, width + 1))


def with_list(pool: Pool, liar: int, lie: tuple[int, ...]) -> Pool:
    lists = pool.lists
    span, starts = lists.entries(liar), lists.starts.copy()
    starts[liar + 1 :] += len(lie) - (span.stop - span.start)
    options, ranks = (
        np.concatenate([column[: span.start], ints(own), column[span.stop :]])
        for column, own in ((lists.options, lie), (lists.ranks, range(1, len(lie) + 1)))
    )
    return Pool(replace(pool.survey, applicant_lists=Preferences(starts, options, ranks)))


def _totals(wishes: Wishes, applicant: int, chances: Chances) -> Floats:
    own = chances.pairs.applicants == applicant
    row = np.bincount(chances.pairs.places[own], chances.values[own], len(wishes.names))
    return wishes.totals(row[wishes.places].astype(float))


def _evidence(wishes: Wishes, lie: tuple[int, ...], honest: Floats, lying: Floats) -> Row:
    tier, told = int((lying - honest).argmax()), [wishes.names[place] for place in lie]
    reason = (
        f"By handing in {' > '.join(told)}, {wishes.name} raises the chance of {wishes.top(tier)} "
        f"from {percent(honest[tier])} to {percent(lying[tier])}."
    )
    if (honest - lying).max() > _DUST:
        cost = int((honest - lying).argmax())
        reason += (
            f" The chance of {wishes.top(cost)} falls from {percent(honest[cost])} to "
            f"{percent(lying[cost])}, so it pays only if that matters less."
        )
    return {"applicant": wishes.name, "list": told, "reason": reason}
