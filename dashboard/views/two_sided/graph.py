"""The matching and its blocking pairs, to look at and to break by hand."""

from dashboard.charts.market import market_graph
from dashboard.workbench.edits import move_panel
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View
from dashboard.workbench.text import show_evidence
from solvers.two_sided import Blocks, Stability


def graph(view: View) -> None:
    blocks = Blocks(Stability(view.instance, view.solution), view.result.parameters["stability"])
    graph_panel(view, market_graph(view.instance, view.solution, blocks.edges))
    move_panel(view, view.instance.survey)
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    show_evidence("Why each pair blocks", blocks.evidence())
