import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from solvers.engines.flows import Network

ENDS = st.tuples(st.sampled_from([0, 2, 3, 4]), st.sampled_from([1, 2, 3, 4]))
ARCS = st.dictionaries(
    ENDS.filter(lambda ends: ends[0] != ends[1]),
    st.tuples(st.integers(0, 4), st.integers(0, 9)),
    min_size=3,
)


@given(ARCS)
def test_flows_and_cuts_agree_with_networkx(arcs):
    network, graph = Network(), nx.DiGraph()
    network.add_nodes(3)
    graph.add_nodes_from(range(5))
    for (tail, head), (capacity, cost) in arcs.items():
        network.add_arcs([tail], [head], capacity, cost)
        graph.add_edge(tail, head, capacity=capacity, weight=cost)
    largest, cheapest = network.maximum_flow(), network.cheapest_maximum_flow()
    assert largest.value == cheapest.value == nx.maximum_flow_value(graph, 0, 1)
    least_cost = nx.cost_of_flow(graph, nx.max_flow_min_cost(graph, 0, 1))
    assert cheapest.on_arcs @ network.arcs()[3] == least_cost
    for flow in (largest, cheapest):
        near = network.source_side(flow)
        cut = sum(c for (tail, head), (c, _) in arcs.items() if near[tail] and not near[head])
        assert cut == flow.value
