"""The best plan in the worst case, where a failure may be repaired.

A master program finds the plan that does best against the failures known so far, and a search finds
that plan's worst failure, until the two agree.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple, Protocol

import numpy as np

from solvers.core.algorithm import Outcome
from solvers.core.errors import Fault, InputError
from solvers.core.run import Run
from solvers.engines.packing import best_packing
from solvers.engines.programs import Program, Variable, total, whole_bound
from solvers.exchange.graph import Graph
from solvers.exchange.greedy import greedy_links
from solvers.exchange.instance import Plan

MOST_EXCHANGES = {"within": 100_000, "full": 5_000}
LONGEST_REPAIRED = 7

Nodes = frozenset[int]


class _Exchange(NamedTuple):
    nodes: Nodes
    links: list[int]


class _StoppedError(Exception):
    """The run was stopped in the middle of a search for the worst failure."""


class _Adversary(Protocol):
    def worst(self, plan: Sequence[int]) -> tuple[int, Any]:
        """How many of these exchanges' patients the worst failure leaves served, and what it is."""

    def served(self, failure: Any) -> Any:
        """What any plan of the master program still serves after that failure, at most."""


def best_with_repair(graph: Graph, run: Run) -> Outcome[Plan]:
    program = Program()
    exchanges = _exchanges(graph)
    taken = _disjoint(program, exchanges)
    kind = _Rematching if graph.pool.repair == "full" else _Within
    planned = total(len(e.links) * x for e, x in zip(exchanges, taken, strict=True))
    sure, scale = program.variable(0, graph.patients), graph.patients + 1
    program.require(sure <= planned)
    best, kept, bound, proved = (-1, 0), list[int](), None, False
    try:
        adversary: _Adversary = kind(graph, exchanges, program, taken, run)
        plan = _most_served(graph, exchanges, frozenset(range(graph.patients)), run)
        claimed = None
        while True:
            served, failure = adversary.worst(plan)
            if (score := (served, sum(len(exchanges[e].links) for e in plan))) > best:
                best, kept = score, plan
            if proved := claimed is not None and best[0] * scale + best[1] >= claimed:
                break
            run.report(None, f"{best[0]} still receive in the worst case so far")
            program.require(sure <= adversary.served(failure))
            solved = program.solve(scale * sure + planned, run, maximise=True)
            if solved.bound is not None:
                bound = whole_bound(solved.bound, maximise=True) // scale
            if not solved.values:
                break
            plan = [e for e, x in enumerate(taken) if solved.chosen(x)]
            claimed = round(solved.objective or 0) if solved.status == "optimal" else None
    except _StoppedError:
        pass
    if best[0] < 0:
        return Outcome(graph.plan(greedy_links(graph)))
    found = graph.plan([link for e in kept for link in exchanges[e].links])
    status: Any = "optimal" if proved else "feasible"
    return Outcome(found, status, bound, details={"worst_case": best[0]})


def _exchanges(graph: Graph) -> list[_Exchange]:
    """One for each set of members, since the worst case does not depend on their order."""
    most, found = MOST_EXCHANGES[graph.pool.repair], dict[Nodes, list[int]]()
    tails, heads = graph.tails.tolist(), graph.heads.tolist()
    for routes in (graph.cycles(most), graph.chains(most)):
        for links in (routes.of(route).tolist() for route in range(routes.size)):
            found.setdefault(frozenset([tails[links[0]], *(heads[k] for k in links)]), links)
    return [_Exchange(*each) for each in found.items()]


def _disjoint(program: Program, exchanges: Sequence[_Exchange]) -> list[Variable]:
    """A variable for each exchange, of which no two that share a member are chosen."""
    chosen = [program.variable() for _ in exchanges]
    for sharing in _by_node(exchanges, chosen).values():
        program.require(total(sharing) <= 1)
    return chosen


