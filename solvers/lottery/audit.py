"""Metrics and checked properties of any random assignment."""

import math
from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.audit import Audit, Check, Metric, Row, Standing
from solvers.core.errors import number_of_name
from solvers.core.parameters import Option
from solvers.core.words import counted
from solvers.lottery.best_lie import lie_check
from solvers.lottery.chances import Chances, drawn_rows
from solvers.lottery.efficiency import Verdict, ex_post, wasted_chances
from solvers.lottery.fairness import below_equal_division, envy, unequal_equals
from solvers.lottery.misreport import profitable_misreport
from solvers.lottery.welfare import Scaling, sw_efficiency, welfare_ratio
from solvers.one_sided import Pool

_ON_AVERAGE = "On average over all draws."
METRICS = (
    Metric("matched", "Placed", "higher", _ON_AVERAGE, headline=True),
    Metric("first_choices", "First choices", "higher", _ON_AVERAGE, headline=True),
    Metric("mean_rank", "Mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("least_chance", "Lowest chance of a place", "higher", share=True, headline=True),
    Metric(
        "envy",
        "Envious applicants",
        "lower",
        "Those whose top few places are likelier to go to some other person than to them.",
        headline=True,
    ),
    Metric(
        "welfare_ratio",
        "Total score, of the most possible",
        "higher",
        "On average over all draws, with each person's scores scaled alike.",
        share=True,
    ),
    Metric(
        "support",
        "Pairs with a chance",
        help="The fewer there are, the less is left to the draw.",
    ),
    Metric("error", "Sampling error", "lower", "The most for one chance, about 19 times in 20."),
    Metric("profile", "Applicants at rank 1, 2, …, on average"),
)
PROPERTIES = {
    "ex-post-efficient": "Efficient after the draw: it can be drawn so that any gain costs someone",
    "ordinally-efficient": "Efficient before the draw: any gain in chances costs someone",
    "envy-free": "Envy-free: everyone's own chances suit them at least as well as anyone else's",
    "weakly-envy-free": "Weakly envy-free: nobody finds another's chances better outright",
    "equal-treatment": "Equal treatment: the same list gets the same chances",
    "equal-division": "Equal division: everyone does at least as well as by a blind deal",
    "strategy-proof": "Honesty is safe: no other ranking raises anyone's chances",
}
_EFFORT = Option(
    "Effort spent looking for a lie that pays",
    "1 tries every ranking for about four people and four places; 0 skips the search.",
    minimum=0,
    maximum=30,
    advanced=True,
)
_LIAR = Option(
    "Find the best lie of this applicant",
    "A name. For probabilistic serial, on lists without ties.",
    advanced=True,
)
_SCALING = Option(
    "How each person's scores are scaled",
    "For the total score, where people gave scores.",
    advanced=True,
    labels={"unit-sum": "To add up to 1", "unit-range": "To run from 0 to 1"},
)
_SW = Option(
    "Check sw-efficiency",
    "A stricter efficiency, under which nobody may mind how the draw falls.",
    advanced=True,
)
_STEPS_AN_EFFORT = 250_000
_DUST = 1e-9
_FALSE_ALARM = 1e-9


def audit(
    pool: Pool,
    chances: Chances,
    *,
    lie_search: Annotated[int, _EFFORT] = 1,
    best_lie: Annotated[str, _LIAR] = "",
    scaling: Annotated[Scaling, _SCALING] = "unit-sum",
    sw_efficient: Annotated[bool, _SW] = False,
) -> Audit:
    survey, shares = pool.survey, chances.on_lists(pool)
    valid = Check.unless("valid", "Keeps every seat limit and list", _broken_rules(pool, chances))
    verdicts: dict[str, Verdict] = {}
    envious = envy(pool, chances, _margin(pool, chances))
    if valid.holds:
        verdicts = _verdicts(pool, chances, shares, envious)
        steps = lie_search * _STEPS_AN_EFFORT
        verdicts["strategy-proof"] = profitable_misreport(pool, chances, steps)
    checks = [Check(id, title, *verdicts.get(id, (None, []))) for id, title in PROPERTIES.items()]
    placed = np.bincount(chances.pairs.applicants, chances.values, len(pool.lists)).astype(float)
    metrics = _metrics(pool, shares, placed) | {"error": chances.error}
    metrics["envy"] = None if envious is None or chances.samples else len(envious[0])
    metrics["support"] = None if chances.samples else len(chances.exact)
    tables = {} if chances.drawn is None else {"The draw": drawn_rows(pool, chances.drawn)}
    if valid.holds and pool.lists.scores is not None:
        metrics["welfare_ratio"] = welfare_ratio(pool, shares, scaling)
    if sw_efficient:
        checks.append(sw_efficiency(pool, shares, verdicts.get("ordinally-efficient", (None, []))))
    if best_lie:
        check, rows = lie_check(pool, chances, number_of_name(best_lie, survey.applicants))
        checks, tables = [*checks, check], tables | ({"The best lie": rows} if rows else {})
    blank = {"place": None, "rank": None, "probability": None}
    return Audit(
        _verdict(valid, verdicts, chances.samples),
        metrics,
        (valid, *checks),
        [{"applicant": survey.applicants[a], **blank} for a in np.flatnonzero(placed == 0)],
        tables,
        _standing(pool, shares),
    )


def _margin(pool: Pool, chances: Chances) -> float:
    """A gap between two chances that sampling alone would hardly ever cause (Hoeffding's bound)."""
    if chances.samples is None:
        return _DUST
    comparisons = 1 + len(pool.lists) * pool.pair_count
    return math.sqrt(2 * math.log(comparisons / _FALSE_ALARM) / chances.samples)


def _verdicts(
    pool: Pool, chances: Chances, shares: Floats, envious: tuple[list[Row], list[Row]] | None
) -> dict[str, Verdict]:
    """Estimated chances can show that a property fails, but not that it holds."""
    margin, exact = _margin(pool, chances), chances.samples is None
    evidence = {
        "ordinally-efficient": wasted_chances(pool, shares),
        "equal-treatment": unequal_equals(pool, shares, margin),
        "equal-division": below_equal_division(pool, shares, margin),
    }
    if envious is not None:
        evidence["envy-free"] = envious[0]
        evidence["weakly-envy-free"] = envious[1] if exact else []
    verdicts = {id: (False if rows else exact or None, rows) for id, rows in evidence.items()}
    stronger = verdicts["ordinally-efficient"][0]
    verdicts["ex-post-efficient"] = (True, []) if stronger else ex_post(pool, chances, shares)
    return verdicts


def _broken_rules(pool: Pool, chances: Chances) -> list[Row]:
    survey, pairs = pool.survey, chances.pairs
    reasons = [
        f"{survey.applicants[pairs.applicants[row]]} did not list "
        f"{survey.places[pairs.places[row]]}."
        for row in np.flatnonzero(pool.lists.find(pairs.applicants, pairs.places) < 0)
    ]
    totals = np.bincount(pairs.applicants, chances.values, len(survey.applicants))
    reasons += [
        f"The chances of {survey.applicants[a]} add up to {totals[a]:.10g}, more than 1."
        for a in np.flatnonzero(totals > 1 + _DUST)
    ]
    loads = np.bincount(pairs.places, chances.values, len(survey.places))
    reasons += [
        f"{survey.places[p]} gets {loads[p]:.10g} applicants on average "
        f"but can take {survey.capacities[p]}."
        for p in np.flatnonzero(loads > survey.capacities * (1 + _DUST))
    ]
    return [{"reason": reason} for reason in reasons]


def _metrics(pool: Pool, shares: Floats, placed: Floats) -> dict[str, Any]:
    ranks = pool.lists.ranks
    askers = placed[np.diff(pool.lists.starts) > 0]
    return {
        "matched": round(float(placed.sum()), 9),
        "first_choices": round(float(shares[ranks == 1].sum()), 9),
        "mean_rank": float(shares @ ranks / shares.sum()) if shares.any() else None,
        "least_chance": round(float(askers.min()), 9) if len(askers) else None,
        "profile": np.bincount(ranks[shares > 0], shares[shares > 0])[1:].tolist(),
    }


def _standing(pool: Pool, shares: Floats) -> Standing:
    lists = pool.lists
    firsts = np.bincount(lists.owners, shares * (lists.ranks == 1), len(lists)).round(9)
    return Standing(
        "Chance of a first choice", "higher", pool.survey.applicants, firsts.astype(float), True
    )


def _verdict(valid: Check, verdicts: dict[str, Verdict], samples: int | None) -> str:
    if not valid.holds:
        return f"These chances break {counted(len(valid.evidence), 'rule')}."
    fair, envious = verdicts.get("envy-free", (None, []))
    efficient = verdicts["ordinally-efficient"][0]
    opening = {
        True: "Nobody envies another's chances",
        False: f"{counted(len(envious), 'applicant')} may envy another's chances",
        None: f"The chances are estimated from {counted(samples, 'random order')}"
        if samples
        else "The chances keep every seat limit",
    }[fair]
    if efficient is None:
        return f"{opening}."
    ending = "no chance is wasted" if efficient else "trading chances could help at nobody's cost"
    return f"{opening}, {'but' if fair is (not efficient) else 'and'} {ending}."
