"""Results side by side, for the page, the command and the exports."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from solvers.core.audit import Check, Metric, Row, Standing
from solvers.core.result import GIVEN, Result
from solvers.core.table import Table

BEST = "★"
STATUS_WORDS = {
    "optimal": "proved best for this goal",
    "feasible": "valid",
    "none_exists": "proved impossible",
    "timeout": "nothing found in time",
    "invalid": "breaks a rule",
}
HOLDS_WORDS = {True: "yes", False: "no", None: "not decided"}
# Beside a check's own title, which may be negative, a bare "no" could be read either way.
CHECK_WORDS = {True: "holds", False: "does not hold", None: "not decided"}


def proof_note(result: Result) -> str:
    """What "proved best" covers and what it leaves open, or nothing if there is no such claim."""
    if result.proved is None:
        return ""
    return f"What is proved: {result.proved} Another answer may be better in other ways."


def reported_metrics(results: Sequence[Result]) -> list[Metric]:
    """The declared metrics for which some result has a value."""
    declared = results[0].dataset.problem.metrics if results else ()
    return [m for m in declared if any(r.metrics.get(m.id) is not None for r in results)]


def comparison_table(results: Sequence[Result]) -> Table:
    """A row an algorithm, with exact values under their ids."""
    return Table.from_records(
        "comparison",
        [
            {"algorithm": r.algorithm, "status": r.status, **r.metrics}
            | {f"holds: {check.id}": check.holds for check in r.checks}
            | {"bound": r.bound, "seed": r.seed, "seconds": r.seconds}
            for r in results
        ],
    )


def objectives_table(results: Sequence[Result], headings: Sequence[str]) -> Table:
    """A column a result, worded for reading, with the best of each objective marked."""
    rows = [_objective_row(metric, results) for metric in reported_metrics(results)]
    holds = [{check.title: CHECK_WORDS[check.holds] for check in r.checks} for r in results]
    for title in dict.fromkeys(title for each in holds for title in each):
        rows.append([title, "", *(each.get(title, "–") for each in holds)])
    rows.append(["Answer", "", *(STATUS_WORDS[r.status] for r in results)])
    if any(r.bound is not None for r in results):
        bound = Metric("bound", "Bound on its own goal")
        rows.append([bound.title, "", *(bound.show(r.bound) for r in results)])
    rows.append(["Seconds", "", *(f"{r.seconds:.3f}" for r in results)])
    return Table("Objectives", ("Figure", "Better", *headings), rows)


class TradeOff(NamedTuple):
    """The `other` result does better than the `first` on one metric, and perhaps worse on one."""

    first: Result
    other: Result
    gained: Metric
    lost: Metric | None


def main_trade_off(results: Sequence[Result]) -> TradeOff | None:
    """The most telling thing that another result gains over the first."""
    valid = _valid(results)
    metrics = [metric for metric in reported_metrics(valid) if metric.better]
    metrics.sort(key=lambda metric: not metric.headline)
    for gained in metrics if len(valid) > 1 else ():
        first, *others = valid
        other = max(others, key=partial(_lead, gained, first))
        if _lead(gained, first, other) > 0:
            lost = next((metric for metric in metrics if _lead(metric, first, other) < 0), None)
            return TradeOff(first, other, gained, lost)
    return None


def trade_off_in_words(results: Sequence[Result]) -> str:
    if len(valid := _valid(results)) < 2:
        return ""
    if (trade_off := main_trade_off(results)) is None:
        return f"None of the others does better than “{valid[0].title}” on any figure."
    first, other, gained, lost = trade_off

    def against(metric: Metric) -> str:
        values = [result.metrics[metric.id] for result in (other, first)]
        theirs, ours = map(metric.show, values)
        if theirs == ours:  # Rounding has hidden the difference.
            theirs, ours = (f"{v * 100:.6g}%" if metric.share else f"{v:,.8g}" for v in values)
        return f"{metric.title[0].lower()}{metric.title[1:]} ({theirs} against {ours})"

    cost = f"but worse on {against(lost)}" if lost else "and no worse on any figure"
    return f"“{other.title}” does better than “{first.title}” on {against(gained)}, {cost}."


def _valid(results: Sequence[Result]) -> list[Result]:
    return [r for r in results if r.solution is not None and r.status != "invalid"]


def _lead(metric: Metric, first: Result, other: Result) -> float:
    ours, theirs = first.metrics.get(metric.id), other.metrics.get(metric.id)
    if not (isinstance(ours, int | float) and isinstance(theirs, int | float)):
        return 0
    return (
        0 if _nearly(ours, theirs) else (theirs - ours) * (1 if metric.better == "higher" else -1)
    )


def settings_rows(result: Result) -> list[Row]:
    """Everything needed to get this result again, and what the user was told about it."""
    problem = result.dataset.problem
    settings = {
        "problem": problem.id,
        "data": problem.describe(result.dataset.instance),
        "algorithm": result.algorithm,
        "status": result.status,
        "proved": result.proved,
        "verdict": result.verdict,
        "bound": result.bound,
        "seed": result.seed,
        "seconds": round(result.seconds, 4),
        **result.dataset.settings,
        **result.parameters,
    }
    pairs = [*settings.items(), *(("warning", warning) for warning in result.warnings)]
    return [{"setting": name, "value": value} for name, value in pairs if value is not None]


def reported_checks(result: Result) -> list[Check]:
    """Without the extremes that a goal misses, since it did not aim at them."""
    return [c for c in result.checks if c.holds or not c.extreme or result.algorithm == GIVEN]


def standing_of(result: Result) -> Standing | None:
    """The audit's standing, with those marked who have a place but no rank for it."""
    standing = result.audit.standing
    if not standing or not (unranked := np.flatnonzero(np.isnan(standing.values)).tolist()):
        return standing
    placed = {next(iter(row.values())) for row in result.assignment}
    return replace(standing, unlisted=[n for n in unranked if standing.names[n] in placed])


def gains_and_losses(before: Standing, after: Standing) -> list[Row]:
    """Everyone whose lot differs between two results."""
    old, new = before.costs, after.costs
    return [
        {
            "name": before.names[index],
            "change": "gains" if new[index] < old[index] else "loses",
            "before": before.show_cost(old[index]),
            "after": after.show_cost(new[index]),
        }
        for index in np.flatnonzero(~np.isclose(old, new, rtol=1e-9, atol=0)).tolist()
    ]


def _objective_row(metric: Metric, results: Sequence[Result]) -> list[str]:
    values: list[Any] = [result.metrics.get(metric.id) for result in results]
    cells = [metric.show(value) for value in values]
    # An assignment that breaks a rule wins nothing.
    rivals = {
        index: value
        for index, value in enumerate(values)
        if isinstance(value, int | float) and results[index].status != "invalid"
    }
    if metric.better and rivals:
        best = (max if metric.better == "higher" else min)(rivals.values())
        winners = [i for i, v in rivals.items() if v == best or _nearly(v, best)]
        for index in winners if len(winners) < len(results) else ():
            cells[index] += f" {BEST}"
    return [metric.title, metric.better or "", *cells]


def _nearly(value: float, best: float) -> bool:
    return isinstance(value, float) and math.isclose(value, best)
