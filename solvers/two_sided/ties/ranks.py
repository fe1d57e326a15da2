"""Better ranks for the applicants, among stable matchings that are as large."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.two_sided.ties.annealing import anneal_ranks
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import Lists
from solvers.two_sided.ties.reduction import largest_matching
from solvers.two_sided.ties.seating import NOTHING, seating_of


def better_ranked(lists: Lists, held: Ints, work: int, run: Run) -> Iterator[Ints]:
    """Yields ever better stable matchings. No proof is sought that the last is the best."""
    if not len(lists.place) or _all_have_their_best(lists, held) or run.should_stop():
        return
    ideal = largest_matching(lists, best_ranked=True)
    held = max(held, settled(lists, ideal), key=lists.merit)
    yield held
    if lists.merit(held) != lists.merit(ideal) and work and not run.should_stop():
        held = _best_under_its_cut_offs(lists, held)
        yield held
        for found in anneal_ranks(lists, held, work, run):
            if lists.merit(found) > lists.merit(held):
                held = max(settled(lists, found), found, key=lists.merit)
                yield held
        if not run.should_stop():
            yield _best_under_its_cut_offs(lists, held)


def _best_under_its_cut_offs(lists: Lists, held: Ints) -> Ints:
    """A cheapest flow, in which whom and what stability needs matched come before any rank."""
    seating, network = seating_of(lists, held), Network()
    turn = np.arange(len(lists.place)) - lists.starts[lists.applicant]
    options = seating.options[turn < seating.option_count[lists.applicant]]
    closed = seating.cut_off < lists.first_tier[1:]
    needed = np.where(closed, lists.seats, lists.minimums)
    dear = 1 + len(held) * int(lists.rank.max())
    applicants, places = network.add_nodes(len(held)), network.add_nodes(len(lists.seats))
    network.add_arcs(network.source, applicants, 1, dear * (seating.owed == NOTHING))
    ends = applicants[lists.applicant[options]], places[lists.place[options]]
    pairs = network.add_arcs(*ends, 1, lists.rank[options])
    network.add_arcs(places, network.sink, needed)
    network.add_arcs(places, network.sink, lists.seats - needed, dear)
    found = lists.held(options[network.cheapest_maximum_flow().on_arcs[pairs] > 0])
    return max(settled(lists, found), found, key=lists.merit)


def _all_have_their_best(lists: Lists, held: Ints) -> bool:
    """Whether nothing could be better, even for as many other applicants."""
    pairs = held[held >= 0]
    best = np.sort(lists.rank[lists.starts[:-1][np.diff(lists.starts) > 0]])
    return bool(lists.rank[pairs].sum() == best[: len(pairs)].sum())
