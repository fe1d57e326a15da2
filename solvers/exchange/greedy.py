"""First come, first served: the baseline that shows what optimising gains."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags
from solvers.core.run import Run
from solvers.exchange.graph import Graph
from solvers.exchange.instance import Plan, Pool


@algorithm(
    "greedy",
    title="First come, first served",
    when="A baseline: it shows what planning all exchanges together gains.",
    method="Each patient in a drawn order takes a shortest cycle, and then chains grow",
    guarantees=("maximal",),
    order=50,
)
def greedy(pool: Pool, run: Run) -> Outcome[Plan]:
    """Give each patient in a drawn order a shortest cycle, and then grow the chains.

    No cycle can be added to the result, and no chain can go on, but another plan may have many more
    transplants. It costs at most one breadth-first search of the compatible pairs for each patient.
    """
    graph = Graph.of(pool, run)
    run.name_lottery("The order of turns was drawn")
    return Outcome(graph.plan(greedy_links(graph)))


def greedy_links(graph: Graph) -> list[int]:
    free, taken = np.ones(graph.size, bool), []
    for patient in range(graph.patients):
        if free[patient]:
            cycle = _shortest_cycle(graph, patient, free)
            free[graph.heads[cycle]] = False
            taken += cycle
    for end in range(graph.patients, graph.size):
        for _ in range(graph.longest_chain):
            if not (onward := _links_to_free(graph, end, free)):
                break
            end = int(graph.heads[onward[0]])
            free[end] = False
            taken.append(onward[0])
    return taken


def _links_to_free(graph: Graph, node: int, free: Flags) -> list[int]:
    first, last = graph.starts[node : node + 2]
    return (first + np.flatnonzero(free[graph.heads[first:last]])).tolist()


def _shortest_cycle(graph: Graph, origin: int, free: Flags) -> list[int]:
    unseen, arrival, frontier = free.copy(), dict[int, int](), [origin]
    for _ in range(min(graph.pool.max_cycle, graph.patients)):
        reached = []
        for node in frontier:
            for link in _links_to_free(graph, node, unseen):
                head = int(graph.heads[link])
                arrival[head], unseen[head] = link, False
                reached.append(head)
            if origin in arrival:
                cycle = [arrival[origin]]
                while graph.tails[cycle[-1]] != origin:
                    cycle.append(arrival[int(graph.tails[cycle[-1]])])
                return cycle
        frontier = reached
    return []
