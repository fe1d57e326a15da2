"""The reusable resources page."""

from dashboard.panels import reusable
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "reusable",
        "Which laptop, desk or instrument should each request get, when you must answer at once "
        "and cannot know when it will be back? A good rule keeps something for those who can use "
        "nothing else.",
        graph=reusable.graph,
        why=reusable.why,
        trade_off=("served_share", "mean_reward"),
        result=reusable.result,
        comparison=reusable.comparison,
        more_tabs={"Inventory size": reusable.inventory},
    )
)
