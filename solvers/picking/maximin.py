"""Half the items each for two people, so that the worst item given is as good as it can be."""

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Ints, sorted_by
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.one_sided import Pool
from solvers.picking.draft import CLASSICAL, Draft

IN_HALVES = (
    Requirement(
        "two people and an even number of items",
        lambda pool: len(pool.lists) == 2 and len(pool.seats) % 2 == 0,
    ),
    *CLASSICAL,
)


@algorithm(
    "maximin",
    title="Half each, with no bad item and no envy",
    when="For two people, when neither should be left with an item far down their list.",
    method="A cheapest flow of items into slots, for the goals of Brams, Kilgour and Klamler",
    guarantees=("maximin", "envy-free-if-possible", "pareto-optimal-without-ties"),
    proves=(
        "No even split has a better worst item. Neither person envies the other, if any even "
        "split allows that."
    ),
    requires=IN_HALVES,
    order=55,
    offered="on request",
)
def maximin(pool: Pool, run: Run) -> Outcome[Draft]:
    """Give two people half the items each, so that the worst item given ranks as high as can be.

    Neither envies the other if any even split allows that, which needs each one's k-th best item to
    be in their top 2k − 1. A minimum-cost flow looks for such a split. If there is none, a second
    flow drops that condition. Each network has a few arcs for each item.
    """
    people, tickets = (
        sorted_by(run.lottery(pool.survey.applicants)),
        run.lottery(pool.survey.places),
    )
    lists = tickets[pool.lists.options.reshape(2, -1)[people]]
    depth = 1 + int(np.argsort(lists).min(axis=0).max())
    slots = np.arange(1, len(tickets) // 2 + 1)
    given = _filled(lists, np.minimum(2 * slots - 1, depth))
    if given is None:
        run.warn("No even split is free of envy, so only the worst item is made as good as can be.")
        given = _filled(lists, np.full_like(slots, depth))
    assert given is not None
    run.name_lottery("Among equal splits, the choice was made")
    items = sorted_by(tickets)[lists]
    picks = [(int(people[side]), int(items[side, position])) for side, position in given]
    return Outcome(Draft(picks, in_order=False), "optimal", details={"depth": depth})


def _filled(lists: Ints, limits: Ints) -> Ints | None:
    """Each item's side and position in its list, with the least sum of those that fills the slots.

    Slot k of each person takes an item among their top `limits[k]`.
    """
    network, count = Network(), lists.shape[1]
    items, positions = network.add_nodes(count), network.add_nodes(2 * count).reshape(2, count)
    network.add_arcs(network.source, items)
    pairs = network.add_arcs(items[lists].ravel(), positions.ravel(), 1, np.tile(range(count), 2))
    network.add_arcs(positions[:, :-1].ravel(), positions[:, 1:].ravel(), count)
    network.add_arcs(positions[:, limits - 1].ravel(), network.sink)
    flow = network.cheapest_maximum_flow()
    return np.argwhere(flow.on_arcs[pairs].reshape(2, count)) if flow.value == count else None
