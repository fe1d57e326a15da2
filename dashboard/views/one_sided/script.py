"""The one-sided allocation page."""

from dashboard.views.one_sided.panels import bounds, graph, questions, result, why
from dashboard.views.one_sided.rules import has_conditions, rules, unsolved
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "one-sided",
        "Who gets what, when people rank places and the places have no say? "
        "Not everyone can have their first choice, so the goal decides who gives way.",
        graph=graph,
        why=why,
        what_if=questions,
        trade_off=("first_choices", "matched"),
        compared=(
            *("most-teachers", "stable-teachers", "teachers-in-turn", "cheapest-pareto"),
            *("fair", "rank-maximal", "greedy", "max-weight", "serial-dictatorship", "stable"),
        ),
        result=result,
        unsolved=unsolved,
        comparison=bounds,
        more_tabs={"Rules": rules},
        needs_rules=has_conditions,
    )
)
