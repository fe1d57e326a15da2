"""Metrics and checked properties of any course of loans."""

import math
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, group_starts, sorted_by
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.statistics import estimate
from solvers.core.words import counted
from solvers.reusable.durations import Duration
from solvers.reusable.instance import Fleet, Loans
from solvers.reusable.listing import unserved_rows

METRICS = (
    Metric("mean_reward", "Mean reward", "higher", "Over all simulated runs.", headline=True),
    Metric("margin", "Give or take", None, "Half the mean's 95% interval.", headline=True),
    Metric(
        "ratio",
        "Share of the bound",
        "higher",
        "No goal can expect more than the bound, even if it knows every request in advance.",
        share=True,
        headline=True,
    ),
    Metric("served_share", "Requests served", "higher", share=True, headline=True),
    Metric(
        "guide_value",
        "The fluid guide's own reward",
        None,
        "What it would earn if units were divisible and came back exactly as expected.",
        headline=True,
    ),
    Metric("guide_ratio", "The guide's share of the bound", share=True),
    Metric("reward", "Reward in the run listed", None, "One course of events.", headline=True),
    Metric("served", "Requests served in the run listed"),
    Metric("replicates", "Simulated runs"),
)


def audit(fleet: Fleet, loans: Loans) -> Audit:
    free = free_units(fleet, loans)
    valid = Check.unless(
        "valid", "Lends only what is free and asked for", _broken_rules(fleet, loans, free)
    )
    idle = Check.unless(
        "never-idle",
        "Makes an offer whenever something useful is free",
        _passed_over(fleet, loans, free),
    )
    served = np.bincount(loans.requests, minlength=len(fleet.requests)) > 0
    chances = loans.simulation.served if loans.simulation else served.astype(np.float64)
    metrics = {
        "reward": float(fleet.rewards[loans.resources].sum()),
        "served": int(served.sum()),
        "served_share": float(chances.mean()) if len(chances) else None,
        **_means(fleet, loans),
    }
    return Audit(
        _verdict(fleet, metrics, len(valid.evidence)),
        metrics,
        (valid, idle),
        unserved_rows(fleet, loans),
        {"By resource": _resource_rows(fleet, loans, free)},
        Standing("Chance of being served", "higher", fleet.requests, chances, share=True),
    )


def free_units(fleet: Fleet, loans: Loans) -> Ints:
    """For each listed pair, how many units are free when its request arrives."""
    # A loan is out for the requests after its own and before the first that finds it back.
    width = len(fleet.requests) + 1
    back = np.maximum(np.searchsorted(fleet.clock, loans.returns), loans.requests + 1)
    moments = fleet.options * width + fleet.owners
    lent, returned = (
        np.searchsorted(np.sort(loans.resources * width + since), moments, "right")
        for since in (loans.requests + 1, back)
    )
    return fleet.units[fleet.options] - lent + returned


def _pairs(fleet: Fleet, requests: Ints, resources: Ints) -> Ints:
    """The listed pair of each (request, resource), or -1."""
    width = len(fleet.resources)
    listed = np.append(fleet.owners * width + fleet.options, np.iinfo(np.int64).max)
    found = np.searchsorted(listed, requests * width + resources)
    return np.where(listed[found] == requests * width + resources, found, -1)


def _broken_rules(fleet: Fleet, loans: Loans, free: Ints) -> list[Row]:
    def each(requests: Ints, resources: Ints, broken: Flags, wording: str) -> list[str]:
        return [
            f"Request {fleet.requests[t]} " + wording.format(fleet.resources[i])
            for t, i in zip(requests[broken].tolist(), resources[broken].tolist(), strict=True)
        ]

    lent, shown = (loans.requests, loans.resources), (loans.offers.applicants, loans.offers.places)
    taken, offered = _pairs(fleet, *lent), _pairs(fleet, *shown)
    is_out = np.append(free <= 0, False)
    reasons = [
        *each(*lent, taken < 0, "gets {}, which it did not ask for."),
        *each(*lent, is_out[taken], "gets {} while every unit is out."),
        *each(*lent, _impossible(fleet, loans), "keeps {} for a time that its duration rules out."),
        *each(*lent, (taken >= 0) & ~np.isin(taken, offered), "gets {}, which it was not offered."),
        *each(*shown, is_out[offered] & ~np.isin(offered, taken), "is offered {}, which is out."),
    ]
    limit = (fleet.offer_limit or math.inf) if fleet.has_choice else math.inf
    for verb, requests, most in (("gets", lent[0], 1), ("is offered", shown[0], limit)):
        counts = np.bincount(requests)
        reasons += [
            f"Request {fleet.requests[t]} {verb} {counts[t]} resources; the most is {most}."
            for t in np.flatnonzero(counts > most).tolist()
        ]
    return [{"reason": reason} for reason in reasons]


