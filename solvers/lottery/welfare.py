"""A lottery's worth in people's own scores, and whether some scores would make it the best."""

from typing import Literal

import numpy as np

from solvers.core.arrays import Floats, ints
from solvers.core.audit import Check
from solvers.engines.flows import Network
from solvers.lottery.efficiency import Verdict
from solvers.lottery.fairness import percent
from solvers.one_sided import Pool

Scaling = Literal["unit-sum", "unit-range"]

_PRECISION = 10**10
_DUST = 1e-9
_SW = "sw-efficient", "sw-efficient: no chance is wasted, and nobody minds how the draw falls"


def welfare_ratio(pool: Pool, shares: Floats, scaling: Scaling) -> float | None:
    """The expected total of the scaled scores, over that of the best matching."""
    lists, worth = pool.lists, _scaled(pool, scaling)
    network = Network()
    people, places = network.add_nodes(len(lists)), network.add_nodes(len(pool.seats))
    costs = -ints(np.round(worth * _PRECISION))
    pairs = network.add_arcs(people[lists.owners], places[lists.options], 1, costs)
    network.add_arcs(network.source, people)
    network.add_arcs(people, network.sink)
    network.add_arcs(places, network.sink, pool.seats)
    best = float(network.cheapest_maximum_flow().on_arcs[pairs] @ worth)
    return min(float(shares @ worth) / best, 1.0) if best else None


def sw_efficiency(pool: Pool, shares: Floats, ordinal: Verdict) -> Check:
    """Ordinally efficient, with each person indifferent among all that they might get."""
    lists, survey, evidence = pool.lists, pool.survey, list(ordinal[1])
    for person, name in enumerate(survey.applicants):
        span = lists.entries(person)
        own = span.start + np.flatnonzero(shares[span])
        if not len(own):
            continue
        best = own[lists.ranks[own] == lists.ranks[own[0]]]
        if (chance := shares[best].sum()) < 1 - _DUST:
            place = survey.places[lists.options[own[0]]]
            reason = f"{name} may get {place}, but does worse in {percent(1 - chance)} of draws."
            evidence.append({"applicant": name, "reason": reason})
    return Check(*_SW, False if evidence else ordinal[0], evidence)


def _scaled(pool: Pool, scaling: Scaling) -> Floats:
    """A place that someone did not list scores 0. Scores that are all equal span nothing: 1."""
    lists = pool.lists
    assert lists.scores is not None
    scores, owners = np.maximum(lists.scores, 0), lists.owners
    if scaling == "unit-sum":
        totals = np.bincount(owners, scores)[owners]
        return np.asarray(scores / np.where(totals > 0, totals, 1))
    low, high = np.full(len(lists), np.inf), np.zeros(len(lists))
    np.minimum.at(low, owners, scores)
    np.maximum.at(high, owners, scores)
    low[np.diff(lists.starts) < len(pool.seats)] = 0
    span = (high - low)[owners]
    return np.where(span > 0, (scores - low[owners]) / np.where(span > 0, span, 1), 1.0)
