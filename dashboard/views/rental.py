"""The rentals page."""

from dashboard.panels import rental
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page
from solvers.rental.problem import PROBLEM

workbench(
    Page(
        "rental",
        "Who borrows what in each period, when everyone has a wish list and copies are few? "
        "Nobody gets the same title twice.",
        graph=rental.graph,
        why=rental.why,
        trade_off=("skips", "loans"),
        compared=tuple(PROBLEM.algorithms),
        result=rental.result,
        comparison=rental.comparison,
        more_tabs={"Copies": rental.copies},
    )
)
