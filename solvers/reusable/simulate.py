"""A policy over many replicates, beside the bound."""

import numpy as np

from solvers.core.algorithm import Outcome
from solvers.core.arrays import Floats, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.statistics import keyed_lottery
from solvers.reusable.bound import upper_bound
from solvers.reusable.guide import fluid_guide, no_guide
from solvers.reusable.instance import Fleet, Loans, Simulation
from solvers.reusable.layout import demand_of, stock_of
from solvers.reusable.replicate import Rule, replicate

_MOMENTS = 200


def simulate(
    fleet: Fleet,
    run: Run,
    rule: Rule,
    replicates: int,
    exact_bound: bool,
    damping: float | None = None,
) -> Outcome[Loans]:
    """With a `damping`, the fluid guide makes the offers and `rule` is what it falls back on."""
    demand, order = demand_of(fleet, keyed_lottery(fleet.resources, run.seed))
    if len(np.unique(fleet.rewards)) < len(fleet.rewards):
        run.name_lottery()
    stock = stock_of(fleet)
    guide = no_guide() if damping is None else fluid_guide(demand, stock, run)
    if guide is None:
        return Outcome(None, "timeout", reason="The fluid guide did not finish in time.")
    units = np.maximum(fleet.units, 1)
    keep = 1 / (1 + np.sqrt((damping or 0) * np.log(units) / units))

    moments = _moments(fleet)
    earned: list[float] = []
    served = np.zeros(len(fleet.requests))
    in_use = np.zeros((len(fleet.resources), len(moments)))
    while len(earned) < replicates and not (earned and run.should_stop()):
        run.report(0.5 + len(earned) / replicates / 2, f"run {len(earned) + 1:,}")
        course = replicate(demand, stock, rule, guide, keep, (run.seed, len(earned)))
        requests = np.flatnonzero(course.taken >= 0)
        lent = (requests, demand.options[course.taken[requests]], course.returns[requests])
        if not earned:
            first, first_lent = course, lent
        earned.append(float(fleet.rewards[lent[1]].sum()))
        served[requests] += 1
        in_use += _in_use(fleet, moments, *lent)

    bound = upper_bound(fleet, run, exact_bound)
    place = np.argsort(order)
    simulation = Simulation(
        np.array(earned),
        served / len(earned),
        fleet.times[moments],
        in_use / len(earned),
        first.prices[place],
        bound.value,
        None if damping is None else guide.shares[place],
    )
    offers = Matching(fleet.owners[first.offer], demand.options[first.offer])
    details = {"earned": earned, "bound_is_exact": bound.exact}
    return Outcome(Loans(*first_lent, offers, simulation), bound=bound.value, details=details)


def _moments(fleet: Fleet) -> Ints:
    """Some requests, each the last at its time."""
    lasts = np.flatnonzero(np.diff(fleet.times, append=np.inf))
    return lasts[np.linspace(0, len(lasts) - 1, min(len(lasts), _MOMENTS)).astype(int)]


def _in_use(fleet: Fleet, moments: Ints, requests: Ints, resources: Ints, returns: Floats) -> Ints:
    width = len(moments) + 1
    starts = np.searchsorted(moments, requests)
    ends = np.maximum(starts, np.searchsorted(fleet.clock[moments], returns))
    lent, back = (
        np.bincount(resources * width + column, minlength=len(fleet.resources) * width)
        for column in (starts, ends)
    )
    return (lent - back).reshape(-1, width).cumsum(axis=1)[:, :-1]
