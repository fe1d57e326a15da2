"""What an allocation of places would gain on looser terms, such as without one of its rules."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.rules.costs import NOT_PROVED, no_cost, shares_of_time
from solvers.rules.rule import Rule

Figures = dict[tuple[str, str], int]
"""Counts, by their noun in the singular and the plural."""


@dataclass(frozen=True)
class Gain:
    """The same goal's allocation on looser terms is `then`, and `figures` says how it differs.

    With no `movers`, nothing is gained.
    """

    then: Matching
    figures: str
    movers: list[str]
    proved: bool

    def as_cost(self) -> str:
        if not self.movers:
            return no_cost(self.proved)
        doubt = "" if self.proved else f" {NOT_PROVED}"
        return f"Without it: {self.figures}. That would move {joined(self.movers)}.{doubt}"


def gains_without(
    musts: Sequence[Rule],
    now: Matching,
    gain_under: Callable[[tuple[Rule, ...], Run], Gain | None],
    run: Run,
) -> list[tuple[Rule, Gain]]:
    """The gain from dropping each must alone. `gain_under` gives None if time runs out."""
    unknown = Gain(now, "", [], proved=False)
    return [
        (rule, gain_under(tuple(other for other in musts if other is not rule), part) or unknown)
        for rule, part in shares_of_time(musts, run)
    ]


def profile_figures(matching: Matching, ranks: Ints) -> Figures:
    """`ranks` are those of the matching's pairs, with 0 for a place that was not listed."""
    figures = {("applicant placed", "applicants placed"): len(np.unique(matching.applicants))}
    for rank, count in enumerate(np.bincount(ranks).tolist()[1:], 1):
        figures[f"at rank {rank}", f"at rank {rank}"] = count
    return figures


def differences(old: Figures | None, new: Figures) -> Iterator[str]:
    if old is None:
        yield from (counted(count, *noun) for noun, count in new.items() if count)
        return
    for noun in new | old:
        if (then := new.get(noun, 0)) != (now := old.get(noun, 0)):
            yield f"{counted(then, *noun)} (now {now:,})"


def movers(names: Sequence[str], now: Matching | None, then: Matching) -> list[str]:
    changed = set(now.pairs() if now else ()) ^ set(then.pairs())
    return [names[person] for person in sorted({person for person, _ in changed})]
