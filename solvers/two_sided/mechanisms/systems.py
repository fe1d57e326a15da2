"""Admission systems that match apart, and match again to fill the seats that were declined."""

from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints, sorted_by
from solvers.core.audit import Row
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.instance import Market
from solvers.two_sided.mixes import FOR_SYSTEMS
from solvers.two_sided.proposing import deferred_acceptance, deferred_acceptance_among
from solvers.two_sided.sides import Side, positions_in, strict_sides

_ROUNDS = Option("Rounds of admission", "If blank, until nobody has two offers.", minimum=1)


@algorithm(
    "separate-systems",
    title="Each system admits on its own",
    when="When groups of places run their own admissions, so that someone may hold two offers.",
    method="Deferred acceptance in each system, repeated on shortened lists",
    source="After Manjunath and Turhan, 2015",
    guarantees=("no-justified-envy",),
    requires=FOR_SYSTEMS,
    order=55,
    offered="if it fits",
)
def separate_systems(
    market: Market, run: Run, *, rounds: Annotated[int | None, _ROUNDS] = None
) -> Outcome[Matching]:
    """Let each admission system match by itself, and repeat to refill the declined seats.

    After each round, applicants keep their best offer and strike off every place below it. No round
    leaves anyone worse off, and the matching is stable once nobody has two offers. `details` has a
    row for each of the `rounds`, and one for a `unified` match of all systems.

    Each round is one run of deferred acceptance, and each but the last strikes off some pair.
    """
    applicants, places = strict_sides(market, run)
    depths, apart = positions_in(applicants), _in_each_system(market, applicants)
    listed, rows = np.ones(len(depths), bool), list[Row]()
    while True:
        offers = deferred_acceptance_among(apart, places, listed)
        best = np.full(len(market.lists), len(depths))
        np.minimum.at(best, market.applicant[offers], depths[offers])
        held, listed = depths == best[market.applicant], depths <= best[market.applicant]
        several = int((np.bincount(market.applicant[offers]) > 1).sum())
        rows.append({"round": len(rows) + 1, **_figures(market, held), "several_offers": several})
        if not several or len(rows) == rounds or run.should_stop():
            break
    if wasted := rows[-1]["wasted_seats"]:
        run.warn(
            f"After {counted(len(rows), 'round')}, declined offers leave "
            f"{counted(wasted, 'wanted seat')} empty. With enough rounds there would be none."
        )
    unified = _figures(market, deferred_acceptance(applicants, places))
    return Outcome(market.matching(held), details={"rounds": rows, "unified": unified})


def _in_each_system(market: Market, applicants: Side) -> Side:
    """An applicant proposes in each system as if they were another person there."""
    systems = ints(np.unique(market.policy.systems, return_inverse=True)[1])
    keys = market.applicant * len(systems) + systems[market.place]
    _, owner, counts = np.unique(keys, return_inverse=True, return_counts=True)
    order = applicants.order[sorted_by(ints(owner[applicants.order]))]
    starts: Ints = ints(np.append(0, np.cumsum(counts)))
    return Side(starts, order, ints(owner), np.ones_like(starts[1:]))


def _figures(market: Market, held: Flags) -> Row:
    """An empty seat is wasted if an applicant would rather have it, counting one seat for each."""
    count = len(market.survey.places)
    own = np.full(len(market.lists), np.inf)
    own[market.applicant[held]] = market.applicant_rank[held]
    wanting = np.bincount(market.place[market.applicant_rank < own[market.applicant]], None, count)
    empty = market.survey.capacities - np.bincount(market.place[held], minlength=count)
    return {
        "unplaced": len(own) - int(held.sum()) - len(market.pinned),
        "wasted_seats": int(np.minimum(empty, wanting).sum()),
    }
