"""The largest stable matching: quick methods first, then a search, then a proof."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, group_starts, ints, sorted_by
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.ties.annealing import anneal, climb
from solvers.two_sided.ties.exact import exact_search
from solvers.two_sided.ties.kiraly import settled, with_second_chances
from solvers.two_sided.ties.lists import Lists, size_of
from solvers.two_sided.ties.trace import Trace, opening

# Effort is counted in steps of work, never in seconds, so that a seed fixes the answer.
_FIRST_WORK_A_PAIR = 2_000
_GROWTH = 3
_WORK_A_UNIT_OF_EFFORT = 150_000_000
_MOST_PAIRS_TO_PROVE = 100_000
_ROUNDS = Option(
    "Rounds of search",
    "Each is three times the last. If blank, it goes on until a proof or the time limit.",
    minimum=0,
    maximum=30,
    advanced=True,
)


@dataclass
class _Part:
    """A piece of the market that shares nobody with the rest, and what is known of it."""

    lists: Lists
    held: Ints
    bound: int

    @property
    def gap(self) -> int:
        return self.bound - size_of(self.held)

    def update(self, held: Ints, bound: int, trace: Trace, stage: str) -> None:
        trace.note(stage, size_of(held) - size_of(self.held), self.bound - bound)
        self.held, self.bound = held, bound


@algorithm(
    "largest-stable",
    title="Stable, most people placed",
    when="The usual choice with ties: it places the most, but may reward misreporting.",
    method="Annealing over cut-offs, then exact search on reduced lists",
    guarantees=("stable", "largest-stable"),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=20,
)
def largest_stable(
    market: Market, run: Run, *, rounds: Annotated[int | None, _ROUNDS] = None
) -> Outcome[Matching]:
    """NP-hard, so the answer is `optimal` only once its size meets a proved bound."""
    lists, by_lottery, ceiling, trace = opening(market, run)
    # Where places are wholly indifferent, the largest matching settles without losing anyone.
    held = max(by_lottery, with_second_chances(lists), settled(lists, ceiling), key=size_of)
    trace.note("quick methods", size_of(held) - trace.size)
    parts = list(_unproved_parts(lists, held, ceiling, run))
    for round_ in islice(count(), rounds):
        unproved = [part for part in parts if part.gap]
        if not unproved or run.should_stop():
            break
        for part in unproved:
            if not run.should_stop():
                _search(part, round_, trace, run)
    for part in parts:
        held[lists.applicant[part.lists.origin]] = -1
        pairs = part.lists.original_pairs(part.held)
        held[lists.applicant[pairs]] = pairs
    return trace.outcome(market, lists.original_pairs(settled(lists, held)))


def _unproved_parts(lists: Lists, held: Ints, ceiling: Ints, run: Run) -> Iterator[_Part]:
    """The connected parts in which `ceiling` places more than `held` does, smallest first."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    people = lists.applicant_count + len(lists.seats)
    ends = (lists.applicant, lists.applicant_count + lists.place)
    graph = coo_array((np.ones(len(lists.place)), ends), (people, people))
    parts, labels = connected_components(graph, directed=False)
    part_of = ints(labels[lists.applicant])
    sizes, bounds = (np.bincount(part_of[m[m >= 0]], minlength=parts) for m in (held, ceiling))
    order, starts = sorted_by(part_of), group_starts(part_of, parts)
    for part in sorted(np.flatnonzero(sizes < bounds), key=np.diff(starts).__getitem__):
        if run.should_stop():
            return
        pairs = order[starts[part] : starts[part + 1]]
        own = lists.part(pairs)
        yield _Part(own, own.held(held[lists.applicant[pairs]] == pairs), int(bounds[part]))


def _search(part: _Part, round_: int, trace: Trace, run: Run) -> None:
    lists = part.lists
    work = _FIRST_WORK_A_PAIR * len(lists.place) * _GROWTH**round_
    for search in (anneal,) if round_ else (climb, anneal):
        if part.gap and not run.should_stop():
            for held in search(lists, part.held, part.bound, work, run):
                part.update(held, part.bound, trace, "tie-break search")
    if part.gap and work >= _work_before_proving(lists) and not run.should_stop():
        trace.note("exact search")
        effort = 1 + work / _WORK_A_UNIT_OF_EFFORT
        part.update(*exact_search(lists, part.held, part.bound, effort, run), trace, "exact search")


def _work_before_proving(lists: Lists) -> float:
    """Exact search slows down much faster than annealing as its model grows, so it waits longer."""
    if len(lists.place) > _MOST_PAIRS_TO_PROVE:
        return np.inf
    return 40 * float((np.diff(lists.starts) ** 2).sum()) ** 1.5
