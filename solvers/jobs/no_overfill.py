"""Whether whole jobs can be placed stably with no machine over its capacity."""

import math
from collections import Counter
from itertools import groupby
from typing import Any

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.engines.constraints import new_model, solve_model, weighted_sum
from solvers.jobs.instance import Allocation, Workload
from solvers.jobs.sides import jobs_and_machines
from solvers.jobs.unsplit import SOURCE, machines_propose

_LOTTERIES, _PAIRS_IN_LOTTERIES = 20, 1_000_000
_MOST_PAIRS_SEARCHED, _LARGEST_SUM = 200_000, 2**60
_NONE = "No stable allocation of whole jobs stays within capacity"
_UNDECIDED = "No stable allocation within capacity was found, but with these ties one may exist."


@algorithm(
    "no-overfill",
    title="Whole jobs, no overfilling",
    when="When capacities are hard limits. Often no such allocation is stable, and this says so.",
    method="The machine-optimal allocation as a test; with ties, exact search",
    source=SOURCE,
    guarantees=("stable", "unsplit", "within-capacity"),
    proves=(
        "It is stable, keeps every job whole and overfills no machine. Other allocations may do "
        "that too."
    ),
    order=50,
)
def no_overfill(workload: Workload, run: Run) -> Outcome[Allocation]:
    """Place whole jobs stably with no machine over its capacity, or show that it cannot be done.

    With strict lists, `machine_optimal` overfills least, so one run of it decides. With ties it
    tries up to 20 lotteries and then a CP-SAT search. That can take exponential time, and is
    skipped above 200,000 pairs.
    """
    market = workload.market
    affordable = min(_LOTTERIES, 1 + _PAIRS_IN_LOTTERIES // (1 + len(market.place)))
    for _ in range(affordable if market.has_ties else 1):
        allocation = workload.allocation(machines_propose(*jobs_and_machines(workload, run)))
        if not (excess := _excess(workload, allocation)):
            return Outcome(allocation, "optimal", 0)
        if market.has_ties and run.should_stop():
            break
    if market.has_ties:
        return _searched(workload, run)
    names, least = [workload.machines[machine] for machine in excess], sum(excess.values())
    reason = f"{_NONE}: the least overfilling is {workload.words(least)}, on {joined(names)}."
    details = {"least_congestion": workload.amount(least), "overfilled": names}
    return Outcome(None, "none_exists", reason=reason, details=details)


def _excess(workload: Workload, allocation: Allocation) -> dict[int, int]:
    excess = Counter({machine: -units for machine, units in enumerate(workload.capacities)})
    for _, machine, units in allocation.rows():
        excess[machine] += units
    return +excess


def _searched(workload: Workload, run: Run) -> Outcome[Allocation]:
    market, unit = workload.market, math.gcd(*workload.sizes)
    if len(market.place) > _MOST_PAIRS_SEARCHED or sum(workload.sizes) // unit > _LARGEST_SUM:
        run.warn("There are too many pairs, or too many digits in the sizes, for an exact search.")
        return Outcome(None, "timeout", reason=_UNDECIDED)
    run.report(None, "trying every way to break the ties")
    model = new_model()
    chosen = [model.new_bool_var("") for _ in market.place]
    closed = _machine_rules(model, workload, unit, chosen, run)
    _job_rules(model, workload, chosen, closed, run)
    answer = solve_model(model, run)
    if answer.status == "none_exists":
        return Outcome(None, "none_exists", reason=f"{_NONE}, however the ties are broken.")
    if answer.status == "timeout":
        return Outcome(None, "timeout", reason=_UNDECIDED)
    pairs = [pair for pair, choice in enumerate(chosen) if answer.values[choice.index]]
    units = {pair: workload.sizes[market.applicant[pair]] for pair in pairs}
    return Outcome(workload.allocation(units), "optimal", 0)


def _machine_rules(
    model: Any, workload: Workload, unit: int, chosen: list[Any], run: Run
) -> dict[int, Any]:
    """For each pair, a flag that its machine is exactly full of jobs at least as good."""
    market, closed, total = workload.market, {}, sum(workload.sizes)
    for machine, capacity in enumerate(workload.capacities):
        if run.should_stop():
            break
        pairs = market.by_place[market.place_lists.entries(machine)].tolist()
        sizes = [workload.sizes[job] // unit for job in market.applicant[pairs].tolist()]
        load, full = weighted_sum([chosen[pair] for pair in pairs], sizes), model.new_bool_var("")
        model.add(load <= min(capacity, total) // unit)
        if capacity % unit or capacity > total:
            model.add_bool_or([~full])
        else:
            model.add(load == capacity // unit).only_enforce_if(full)
        below: list[Any] = [full]  # What closing at the next tier up entails.
        for _, tier in groupby(reversed(pairs), market.place_rank.__getitem__):
            here, members = model.new_bool_var(""), list(tier)
            model.add_bool_and(below).only_enforce_if(here)
            closed.update(dict.fromkeys(members, here))
            below = [here, *(~chosen[pair] for pair in members)]
    return closed


def _job_rules(
    model: Any, workload: Workload, chosen: list[Any], closed: dict[int, Any], run: Run
) -> None:
    """A job has a machine at least as good as each one that is not closed to it."""
    market = workload.market
    for job in range(len(workload.jobs)):
        if run.should_stop():
            break
        span = market.lists.entries(job)
        better: list[Any] = []
        for _, tier in groupby(range(span.start, span.stop), market.applicant_rank.__getitem__):
            content, members = model.new_bool_var(""), list(tier)
            model.add_exactly_one([*better, *(chosen[pair] for pair in members), ~content])
            for pair in members:
                model.add_bool_or([content, closed[pair]])
            better = [content]
