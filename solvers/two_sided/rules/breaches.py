"""Where a matching breaks a rule, from the rule's definition."""

from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.rules import Rule


def breaches(survey: Survey, rule: Rule, matching: Matching) -> list[str]:
    who, places = set(rule.who.members), rule.scope.members
    has = {(a, p) for a, p in matching.pairs() if a in who and (not places or p in places)}
    if rule.kind.id == "forbid":
        return [f"{survey.applicants[a]} has {survey.places[p]}." for a, p in sorted(has)]
    return [
        f"{survey.applicants[a]} does not have {survey.places[p]}."
        for a in rule.who.members
        for p in places
        if (a, p) not in has
    ]
