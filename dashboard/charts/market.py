"""A two-sided matching as a graph."""

from dataclasses import replace

import numpy as np

from dashboard.charts.graph import Graph, Layer, Node
from dashboard.charts.overview import Demand
from solvers import Result
from solvers.core import Ints, Matching, counted, ints
from solvers.two_sided import Blocks, Market, Stability, is_classic

_HOLDERS_SHOWN = 3


def market_graph(market: Market, matching: Matching, blocking: Ints) -> Graph:
    """`blocking` holds pair numbers of the market."""
    survey, written = market.survey, market.written

    def ranks(applicant: int, place: int) -> str:
        who, where = survey.applicants[applicant], survey.places[place]
        span = written.lists.entries(applicant)
        for pair in span.start + np.flatnonzero(written.place[span] == place):
            mine, theirs = written.applicant_rank[pair], written.place_rank[pair]
            return f"{who} gives {where} rank {mine}; {where} gives {who} rank {theirs}"
        return f"{who} and {where} did not both list each other"

    blocking = ints(blocking)
    title = "Solid lines are the matching. No pair would rather have each other."
    if not is_classic(market):
        dashed = "Dashed: moves that people want and that places would accept."
        title = f"Solid lines are the matching. {dashed if len(blocking) else 'Nothing blocks it.'}"
    elif len(blocking):
        pairs = counted(len(blocking), "pair")
        title = f"Solid lines are the matching. Dashed: {pairs} who would rather have each other."
    return Graph(
        title,
        ("Applicants", "Places"),
        (survey.applicants, survey.places),
        [
            Layer("matched", "Placed", matching.applicants, matching.places, ranks),
            Layer(
                "blocking",
                "Blocking pair",
                market.applicant[blocking],
                market.place[blocking],
                ranks,
            ),
            Layer("faint", "Other acceptable pairs", market.applicant, market.place, ranks),
        ],
    )


def blocks_of(result: Result) -> Blocks:
    """Under the kind of stability that the result was audited for."""
    state = Stability(result.dataset.instance, result.solution)
    return Blocks(state, result.parameters["stability"])


def pair_graph(market: Market, matching: Matching, pair: int) -> Graph:
    """One blocking pair, with the applicant's places and the last whom the place took."""
    state, applicant, place = (
        Stability(market, matching),
        market.applicant[pair],
        market.place[pair],
    )
    rows = state.places.rows(place)
    last = rows[np.argsort(-state.places.ranks[rows], kind="stable")[:_HOLDERS_SHOWN]]
    own = matching.places[matching.applicants == applicant]
    graph = market_graph(market, matching, ints([pair]))
    return replace(
        graph,
        title="Dashed: this pair. Solid: what each has now, with the last whom the place took.",
        layers=graph.layers[:2],
        shown=(
            np.union1d([applicant], state.places.partners[last]),
            np.union1d([place], own),
        ),
        focus=Node(0, int(applicant)),
    )


def market_demand(market: Market, matching: Matching, blocking: Ints) -> Demand:
    """A place has a cut-off if it is full, ranks people, and has no quotas or blocks."""
    state = Stability(market, matching)
    full = (state.places.loads >= market.survey.capacities) & ~market.by_rule
    full &= not market.policy.blocks
    worst = np.where(full, state.places.thresholds, 0)
    known = (worst <= len(market.survey.applicants)) & (market.place_rank.max(initial=0) > 1)
    ranks = ints(state.review.ranks) if state.review else None
    return Demand.of(market.written.survey, matching, market.place[blocking], worst * known, ranks)
