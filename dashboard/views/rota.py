"""The office rota page."""

from dashboard.panels.rota.graph import graph
from dashboard.panels.rota.replan import replan
from dashboard.panels.rota.week import week
from dashboard.panels.rota.what_if import what_if
from dashboard.panels.rota.why import why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "rota",
        "Who sits where on which day, when there are more people than desks? "
        "Get a fair week to print, see who falls short and why, and what would mend it.",
        graph=graph,
        why=why,
        result=week,
        trade_off=("satisfied", "mean_share"),
        compared=("fairest", "most-days", "most-satisfied", "advice", "first-come"),
        more_tabs={"What if": what_if, "Re-plan": replan},
    )
)
