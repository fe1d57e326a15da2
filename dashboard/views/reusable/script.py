"""The reusable resources page."""

from dashboard.views.reusable import panels
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "reusable",
        "Which laptop, desk or instrument should each request get, when you must answer at once "
        "and cannot know when it will be back? A good answer keeps something for those who can use "
        "nothing else.",
        graph=panels.graph,
        why=panels.why,
        trade_off=("served_share", "mean_reward"),
        result=panels.result,
        comparison=panels.comparison,
        more_tabs={"Inventory size": panels.inventory},
    )
)
