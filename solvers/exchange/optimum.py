"""The goals that add up over exchanges: most transplants, most weight and most expected."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Floats, ints
from solvers.core.run import Run
from solvers.exchange.graph import Graph, Routes
from solvers.exchange.greedy import greedy_links
from solvers.exchange.instance import FAILURE_CHANCES, WEIGHTS, Plan, Pool
from solvers.exchange.model import chains_by_position, packed, whole_chains, whole_cycles
from solvers.exchange.unlimited import keeps_limits, unlimited_links

_METHOD = "Integer program over cycles and positions in chains, with columns added by reduced cost"
_SOURCE = "After Dickerson and others, 2016"
LOTTERY = "Any choice between equally good exchanges was made"
_SHORT_CHAIN = 3


@algorithm(
    "most-transplants",
    title="Most people receive",
    when="The usual choice: as few as possible are left waiting.",
    method=_METHOD,
    source=_SOURCE,
    guarantees=("most-transplants",),
    order=10,
)
def most_transplants(pool: Pool, run: Run) -> Outcome[Plan]:
    """Find the plan with the most transplants, within the limits on cycles and chains.

    It first solves the case without limits, and is done if that plan keeps them. Otherwise it lists
    the cycles, and an integer program chooses among them and the links of chains. It tries short
    chains first, since they often reach the bound.

    The cycles grow exponentially with their allowed length, and the search can take exponential
    time too. If stopped, it returns its best plan.
    """
    run.name_lottery(LOTTERY)
    return most_gain(pool, run, np.ones(len(pool.givers)))


@algorithm(
    "most-weight",
    title="Most weight",
    when="When some gifts count for more, as by waiting time or the quality of the match.",
    method=_METHOD,
    source=_SOURCE,
    guarantees=("most-weight",),
    requires=(WEIGHTS,),
    order=20,
)
def most_weight(pool: Pool, run: Run) -> Outcome[Plan]:
    """Find the plan with the most total weight, within the limits on cycles and chains.

    The method and the cost are those of `most_transplants`, with each transplant counting as its
    weight.
    """
    run.name_lottery(LOTTERY)
    return most_gain(pool, run, pool.weights)


@algorithm(
    "most-expected",
    title="Most people expected to receive",
    when="When planned gifts may fail: one failure loses a cycle, or the rest of a chain.",
    method="Integer program over cycles and chains at their expected sizes",
    guarantees=("most-expected",),
    requires=(FAILURE_CHANCES,),
    order=30,
)
def most_expected(pool: Pool, run: Run) -> Outcome[Plan]:
    """Find the plan with the most transplants expected to go ahead, when some may fail.

    One failure cancels a whole cycle, but only the rest of a chain. An integer program chooses
    among the cycles and chains at their expected sizes. If the chances of failure differ, every
    chain must be listed, and their number grows exponentially with their allowed length. The search
    can take exponential time too, and returns its best plan if stopped.
    """
    run.name_lottery(LOTTERY)
    graph = Graph.of(pool, run)
    success, cycles = 1 - pool.failure_chances[graph.arcs], graph.cycles()
    expected = np.diff(cycles.starts) * cycles.reduced(np.multiply, success)
    if np.ptp(success) == 0:
        chains = chains_by_position(
            graph, graph.longest_chain, lambda links, at: success[links] ** at
        )
    else:
        routes = graph.chains()
        chains = whole_chains(graph, routes, _expected_of_chains(routes, success))
    best = packed(run, whole_cycles(graph, cycles, expected), chains)
    links = best.links if best.proved or best.value else greedy_links(graph)
    return Outcome(graph.plan(links), "optimal" if best.proved else "feasible", best.bound)


def most_gain(pool: Pool, run: Run, gains: Floats) -> Outcome[Plan]:
    """The plan whose arcs have the largest sum of these gains."""
    graph = Graph.of(pool, run, gains)
    gains, unlimited = gains[graph.arcs], unlimited_links(graph, gains[graph.arcs])
    bound = None if unlimited is None else float(gains[unlimited].sum())
    if unlimited is not None and keeps_limits(graph, unlimited):
        return Outcome(graph.plan(unlimited), "optimal", bound)
    routes = graph.cycles()
    cycles, found = whole_cycles(graph, routes, routes.reduced(np.add, gains)), []
    # Long chains are slow to solve for, and short ones often reach the bound already.
    longest = min(_SHORT_CHAIN, graph.longest_chain)
    while True:
        best = packed(
            run, cycles, chains_by_position(graph, longest, lambda links, _: gains[links])
        )
        found.append(best.links)
        is_last = longest == graph.longest_chain
        if (is_last and best.proved) or best.value == bound:
            return Outcome(graph.plan(best.links), "optimal", best.value)
        if is_last or run.should_stop():
            break
        longest = min(2 * longest, graph.longest_chain)
    links = max([*found, ints(greedy_links(graph))], key=lambda links: gains[links].sum())
    return Outcome(graph.plan(links), "feasible", best.bound if is_last and best.bound else bound)


def _expected_of_chains(chains: Routes, success: Floats) -> Floats:
    lengths, expected = np.diff(chains.starts), np.zeros(chains.size)
    for position in reversed(range(lengths.max(initial=0))):
        long = np.flatnonzero(lengths > position)
        expected[long] = success[chains.links[chains.starts[long] + position]] * (
            1 + expected[long]
        )
    return expected
