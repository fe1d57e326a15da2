"""Metrics and checked properties of any two-sided matching."""

from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.words import counted, joined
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
    Metric("rank_sum", "Sum of both sides' ranks", "lower"),
    Metric(
        "rank_gap",
        "Gap between the sides",
        "lower",
        "The difference between the applicants' sum of ranks and the places'.",
    ),
    Metric("regret", "Worst rank on either side", "lower"),
    Metric("below_minimum", "Places below their minimum", "lower"),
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
    ranks, place_ranks = market.applicant_rank[pairs], market.place_rank[pairs]
    metrics = {
        "matched": int(np.count_nonzero(state.applicants.loads)),
        "blocking_pairs": len(blocking),
        "blocking_people": len(np.unique(market.applicant[blocking]))
        + len(np.unique(market.place[blocking])),
        "first_choices": int((ranks == 1).sum()),
        **_rank_metrics("", ranks),
        **_rank_metrics("place_", place_ranks),
        "empty_seats": int(np.maximum(survey.capacities - state.places.loads, 0).sum()),
        "rank_sum": int(ranks.sum() + place_ranks.sum()),
        "rank_gap": abs(int(ranks.sum() - place_ranks.sum())),
        "regret": int(max(ranks.max(), place_ranks.max())) if len(pairs) else None,
        "profile": np.bincount(ranks)[1:].tolist(),
    }
    if survey.minimums.any():
        metrics["below_minimum"] = int((state.places.loads < survey.minimums).sum())
    valid = Check.unless("valid", f"Keeps every {_rules(survey)}", _broken_rules(state))
    notions: list[Notion] = list(_NOTIONS) if market.has_ties else ["weak"]
    stable = [Check.unless(*_NOTIONS[n], state.evidence(state.blocking(n))) for n in notions]
    unmatched = np.flatnonzero(state.applicants.loads == 0).tolist()
    return Audit(
        _verdict(len(survey.applicants), metrics, len(valid.evidence)),
        metrics,
        (valid, *stable),
        [{"applicant": survey.applicants[a], "place": None, "rank": None} for a in unmatched],
        {**_tables(state), "Blocking pairs": state.evidence(blocking)},
        _standing(market, pairs),
    )


def _rank_metrics(prefix: str, ranks: Ints) -> dict[str, Any]:
    return {
        f"{prefix}mean_rank": float(ranks.mean()) if len(ranks) else None,
        f"{prefix}worst_rank": int(ranks.max()) if len(ranks) else None,
    }


def _rules(survey: Survey) -> str:
    minimums = ["minimum"] if survey.minimums.any() else []
    limits = ["supervisor's limit"] if survey.supervisors else []
    return joined(["capacity", *minimums, *limits, "list"])


def _broken_rules(state: Stability) -> list[Row]:
    applicants, places = state.applicants, state.places
    reasons = [
        f"{applicants.names[applicants.owners[row]]} and {places.names[places.owners[row]]} "
        "did not both list each other."
        for row in np.flatnonzero(state.pairs < 0)
    ]
    supervisors = [(state.supervisors, "applicant")] if state.supervisors else []
    for side, noun in ((applicants, "place"), (places, "applicant"), *supervisors):
        reasons += [
            f"{side.names[owner]} has {counted(int(side.loads[owner]), noun)} "
            f"but can take {side.capacities[owner]}."
            for owner in np.flatnonzero(side.loads > side.capacities).tolist()
        ]
    minimums = state.market.survey.minimums
    reasons += [
        f"{places.names[place]} has {counted(int(places.loads[place]), 'applicant')} "
        f"but needs {minimums[place]}."
        for place in np.flatnonzero(places.loads < minimums).tolist()
    ]
    return [{"reason": reason} for reason in reasons]


def _tables(state: Stability) -> dict[str, LazyRows]:
    survey, supervisors = state.market.survey, state.supervisors
    has_minimums = survey.minimums.any()

    def place_row(place: int) -> Row:
        row: Row = {"place": survey.places[place], "seats": int(survey.capacities[place])}
        if has_minimums:
            row["minimum"] = int(survey.minimums[place])
        if survey.supervisors:
            supervisor = survey.supervisors.of_place[place]
            row["supervisor"] = survey.supervisors.names[supervisor] if supervisor >= 0 else None
        return row | _held(state.places, place)

    tables = {"By place": LazyRows(len(survey.places), place_row)}
    if supervisors:
        tables["By supervisor"] = LazyRows(
            len(supervisors.names),
            lambda one: (
                {"supervisor": supervisors.names[one], "limit": int(supervisors.capacities[one])}
                | _held(supervisors, one)
            ),
        )
    return tables


def _held(side: Holdings, owner: int) -> Row:
    return {
        "filled": int(side.loads[owner]),
        "applicants": [side.partner_names[a] for a in side.partners[side.rows(owner)]],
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
