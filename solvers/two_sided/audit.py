"""Metrics and checked properties of any two-sided matching."""

from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.words import counted
from solvers.two_sided.blocking import Holdings, Notion, Stability
from solvers.two_sided.instance import Market

METRICS = (
    Metric("matched", "Applicants placed", "higher", headline=True),
    Metric(
        "blocking_pairs",
        "Blocking pairs",
        "lower",
        "An applicant and a place who would both rather have each other than what they got.",
        headline=True,
    ),
    Metric("blocking_people", "People and places in a blocking pair", "lower"),
    Metric("first_choices", "First choices", "higher", headline=True),
    Metric("mean_rank", "Applicants' mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("worst_rank", "Applicants' worst rank", "lower"),
    Metric("place_mean_rank", "Places' mean rank", "lower"),
    Metric("place_worst_rank", "Places' worst rank", "lower"),
    Metric("empty_seats", "Empty seats", "lower", headline=True),
    Metric("profile", "Applicants at rank 1, 2, …"),
)

_NOTIONS: dict[Notion, tuple[str, str]] = {
    "weak": ("stable", "Stable: no pair would both gain by switching"),
    "strong": ("strongly-stable", "Strongly stable: no switch helps one and hurts neither"),
    "super": ("super-stable", "Super-stable: stable however the ties are broken"),
}
_STABILITY = Option(
    "A pair blocks when",
    "With ties, stability has three readings. Without ties they agree.",
    advanced=True,
    labels={
        "weak": "both would gain",
        "strong": "one would gain and the other not lose",
        "super": "neither would lose",
    },
)


def audit(
    market: Market, matching: Matching, *, stability: Annotated[Notion, _STABILITY] = "weak"
) -> Audit:
    survey, state = market.survey, Stability(market, matching)
    blocking = state.blocking(stability)
    pairs = state.pairs[state.pairs >= 0]
    ranks = market.applicant_rank[pairs]
    metrics = {
        "matched": int(np.count_nonzero(state.applicants.loads)),
        "blocking_pairs": len(blocking),
        "blocking_people": len(np.unique(market.applicant[blocking]))
        + len(np.unique(market.place[blocking])),
        "first_choices": int((ranks == 1).sum()),
        **_rank_metrics("", ranks),
        **_rank_metrics("place_", market.place_rank[pairs]),
        "empty_seats": int(np.maximum(survey.capacities - state.places.loads, 0).sum()),
        "profile": np.bincount(ranks)[1:].tolist(),
    }
    valid = Check.unless("valid", "Keeps every capacity and list", _broken_rules(state))
    notions: list[Notion] = list(_NOTIONS) if market.has_ties else ["weak"]
    stable = [Check.unless(*_NOTIONS[n], state.evidence(state.blocking(n))) for n in notions]
    unmatched = np.flatnonzero(state.applicants.loads == 0).tolist()
    return Audit(
        _verdict(len(survey.applicants), metrics, len(valid.evidence)),
        metrics,
        (valid, *stable),
        [{"applicant": survey.applicants[a], "place": None, "rank": None} for a in unmatched],
        {
            "By place": LazyRows(len(survey.places), lambda place: _place_row(state.places, place)),
            "Blocking pairs": state.evidence(blocking),
        },
        _standing(market, pairs),
    )


def _rank_metrics(prefix: str, ranks: Ints) -> dict[str, Any]:
    return {
        f"{prefix}mean_rank": float(ranks.mean()) if len(ranks) else None,
        f"{prefix}worst_rank": int(ranks.max()) if len(ranks) else None,
    }


def _broken_rules(state: Stability) -> list[Row]:
    applicants, places = state.applicants, state.places
    reasons = [
        f"{applicants.names[applicants.owners[row]]} and {places.names[places.owners[row]]} "
        "did not both list each other."
        for row in np.flatnonzero(state.pairs < 0)
    ]
    for side, noun in ((applicants, "place"), (places, "applicant")):
        reasons += [
            f"{side.names[owner]} has {counted(int(side.loads[owner]), noun)} "
            f"but can take {side.capacities[owner]}."
            for owner in np.flatnonzero(side.loads > side.capacities).tolist()
        ]
    return [{"reason": reason} for reason in reasons]


def _place_row(places: Holdings, place: int) -> Row:
    return {
        "place": places.names[place],
        "seats": int(places.capacities[place]),
        "filled": int(places.loads[place]),
        "applicants": [places.partner_names[a] for a in places.partners[places.rows(place)]],
    }


def _standing(market: Market, pairs: Ints) -> Standing:
    names = market.survey.applicants
    best = np.full(len(names), np.nan)
    np.fmin.at(best, market.applicant[pairs], market.applicant_rank[pairs])
    return Standing("Rank of the place they get", "lower", names, best)


def _verdict(applicants: int, metrics: dict[str, Any], broken: int) -> str:
    placed = f"{metrics['matched']:,} of {counted(applicants, 'applicant')} placed"
    if broken:
        return f"{placed}, but this assignment breaks {counted(broken, 'rule')}."
    if blocking := metrics["blocking_pairs"]:
        return f"{placed}, but {counted(blocking, 'pair')} would rather have each other."
    return f"{placed}, and no applicant and place would both rather have each other."
