"""Profiles the textbook way: NetworkX's network simplex on exact exponential weights."""

from collections import Counter

import networkx as nx

from solvers.one_sided import Pool


def weighted_network(pool: Pool, goal: str) -> nx.DiGraph:
    """For applicants who take one place each. `goal` is `rank-maximal` or `fair`."""
    lists, base = pool.lists, len(pool.lists) + 1
    last = int(lists.ranks.max())
    graph = nx.DiGraph()
    graph.add_node("sink", demand=len(lists))
    for applicant in range(len(lists)):
        graph.add_node(applicant, demand=-1)
        graph.add_edge(applicant, "sink", capacity=1, weight=base**last if goal == "fair" else 0)
    for place, seats in enumerate(pool.survey.capacities.tolist()):
        graph.add_edge(~place, "sink", capacity=seats, weight=0)
    entries = lists.owners.tolist(), lists.options.tolist(), lists.ranks.tolist()
    for applicant, place, rank in zip(*entries, strict=True):
        weight = base ** (rank - 1) if goal == "fair" else -(base ** (last - rank))
        graph.add_edge(applicant, ~place, capacity=1, weight=weight, rank=rank)
    return graph


def simplex_profile(graph: nx.DiGraph) -> list[int]:
    _, flow = nx.network_simplex(graph)
    counts = Counter(rank for a, p, rank in graph.edges(data="rank") if rank and flow[a][p])
    return [counts[rank] for rank in range(1, max(counts) + 1)]
