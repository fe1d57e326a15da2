"""The random order mechanism: everyone arrives in turn, and each newcomer proposes."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import CLASSIC, NO_SUPERVISORS, SIMPLE_MINIMUMS, Market
from solvers.two_sided.limits.shortfall import unless_short
from solvers.two_sided.sides import Side, strict_sides


@algorithm(
    "random-order",
    title="Stable, by a fair draw",
    when="When neither side should be favoured by the procedure: a lottery orders everybody.",
    method="Random order mechanism",
    source="Ma, 1996",
    guarantees=("stable",),
    requires=(NO_SUPERVISORS, SIMPLE_MINIMUMS, *CLASSIC),
    order=34,
)
def random_order(market: Market, run: Run) -> Outcome[Matching]:
    """Reach a stable matching by a process that favours neither side.

    Applicants and places arrive one at a time, in a drawn order. Each newcomer proposes down their
    list, and whoever is displaced goes on down theirs, until those present are stably matched. One
    arrival can set off a pass over all the lists, so at worst the time is the number of arrivals
    times the listed pairs.
    """
    survey = market.survey
    applicants, places = strict_sides(market, run)
    everybody = [f"a {name}" for name in survey.applicants]
    everybody += [f"p {name}" for name in survey.places]
    run.name_lottery("The order of arrival was drawn")
    held = match_in_order(applicants, places, sorted_by(run.lottery(everybody)))
    return unless_short(market, held)


def match_in_order(applicants: Side, places: Side, arrivals: Ints) -> Flags:
    """The pairs of the stable matching reached when agents arrive in this order.

    In `arrivals`, applicant i is i and place j is the number of applicants plus j. Each comes at
    most once, and whoever is left out takes no part.
    """
    pairs, count = len(applicants.order), len(applicants.capacities)
    return _arrive(
        ints(arrivals),
        np.concatenate([applicants.starts[:-1], places.starts + pairs]),
        np.concatenate([applicants.order, places.order + pairs]),
        np.concatenate([applicants.owner, places.owner + count]),
        np.concatenate([applicants.capacities, places.capacities]),
    )


@kernel
def _arrive(arrivals: Ints, starts: Ints, ends: Ints, owner: Ints, capacities: Ints) -> Flags:
    """Pair k has the ends k and k + pairs, so that one loop serves both sides."""
    pairs = len(ends) // 2
    position = np.empty_like(ends)
    for index, end in enumerate(ends):
        position[end] = index
    held = np.zeros(pairs, np.bool_)
    # Nobody holds a pair below their `worst` position. The absent have no room and hold nothing.
    room, worst = np.zeros_like(capacities), np.full(len(capacities), -1)
    for newcomer in arrivals:
        room[newcomer] = capacities[newcomer]
        waiting = [(newcomer, starts[newcomer])]
        while waiting:
            proposer, first = waiting.pop()
            for index in range(first, starts[proposer + 1]):
                if room[proposer] == 0:
                    break
                far = (ends[index] + pairs) % len(ends)
                receiver = owner[far]
                if held[far % pairs]:
                    continue
                if room[receiver] == 0:
                    last = worst[receiver]
                    while last > position[far] and not held[ends[last] % pairs]:
                        last -= 1
                    worst[receiver] = last
                    if last <= position[far]:
                        continue
                    dropped = (ends[last] + pairs) % len(ends)
                    held[dropped % pairs] = False
                    room[receiver] += 1
                    room[owner[dropped]] += 1
                    waiting.append((owner[dropped], position[dropped] + 1))
                held[far % pairs] = True
                room[proposer] -= 1
                room[receiver] -= 1
                worst[proposer] = max(worst[proposer], index)
                worst[receiver] = max(worst[receiver], position[far])
    return held
