"""Metrics and checked properties of any forecast."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.parameters import Option
from solvers.core.words import counted, joined
from solvers.uncertain.coalition import MOST_AGENTS, Undecided, smallest_coalition
from solvers.uncertain.instance import TOLERANCE, Forecast, Prior
from solvers.uncertain.prospects import Prospects, listing_chances
from solvers.uncertain.wording import SIDES, gain, percent

METRICS = (
    Metric(
        "blocking_pairs",
        "Pairs sure to sign early",
        "lower",
        "Before the lists are known, both gain, whatever each rank is worth to them.",
        headline=True,
    ),
    Metric(
        "utility_pairs",
        "Pairs who expect to gain",
        "lower",
        "Before lists are known, at the chosen dislike of risk. Includes those sure to sign.",
        headline=True,
    ),
    Metric(
        "ex_post_pairs",
        "Pairs who might leave later",
        "lower",
        "Once some lists are known, both would rather have each other for sure.",
        headline=True,
    ),
    Metric(
        "coalition_size",
        "Smallest group that would leave",
        help="Each is sure to gain before the lists are known. 0 means that no group would.",
        headline=True,
    ),
    Metric("matched", "Expected matches", "higher"),
    Metric("first_choices", "Applicants' expected first choices", "higher"),
    Metric("mean_rank", "Applicants' mean rank", "lower", "1 is a first choice."),
    Metric("place_mean_rank", "Places' mean rank", "lower"),
    Metric(
        "margin",
        "Sampling margin",
        help="Each chance is this near the truth, 19 times in 20. 0 where nothing was sampled.",
    ),
)
_RISK = Option(
    "Dislike of risk",
    "At 0 every step down a list costs the same; above, late ones more.",
    0,
    0.95,
    slider=True,
)
_COALITIONS = Option(
    "Look for a group that would leave",
    f"Among at most {MOST_AGENTS} applicants and places.",
    advanced=True,
)
_ROUNDING = 1e-6


def audit(
    prior: Prior,
    forecast: Forecast,
    *,
    risk_aversion: Annotated[float, _RISK] = 0.5,
    coalitions: Annotated[bool, _COALITIONS] = True,
) -> Audit:
    view = Prospects(prior, forecast)
    valid = Check.unless("valid", "Keeps to the lists, with one partner each", _broken(view))
    sure = np.flatnonzero(view.dominates.all(axis=0))
    wary = np.flatnonzero(view.pays(risk_aversion).all(axis=0))
    later = np.flatnonzero(view.ex_post) if forecast.by_profile else None
    group = _group(view, sure, coalitions) if valid.holds and not forecast.sampled else None
    _, ranks, chances = view.outcomes
    matched = float(chances.sum())
    metrics = {
        "blocking_pairs": len(sure),
        "utility_pairs": len(wary),
        "ex_post_pairs": None if later is None else len(later),
        "coalition_size": None if group is None else len(group),
        "matched": matched,
        "first_choices": float(chances[ranks[0] == 1].sum()),
        "mean_rank": float(ranks[0] @ chances / matched) if matched else None,
        "place_mean_rank": float(ranks[1] @ chances / matched) if matched else None,
        "margin": 0.98 / len(forecast.weights) ** 0.5 if forecast.sampled else 0.0,
    }

    def early(id: str, title: str, pairs: Ints) -> Check:
        evidence = LazyRows(len(pairs), lambda index: _early_row(view, pairs[index], pairs is sure))
        return Check(id, title, None if forecast.sampled else not len(pairs), evidence)

    checks = (
        valid,
        early("ex-ante-stable", "Safe from pairs who are sure to gain by signing early", sure),
        early("utility-stable", "Safe from pairs who expect to gain by signing early", wary),
        _ex_post_check(view, later),
        Check(
            "coalition-stable",
            "Safe from groups who are sure to gain by leaving",
            _none(group),
            group or (),
        ),
    )
    return Audit(
        _verdict(view, metrics, sure, len(valid.evidence)),
        metrics,
        checks,
        _unmatched(view),
        {"Chances of each rank": _distribution_rows(view)},
        _standing(view),
    )


def forecast_rows(prior: Prior, forecast: Forecast) -> list[Row]:
    pairs, ranks, chances = Prospects(prior, forecast).outcomes
    return [
        {
            "applicant": prior.applicants.names[applicant],
            "place": prior.places.names[place],
            "applicant rank": mine or None,
            "place rank": theirs or None,
            "probability": chance,
        }
        for applicant, place, mine, theirs, chance in zip(
            *pairs.tolist(), *ranks.tolist(), chances.tolist(), strict=True
        )
    ]


def _none(group: Sequence[Row] | None) -> bool | None:
    return None if group is None else not group


def _broken(view: Prospects) -> list[Row]:
    prior, (pairs, ranks, chances) = view.prior, view.outcomes
    given, possible = np.vstack([pairs, ranks]), np.vstack(listing_chances(prior)[:2])
    shape = tuple(np.hstack([given, possible]).max(axis=1, initial=0) + 1)
    known = np.isin(*(np.ravel_multi_index(tuple(each), shape) for each in (given, possible)))
    reasons = [
        f"{prior.applicants.names[applicant]} and {prior.places.names[place]} "
        + (f"never give each other ranks {a} and {b}." if a and b else "may not list each other.")
        for applicant, place, a, b in given[:, ~known].T
    ]
    for side, agents in zip(prior.sides, pairs, strict=True):
        totals = np.bincount(agents, chances)
        reasons += [
            f"The chances of {side.names[agent]} add up to {percent(totals[agent])}."
            for agent in np.flatnonzero(totals > 1 + _ROUNDING)
        ]
    return [{"reason": reason} for reason in reasons]


def _early_row(view: Prospects, pair: int, sure: bool) -> Row:
    applicant, place = view.names(pair)
    gains = [
        gain(
            name,
            view.distributions[side][view.pairs[side, pair]],
            view.contract_distribution(pair, side),
        )
        for side, name in enumerate((applicant, place))
    ]
    both = "are both sure to gain" if sure else "both expect to gain"
    return {
        "applicant": applicant,
        "place": place,
        "reason": f"{applicant} and {place} {both} by signing. {' '.join(gains)}",
    }


def _ex_post_check(view: Prospects, pairs: Ints | None) -> Check:
    id, title = "ex-post-stable", "Safe from pairs leaving once the lists are known"
    if pairs is None or (view.forecast.sampled and not len(pairs)):
        return Check(id, title, None)

    def row(index: int) -> Row:
        (applicant, place), chance = view.names(pairs[index]), float(view.ex_post[pairs[index]])
        reason = f"{applicant} and {place} would leave together, with chance {percent(chance)}."
        return {"applicant": applicant, "place": place, "probability": chance, "reason": reason}

    return Check.unless(id, title, LazyRows(len(pairs), row))


def _group(view: Prospects, sure: Ints, search: bool) -> list[Row] | None:
    """A row for each member of a smallest blocking coalition; None if that is not decided."""
    if len(sure):
        pair = min(sure, key=view.names)
        return [
            _member_row(
                view, side, view.pairs[side, pair], after, {view.names(pair)[1 - side]: after.sum()}
            )
            for side in (0, 1)
            for after in [view.contract_distribution(pair, side)]
        ]
    if not search:
        return None
    try:
        found = smallest_coalition(view.prior, view.distributions)
    except Undecided:
        return None
    if found is None:
        return []
    names = [view.prior.sides[side].names[number] for side, number in found.members]
    return [
        _member_row(
            view, *agent, after, {n: c for n, c in zip(names, met, strict=True) if c > _ROUNDING}
        )
        for agent, after, met in zip(
            found.members, found.distributions, found.partners, strict=True
        )
    ]


def _member_row(view: Prospects, side: int, agent: int, after: Floats, partners: Row) -> Row:
    name, before = view.prior.sides[side].names[agent], view.distributions[side][agent]
    after = np.maximum(after[: len(before)], 0)
    met = joined([f"{partner} ({percent(chance)})" for partner, chance in partners.items()])
    return {
        "side": SIDES[side],
        "name": name,
        "before": before.tolist(),
        "after": after.tolist(),
        "reason": f"The contract matches {name} with {met}. {gain(name, before, after)}",
    }


def _unmatched(view: Prospects) -> list[Row]:
    left = 1 - view.distributions[0].sum(axis=1)
    return [
        {"applicant": view.prior.applicants.names[a], "place": None, "probability": float(left[a])}
        for a in np.flatnonzero(left > TOLERANCE)
    ]


def _distribution_rows(view: Prospects) -> LazyRows:
    applicants = len(view.prior.applicants.names)
    depth = max(side.depth for side in view.prior.sides)

    def row(index: int) -> Row:
        side, agent = (0, index) if index < applicants else (1, index - applicants)
        own = view.distributions[side][agent]
        chances = np.pad(own, (0, depth - len(own))).tolist()
        return (
            {"side": SIDES[side], "name": view.prior.sides[side].names[agent]}
            | {f"rank {rank}": chance for rank, chance in enumerate(chances, 1)}
            | {"unmatched": max(0.0, round(1 - sum(chances), 12))}
        )

    return LazyRows(applicants + len(view.prior.places.names), row)


def _standing(view: Prospects) -> Standing:
    names, values = [], []
    for kind, side, table in zip(SIDES, view.prior.sides, view.distributions, strict=True):
        names += [f"{name} ({kind})" for name in side.names]
        values.append(table[:, :1].sum(axis=1).round(9))
    return Standing("Chance of a first choice", "higher", names, np.concatenate(values), share=True)


def _verdict(view: Prospects, metrics: Row, sure: Ints, broken: int) -> str:
    if broken:
        return f"This forecast breaks {counted(broken, 'rule')}."
    hedge = "Going by a sample, " if view.forecast.sampled else ""
    if len(sure):
        who = joined(view.names(sure[0])) if len(sure) == 1 else counted(len(sure), "pair")
        return f"{hedge}{who} would rather sign early than wait for the match."
    start = f"{hedge}{'no' if hedge else 'No'} pair is sure to gain by signing early"
    if metrics["coalition_size"]:
        return f"{start}, but a group of {metrics['coalition_size']} is."
    if metrics["utility_pairs"]:
        return f"{start}, but {counted(metrics['utility_pairs'], 'pair')} would expect to gain."
    return (
        f"{start}, and no larger group is either."
        if metrics["coalition_size"] == 0
        else f"{start}."
    )
