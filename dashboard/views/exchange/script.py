"""The kidney exchange page."""

from dashboard.views.exchange.panels import graph, result, what_if, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "exchange",
        "Who gives to whom, when each gives only if they receive? It may be a kidney from a "
        "willing donor who does not suit their own patient, or a holiday home. "
        "**This page is for study, and not for clinical use.**",
        graph=graph,
        why=why,
        result=result,
        what_if=what_if,
        trade_off=("worst_case", "transplants"),
    )
)
