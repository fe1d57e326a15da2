"""The cheapest stable matching that has the forced pairs and none of the forbidden ones.

A matching has a pair when it takes the rotation that makes the pair, and skips the one that ends
it. So forcing or forbidding a pair can be written as "if this rotation is taken, so is that one".
The order among rotations has the same form, and one minimum cut handles both.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.engines.flows import Network
from solvers.two_sided.instance import Market
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.limits.shortfall import unless_short
from solvers.two_sided.mixes import FOR_PAIRS
from solvers.two_sided.policy import PricedPair

_LARGEST_TOTAL, _MOST_DECIMALS = 1e12, 9

_ALWAYS, _NEVER = -2, -1
"""Beside the rotations, one that is always taken and one that never is."""

_Arc = tuple[int, int]
_Conditions = dict[PricedPair, list[_Arc]]


@algorithm(
    "cheapest-stable",
    title="Stable, at the least cost",
    when="When pairs have costs, or some must or must not be made, and stability comes first.",
    method="Minimum cut in the poset of rotations",
    source="Gusfield and Irving, 1989",
    guarantees=("stable", "keeps-pairs", "cheapest"),
    requires=FOR_PAIRS,
    order=34,
    offered="if it fits",
)
def cheapest_stable(market: Market, run: Run) -> Outcome[Matching]:
    """Find the cheapest stable matching with every forced pair and no forbidden one.

    Each stable matching is a set of rotations, and each rotation changes the cost by a fixed
    amount. One minimum cut chooses the best set. Among equals, it takes the one that is best for
    applicants. If the conditions clash, it names a few that cannot all hold.

    Finding the rotations is linear in the listed pairs, and the cut has one node for each rotation.
    """
    rotations, rows = Rotations.of(market, run), market.policy.pairs
    numbers = market.numbers([row[:2] for row in rows])
    conditions = _conditions(rotations, numbers)
    if clash := _clash(rotations, conditions):
        return _none_exists(market, _minimal(rotations, {row: conditions[row] for row in clash}))
    costs = np.zeros(len(market.place) + 1)
    costs[numbers] = [row.cost for row in rows]
    whole, exact = _in_whole_units(costs[:-1] * rotations.stable_pairs())
    if not exact:
        run.warn("The costs have too many digits to compare exactly, so they were rounded.")
    arcs = [arc for own in conditions.values() for arc in own]
    taken = _cheapest_closed_set(rotations, rotations.changes(whole), arcs)
    return unless_short(market, rotations.held(taken), "optimal" if exact else "feasible")


def _conditions(rotations: Rotations, numbers: Ints) -> _Conditions:
    market = rotations.market
    made = np.append(np.where(rotations.first, _ALWAYS, _NEVER), _NEVER)
    ended = np.full(len(made), _NEVER)
    made[rotations.gained], ended[rotations.lost] = rotations.rotation, rotations.rotation
    pinned, conditions = set(market.pinned.pairs()), {}
    for row, pair in zip(market.policy.pairs, numbers.tolist(), strict=True):
        start, end = _ALWAYS if row[:2] in pinned else int(made[pair]), int(ended[pair])
        if row.forced or row.forbidden:
            arcs = [(_ALWAYS, start), (end, _NEVER)] if row.forced else [(start, end)]
            conditions[row] = [(a, b) for a, b in arcs if a != _NEVER and b != _ALWAYS]
    return conditions


def _clash(rotations: Rotations, conditions: _Conditions) -> list[PricedPair]:
    """The conditions on a chain of consequences that ends in the impossible, if there is one."""
    following: dict[int, list[tuple[int, PricedPair | None]]] = defaultdict(list)
    for earlier, later in rotations.arcs:
        following[later].append((earlier, None))
    for row, arcs in conditions.items():
        for tail, head in arcs:
            following[tail].append((head, row))
    reached: dict[int, tuple[int, PricedPair | None]] = {}
    queue = [_ALWAYS]
    for node in queue:
        for head, cause in following[node]:
            if head not in reached:
                reached[head] = node, cause
                queue.append(head)
    chain, node = [], _NEVER
    while node in reached:
        node, cause = reached[node]
        chain.append(cause)
    return sorted({cause for cause in chain if cause is not None})


def _minimal(rotations: Rotations, clashing: _Conditions) -> list[PricedPair]:
    for row in list(clashing):
        others = {other: arcs for other, arcs in clashing.items() if other != row}
        if _clash(rotations, others):
            clashing = others
    return list(clashing)


def _none_exists(market: Market, rows: Sequence[PricedPair]) -> Outcome[Matching]:
    survey = market.survey
    named = [
        {"applicant": survey.applicants[a], "place": survey.places[p], "forced": forced}
        for a, p, _, forced, _ in rows
    ]
    asked = [
        (
            "puts {applicant} at {place}" if row["forced"] else "keeps {applicant} from {place}"
        ).format_map(row)
        for row in named
    ]
    reason = f"No stable matching {joined(asked)}, as the table of pairs asks."
    return Outcome(None, "none_exists", reason=reason, details={"pairs": named})


def _in_whole_units(costs: np.ndarray) -> tuple[Ints, bool]:
    """The costs times a power of ten, and whether that lost nothing."""
    total, scale = np.abs(costs).sum(), 1.0
    for _ in range(_MOST_DECIMALS):
        if (np.rint(costs * scale) / scale == costs).all() or 10 * scale * total > _LARGEST_TOTAL:
            break
        scale *= 10
    whole = np.rint(costs * scale)
    return ints(whole), bool((whole / scale == costs).all())


def _cheapest_closed_set(rotations: Rotations, costs: Ints, arcs: Sequence[_Arc]) -> Flags:
    network = Network()
    nodes = network.add_nodes(len(rotations))
    network.add_arcs(network.source, nodes[costs < 0], -costs[costs < 0])
    network.add_arcs(nodes[costs > 0], network.sink, costs[costs > 0])
    ends, uncuttable = np.append(nodes, [network.source, network.sink]), 1 + np.abs(costs).sum()
    tails, heads = ints(sorted(set(arcs))).reshape(-1, 2).T
    network.add_arcs(ends[tails], ends[heads], uncuttable)
    network.add_arcs(nodes[rotations.later], nodes[rotations.earlier], uncuttable)
    if network.source not in network.arcs()[0] or not len(rotations):
        return np.zeros(len(rotations), bool)
    # Unlike `maximum_flow`, this one takes parallel arcs, and capacities past 32 bits.
    return network.source_side(network.cheapest_maximum_flow())[nodes]