def _impossible(fleet: Fleet, loans: Loans) -> Flags:
    order, starts = sorted_by(loans.resources), group_starts(loans.resources, len(fleet.resources))
    impossible = np.zeros(len(order), bool)
    for resource, duration in enumerate(fleet.durations):
        own = order[starts[resource] : starts[resource + 1]]
        lengths = loans.returns[own] - fleet.times[loans.requests[own]]
        impossible[own] = ~_can_last(duration, lengths)
    return impossible


def _can_last(duration: Duration, lengths: Floats) -> Flags:
    if not duration.values:
        return (lengths >= 0) & np.isfinite(lengths)
    values = np.array(duration.values)
    above = np.minimum(np.searchsorted(values, lengths), len(values) - 1)
    return np.isclose(lengths, values[np.stack([above, above - 1])], 1e-9, 1e-5).any(axis=0)


def _passed_over(fleet: Fleet, loans: Loans, free: Ints) -> LazyRows:
    offered = np.bincount(loans.offers.applicants, minlength=len(fleet.requests)) > 0
    useful = (fleet.rewards[fleet.options] > 0) | (not fleet.has_choice)
    idle = np.flatnonzero((free > 0) & useful & ~offered[fleet.owners])
    pairs = idle[np.unique(fleet.owners[idle], return_index=True)[1]]

    def worded(index: int) -> Row:
        pair = pairs[index]
        request, resource = fleet.requests[fleet.owners[pair]], fleet.resources[fleet.options[pair]]
        units = counted(int(free[pair]), "unit")
        return {"reason": f"Request {request} is turned away with {units} of {resource} free."}

    return LazyRows(len(pairs), worded)


def _means(fleet: Fleet, loans: Loans) -> dict[str, Any]:
    if not (simulation := loans.simulation):
        return {}
    reward, bound = estimate(simulation.earned), simulation.bound
    means = {
        "mean_reward": reward.mean,
        "margin": reward.margin,
        "ratio": reward.mean / bound if bound else None,
        "replicates": reward.count,
    }
    if simulation.shares is not None:
        value = float(simulation.shares @ fleet.rewards[fleet.options])
        means |= {"guide_value": value, "guide_ratio": value / bound if bound else None}
    return means


def _resource_rows(fleet: Fleet, loans: Loans, free: Ints) -> list[Row]:
    asked, out, lent = (
        np.bincount(resources, minlength=len(fleet.resources)).tolist()
        for resources in (fleet.options, fleet.options[free <= 0], loans.resources)
    )
    return [
        {
            "resource": name,
            "units": int(fleet.units[i]),
            "asked for": asked[i],
            "found all out": out[i],
            "loans": lent[i],
            "reward": lent[i] * float(fleet.rewards[i]),
        }
        for i, name in enumerate(fleet.resources)
    ]


def _verdict(fleet: Fleet, metrics: dict[str, Any], broken: int) -> str:
    if metrics.get("ratio") is not None:
        return (
            f"Earns {metrics['mean_reward']:,.1f} on average and serves "
            f"{metrics['served_share']:.0%} of requests: "
            f"at least {math.floor(100 * min(metrics['ratio'], 1) + 1e-6)}% "
            "of what knowing them all in advance could earn."
        )
    served = f"{metrics['served']:,} of {counted(len(fleet.requests), 'request')} served"
    if broken:
        return f"{served}, but these loans break {counted(broken, 'rule')}."
    return f"{served}, for a reward of {metrics['reward']:,.1f}."
