"""The Rules tab: pins and forbidden pairs as sentences, each with what it costs."""

from dashboard.workbench.page import View
from dashboard.workbench.rules import costed_rules, rule_builder
from solvers.rules import EVERYONE
from solvers.two_sided import KINDS, Market, costs_of_rules


def has_rules(market: Market) -> bool:
    return bool(market.policy.rules)


def rules(view: View) -> None:
    survey = view.instance.survey
    names = [*(group.name for group in survey.groups), *survey.applicants, EVERYONE]
    rule_builder(view.bench, KINDS, list(dict.fromkeys(names)), "place", survey.places)
    costed_rules(view, view.instance.policy.rules, costs_of_rules)
