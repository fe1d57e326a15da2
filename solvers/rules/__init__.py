"""What the rules of all problems share: their table, wishes, minimal conflicts and costs.

A problem declares its kinds of rule, constrains its own model with them and audits them apart.
"""

from solvers.core.survey import Group
from solvers.rules.conflicts import Conflict, Possible, WayOut, easier_numbers, minimal_conflict
from solvers.rules.costs import RuleCost, rule_costs
from solvers.rules.gains import Gain
from solvers.rules.rule import EVERYONE, MOST_IMPORTANT, Rule, RuleKind, Selection
from solvers.rules.wishes import RULE_METRICS, RULES, broken_musts, rule_figures, rule_rows

__all__ = [
    "EVERYONE",
    "MOST_IMPORTANT",
    "RULES",
    "RULE_METRICS",
    "Conflict",
    "Gain",
    "Group",
    "Possible",
    "Rule",
    "RuleCost",
    "RuleKind",
    "Selection",
    "WayOut",
    "broken_musts",
    "easier_numbers",
    "minimal_conflict",
    "rule_costs",
    "rule_figures",
    "rule_rows",
]
