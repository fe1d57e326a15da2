"""Flows optimised for one objective after another, without weights that could overflow."""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints


class LexicographicFlow:
    """A flow, and the arcs on which it may still change without harm to earlier objectives.

    Every change keeps each node's balance. `free` holds arc numbers.
    """

    def __init__(self, tails: Ints, heads: Ints, capacities: Ints, flow: Ints) -> None:
        self.tails, self.heads, self.capacities, self.flow = tails, heads, capacities, flow
        self.free = np.flatnonzero(capacities > 0)
        self._nodes = int(max(tails.max(initial=0), heads.max(initial=0))) + 1

    def minimise(self, costs: Ints, among: Flags | None = None) -> None:
        """Move to a cheapest flow, changing only free arcs, and of those only the ones `among`."""
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        arcs = self.free if among is None else self.free[among[self.free]]
        if not costs[arcs].any():
            return
        tails, heads, flow = self.tails[arcs], self.heads[arcs], self.flow[arcs]
        solver = SimpleMinCostFlow()
        added = solver.add_arcs_with_capacity_and_unit_cost(
            tails, heads, self.capacities[arcs], costs[arcs]
        )
        supplies = np.bincount(tails, flow, self._nodes) - np.bincount(heads, flow, self._nodes)
        solver.set_nodes_supplies(np.arange(self._nodes), ints(supplies))
        status = solver.solve()
        if status != solver.OPTIMAL:
            raise RuntimeError(f"The minimum-cost flow ended with {status.name}")
        self.flow[arcs] = solver.flows(added)

    def keep(self, costs: Ints) -> None:
        """From now on allow only flows as cheap as this one, which must be a cheapest."""
        potentials = self._potentials(costs)
        free = self.free
        reduced = costs[free] + potentials[self.tails[free]] - potentials[self.heads[free]]
        self.free = free[reduced == 0]
        self._drop_arcs_on_no_cycle()

    def _residual(self, costs: Ints) -> tuple[Ints, Ints, Ints]:
        forward = self.free[self.flow[self.free] < self.capacities[self.free]]
        back = self.free[self.flow[self.free] > 0]
        return (
            np.concatenate([self.tails[forward], self.heads[back]]),
            np.concatenate([self.heads[forward], self.tails[back]]),
            np.concatenate([costs[forward], -costs[back]]),
        )

    def _potentials(self, costs: Ints) -> Ints:
        """Bellman and Ford's distances in the residual network, from every node at once."""
        starts, ends, lengths = self._residual(costs)
        distances = np.zeros(self._nodes, np.int64)
        active = np.flatnonzero(lengths < 0)
        for _ in range(self._nodes + 1):
            if not len(active):
                return distances
            before = distances.copy()
            np.minimum.at(distances, ends[active], before[starts[active]] + lengths[active])
            active = np.flatnonzero((distances < before)[starts])
        raise RuntimeError("The flow was not a cheapest one")

    def _drop_arcs_on_no_cycle(self) -> None:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        starts, ends, _ = self._residual(self.flow)
        graph = csr_array((np.ones(len(starts)), (starts, ends)), (self._nodes, self._nodes))
        _, parts = connected_components(graph, connection="strong")
        self.free = self.free[parts[self.tails[self.free]] == parts[self.heads[self.free]]]
