"""The rules of a two-sided market. Each constraint turns a pair's literal into what is asked."""

from collections.abc import Sequence
from operator import invert

from solvers.rules import Rule, RuleKind
from solvers.two_sided.instance import Market

PIN = RuleKind(
    "pin",
    "Give someone a place",
    "{who} [gets|get] {scope}",
    lambda chosen: chosen,
    ("pinned", "fix", "fixed", "assign", "force"),
)
FORBID = RuleKind(
    "forbid",
    "Keep someone from a place",
    "{who} [does|do] not get ({scope}|any place)",
    invert,
    ("forbidden", "never", "ban", "exclude"),
)
KINDS = (PIN, FORBID)


def pairs_named(rule: Rule, market: Market) -> list[tuple[int, int]]:
    places: Sequence[int] = rule.scope.members or range(len(market.survey.places))
    return [(applicant, place) for applicant in rule.who.members for place in places]
