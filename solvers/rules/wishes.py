"""Which rules an answer keeps, and how much the wishes among them matter."""

from collections.abc import Sequence
from typing import Any

from solvers.core.audit import Metric, Row
from solvers.rules.rule import Rule

RULES = "Rules"
"""The name of an audit's table of rules."""

RULE_METRICS = (
    Metric("rules_kept", "Rules kept", "higher", "Firm rules and wishes together."),
    Metric("rules_broken", "Rules not kept", "lower"),
    Metric(
        "importance_kept", "Importance kept", "higher", "Added over the wishes among the rules."
    ),
)

Breaches = Sequence[Sequence[str]]
"""For each rule, a sentence for each place at which it is broken."""


def broken_musts(rules: Sequence[Rule], breaches: Breaches) -> list[str]:
    return [
        f"{rule.cited()} is broken: {breach}"
        for rule, own in zip(rules, breaches, strict=True)
        if rule.is_must
        for breach in own
    ]


def rule_figures(rules: Sequence[Rule], breaches: Breaches) -> dict[str, Any]:
    kept = [rule for rule, own in zip(rules, breaches, strict=True) if not own]
    wishes = any(not rule.is_must for rule in rules)
    return {
        "rules_kept": len(kept),
        "rules_broken": len(rules) - len(kept),
        "importance_kept": sum(rule.importance or 0 for rule in kept) if wishes else None,
    }


def rule_rows(rules: Sequence[Rule], breaches: Breaches) -> list[Row]:
    return [
        rule.record() | {"importance": rule.importance or "must", "kept": not own, "breaches": own}
        for rule, own in zip(rules, map(list, breaches), strict=True)
    ]
