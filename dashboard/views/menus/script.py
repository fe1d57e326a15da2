"""The menus page."""

from dashboard.views.menus.panels import graph, result, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "menus",
        "Which suppliers should each customer see, when customers ask one and a supplier can take "
        "only one? Show too few and customers walk away; show too many and they all ask the same.",
        graph=graph,
        why=why,
        result=result,
        trade_off=("mean_menu_length", "expected_matches"),
        compared=("best-response", "bucketing", "show-all", "top-k"),
    )
)
