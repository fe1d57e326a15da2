"""Metrics and checked properties of any rental schedule."""

import math
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.statistics import estimate
from solvers.core.words import counted
from solvers.one_sided import total_value
from solvers.rental.instance import Rental, Schedule, exact_sum
from solvers.rental.tally import Tally, tally

WORST_SERVED = 50
# A replay is slow, and the audit and several charts all want it. It goes when its schedule does.
_TALLIES: WeakKeyDictionary[Schedule, list[Tally]] = WeakKeyDictionary()
METRICS = (
    Metric("loans", "Loans", "higher", headline=True),
    Metric("value", "Total value", "higher", "Of the loans up to the deadline.", headline=True),
    Metric(
        "ratio",
        "Share of the bound",
        "higher",
        "The bound knows the future. Without plans it is the best possible, where that is known.",
        share=True,
        headline=True,
    ),
    Metric("periods", "Periods used", "lower", headline=True),
    Metric(
        "skips",
        "Skips",
        "lower",
        "One for each title above the one given, or for the whole list if none is given.",
        headline=True,
    ),
    Metric("skips_margin", "Skips, give or take", None, "Half the 95% interval.", headline=True),
    Metric(
        "worst_skips",
        "Skips of the worst served",
        "lower",
        f"The mean of the {WORST_SERVED} with most skips, or of the worst tenth if that is fewer.",
        headline=True,
    ),
    Metric("value_1", "Value at k = 1", "higher", "The j-th title left is worth n − j + 1."),
    Metric("value_4", "Value at k = 4", "higher", "The j-th title left is worth (n − j + 1)⁴."),
    Metric("position_value", "Value by position at the time", "higher", "Up to the deadline."),
    Metric("worst_position", "Lowest choice given", "lower", "Among the titles left at the time."),
    Metric("unmet", "Wishes never met", "lower"),
    Metric("replicates", "Simulated runs"),
)


def audit(rental: Rental, schedule: Schedule) -> Audit:
    tallies = tallies_of(rental, schedule)
    own, names = tallies[0], rental.survey.applicants
    pairs = rental.lists.find(schedule.applicants, schedule.places)
    unmet = np.setdiff1d(rental.wishes.pairs, pairs)
    metrics: dict[str, Any] = {
        "worst_position": int(own.positions.max(initial=0)) or None,
        "unmet": len(unmet),
    }
    metrics |= _means(rental, tallies) if rental.terms.plans else _totals(rental, schedule, own)
    earned = metrics.get("value", metrics.get("value_1")) or 0
    metrics["ratio"] = min(earned / schedule.ceiling, 1.0) if schedule.ceiling else None
    broken = [{"reason": reason} for each in tallies for reason in each.broken]
    checks = [
        Check.unless("valid", "Keeps every list and limit, and gives nothing twice", broken),
        Check.unless(
            "in-time",
            "Ends by the deadline",
            _loans(rental, schedule, schedule.periods > rental.periods, "after the deadline"),
        ),
        Check.unless("everyone-served", "Meets every wish", _never_met(rental, unmet)),
    ]
    if schedule.top:
        low = _loans(rental, schedule, own.positions > schedule.top, "from too far down the list")
        checks.append(Check.unless("within-top", "Gives only the top choices allowed", low))
    idle = np.flatnonzero(np.bincount(schedule.applicants, minlength=len(names)) == 0).tolist()
    skips = np.mean([each.skips_by_customer for each in tallies], axis=0)
    return Audit(
        _verdict(rental, metrics, len(broken)),
        metrics,
        tuple(checks),
        [{"period": None, "applicant": names[customer], "place": None} for customer in idle],
        {"By title": _title_rows(rental, schedule, tallies), "Never met": checks[2].evidence},
        Standing("Skips", "lower", names, skips),
    )


def tallies_of(rental: Rental, schedule: Schedule) -> list[Tally]:
    """One a replicate, the listed one first."""
    if schedule not in _TALLIES:
        _TALLIES[schedule] = [tally(rental, each) for each in (schedule, *schedule.reruns)]
    return _TALLIES[schedule]


def worst_served(tallies: list[Tally]) -> Ints:
    """A row a replicate: the skips of the worst-served customers, the worst first."""
    return np.array([np.sort(each.skips_by_customer)[::-1][:WORST_SERVED] for each in tallies])


