"""The rentals page."""

from dashboard.views.rental import panels
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page
from solvers.rental import PROBLEM

workbench(
    Page(
        "rental",
        "Who borrows what in each period, when everyone has a wish list and copies are few? "
        "Nobody gets the same title twice.",
        graph=panels.graph,
        why=panels.why,
        trade_off=("skips", "loans"),
        compared=tuple(PROBLEM.algorithms),
        result=panels.result,
        comparison=panels.comparison,
        more_tabs={"Copies": panels.copies},
    )
)
