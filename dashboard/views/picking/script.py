"""The taking-turns page."""

from dashboard.views.picking.panels import graph, questions, result, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "picking",
        "People take turns, and each picks the best item left. "
        "The order of turns decides who gets what: try one, or ask what any order could do.",
        graph=graph,
        why=why,
        trade_off=("points_gap", "points"),
        compared=("balanced-alternation", "strict-alternation", "recursively-balanced", "balanced"),
        result=result,
        more_tabs={"What if": questions},
    )
)
