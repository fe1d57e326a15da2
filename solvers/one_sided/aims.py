"""What a search can maximise. Each aim is a sum in the program, and some are flow goals too."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.engines.indexed import Terms
from solvers.one_sided.instance import Pool
from solvers.one_sided.program import Program
from solvers.one_sided.shortlist import Shortlist

_LARGEST_TOTAL, _DIGIT_BITS = 2**50, 16


class Aim(NamedTuple):
    """`sums` are maximised in turn. `narrow` does the same to a shortlist, where a flow can.

    A `nicety` gets a bounded effort, and the answer counts as proved without it.
    """

    sums: Callable[[Program], Sequence[Terms]]
    narrow: Callable[[Shortlist], None] | None = None
    nicety: bool = False


def most_pairs(pairs: Flags) -> Aim:
    return Aim(lambda program: [program.on(np.flatnonzero(pairs))], lambda s: s.most(pairs))


def at_level(levels: Ints, level: int, gain: int) -> Aim:
    """The most pairs of this level, or with a gain of -1 the fewest."""
    return Aim(
        lambda program: [program.on(np.flatnonzero(levels == level), gain)],
        lambda shortlist: (shortlist.most if gain > 0 else shortlist.fewest)(levels == level),
    )


def most_people(pool: Pool) -> Aim:
    """The most people with a listed place, where they take several."""

    def sums(program: Program) -> list[Terms]:
        placed = {}
        for person in program.network.people_in_turn(range(len(pool.lists))):
            span, some = pool.lists.entries(person), program.model.variable()
            program.at_least(0, program.on(np.arange(span.start, span.stop)) | {some: -1})
            placed[some] = 1
        return [placed]

    return Aim(sums, None if pool.fill else Shortlist.most_people)


def lowest_ranks(pool: Pool) -> Aim:
    pairs = np.arange(pool.pair_count)
    return Aim(lambda program: [program.on(pairs, -pool.lists.ranks)], Shortlist.lowest_ranks)


def heaviest(classes: Ints, weights: Sequence[int]) -> Aim:
    """A total too long for the solver is written out in digits, and the first digit comes first."""
    unit, pairs = math.gcd(*weights) or 1, np.arange(len(classes))
    sizes = [weight // unit for weight in weights]

    def sums(program: Program) -> list[Terms]:
        if max(sizes, default=0) * len(pairs) < _LARGEST_TOTAL:
            return [program.on(pairs, ints(sizes)[classes])]
        base, model = 2**_DIGIT_BITS, program.model
        digits: list[Terms] = []
        carried: dict[int, int] = {}
        for shift in range(0, max(sizes).bit_length(), _DIGIT_BITS):
            column = program.on(pairs, ints([(size >> shift) % base for size in sizes])[classes])
            digit, carry = model.variable(base - 1), model.variable(len(pairs))
            model.require(column | carried | {digit: -1, carry: -base}, 0, 0)
            digits.append({digit: 1})
            carried = {carry: 1}
        return [carried, *reversed(digits)]

    return Aim(sums, lambda shortlist: shortlist.heaviest(classes, weights))


def holds_several(matching: Matching | None) -> bool:
    return matching is not None and len(np.unique(matching.applicants)) < len(matching)


def staying(before: Matching) -> Iterator[Aim]:
    """The most people who keep all their places, and then the most places kept."""

    def people(program: Program) -> list[Terms]:
        arcs, seats = program.network.arcs_of(before), defaultdict(list)
        for person, arc in zip(before.applicants.tolist(), arcs.tolist(), strict=True):
            seats[person].append(int(program.variables[arc]) if arc >= 0 else -1)
        stays = {
            program.model.variable(): own
            for own in sorted(map(sorted, seats.values()))
            if own[0] >= 0
        }
        for variable, own in stays.items():
            for seat in own:
                program.at_least(0, {seat: 1, variable: -1})
        return [dict.fromkeys(stays, 1)]

    def pairs(program: Program) -> list[Terms]:
        arcs = program.network.arcs_of(before)
        return [program.on(arcs[arcs >= 0])]

    if holds_several(before):
        yield Aim(people)
    yield Aim(pairs, lambda shortlist: shortlist.staying(before))


def _wishes(program: Program) -> list[Terms]:
    rules = program.rules_in_turn(program.pool.rules)
    return [{program.wish(rule): rule.importance for rule in rules if rule.importance}]


def _evenness(program: Program) -> list[Terms]:
    """Less the sum of the squares of the loads. Each further seat costs more than the last."""
    pool, model, costs = program.pool, program.model, {}
    for place in program.network.places_in_turn(program.at_place):
        seats = program.at_place[place]
        most = min(int(pool.seats[place]), sum(model.ranges[seat][1] for seat in seats))
        first = min(int(pool.survey.minimums[place]), most) if pool.survey.may_close[place] else 0
        steps = {model.variable(): 1 - 2 * load for load in range(first + 1, most + 1)}
        parts = dict.fromkeys(steps, -1)
        if first:
            runs = program.runs(place)
            parts[runs], costs[runs] = -first, -(first**2)
            for step in steps:
                program.at_least(0, {runs: 1, step: -1})
        model.require(program.load(place) | parts, 0, 0)
        costs |= steps
    return [costs]


WISHES = Aim(_wishes)
MOST_GIVEN = Aim(lambda program: [program.on(program.network.want_arcs)], Shortlist.most_given)
SHARED_OUT = Aim(
    lambda program: [program.on(program.network.want_arcs, -program.network.turns)],
    Shortlist.shared_out,
    nicety=True,
)
EVEN = Aim(_evenness, Shortlist.even_out, nicety=True)
