"""Better ranks for the applicants, among stable matchings that are as large."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.two_sided.ties.annealing import anneal_ranks
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import Lists
from solvers.two_sided.ties.reduction import largest_matching


def better_ranked(lists: Lists, held: Ints, work: int, run: Run) -> Iterator[Ints]:
    """Yields ever better stable matchings. No proof is sought that the last is the best."""
    if not len(lists.place) or _all_have_their_best(lists, held) or run.should_stop():
        return
    ideal = largest_matching(lists, best_ranked=True)
    held = max(held, settled(lists, ideal), key=lists.merit)
    yield held
    if lists.merit(held) != lists.merit(ideal) and work and not run.should_stop():
        for found in anneal_ranks(lists, held, work, run):
            yield max(settled(lists, found), found, key=lists.merit)


def _all_have_their_best(lists: Lists, held: Ints) -> bool:
    """Whether nothing could be better, even for as many other applicants."""
    pairs = held[held >= 0]
    best = np.sort(lists.rank[lists.starts[:-1][np.diff(lists.starts) > 0]])
    return bool(lists.rank[pairs].sum() == best[: len(pairs)].sum())