def by_replicate(rental: Rental, tallies: list[Tally]) -> dict[str, Floats]:
    """The paper's Table 2, with the mean skips of the worst served, for each replicate."""
    given = [each.positions[each.positions > 0] for each in tallies]
    worst = worst_served(tallies)[:, : math.ceil(len(rental.lists) / 10)]
    figures = {
        "loans": [len(each.positions) for each in tallies],
        "skips": [each.skips_by_customer.sum() for each in tallies],
        "worst_skips": worst.sum(axis=1) / max(worst.shape[1], 1),
        "value_1": [total_value(rental.items, positions, 1) for positions in given],
        "value_4": [total_value(rental.items, positions, 4) for positions in given],
    }
    return {metric: np.array(values, np.float64) for metric, values in figures.items()}


def _means(rental: Rental, tallies: list[Tally]) -> dict[str, Any]:
    figures = {metric: estimate(values) for metric, values in by_replicate(rental, tallies).items()}
    means: dict[str, Any] = {metric: round(figure.mean) for metric, figure in figures.items()}
    margin = figures["skips"].margin
    return means | {
        "worst_skips": figures["worst_skips"].mean,
        "skips_margin": None if margin is None else math.ceil(margin),
        "replicates": len(tallies),
    }


def _totals(rental: Rental, schedule: Schedule, own: Tally) -> dict[str, Any]:
    counts = (own.positions > 0) & (schedule.periods <= rental.periods)
    pairs = rental.lists.find(schedule.applicants[counts], schedule.places[counts])
    return {
        "loans": len(schedule.periods),
        "value": exact_sum(rental.worth(pairs, schedule.periods[counts])),
        "periods": int(schedule.periods.max(initial=0)),
        "skips": int(own.skips_by_customer.sum()),
        "position_value": sum(rental.worth_of_position(own.positions[counts]).tolist()),
    }


def _loans(rental: Rental, schedule: Schedule, flags: Flags, fault: str) -> LazyRows:
    survey, loans = rental.survey, np.flatnonzero(flags)

    def worded(index: int) -> Row:
        loan = loans[index]
        who, what = (
            survey.applicants[schedule.applicants[loan]],
            survey.places[schedule.places[loan]],
        )
        return {"reason": f"Period {schedule.periods[loan]}: {who} gets {what} {fault}."}

    return LazyRows(len(loans), worded)


def _never_met(rental: Rental, pairs: Ints) -> LazyRows:
    def worded(index: int) -> Row:
        who = rental.survey.applicants[rental.lists.owners[pairs[index]]]
        what = rental.survey.places[rental.lists.options[pairs[index]]]
        return {"applicant": who, "place": what, "reason": f"{who} never gets {what}."}

    return LazyRows(len(pairs), worded)


def _title_rows(rental: Rental, schedule: Schedule, tallies: list[Tally]) -> list[Row]:
    """The titles, those with most skips a copy first."""
    skips = np.mean([each.skips_by_title for each in tallies], axis=0)
    all_out = np.mean([each.periods_out for each in tallies], axis=0)
    lent = np.concatenate([each.places for each in (schedule, *schedule.reruns)])
    loans = np.bincount(lent, minlength=len(skips)) / len(tallies)
    return [
        {
            "place": rental.survey.places[title],
            "copies": int(rental.copies[title]),
            "loans": round(float(loans[title]), 1),
            "skips": round(float(skips[title]), 1),
            "periods with every copy out": round(float(all_out[title]), 1),
        }
        for title in np.argsort(-skips / (rental.copies + 1), kind="stable").tolist()
    ]


def _verdict(rental: Rental, metrics: dict[str, Any], broken: int) -> str:
    loans = counted(metrics["loans"], "loan")
    if broken:
        return f"{loans}, but this schedule breaks {counted(broken, 'rule')}."
    if rental.terms.plans:
        return (
            f"{loans} in {counted(rental.periods, 'day')}, with "
            f"{counted(metrics['skips'], 'skip')}: times that a customer had to pass over a title."
        )
    wishes = counted(metrics["loans"] + metrics["unmet"], "wish", "wishes")
    met = f"{metrics['loans']:,} of {wishes} met in {counted(metrics['periods'], 'period')}"
    if metrics["ratio"] is None:
        return f"{met}, never lower than rank {metrics['worst_position'] or 1} of what was left."
    if metrics["ratio"] > 1 - 1e-12:
        return f"{met}, and no schedule is worth more."
    share = math.floor(100 * metrics["ratio"])
    return f"{met}, worth at least {share}% of the best schedule that knows the future."