def _by_node(exchanges: Sequence[_Exchange], chosen: Sequence[Variable]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for exchange, variable in zip(exchanges, chosen, strict=True):
        for node in sorted(exchange.nodes):
            found[node].append(variable)
    return found


def _most_served(graph: Graph, among: Sequence[_Exchange], wanted: Nodes, run: Run) -> list[int]:
    """The disjoint exchanges that hold most of the wanted patients."""
    from scipy.sparse import csc_array

    nodes = np.array([node for exchange in among for node in sorted(exchange.nodes)], np.int32)
    starts = np.cumsum([0, *(len(exchange.nodes) for exchange in among)])
    matrix = csc_array((np.ones(len(nodes)), nodes, starts), (graph.size, len(among)))
    gains = np.array([len(exchange.nodes & wanted) for exchange in among], float)
    packing = best_packing(matrix, gains, np.ones(graph.size), run)
    if not packing.proved:
        raise _StoppedError
    return packing.chosen.tolist()


class _Within:
    """With repair within exchanges, each exchange bears its own failures.

    So exchanges with the same loss for 1, 2, … failures are alike, and a failure is known by the
    kinds that it strikes. That makes one row of the master program stand for very many.
    """

    def __init__(
        self,
        graph: Graph,
        exchanges: Sequence[_Exchange],
        program: Program,
        taken: Sequence[Variable],
        run: Run,
    ) -> None:
        self._graph, self._exchanges, self._program, self._taken = graph, exchanges, program, taken
        self._failures = min(graph.pool.failures, graph.size)
        self._lengths = {exchange.nodes: len(exchange.links) for exchange in exchanges}
        if max(self._lengths.values(), default=0) > LONGEST_REPAIRED:
            message = (
                f"Repair within an exchange takes cycles and chains of up to {LONGEST_REPAIRED}."
            )
            raise InputError(Fault(f"{message} Lower max_cycle or max_chain."))
        self._repaired = cache(self._most_within)
        self._has_more_than = cache(self._indicator)
        self._kinds = []
        for exchange in exchanges:
            if run.should_stop():
                raise _StoppedError
            self._kinds.append(self._losses(exchange))

    def worst(self, plan: Sequence[int]) -> tuple[int, Any]:
        # By the number of failures spent: the largest loss, and the kinds struck with their losses.
        best: list[tuple[int, tuple[Any, ...]]] = [(0, ())] * (self._failures + 1)
        for kind in (self._kinds[e] for e in plan):
            before = best.copy()
            for spent, (lost, struck) in enumerate(before):
                for more, loss in enumerate(kind[: self._failures - spent], 1):
                    if lost + loss > best[spent + more][0]:
                        best[spent + more] = lost + loss, (*struck, (kind, loss))
        lost, struck = max(best)
        return sum(len(self._exchanges[e].links) for e in plan) - lost, struck

    def served(self, failure: Any) -> Any:
        seen, losses = Counter[tuple[int, ...]](), []
        for kind, loss in sorted(failure, reverse=True):
            losses.append(loss * self._has_more_than(kind, seen[kind]))
            seen[kind] += 1
        sizes = (len(e.links) * x for e, x in zip(self._exchanges, self._taken, strict=True))
        return total(sizes) - total(losses)

    def _indicator(self, kind: tuple[int, ...], count: int) -> Variable:
        """Must be 1 if the plan has more than so many exchanges of this kind."""
        more = self._program.variable()
        alike = [e for e, own in enumerate(self._kinds) if own == kind]
        taken = [self._taken[e] for e in alike]
        most = self._graph.size // len(self._exchanges[alike[0]].links)
        self._program.require(total(taken) <= count + most * more)
        return more

    def _losses(self, exchange: _Exchange) -> tuple[int, ...]:
        size, nodes = len(exchange.links), exchange.nodes
        return tuple(
            size
            - min(self._repaired(nodes.difference(gone)) for gone in combinations(nodes, count))
            for count in range(1, min(self._failures, len(nodes) - 1) + 1)
        )

    def _most_within(self, nodes: Nodes) -> int:
        if len(nodes) < 2:
            return 0
        first, *others = sorted(nodes)
        groups = (frozenset((first, *rest)) for rest in _subsets(others))
        return max(self._lengths.get(group, 0) + self._repaired(nodes - group) for group in groups)


class _Rematching:
    """After a failure, any exchanges among those who remain may serve the planned patients."""

    def __init__(
        self,
        graph: Graph,
        exchanges: Sequence[_Exchange],
        program: Program,
        taken: Sequence[Variable],
        run: Run,
    ) -> None:
        self._graph, self._exchanges, self._program, self._run = graph, exchanges, program, run
        self._planned = _by_node(exchanges, taken)

    def worst(self, plan: Sequence[int]) -> tuple[int, Any]:
        """A further failure does harm only if it strikes the repair, so only those are tried."""
        graph = self._graph
        wanted = frozenset(n for e in plan for n in self._exchanges[e].nodes if n < graph.patients)
        worst, level = (len(wanted), Nodes()), {Nodes()}
        for _ in range(min(graph.pool.failures, graph.size) + 1):
            further = set[Nodes]()
            for gone in sorted(level, key=sorted):
                if self._run.should_stop():
                    raise _StoppedError
                left = self._without(gone)
                repair = [left[e].nodes for e in _most_served(graph, left, wanted, self._run)]
                used = Nodes().union(*(nodes for nodes in repair if nodes & wanted))
                if len(used & wanted) < worst[0]:
                    worst = len(used & wanted), gone
                further |= {gone | {node} for node in used}
            level = further if worst[0] else set()
        return worst

    def served(self, failure: Any) -> Any:
        left, program, served = self._without(failure), self._program, []
        for node, repairs in _by_node(left, _disjoint(program, left)).items():
            if node < self._graph.patients:
                served.append(program.variable(whole=False))
                program.require(served[-1] <= total(repairs))
                program.require(served[-1] <= total(self._planned[node]))
        return total(served)

    def _without(self, gone: Nodes) -> list[_Exchange]:
        return [exchange for exchange in self._exchanges if gone.isdisjoint(exchange.nodes)]


def _subsets(items: Sequence[int]) -> Iterable[tuple[int, ...]]:
    return (each for size in range(len(items) + 1) for each in combinations(items, size))
