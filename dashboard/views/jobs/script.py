"""The sized jobs page."""

from dashboard.views.jobs.panels import graph, result, unsolved, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "jobs",
        "Which job goes on which machine, when jobs have sizes and both sides have preferences? "
        "If no job and machine are to prefer each other, some jobs must usually be split or some "
        "machines overfilled.",
        graph=graph,
        why=why,
        result=result,
        unsolved=unsolved,
        trade_off=("total_congestion", "size_placed"),
        compared=("machine-optimal", "job-optimal", "rounding", "fractional"),
    )
)
