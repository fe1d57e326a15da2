"""The payments page."""

from dashboard.views.payments.panels import graph, result, unsolved, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "payments",
        "Who deals with whom when money can change hands, and who gets how much? "
        "The shares are stable if nobody could do better by dealing with someone else.",
        graph=graph,
        why=why,
        result=result,
        unsolved=unsolved,
        trade_off=("buyers_total", "sellers_total"),
    )
)
