"""Counting and numbering the stable matchings without listing them."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.run import Run
from solvers.two_sided.lattice.rotations import Rotations

MOST_ROTATIONS = 10_000
MOST_STATES = 500_000
_DIGITS_SHOWN = 15


@dataclass(frozen=True, eq=False)
class Census:
    """A decision diagram over the rotations, each of which is in turn skipped or taken.

    A state is the set of later rotations that skipping has ruled out, as bits from the current
    one up. `ways_in[r]` and `ways_out[r]` count the paths to and from each state before rotation r.
    Counting is #P-hard: at a cap or the deadline the diagram ends early, and then holds only the
    stable matchings that skip all the remaining rotations.
    """

    rotations: Rotations
    rules_out: list[int]
    ways_in: list[dict[int, int]]
    ways_out: list[dict[int, int]]

    @classmethod
    def of(cls, rotations: Rotations, run: Run) -> "Census":
        rules_out = _descendants(rotations)
        ways_in, states = [{0: 1}], 0
        for number, ruled_out in enumerate(rules_out):
            if states > MOST_STATES or run.should_stop():
                break
            run.report(number / len(rules_out), "counting the stable matchings")
            layer: dict[int, int] = {}
            for state, ways in ways_in[-1].items():
                for following in _choices(state, ruled_out):
                    layer[following] = layer.get(following, 0) + ways
            ways_in.append(layer)
            states += len(layer)
        ways_out = [dict.fromkeys(ways_in[-1], 1)]
        for number in reversed(range(len(ways_in) - 1)):
            after, ruled_out = ways_out[-1], rules_out[number]
            ways_out.append(
                {s: sum(after[f] for f in _choices(s, ruled_out)) for s in ways_in[number]}
            )
        return cls(rotations, rules_out, ways_in, ways_out[::-1])

    @property
    def count(self) -> int:
        return self.ways_out[0][0]

    @property
    def is_whole(self) -> bool:
        return len(self.ways_in) > len(self.rotations)

    def count_in_words(self) -> str:
        """The count, or what is known of it: "1,024", "more than 512", "about 1.3 × 10^30"."""
        if self.count < 10**_DIGITS_SHOWN:
            return f"{self.count:,}" if self.is_whole else f"more than {self.count:,}"
        fraction, power = math.modf(math.log10(self.count))
        leading = math.floor(10 ** (fraction + 1)) / 10
        return f"{'about' if self.is_whole else 'more than'} {leading} × 10^{power:.0f}"

    def taken(self, index: int) -> Flags:
        """The rotations of the matching with this index; 0 is the applicants' best."""
        taken, state = np.zeros(len(self.rotations), bool), 0
        for number, after in enumerate(self.ways_out[1:]):
            choices = _choices(state, self.rules_out[number])
            if index >= after[choices[0]]:
                index -= after[choices[0]]
                taken[number] = True
            state = choices[int(taken[number])]
        return taken

    def matchings_with(self) -> list[int]:
        """For each rotation of a whole census, how many stable matchings take it."""
        return [
            sum(ways * after[state >> 1] for state, ways in before.items() if not state & 1)
            for before, after in zip(self.ways_in, self.ways_out[1:], strict=False)
        ]


def _choices(state: int, ruled_out: int) -> tuple[int, ...]:
    """The next state if the rotation is skipped, and, where it may be, if it is taken."""
    return (state >> 1,) if state & 1 else ((state | ruled_out) >> 1, state >> 1)


def _descendants(rotations: Rotations) -> list[int]:
    """For each rotation, the ones that need it, as bits from its own up."""
    descendants = [1] * min(len(rotations), MOST_ROTATIONS)
    for earlier, later in reversed(rotations.arcs):
        if later < len(descendants):
            descendants[earlier] |= descendants[later] << (later - earlier)
    return descendants
