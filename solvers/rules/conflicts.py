"""A minimal set of rules that clash, and what would end the clash."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from solvers.core.algorithm import Outcome
from solvers.core.words import joined
from solvers.rules.rule import Rule

Possible = Callable[[Sequence[Rule]], bool | None]
"""Whether some answer keeps all these rules, or None if time ran out."""

_RULES_SPELLED_OUT = 12
_RULES_LOOSENED = 6


class WayOut(NamedTuple):
    """A change to one rule that ends a clash: in words, and as the new cells of its row."""

    rule: Rule
    change: str
    cells: Mapping[str, str]


@dataclass(frozen=True)
class Conflict:
    """Rules that are impossible together. If `minimal`, they are possible without any one."""

    rules: tuple[Rule, ...]
    minimal: bool

    def in_words(self) -> str:
        cited = joined([rule.cited() for rule in self.rules], _RULES_SPELLED_OUT)
        if len(self.rules) == 1:
            return f"This rule cannot be kept: {cited}. Drop it, or make it a wish."
        if self.minimal:
            return f"These rules clash: {cited}. Drop any one of them, or make it a wish."
        return (
            f"These rules cannot all be kept: {cited}. Time ran out before they were narrowed "
            "down. Make some of them wishes, or allow more time."
        )

    def outcome(self, ways_out: Sequence[WayOut] = (), facts: Sequence[str] = ()) -> Outcome[Any]:
        """`facts` help to see the cause of the clash."""
        changes = [f"in {way.rule.place}, {way.change}" for way in ways_out]
        instead = [f"Or {'; or '.join(changes)}."] if changes else []

        def record(rule: Rule) -> dict[str, Any]:
            own = [{"change": w.change, "cells": dict(w.cells)} for w in ways_out if w.rule is rule]
            return rule.record() | {"ways_out": own}

        details = {
            "conflict": sorted(rule.row for rule in self.rules),
            "conflict_rules": list(map(record, self.rules)),
            "conflict_is_minimal": self.minimal,
            "conflict_facts": list(facts),
        }
        reason = " ".join([self.in_words(), *instead])
        return Outcome(None, "none_exists", reason=reason, details=details)


def minimal_conflict(rules: Sequence[Rule], possible: Possible) -> Conflict:
    """Narrow down rules that are known to clash, where no rules at all would be possible.

    Blocks of rules are dropped while the rest still clash, and the blocks are halved down to single
    rules. A conflict of k among n rules takes about 2k log(n/k) questions.
    """
    kept, size = list(rules), len(rules)
    while size > 1:
        size, first = (size + 1) // 2, 0
        while first < len(kept):
            rest = kept[:first] + kept[first + size :]
            answer = possible(rest) if rest else True
            if answer is None:
                return Conflict(tuple(kept), minimal=False)
            if answer:
                first += size
            else:
                kept = rest
    return Conflict(tuple(kept), minimal=True)


def easier_numbers(conflict: Conflict, possible: Possible, highest: int) -> Iterator[WayOut]:
    """For each rule with a number, the nearest one from 1 to `highest` that ends the clash."""
    for rule in conflict.rules[:_RULES_LOOSENED]:
        if rule.kind.easier is None:
            continue
        others = [other for other in conflict.rules if other is not rule]
        fails, works = rule.number, 1 if rule.kind.easier == "lower" else highest
        if works == fails or not possible([*others, replace(rule, number=works)]):
            continue
        while abs(works - fails) > 1:
            middle = (works + fails) // 2
            if possible([*others, replace(rule, number=middle)]):
                works = middle
            else:
                fails = middle
        yield WayOut(rule, f"change the number to {works:,}", {"number": str(works)})
