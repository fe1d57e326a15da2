"""The audit of divisions that no draft need give: two halves, and items shared within groups."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import numpy as np

from solvers.core.audit import Check, Row
from solvers.core.preferences import Matching
from solvers.core.words import joined
from solvers.one_sided import Pool
from solvers.picking.draft import Draft
from solvers.picking.sharing import IN_GROUPS, group_of_each


def halves_checks(pool: Pool, matching: Matching) -> list[Check]:
    """For two complete strict lists, from the sets of each person's top k items."""
    names, lists = pool.survey.applicants, pool.lists.options.reshape(2, -1).tolist()
    count, held = len(lists[0]), set(matching.pairs())
    ranks = [[r for r, item in enumerate(lists[a], 1) if (a, item) in held] for a in (0, 1)]
    seen, covered = set[int](), []
    for both in zip(*lists, strict=True):
        seen.update(both)
        covered.append(len(seen))
    depth = 1 + covered.index(count)
    uneven = [
        f"{name} has {len(own):,} of the {count:,} items, which is not half."
        for name, own in zip(names, ranks, strict=True)
        if 2 * len(own) != count
    ]
    low = [
        f"{name} gets rank {own[-1]:,}, though a split has nothing below rank {depth:,}."
        for name, own in zip(names, ranks, strict=True)
        if own and own[-1] > depth
    ]
    envious = [
        f"{names[1 - a]} has most of {names[a]}'s top {2 * k - 1:,}."
        if k > 1
        else f"{names[1 - a]} has {names[a]}'s first choice."
        for a in (0, 1)
        for k in [k for k, rank in enumerate(ranks[a], 1) if rank > 2 * k - 1][:1]
    ]
    possible = all(covered[k - 1] > k for k in range(1, count, 2))
    found = {
        ("maximin", "Half each, and the worst item given is as good as can be"): low,
        ("envy-free-if-possible", "Neither envies the other, if any even split allows that"): (
            envious if possible else []
        ),
    }
    return [Check.unless(*about, _rows(uneven or reasons)) for about, reasons in found.items()]


def is_shared(pool: Pool, draft: Draft) -> bool:
    """Whether to judge it as sharing within groups: it says so, or it gives an item to several."""
    if draft.in_order or not all(need.met(pool) for need in IN_GROUPS):
        return False
    return draft.shared or len(np.unique(draft.matching.places)) < len(draft.matching)


def sharing_checks(pool: Pool, matching: Matching) -> list[Check]:
    """Pareto-optimal if the groups have an order in which each gets all that it wants and is left.

    Without such an order it depends on the scores, and is left undecided.
    """
    survey, groups = pool.survey, group_of_each(pool).tolist()
    wanted, held = pool.matching(np.arange(pool.pair_count)).pairs(), set(matching.pairs())
    holders = defaultdict(list)
    for person, item in sorted(held):
        holders[item].append(person)
    broken = [
        f"{survey.applicants[person]} does not want {survey.places[item]}."
        for person, item in sorted(held - set(wanted))
    ] + [
        f"{survey.places[item]} is shared across groups, by "
        f"{joined([survey.applicants[person] for person in people])}."
        for item, people in holders.items()
        if len({groups[person] for person in people}) > 1
    ]
    wasted, earlier = [], defaultdict(set)
    for person, item in (pair for pair in wanted if pair not in held):
        holder = groups[holders[item][0]] if holders[item] else groups[person]
        earlier[groups[person]].add(holder)
        if holder == groups[person]:
            name, thing = survey.applicants[person], survey.places[item]
            reason = f"{name} could have {thing} too, at nobody's cost."
            wasted.append({"applicant": name, "gives": None, "gets": thing, "reason": reason})
    try:
        TopologicalSorter(earlier).prepare()
        efficient: bool | None = True
    except CycleError:
        efficient = False if wasted else None
    title = "Nobody can gain unless someone loses"
    return [
        Check.unless("valid", "Items are wanted, and shared only within a group", _rows(broken)),
        Check("pareto-optimal", title, *((None, []) if broken else (efficient, wasted))),
    ]


def _rows(reasons: list[str]) -> list[Row]:
    return [{"reason": reason} for reason in reasons]
