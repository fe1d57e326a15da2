"""The linear relaxation of the largest stable matching."""

from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.run import Run
from solvers.two_sided.ties.lists import Lists


def relaxed(lists: Lists, run: Run) -> Floats | None:
    """Each pair's share in a largest fractional stable matching, or None if time ran out.

    For each pair, with c the place's seats: c times what the applicant has that is as good, and
    what else the place has that is as good, come to at least c. Those two sums are variables of
    their own, so that the program grows only as the pairs do.
    """
    from scipy import sparse

    from solvers.engines.linear import maximise_linear

    count = len(lists.place)
    if not count:
        return np.empty(0)
    steps = (np.diff(lists.applicant, prepend=-1) != 0) | (np.diff(lists.rank, prepend=0) != 0)
    mine, my_sums, applicant_of = _running_sums(np.cumsum(steps) - 1, lists.applicant)
    theirs, their_sums, place_of = _running_sums(lists.tier, lists.place)
    seats = lists.seats[lists.place].astype(float)
    stability = sparse.hstack([sparse.eye_array(count), -sparse.diags_array(seats) @ mine, -theirs])
    sums = sparse.block_array([[-mine.T, my_sums, None], [-theirs.T, None, their_sums]])
    most = np.concatenate([np.ones(count + len(applicant_of)), lists.seats[place_of]])
    found = maximise_linear(
        (np.arange(len(most)) < count).astype(float),
        (stability, -seats),
        (sums, np.zeros(sums.shape[0])),
        np.column_stack([np.zeros(len(most)), most]),
        run.remaining,
        run,
    )
    if found.status != "optimal":
        run.should_stop()  # The solver may have met the deadline before we did.
        return None
    return np.maximum(found.values[:count].round(9), 0)


def _running_sums(tier: Ints, owner: Ints) -> tuple[Any, Any, Ints]:
    """Matrices from a pair to its tier and from a tier's sum to its own part; the tiers' owners."""
    from scipy import sparse

    owner_of = np.empty(tier.max() + 1, np.int64)
    owner_of[tier] = owner
    member = sparse.csr_array((np.ones(len(tier)), (np.arange(len(tier)), tier)))
    follows = np.flatnonzero(np.diff(owner_of) == 0)
    shape = (len(owner_of), len(owner_of))
    before = sparse.csr_array((np.ones(len(follows)), (follows + 1, follows)), shape)
    return member, sparse.eye_array(len(owner_of)) - before, owner_of
