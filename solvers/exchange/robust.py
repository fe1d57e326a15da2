"""The plan that serves most of its patients when the worst few members withdraw.

A transplant that fails does no more harm than the withdrawal of its patient, so only withdrawals
are considered.
"""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.exchange.graph import Graph
from solvers.exchange.greedy import greedy_links
from solvers.exchange.instance import Plan, Pool
from solvers.exchange.model import Packed, chains_by_position, packed, whole_cycles
from solvers.exchange.optimum import LOTTERY
from solvers.exchange.repair import best_with_repair


@algorithm(
    "robust",
    title="Best in the worst case",
    when="When a few people or gifts may drop out, and you cannot tell which.",
    method="Integer programs against the worst failures",
    source="The model of Glorie and others, 2015, by a method of our own",
    guarantees=("best-worst-case",),
    order=40,
)
def robust(pool: Pool, run: Run) -> Outcome[Plan]:
    """Find the plan that serves the most patients after the worst few withdrawals.

    Among those it plans the most transplants. Without repair, it solves at most one integer program
    for each possible length of an exchange. With repair, it alternates between finding the best
    plan against the failures known so far and finding that plan's worst failure, until the two
    agree. Either can take exponential time, and returns its best plan if stopped.
    """
    run.name_lottery(LOTTERY)
    graph = Graph.of(pool, run)
    return (
        _best_without_repair(graph, run) if pool.repair == "none" else best_with_repair(graph, run)
    )


def _best_without_repair(graph: Graph, run: Run) -> Outcome[Plan]:
    """B failures take the B largest exchanges.

    What they leave is the most, over all caps, of the exchanges' sizes cut to the cap, less B times
    the cap. So each cap is one packing. A transplant that is only planned breaks ties.
    """
    routes, scale, failures = graph.cycles(), graph.patients + 1, graph.pool.failures
    sizes = np.diff(routes.starts)

    def best_under(cap: int) -> Packed:
        cycles = whole_cycles(graph, routes, scale * np.minimum(sizes, cap) + 1.0 * sizes)
        chains = chains_by_position(
            graph, graph.longest_chain, lambda _, at: scale * (at <= cap) + 1.0
        )
        found = packed(run, cycles, chains)
        return found._replace(value=found.value - scale * failures * cap)

    found = [best_under(0)]
    most, longest = len(found[0].links), max(sizes.max(initial=0), graph.longest_chain)
    for cap in range(1, longest + 1):
        could_reach = scale * (most - failures * cap) + most
        if run.stopped or could_reach <= max(each.value for each in found):
            break
        found.append(best_under(cap))
    links = max(found, key=lambda each: each.value).links
    if run.stopped or not all(each.proved for each in found):
        return Outcome(graph.plan(links if len(links) else greedy_links(graph)))
    return Outcome(graph.plan(links), "optimal", max(each.value for each in found) // scale)
