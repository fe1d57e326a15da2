"""Efficiency before the draw (ordinal) and after it (ex post)."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from solvers.core.arrays import Flags, Floats, Ints, group_starts, ints
from solvers.core.audit import Row
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.engines.linear import maximise_linear
from solvers.lottery.chances import NOTHING, Chances, Part
from solvers.lottery.fairness import percent
from solvers.one_sided import Pool, could_gain, improvement

Verdict = tuple[bool | None, list[Row]]

_MOST_MATCHINGS, _MOST_COPIED_PAIRS = 20_000, 1_500_000
_TOLERANCE = 1e-6


def wasted_chances(pool: Pool, shares: Floats) -> list[Row]:
    """A trade of chances that helps someone and hurts nobody; none if ordinally efficient."""
    return [
        move
        | {
            "reason": f"{move['applicant']} takes more chance of {move['gets']}"
            + (f", and less of {move['gives']}." if move["gives"] is not None else ".")
        }
        for move in improvement(pool, shares)
    ]


def ex_post(pool: Pool, chances: Chances, shares: Floats) -> Verdict:
    """Whether the chances can come from Pareto-optimal matchings alone.

    That is NP-complete in general, so a large case is decided only if the mechanism's own
    matchings prove it, or a wanted seat is plainly left empty.
    """
    if chances.parts is not None and _proved_by(pool, chances.parts, shares):
        return True, []
    if chances.samples is not None:
        return None, []
    if evidence := _wanted_and_empty(pool, shares):
        return False, evidence
    matchings = _matchings_within(pool, shares)
    if matchings is None:
        return None, []
    share = _efficient_share(pool, shares, matchings[_pareto_optimal(pool, matchings)])
    if share > 1 - _TOLERANCE:
        return True, []
    reason = (
        f"However these chances are drawn, at least {percent(1 - share)} of draws give a matching "
        "in which someone could gain at nobody's cost."
    )
    return False, [{"reason": reason}]


def _entries(pool: Pool, matchings: Ints) -> tuple[Ints, Ints]:
    """The matching and the list entry of each pair. A matching is a row of places."""
    rows, applicants = np.nonzero(matchings != NOTHING)
    return rows, pool.lists.find(ints(applicants), matchings[rows, applicants])


def _proved_by(pool: Pool, parts: Sequence[Part], shares: Floats) -> bool:
    if len(parts) * pool.pair_count > _MOST_COPIED_PAIRS:
        return False
    matchings = ints([part.places for part in parts])
    weights = np.array([float(part.weight) for part in parts])
    rows, entries = _entries(pool, matchings)
    seats, loads = np.unique(
        rows * len(pool.seats) + matchings[matchings != NOTHING], return_counts=True
    )
    return bool(
        (entries >= 0).all()
        and (loads <= pool.seats[seats % len(pool.seats)]).all()
        and np.isclose(weights.sum(), 1)
        and np.allclose(np.bincount(entries, weights[rows], len(shares)), shares)
        and _pareto_optimal(pool, matchings).all()
    )


def _pareto_optimal(pool: Pool, matchings: Ints) -> Flags:
    """All are checked at once, each in its own copy of the pool."""
    lists, copies, count, width = pool.lists, len(matchings), len(pool.lists), len(pool.seats)
    copy = np.repeat(np.arange(copies), pool.pair_count)
    copied = Preferences(
        group_starts(np.tile(lists.owners, copies) + copy * count, copies * count),
        np.tile(lists.options, copies) + copy * width,
        np.tile(lists.ranks, copies),
    )
    capacities = np.tile(pool.survey.capacities, copies)
    union = Pool(Survey.of([""] * len(copied), [""] * len(capacities), copied, None, capacities))
    rows, entries = _entries(pool, matchings)
    held = np.bincount(rows * pool.pair_count + entries, minlength=len(copy))
    return (
        np.bincount(could_gain(union, held.astype(float)) // max(count, 1), minlength=copies) == 0
    )


def _wanted_and_empty(pool: Pool, shares: Floats) -> list[Row]:
    """If two events' chances add up to more than 1, they must sometimes happen together."""
    lists, survey = pool.lists, pool.survey
    tiers, running = np.cumsum(pool.tier_begins) - 1, np.append(0, np.cumsum(shares))
    ends = np.append(np.flatnonzero(pool.tier_begins)[1:], len(shares))[tiers]
    worse = 1 - (running[ends] - running[lists.starts[lists.owners]])
    loads = np.bincount(lists.options, shares, len(pool.seats))
    full = np.where(survey.capacities > 0, loads / np.maximum(survey.capacities, 1), 1)
    return [
        {
            "reason": f"{survey.applicants[lists.owners[pair]]} does worse than "
            f"{survey.places[lists.options[pair]]} in {percent(worse[pair])} of draws, but it can "
            f"be full in only {percent(full[lists.options[pair]])}."
        }
        for pair in np.flatnonzero(worse > full[lists.options] + _TOLERANCE)[:10]
    ]


def _matchings_within(pool: Pool, shares: Floats) -> Ints | None:
    """Every matching that a draw with these chances could give; None if there are too many."""
    lists, matchings = pool.lists, np.empty((1, 0), np.int64)
    most = min(_MOST_MATCHINGS, _MOST_COPIED_PAIRS // max(pool.pair_count + len(lists), 1))
    for applicant in range(len(lists)):
        span = lists.entries(applicant)
        places = lists.options[span][shares[span] > 0].tolist()
        kept = [matchings[(matchings == p).sum(axis=1) < pool.seats[p]] for p in places]
        if shares[span].sum() < 1 - _TOLERANCE:
            places, kept = [*places, NOTHING], [*kept, matchings]
        if sum(map(len, kept)) > most:
            return None
        matchings = np.column_stack([np.concatenate(kept), np.repeat(places, list(map(len, kept)))])
    return matchings


def _efficient_share(pool: Pool, shares: Floats, matchings: Ints) -> float:
    """The most weight that these matchings can have in a lottery with these chances."""
    if not len(matchings):
        return 0.0
    lists, (rows, entries) = pool.lists, _entries(pool, matchings)
    uses = csr_array((np.ones(len(rows)), (entries, rows)), (len(shares), len(matchings))).toarray()
    of_applicant = lists.owners == np.arange(len(lists))[:, None]
    listed = np.unique(lists.options)
    of_place, seats = lists.options == listed[:, None], pool.seats[listed]
    matrix = np.vstack([uses, 1 - of_applicant @ uses, seats[:, None] - of_place @ uses])
    limits = np.concatenate([shares, 1 - of_applicant @ shares, seats - of_place @ shares])
    gains = np.ones(len(matchings))
    return abs(maximise_linear(gains, (csr_array(matrix), np.maximum(limits, 0))).objective)
