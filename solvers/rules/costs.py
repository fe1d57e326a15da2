"""What each must costs: how much better an answer could be without it, and for whom."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.rules.rule import Rule

NOT_PROVED = "Time ran out, so this is not proved."

Amounts = Callable[[Sequence[Rule], Run], tuple[Ints, bool]]
"""What each person gets in the best answer under these rules, and whether that was proved."""


@dataclass(frozen=True)
class RuleCost:
    """`changes` has what each person would gain, or lose, if this rule alone were dropped."""

    rule: Rule
    changes: dict[str, int]
    proved: bool

    @property
    def total(self) -> int:
        return sum(self.changes.values())

    def in_words(self, unit: str) -> str:
        if not self.changes:
            return no_cost(self.proved)
        effects = []
        for n in sorted(set(self.changes.values()), reverse=True):
            names = [name for name, change in self.changes.items() if change == n]
            amount = f"{counted(abs(n), unit)} {'more' if n > 0 else 'less'}"
            effects.append(f"{joined(names)} {amount}" + " each" * (len(names) > 1))
        total = f"Costs {counted(self.total, unit)} in all. " * (self.total > 0)
        doubt = "" if self.proved else f" {NOT_PROVED}"
        return f"{total}Dropping it would give {'; '.join(effects)}.{doubt}"


def rule_costs(
    rules: Sequence[Rule], names: Sequence[str], now: Ints, best_under: Amounts, run: Run
) -> list[RuleCost]:
    """The cost of each must, which share the run's time. Wishes cost nothing by definition."""
    costs = []
    for rule, part in shares_of_time([rule for rule in rules if rule.is_must], run):
        amounts, proved = best_under([other for other in rules if other is not rule], part)
        changes = {name: n for name, n in zip(names, (amounts - now).tolist(), strict=True) if n}
        costs.append(RuleCost(rule, changes, proved))
    return costs


def shares_of_time(musts: Sequence[Rule], run: Run) -> Iterator[tuple[Rule, Run]]:
    for done, rule in enumerate(musts):
        run.report(done / len(musts), f"without {rule.place}")
        yield rule, run.part(run.remaining / (len(musts) - done))


def no_cost(proved: bool) -> str:
    return "Costs nothing." if proved else "No cost was found in the time allowed."
