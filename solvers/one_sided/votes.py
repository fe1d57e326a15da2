"""The audit of an allocation that should lose no vote once some applicants are set aside."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Check
from solvers.core.preferences import Matching
from solvers.core.words import counted
from solvers.engines.flows import Network
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import held_pairs


@dataclass(frozen=True, eq=False)
class Condensed(Matching):
    """An allocation among all but the applicants who are set `aside`."""

    aside: Ints


def vote_check(pool: Pool, matching: Condensed) -> Check:
    """A cheapest flow finds the rival that wins by most among those who remain."""
    lists, held = pool.lists, held_pairs(pool, matching)
    own = np.full(len(lists), pool.items + 1)
    own[lists.owners[held]] = lists.ranks[held]
    placed = own <= pool.items
    pairs = np.flatnonzero(~np.isin(lists.owners, matching.aside))
    votes = np.sign(own[lists.owners] - lists.ranks)[pairs]
    network = Network()
    people, places = network.add_nodes(len(lists)), network.add_nodes(len(pool.seats))
    network.add_arcs(network.source, people)
    taken = network.add_arcs(people[lists.owners[pairs]], places[lists.options[pairs]], 1, -votes)
    left_out = network.add_arcs(people, network.sink, 1, placed)
    network.add_arcs(places, network.sink, pool.seats)
    flow = network.cheapest_maximum_flow().on_arcs
    margin = int(flow[taken] @ votes - flow[left_out] @ placed)
    reasons = [f"Another allocation would win by {counted(margin, 'vote')}."] * (margin > 0)
    reasons += [
        f"{pool.survey.applicants[person]} is set aside, but has a place."
        for person in matching.aside[placed[matching.aside]]
    ]
    title = "Loses no vote among those who are not set aside"
    return Check.unless("popular-among-the-rest", title, [{"reason": each} for each in reasons])
