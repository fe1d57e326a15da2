"""Metrics and checked properties of any division of the items."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.preferences import Matching
from solvers.core.words import counted
from solvers.one_sided import Pool, broken_rules, improvement
from solvers.picking.divisions import halves_checks, is_shared, sharing_checks
from solvers.picking.draft import PASS, Claim, Draft
from solvers.picking.maximin import IN_HALVES

_POINTS = "Among n items, rank j is worth n − j + 1 points."
METRICS = (
    Metric("matched", "People with an item", "higher"),
    Metric("pairs", "Items taken", "higher", headline=True),
    Metric("first_choices", "First choices", "higher", headline=True),
    Metric("mean_rank", "Mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("points", "Points in all", "higher", _POINTS),
    Metric("least_points", "Points of the worst off", "higher", _POINTS, headline=True),
    Metric("points_gap", "Gap between best and worst off", "lower", _POINTS, headline=True),
    Metric("envy", "Envious people", "lower", "Another has more of their top few items."),
)
_PARETO = "pareto-optimal", "No item-for-item trade helps someone and hurts nobody"
_ALMOST = "envy-free-up-to-one", "Any envy would end if one item were set aside"
_MOST_COMPARISONS = 200_000_000


def audit(pool: Pool, draft: Draft) -> Audit:
    lists, survey, matching = pool.lists, pool.survey, draft.matching
    sizes = np.bincount(matching.applicants, minlength=len(lists))
    # With no room for more items, the only improvements are item for item.
    sized = Pool(replace(survey, applicant_capacities=sizes))
    pairs = lists.find(matching.applicants, matching.places)
    held = np.bincount(pairs[pairs >= 0], minlength=pool.pair_count).astype(float)
    leads, shared = _leads(pool, draft), is_shared(pool, draft)
    checks = [
        *(sharing_checks(pool, matching) if shared else _picking_checks(pool, sized, draft, held)),
        Check(*_ALMOST, None) if leads is None else Check.unless(*_ALMOST, _envy(pool, leads)),
    ]
    broken = checks[0].evidence
    if not (broken or shared) and all(need.met(pool) for need in IN_HALVES):
        checks += halves_checks(pool, matching)
    if draft.claim:
        title = "This draft is of the class asked about, and shows what is claimed"
        checks.append(Check.unless("shows-the-answer", title, _unshown(pool, draft, draft.claim)))
    points = np.bincount(lists.owners, held * (pool.items + 1 - lists.ranks), len(lists)).astype(
        float
    )
    metrics = _metrics(lists.ranks[held > 0], sizes, points)
    metrics["envy"] = None if leads is None else sum(lead > 0 for lead, _ in leads)
    return Audit(
        draft.claim.verdict if draft.claim else _verdict(pool, matching, len(broken), shared),
        metrics,
        tuple(checks),
        [{"applicant": survey.applicants[a], "place": None} for a in np.flatnonzero(sizes == 0)],
        {"By person": LazyRows(len(lists), lambda a: _person_row(pool, held, points, a))},
        Standing("Points", "higher", survey.applicants, points),
    )


def _picking_checks(pool: Pool, sized: Pool, draft: Draft, held: Floats) -> list[Check]:
    broken = broken_rules(sized, draft.matching) or _insincere(pool, draft)
    return [
        Check.unless("valid", "Every pick is allowed, and was the best one left", broken),
        Check(*_PARETO, None) if broken else Check.unless(*_PARETO, improvement(sized, held)),
    ]


def _metrics(ranks: Ints, sizes: Ints, points: Floats) -> dict[str, Any]:
    return {
        "matched": int(np.count_nonzero(sizes)),
        "pairs": int(sizes.sum()),
        "first_choices": int((ranks == 1).sum()),
        "mean_rank": float(ranks.mean()) if len(ranks) else None,
        "points": int(points.sum()),
        "least_points": int(points.min()) if len(points) else None,
        "points_gap": int(np.ptp(points)) if len(points) else None,
    }


def _insincere(pool: Pool, draft: Draft) -> list[Row]:
    """Turns at which something better was still there: its last copy went later, or never."""
    lists, survey = pool.lists, pool.survey
    turn_of = {pick: turn for turn, pick in enumerate(draft.picks)}
    gone, taken = np.where(survey.capacities > 0, len(draft.picks), -1), Counter[int]()
    own_turns: list[list[tuple[int, int]]] = [[] for _ in survey.applicants]
    for turn, (applicant, item) in enumerate(draft.picks if draft.in_order else ()):
        own_turns[applicant].append((turn, item))
        taken[item] += 1
        if item != PASS and taken[item] == survey.capacities[item]:
            gone[item] = turn
    rows = []
    for applicant, turns in enumerate(own_turns):
        span = lists.entries(applicant)
        items, ranks = lists.options[span], lists.ranks[span]
        until = np.minimum(
            gone[items], [turn_of.get((applicant, i), gone[i]) for i in items.tolist()]
        )
        for turn, item in turns:
            there = ranks[until >= turn]
            if len(there) and (item == PASS or there[0] < ranks[items == item][0]):
                name = survey.applicants[applicant]
                rows.append({"reason": f"At turn {turn + 1}, {name} could have done better."})
    return rows


def _leads(pool: Pool, draft: Draft) -> list[tuple[int, int]] | None:
    """For each person, the most of their top few items by which another leads, and who that is.

    Copies of items that they have themselves do not count for the other.
    """
    lists, matching = pool.lists, draft.matching
    if len(lists) * max(pool.pair_count, len(pool.seats)) > _MOST_COMPARISONS:
        return None
    has = np.zeros((len(pool.seats), len(lists)), bool)
    has[matching.places, matching.applicants] = True
    leads = []
    for applicant in range(len(lists)):
        span = lists.entries(applicant)
        listed = has[lists.options[span]]
        gaps = np.where(listed[:, [applicant]], -1, listed).cumsum(axis=0)
        most = gaps[np.diff(lists.ranks[span], append=0) != 0].max(axis=0, initial=0)
        leads.append((int(most.max()), int(most.argmax())))
    return leads


def _envy(pool: Pool, leads: list[tuple[int, int]]) -> list[Row]:
    names = pool.survey.applicants
    return [
        {"reason": f"Of the items that {name} ranks highest, {names[other]} has {lead} more."}
        for name, (lead, other) in zip(names, leads, strict=True)
        if lead > 1
    ]


def _unshown(pool: Pool, draft: Draft, claim: Claim) -> list[Row]:
    count, policy = len(pool.lists), draft.policy
    rounds = [policy[start : start + count] for start in range(0, len(policy), count)]
    in_rounds = all(sorted(each) == list(range(count)) for each in rounds)
    in_class = {
        "any": True,
        "balanced": len({policy.count(a) for a in range(count)}) == 1,
        "recursively-balanced": in_rounds,
        "strict-alternation": in_rounds and all(each == rounds[0] for each in rounds),
        "balanced-alternation": in_rounds and all(b == a[::-1] for a, b in pairwise(rounds)),
    }[claim.policies]
    faults = {
        "The order of turns is not of this kind.": not in_class,
        "The order has too few or too many turns.": not 0 <= len(policy) - len(pool.seats) < count,
        "The draft ends otherwise than claimed.": claim.question.holds(draft.picks) != claim.holds,
    }
    return [{"reason": reason} for reason, found in faults.items() if found]


def _person_row(pool: Pool, held: Floats, points: Floats, applicant: int) -> Row:
    span = pool.lists.entries(applicant)
    pairs = span.start + np.flatnonzero(held[span])
    return {
        "applicant": pool.survey.applicants[applicant],
        "items": [pool.survey.places[item] for item in pool.lists.options[pairs]],
        "ranks": pool.lists.ranks[pairs].tolist(),
        "points": int(points[applicant]),
    }


def _verdict(pool: Pool, matching: Matching, broken: int, shared: bool) -> str:
    sizes = np.bincount(matching.applicants, minlength=len(pool.lists))
    gone = len(np.unique(matching.places)) if shared else len(matching)
    verb = "share" if shared else "took"
    taken = f"{counted(len(sizes), 'person', 'people')} {verb} {counted(gone, 'item')}"
    taken += " within their groups" * shared
    if broken:
        return f"{taken}, but this breaks {counted(broken, 'rule')}."
    if len(sizes) > 1:
        taken += f", {' to '.join(map(str, sorted({sizes.min(), sizes.max()})))} each"
    left = sum(pool.survey.capacities.tolist()) - gone
    return f"{taken}, and {left:,} {'is' if left == 1 else 'are'} left." if left else f"{taken}."
