"""The linear program that bounds the mean reward of any policy, even one that knows the requests.

It maximises the reward of fractional loans. No request gets more than one loan in all, and the
expected number of units out never exceeds the stock.

When customers choose from an offer, a fraction is the chance of a sale, and two more limits apply.
Each sale's chance is at most its weight times the chance of walking away. The sales' chances, each
divided by its weight, add up to at most the size limit times the chance of walking away.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from solvers.core.arrays import Floats, Ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.engines.linear import maximise_linear
from solvers.reusable.instance import Fleet
from solvers.reusable.occupancy import Occupancy, occupancy_of
from solvers.reusable.offers import best_offer

_PAIRS_SOLVED_EXACTLY = 6000
_PAIRS_TIMES_STEPS = 6_000_000


@dataclass(frozen=True)
class Bound:
    """If not `exact`, the value is above the program's optimum, and so a bound all the same."""

    value: float
    exact: bool


def upper_bound(fleet: Fleet, run: Run, exactly: bool = False) -> Bound:
    key = ("bound", exactly)
    bound = fleet.memo.get(key) or _bound(fleet, run, exactly)
    if not run.stopped:
        fleet.memo[key] = bound
    if not bound.exact:
        run.warn("At this size a quick bound is used: it holds, but the best one may be lower.")
    return bound


def _bound(fleet: Fleet, run: Run, exactly: bool) -> Bound:
    if not (fleet.rewards * fleet.units)[fleet.options].any():
        return Bound(0.0, True)
    run.report(None, "working out the bound")
    model = occupancy_of(fleet, exactly)
    if exactly or len(model.resources) <= _PAIRS_SOLVED_EXACTLY:
        value = None if run.should_stop() else _optimum(fleet, model, run)
        if value is not None:
            return Bound(value, model.exact)
    return Bound(dual_bound(fleet, model, run), False)


def _optimum(fleet: Fleet, model: Occupancy, run: Run) -> float | None:
    """The variables are the loans, their running sums, and what each group of requests leaves."""
    pairs, groups = len(model.resources), len(model.counts)
    own = sparse.eye_array(pairs)
    of_group = sparse.csr_array((np.ones(pairs), (model.groups, np.arange(pairs))), (groups, pairs))
    rest = sparse.eye_array(groups)
    equal = [[-own, model.differences(), None], [of_group, None, rest]]
    at_most: list[list[Any]] = [
        [sparse.csr_array((pairs, pairs)), model.out, sparse.csr_array((pairs, groups))]
    ]
    if fleet.has_choice:
        at_most.append([own, None, -sparse.diags_array(model.weights) @ of_group.T])
        if fleet.offer_limit:
            shown = of_group @ sparse.diags_array(1 / model.weights)
            at_most.append([shown, None, -fleet.offer_limit * rest])
    rows = sparse.block_array(at_most)
    found = maximise_linear(
        np.concatenate([fleet.rewards[model.resources], np.zeros(pairs + groups)]),
        (rows, np.concatenate([fleet.units[model.resources], np.zeros(rows.shape[0] - pairs)])),
        (sparse.block_array(equal), np.concatenate([np.zeros(pairs), model.counts])),
        seconds=run.remaining,
    )
    if found.status != "optimal":
        run.should_stop()
        return None
    return max(0.0, found.objective)


def dual_bound(fleet: Fleet, model: Occupancy, run: Run) -> float:
    """Charge a rent for each unit out at each moment; any rents give a bound, by weak duality.

    Rents rise where more is wanted than there is, and fall elsewhere. The least bound is kept.
    """
    units, rewards = fleet.units[model.resources], fleet.rewards[model.resources]
    by_group = np.argsort(model.groups, kind="stable")
    starts = np.searchsorted(model.groups[by_group], np.arange(len(model.counts) + 1))
    weights, counts = model.weights[by_group], model.counts[model.groups]
    limit = (fleet.offer_limit or len(fleet.resources)) if fleet.has_choice else 1
    # A step is in rewards for a whole loan, however many moments the loan spans.
    spans = np.maximum(model.charges(np.ones(len(units))), 1)
    longest = np.zeros(len(fleet.resources))
    np.maximum.at(longest, model.resources, spans)
    pace = rewards / longest[model.resources]
    (rents, loans, excess), best = np.zeros((3, len(units))), np.inf
    steps = int(np.clip(_PAIRS_TIMES_STEPS // len(units), 100, 300))
    for step in range(steps):
        margins = rewards - model.charges(rents)
        loans[by_group] = _sales(margins[by_group], weights, float(fleet.has_choice), limit, starts)
        loans *= counts
        best = min(best, float(margins @ loans + rents @ units))
        if run.should_stop():
            break
        excess = (excess + np.minimum(model.units_out(loans) / units - 1, 3)) / 2
        rents = np.maximum(rents + 4 * 0.02 ** (step / steps) * pace * excess, 0)
    return best


@kernel
def _sales(margins: Floats, weights: Floats, outside: float, limit: int, starts: Ints) -> Floats:
    sales, offer = np.zeros(len(margins)), np.zeros(len(margins), np.bool_)
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        total = best_offer(margins, weights, outside, limit, offer, first, end)
        for entry in range(first, end):
            if offer[entry] and margins[entry] > 0:
                sales[entry] = weights[entry] / total
    return sales
