from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.core.arrays import ints
from solvers.engines.circulation import make_cheapest
from solvers.engines.flows import Network

NODES = 4
ARCS = st.lists(
    st.tuples(*[st.integers(0, NODES - 1)] * 2, st.integers(0, 2), st.integers(-4, 3)), max_size=7
)


def balanced(tails, heads, caps, at):
    flows = ints(list(product(*(range(cap + 1) for cap in caps))))
    into = ints([(heads == node) * 1 - (tails == node) for node in at])
    return flows[~(flows @ into.T).any(axis=1)]


@given(ARCS, st.sampled_from([0, 99]), st.sampled_from([1, 2**40]), st.integers(0, 99))
def test_the_prices_tell_exactly_the_cheapest_circulations(arcs, from_one_end, scale, start):
    tails, heads, caps, costs = map(ints, ints(arcs).reshape(-1, 4).T)
    every = balanced(tails, heads, caps, range(NODES))
    flow, reduced = every[start % len(every)].copy(), costs * scale
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.engines.circulation._ARCS_FROM_ONE_END", from_one_end)
        assert make_cheapest(NODES, tails, heads, caps, flow, reduced, np.zeros(1, np.uint8))
    agreeing = every[(every == flow)[:, reduced != 0].all(axis=1)]
    assert flow.tolist() in agreeing.tolist()
    assert agreeing.tolist() == every[every @ costs == (every @ costs).min()].tolist()


@given(ARCS)
def test_a_large_network_gets_the_cheapest_of_its_largest_flows(arcs):
    arcs = [(t, h, cap, cost * (t == 0)) for t, h, cap, cost in arcs if h != 0 and t != 1]
    tails, heads, caps, costs = map(ints, ints([(0, 2, 1, 1), *arcs]).T)
    network = Network()
    network.add_nodes(NODES - 2)
    network.add_arcs(tails, heads, caps, costs)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.engines.flows._ARCS_FOR_OWN_KERNEL", 0)
        found = network.cheapest_maximum_flow()
    every = balanced(tails, heads, caps, range(2, NODES))
    assert found.on_arcs.tolist() in every.tolist()
    best = min((-flow[tails == 0].sum(), flow @ costs) for flow in every)
    assert (-found.value, found.on_arcs @ costs) == best
