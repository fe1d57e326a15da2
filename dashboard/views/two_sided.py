"""The two-sided matching page."""

from dashboard.panels.two_sided.graph import graph
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page
from dashboard.workbench.result_tab import show_checks

workbench(
    Page(
        "two-sided",
        "Who goes where, when applicants rank places and places rank applicants? "
        "A good answer leaves no applicant and place who would both rather have each other.",
        graph=graph,
        why=lambda view: show_checks(view.result),
        trade_off=("blocking_pairs", "mean_rank"),
        compared=("applicant-optimal", "place-optimal", "boston", "max-size"),
    )
)
