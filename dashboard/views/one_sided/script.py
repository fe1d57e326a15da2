"""The one-sided allocation page."""

from dashboard.views.one_sided.panels import bounds, graph, result, why
from dashboard.views.one_sided.rules import has_conditions, rules, unsolved
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page
from dashboard.workbench.what_if import what_if

workbench(
    Page(
        "one-sided",
        "Who gets what, when people rank places and the places have no say? "
        "Not everyone can have their first choice, so the goal decides who gives way.",
        graph=graph,
        why=why,
        what_if=what_if,
        trade_off=("first_choices", "matched"),
        compared=("fair", "rank-maximal", "greedy", "max-weight", "serial-dictatorship", "stable"),
        result=result,
        unsolved=unsolved,
        comparison=bounds,
        more_tabs={"Rules": rules},
        needs_rules=has_conditions,
    )
)
