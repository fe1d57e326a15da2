"""Serial dictatorship: people choose one after another."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.instance import LISTS_ALONE, NO_MINIMUMS, Pool

Order = Literal["priority", "given", "random"]

_SINK = 0
ORDER = Option(
    "Who chooses first",
    "In a column of priorities, the lowest comes first.",
    labels={
        "priority": "by priority, or else by lottery",
        "given": "by priority, or else by row",
        "random": "by lottery",
    },
)


@algorithm(
    "serial-dictatorship",
    title="Choose one after another",
    when="When there is an order of merit, or the rule must be simple and reward honesty.",
    method="Serial dictatorship, with augmenting paths for ties",
    source="Krysta, Manlove, Rastegari and Zhang, 2014",
    guarantees=("pareto-optimal",),
    requires=(NO_MINIMUMS, *LISTS_ALONE),
    order=70,
)
def serial_dictatorship(
    pool: Pool, run: Run, *, order: Annotated[Order, ORDER] = "priority"
) -> Outcome[Matching]:
    """Let people choose one after another, each taking the best that is still possible.

    An earlier chooser may be moved to make room, but only to a place that they like equally. So
    nobody can gain unless someone loses, even with ties.

    Without ties it is a sort and one pass over the listed pairs. With ties, each choice may search
    through all the earlier people's tied pairs.
    """
    queue = choosing_order(pool, run, order)
    chosen = serve_in_order(pool, queue, run.lottery(pool.survey.places))
    names = [pool.survey.applicants[applicant] for applicant in queue.tolist()]
    return Outcome(pool.matching(chosen), details={"order": names})


def choosing_order(pool: Pool, run: Run, order: Order = "priority") -> Ints:
    """The applicants, first chooser first."""
    survey = pool.survey
    priorities = None if order == "random" else survey.priorities
    tiers = np.zeros(len(survey.applicants), np.int64)
    if priorities is not None:
        tiers = ints(np.unique(priorities, return_inverse=True)[1])  # Blanks tie in last place.
    if order == "given":
        return sorted_by(tiers)
    if priorities is None:
        run.name_lottery("The order was drawn")
    elif len(np.unique(tiers)) < len(tiers):
        run.name_lottery()
    return sorted_by(tiers, run.lottery(survey.applicants))


def serve_in_order(pool: Pool, queue: Ints, place_tickets: Ints) -> Flags:
    """The pairs chosen. Each tier of a list is a node, from which flow seeks the sink."""
    lists, first_supervisor = pool.lists, 1 + len(pool.seats)
    first_tier = first_supervisor + len(pool.limits)
    tiers = first_tier + np.cumsum(pool.tier_begins) - 1
    onward = np.where(pool.supervisor < 0, _SINK, first_supervisor + pool.supervisor)
    tails = np.concatenate([tiers, 1 + place_tickets, np.arange(first_supervisor, first_tier)])
    heads = np.concatenate([1 + place_tickets[lists.options], onward, 0 * pool.limits + _SINK])
    room = np.concatenate([np.ones_like(tiers), pool.seats, pool.limits, np.zeros_like(tails)])

    turns = np.empty_like(queue)
    turns[queue] = np.arange(len(queue))
    owners = lists.owners[pool.tier_begins]
    asking = sorted_by(turns[owners])
    # Tiers are renumbered by turn, so that no search depends on the order of rows.
    number = np.arange(first_tier + len(owners))
    number[first_tier + asking] = np.arange(first_tier, len(number))
    starts, ends = number[np.append(tails, heads)], number[np.append(heads, tails)]
    outgoing = sorted_by(starts, ends)
    _serve(
        group_starts(starts, len(number)), outgoing, ends, room, owners[asking], pool.wants.copy()
    )
    return room[: pool.pair_count] == 0


@kernel
def _serve(starts: Ints, outgoing: Ints, ends: Ints, room: Ints, owners: Ints, wants: Ints) -> None:
    """Arc a + half is arc a reversed. What one search cannot get out of, no later one can."""
    nodes, half = len(starts) - 1, len(ends) // 2
    via, queue = np.full(nodes, -1), np.empty(nodes, np.int64)
    for index, owner in enumerate(owners):
        tier = nodes - len(owners) + index
        while wants[owner]:
            via[tier], queue[0], done, end = len(ends), tier, 0, 1
            while done < end and via[_SINK] < 0:
                node = queue[done]
                done += 1
                for slot in range(starts[node], starts[node + 1]):
                    arc = outgoing[slot]
                    if room[arc] and via[ends[arc]] < 0:
                        via[ends[arc]], queue[end] = arc, ends[arc]
                        end += 1
                        if ends[arc] == _SINK:
                            break
            if via[_SINK] < 0:
                break
            node = _SINK
            while node != tier:
                back = (via[node] + half) % len(ends)
                room[via[node]] -= 1
                room[back] += 1
                node = ends[back]
            for slot in range(end):
                via[queue[slot]] = -1
            wants[owner] -= 1
