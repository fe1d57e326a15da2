"""Maximum and minimum-cost flows on networks built from arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.compiling import loading
from solvers.engines.circulation import make_cheapest

_LARGEST_CAPACITY = np.iinfo(np.int32).max
# With this many arcs, our kernel is faster than OR-Tools even after the time to load it.
_ARCS_FOR_OWN_KERNEL = 300_000


@dataclass(frozen=True)
class Flow:
    """`on_arcs[arcs]` is the flow on the arcs that `Network.add_arcs` returned as `arcs`."""

    value: int
    on_arcs: Ints


class Network:
    """A directed network with integer capacities and costs, and its own source and sink."""

    source = 0
    sink = 1

    def __init__(self) -> None:
        self.node_count = 2
        self._arc_count = 0
        self._blocks: list[Ints] = [np.empty((4, 0), np.int64)]

    def add_nodes(self, count: int) -> Ints:
        self.node_count += count
        return np.arange(self.node_count - count, self.node_count, dtype=np.int64)

    def add_arcs(self, tails: Any, heads: Any, capacities: Any = 1, costs: Any = 0) -> slice:
        """Add arcs; a single number stands for all of them."""
        block = np.stack(np.broadcast_arrays(*map(ints, (tails, heads, capacities, costs))))
        self._blocks.append(block)
        self._arc_count += block.shape[1]
        return slice(self._arc_count - block.shape[1], self._arc_count)

    def arcs(self) -> Ints:
        """Four rows: tails, heads, capacities and costs."""
        if len(self._blocks) > 1:
            self._blocks = [np.concatenate(self._blocks, axis=1)]
        return self._blocks[0]

    def maximum_flow(self) -> Flow:
        """A largest flow, costs ignored. No two arcs may join the same two nodes."""
        from scipy.sparse.csgraph import maximum_flow

        tails, heads, capacities, _ = self.arcs()
        graph = self._matrix(tails, heads, np.minimum(capacities, _LARGEST_CAPACITY))
        if graph.nnz != len(tails):
            raise ValueError("maximum_flow cannot tell parallel arcs apart")
        found = maximum_flow(graph, self.source, self.sink)
        on_arcs = ints(found.flow[tails, heads]) if len(tails) else ints([])
        return Flow(int(found.flow_value), on_arcs)

    def cheapest_maximum_flow(self) -> Flow:
        """Among the largest flows, one of least cost."""
        tails, heads, capacities, costs = self.arcs()
        if len(tails) > _ARCS_FOR_OWN_KERNEL and not costs[tails != self.source].any():
            return self._cheapest_by_first_arcs()
        with loading():
            from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        solver = SimpleMinCostFlow()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
        supply = int(capacities[tails == self.source].sum())
        solver.set_node_supply(self.source, supply)
        solver.set_node_supply(self.sink, -supply)
        status = solver.solve_max_flow_with_min_cost()
        if status != solver.OPTIMAL:
            raise RuntimeError(f"The minimum-cost flow ended with {status.name}")
        return Flow(int(solver.maximum_flow()), ints(solver.flows(arcs)))

    def _cheapest_by_first_arcs(self) -> Flow:
        """Where only the source's arcs cost, a flow loses nothing by growing: so each one gains."""
        tails, heads, capacities, costs = self.arcs()
        first = tails == self.source
        gains = np.where(first, costs - costs.max() - 1, 0)
        flow, never = np.zeros_like(tails), np.zeros(1, np.uint8)
        round_again = np.where(heads == self.sink, self.source, heads)
        make_cheapest(self.node_count, tails, round_again, capacities, flow, gains, never)
        return Flow(int(flow[first].sum()), flow)

    def source_side(self, flow: Flow) -> Flags:
        """The nodes that the source still reaches: for a largest flow, a minimum cut."""
        from scipy.sparse.csgraph import breadth_first_order

        tails, heads, capacities, _ = self.arcs()
        spare, used = flow.on_arcs < capacities, flow.on_arcs > 0
        starts = np.concatenate([tails[spare], heads[used]])
        ends = np.concatenate([heads[spare], tails[used]])
        residual = self._matrix(starts, ends, np.ones_like(starts))
        reached = np.zeros(self.node_count, bool)
        reached[breadth_first_order(residual, self.source, return_predecessors=False)] = True
        return reached

    def _matrix(self, tails: Ints, heads: Ints, values: Ints) -> Any:
        from scipy.sparse import csr_array

        positions = (tails.astype(np.int32), heads.astype(np.int32))
        return csr_array((values.astype(np.int32), positions), (self.node_count, self.node_count))
