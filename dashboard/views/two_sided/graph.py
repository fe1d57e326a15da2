"""The matching and its blocking pairs, to look at and to break by hand."""

from dashboard.charts.market import market_demand, market_graph
from dashboard.charts.overview import overview_chart
from dashboard.workbench.edits import move_panel
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View
from dashboard.workbench.text import show_evidence
from solvers.two_sided import Blocks, Stability


def graph(view: View) -> None:
    blocks = Blocks(Stability(view.instance, view.solution), view.result.parameters["stability"])
    market, matching = view.instance, view.solution
    graph_panel(
        view,
        market_graph(market, matching, blocks.edges),
        overview=lambda: overview_chart(market_demand(market, matching, blocks.edges)),
    )
    move_panel(view, view.instance.survey)
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    show_evidence("Why each pair blocks", blocks.evidence(by_gain=True))
