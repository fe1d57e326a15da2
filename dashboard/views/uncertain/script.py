"""The page on uncertain preferences."""

from dashboard.views.uncertain.panels import graph, result, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "uncertain",
        "Would anyone sign a contract early, before they know their own preferences, and skip "
        "the central match? Give the lists that each may turn out to have, and see who gains.",
        graph=graph,
        why=why,
        result=result,
        trade_off=("mean_rank", "place_mean_rank"),
    )
)
