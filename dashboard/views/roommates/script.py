"""The roommates page."""

from dashboard.views.roommates.panels import graph, result, unsolved, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "roommates",
        "Who should share with whom, when everybody in one group ranks the others? "
        "A good answer leaves no two people who would both rather share with each other.",
        graph=graph,
        why=why,
        result=result,
        unsolved=unsolved,
        trade_off=("blocking_pairs", "pairs"),
        compared=("almost-stable", "most-pairs", "stable"),
    )
)
