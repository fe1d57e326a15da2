"""The two-sided matching page."""

from dashboard.views.two_sided.frontier import frontier_panel
from dashboard.views.two_sided.graph import graph
from dashboard.views.two_sided.lattice import has_lattice, stable_matchings
from dashboard.views.two_sided.questions import questions
from dashboard.views.two_sided.result import result, unsolved
from dashboard.views.two_sided.rules import has_rules, rules
from dashboard.views.two_sided.why import why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "two-sided",
        "Who goes where, when applicants rank places and places rank applicants? "
        "A good answer leaves no applicant and place who would both rather have each other.",
        graph=graph,
        why=why,
        what_if=questions,
        trade_off=("blocking_pairs", "mean_rank"),
        compared=(
            "with-couples",
            "roth-peranson",
            "late-round",
            "cheapest-stable",
            "sticky-stable",
            "separate-systems",
            "dynamic-quotas",
            "artificial-caps",
            "largest-stable",
            "applicant-optimal",
            "place-optimal",
            "boston",
            "top-trading-cycles",
            "eadam",
            "max-size",
        ),
        result=result,
        unsolved=unsolved,
        comparison=frontier_panel,
        more_tabs={"Stable matchings": stable_matchings, "Rules": rules},
        needs_rules=has_rules,
        applies={"Stable matchings": has_lattice},
    )
)
