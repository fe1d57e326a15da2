"""The trios page."""

from dashboard.views.trios.panels import graph, result, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "trios",
        "How should people form teams of three, when each cares who the other two are? "
        "A good answer leaves no three who would all rather be together, or as few as it can.",
        graph=graph,
        why=why,
        result=result,
        trade_off=("blocking_triples", "mean_rank"),
        compared=("local-search", "largest-stable", "amsm", "asa"),
    )
)
