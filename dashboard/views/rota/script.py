"""The office rota page."""

from dashboard.views.rota.graph import graph
from dashboard.views.rota.replan import replan
from dashboard.views.rota.rules import rules, unsolved
from dashboard.views.rota.term import term
from dashboard.views.rota.week import week
from dashboard.views.rota.what_if import what_if
from dashboard.views.rota.why import why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "rota",
        "Who sits where on which day, when there are more people than desks? "
        "Get a fair week to print, see who falls short and why, and what would help.",
        graph=graph,
        why=why,
        result=week,
        unsolved=unsolved,
        trade_off=("satisfied", "mean_share"),
        compared=("fairest", "most-days", "most-satisfied", "advice", "first-come"),
        more_tabs={"What if": what_if, "Rules": rules, "Term": term, "Re-plan": replan},
    )
)
