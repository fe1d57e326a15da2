"""Items that may be shared within a group, but not across groups."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.core.algorithm import Algorithm, Outcome, Requirement, algorithm
from solvers.core.arrays import Floats, Ints, sorted_by
from solvers.core.run import Run
from solvers.one_sided import Pool
from solvers.picking.draft import ONE_OF_EACH, Draft


@dataclass(frozen=True, eq=False)
class OrderedPool(Pool):
    """A pool with a column "order", which only the goal for groups follows. A blank is NaN."""

    order: Floats | None = None


def group_of_each(pool: Pool) -> Ints:
    """A number for each person's group. Someone without one is a group alone."""
    groups = len(pool.survey.groups) + np.arange(len(pool.lists))
    for number, group in enumerate(pool.survey.groups):
        groups[list(group.members)] = number
    return groups


def _one_group_each(pool: Pool) -> bool:
    members = [member for group in pool.survey.groups for member in group.members]
    return len(members) == len(set(members))


_TITLE = "Group by group, sharing within a group"
_HAS_GROUPS = Requirement('a column "group"', lambda pool: bool(pool.survey.groups))
IN_GROUPS = (
    _HAS_GROUPS,
    Requirement("people who are in one group at most", _one_group_each),
    ONE_OF_EACH,
)


def warn_of_unused_groups(
    goal: Algorithm, pool: Pool, run: Run, solve: Callable[[], Outcome[Draft]]
) -> Outcome[Draft]:
    if pool.survey.groups and _HAS_GROUPS not in goal.requires:
        run.warn(f"Only the goal “{_TITLE}” takes account of the groups.")
    return solve()


@algorithm(
    "shared-in-groups",
    title=_TITLE,
    when="When a group can share an item but two groups cannot. The first may take everything.",
    method="Serial choice in an order sorted by group, with scores that add up",
    source="After Kratz, 2015",
    guarantees=("pareto-optimal",),
    requires=IN_GROUPS,
    order=56,
    offered="if it fits",
)
def shared_in_groups(pool: Pool, run: Run) -> Outcome[Draft]:
    """Let the groups go in turn, each person taking all that they want of what is left.

    People of one group can share an item, but two groups cannot. Nobody can gain unless someone
    loses, though the first group may take everything. It takes a sort of the people and one pass
    over the listed pairs.
    """
    survey, lists, groups = pool.survey, pool.lists, group_of_each(pool)
    stated = pool.order if isinstance(pool, OrderedPool) else survey.priorities
    tiers = np.unique(0 * groups if stated is None else stated, return_inverse=True)[1]
    queue = sorted_by(tiers, run.lottery(survey.applicants))
    firsts = queue[np.sort(np.unique(groups[queue], return_index=True)[1])]
    if len(np.unique(tiers[firsts])) < len(firsts):
        run.name_lottery("Between groups that the order does not tell apart, it was drawn")
    turn = np.zeros(groups.max() + 1, np.int64)
    turn[groups[firsts]] = np.arange(len(firsts))
    asking, earliest = turn[groups[lists.owners]], np.full(len(pool.seats), len(firsts))
    np.minimum.at(earliest, lists.options, asking)
    picks = pool.matching(asking == earliest[lists.options]).pairs()
    order = [survey.applicants[a] for a in queue[sorted_by(turn[groups[queue]])]]
    return Outcome(Draft(picks, in_order=False, shared=True), details={"order": order})
