"""Why a request got what it got, in the course of events that is listed."""

from dataclasses import dataclass

import numpy as np

from solvers.core.audit import Row
from solvers.core.words import joined
from solvers.reusable.audit import free_units
from solvers.reusable.instance import Fleet, Loans

_BY_GUIDE = (
    "This goal draws at random by the guide's shares, each cut a little so that stock rarely "
    "runs out. "
)
_GREEDY_OFFER = "This goal offers what has the highest expected reward."
_RULES = {
    "greedy": "This goal goes by reward alone.",
    "inventory-balancing": (
        "This goal goes by score: the reward, marked down as the share of free units falls."
    ),
    "rank-based": (
        "This goal goes by score. Units are numbered and lent from the top, and the reward is "
        "marked down as the number of the highest free unit falls."
    ),
    "fluid-guided": _BY_GUIDE + "If it draws nothing that is free, it turns the request away.",
    "fluid-fallback": _BY_GUIDE + "If it draws nothing that is free, it goes by score.",
}


@dataclass(frozen=True)
class Explanation:
    """`options` has a row for each resource that the request could use."""

    sentences: list[str]
    options: list[Row]


def explain_request(fleet: Fleet, loans: Loans, policy: str, request: int) -> Explanation:
    span = fleet.entries(request)
    free = free_units(fleet, loans)[span]
    sentences = _outcome(fleet, loans, request, bool((free > 0).any()))
    if policy in _RULES and (free > 0).any():
        weighs_offers = policy == "greedy" and fleet.has_choice
        sentences.append(_GREEDY_OFFER if weighs_offers else _RULES[policy])
    if simulation := loans.simulation:
        sentences.append(
            f"It is served in {simulation.served[request]:.0%} of the "
            f"{len(simulation.earned):,} simulated runs."
        )
    pairs = zip(range(span.start, span.stop), free.tolist(), strict=True)
    return Explanation(sentences, [_option(fleet, loans, policy, *pair) for pair in pairs])


def _outcome(fleet: Fleet, loans: Loans, request: int, any_free: bool) -> list[str]:
    who = f"Request {fleet.requests[request]}, at {fleet.when(fleet.times[request])},"
    offered = [fleet.resources[i] for i in loans.offers.places[loans.offers.applicants == request]]
    shown = f" is offered {joined(sorted(offered))} and" if fleet.has_choice and offered else ""
    for loan in np.flatnonzero(loans.requests == request):
        returns = loans.returns[loan]
        until = "for good" if np.isinf(returns) else f"until {fleet.when(returns)}"
        return [f"{who}{shown} takes {fleet.resources[loans.resources[loan]]}, {until}."]
    if offered:
        return [f"{who}{shown} walks away."]
    if any_free:
        return [f"{who} is turned away although something is free."]
    wanted = fleet.options[fleet.entries(request)]
    if not len(wanted):
        return [f"{who} lists no resource."]
    out = (loans.requests < request) & (loans.returns > fleet.clock[request])
    waits = np.flatnonzero(out & np.isin(loans.resources, wanted) & np.isfinite(loans.returns))
    sentences = [f"{who} finds no free unit of anything that it can use."]
    if len(waits):
        first = waits[loans.returns[waits].argmin()]
        name, back = fleet.resources[loans.resources[first]], loans.returns[first]
        sentences.append(f"The first to come back is a unit of {name}, at {fleet.when(back)}.")
    return sentences


def _option(fleet: Fleet, loans: Loans, policy: str, pair: int, free: int) -> Row:
    resource, simulation = fleet.options[pair], loans.simulation
    row: Row = {
        "resource": fleet.resources[resource],
        "free units": free,
        "of": int(fleet.units[resource]),
        "reward": float(fleet.rewards[resource]),
    }
    if fleet.weights is not None:
        row["weight"] = float(fleet.weights[pair])
    if simulation and simulation.shares is not None:
        row["guide's share"] = round(float(simulation.shares[pair]), 3)
    if simulation and policy not in ("greedy", "fluid-guided"):
        row["score"] = round(float(simulation.scores[pair]), 3) if free > 0 else None
    return row
