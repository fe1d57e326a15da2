"""An envy-free lottery that leaves as little to chance as it can."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import permutations
from typing import Any

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.run import Run
from solvers.lottery.chances import NOTHING, Chances
from solvers.lottery.draw import with_draw
from solvers.lottery.eating import eaten
from solvers.one_sided import Pool

_MOST_PEOPLE, _MOST_PAIRS = 40, 1600
_SHARE_FOR_THE_SEARCH = 0.9

Pair = tuple[int, int]


@algorithm(
    "least-support",
    title="No envy, and less left to chance",
    when="When each person should have as few possible outcomes as fairness allows.",
    method="An integer program within the support of probabilistic serial",
    guarantees=(
        "ordinally-efficient",
        "ex-post-efficient",
        "envy-free",
        "weakly-envy-free",
        "equal-treatment",
    ),
    proves=(
        "No envy-free lottery has fewer possible outcomes, of those that use only outcomes of "
        "probabilistic serial and fill the places that it fills."
    ),
    requires=(
        Requirement("lists without ties", lambda pool: not pool.lists.has_ties),
        Requirement(
            f"at most {_MOST_PEOPLE} applicants and {_MOST_PAIRS:,} listed pairs",
            lambda pool: len(pool.lists) <= _MOST_PEOPLE and pool.pair_count <= _MOST_PAIRS,
        ),
    ),
    order=40,
    offered="on request",
)
def least_support(pool: Pool, run: Run) -> Outcome[Chances]:
    """Find an envy-free lottery with as few possible outcomes as it can.

    It starts from probabilistic serial, and an integer program drops outcomes while the same places
    stay full. That opens no new trade, so the lottery stays efficient. The program compares every
    two people and can take exponential time, so it accepts at most 40 applicants.
    """
    serial = eaten(pool)
    start = dict(zip(serial.pairs.pairs(), serial.exact, strict=True))
    for person in range(len(pool.lists)):
        if rest := 1 - sum(chance for (owner, _), chance in start.items() if owner == person):
            start[person, NOTHING] = Fraction(rest)
    best, status = _smallest(pool, start, run)
    chances = Chances.of({pair: chance for pair, chance in best.items() if pair[1] != NOTHING})
    drawn = with_draw(pool, chances, run)
    sizes = {"support": len(best), "serial_support": len(start)}
    return Outcome(drawn.solution, status, details={**drawn.details, **sizes})


def _smallest(pool: Pool, start: dict[Pair, Fraction], run: Run) -> tuple[dict[Pair, Any], Status]:
    from solvers.engines.programs import Program, total

    people, places = run.lottery(pool.survey.applicants), run.lottery(pool.survey.places)
    pairs = sorted(start, key=lambda p: (people[p[0]], -1 if p[1] == NOTHING else places[p[1]]))
    program, part = Program(), run.part(run.remaining * _SHARE_FOR_THE_SEARCH)
    chance = {pair: program.variable(whole=False) for pair in pairs}
    used = {pair: program.variable() for pair in pairs}
    for pair in pairs:
        program.require(chance[pair] <= used[pair])
    for terms, least, most in _conditions(pool, start, pairs):
        row = total(sign * chance[pair] for pair, sign in terms.items())
        program.require(row == least if least == most else row >= least)
    found = program.solve(total(used.values()), part)
    run.stopped = run.stopped or part.stopped
    if not found.values or sum(map(found.chosen, used.values())) == len(start):
        return start, "optimal" if found.status == "optimal" else "feasible"
    run.name_lottery("Among lotteries with as few outcomes, the choice was made")
    # The solver's numbers are rounded, so only fractions that meet every condition are believed.
    for digits in range(1, 8):
        near = {p: Fraction(found.value(chance[p])).limit_denominator(10**digits) for p in pairs}
        exact = {pair: near[pair] for pair in pairs if near[pair] > 0 and found.chosen(used[pair])}
        if all(
            least <= sum(sign * exact.get(pair, 0) for pair, sign in terms.items()) <= most
            for terms, least, most in _conditions(pool, start, pairs)
        ):
            return exact, found.status
    run.warn("A lottery with fewer outcomes seems to exist, but could not be made exact.")
    return start, "feasible"


def _conditions(
    pool: Pool, start: Mapping[Pair, Fraction], pairs: list[Pair]
) -> Iterator[tuple[dict[Pair, int], int, int]]:
    """Sums of chances, each with its least and its most. The most binds only if they are equal."""
    of_person, of_place = defaultdict[int, list[Pair]](list), defaultdict[int, list[Pair]](list)
    for pair in pairs:
        of_person[pair[0]].append(pair)
        of_place[pair[1]].append(pair)
    of_place.pop(NOTHING, None)
    for own in of_person.values():
        yield dict.fromkeys(own, 1), 1, 1
    for place, own in of_place.items():
        seats = int(pool.survey.capacities[place])
        full = sum(start[pair] for pair in own) == seats
        yield dict.fromkeys(own, -1), -seats, -seats * full
    for person, other in permutations(of_person, 2):
        lead: dict[Pair, int] = {}
        for place in pool.lists.options[pool.lists.entries(person)].tolist():
            lead |= {(person, place): 1} if (person, place) in start else {}
            if (other, place) in start:
                lead[other, place] = -1
                yield dict(lead), 0, 1
