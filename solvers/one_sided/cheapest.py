"""The cheapest allocation in which nobody can gain unless someone loses."""

from collections import defaultdict
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.arrays import Flags, Floats, ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model, total, weighted_sum
from solvers.one_sided.instance import ONE_PLACE_EACH, PLAIN, Pool
from solvers.one_sided.serial import serve_in_order

_MOST_WISHES = 300_000
_LARGEST_TOTAL = 2**52

NEEDS = (
    Requirement('a table "costs"', lambda pool: pool.costs is not None),
    Requirement("lists without ties", lambda pool: not pool.lists.has_ties, without=("ties",)),
    *PLAIN,
    ONE_PLACE_EACH,
    Requirement(
        f"lists whose squared lengths add up to {_MOST_WISHES:,} at most",
        lambda pool: bool((np.diff(pool.lists.starts) ** 2).sum() <= _MOST_WISHES),
    ),
)


@algorithm(
    "cheapest-pareto",
    title="Cheapest with no trade left",
    when="When pairs have a cost to you, and no gain may be left open to the applicants.",
    method="An integer program, with the places in an order that allows no trading cycle",
    guarantees=("pareto-optimal", "cheapest-pareto"),
    requires=NEEDS,
    order=120,
    offered="if it fits",
)
def cheapest_pareto(pool: Pool, run: Run) -> Outcome[Matching]:
    """Find the cheapest allocation in which nobody can gain unless someone loses.

    Choosing in a drawn order gives a first answer. CP-SAT then looks for a cheaper one in which
    every envied place is full and no trading cycle exists. The model grows with the squares of the
    lists' lengths, and the search can take exponential time. If stopped, it returns its best.
    """
    assert pool.costs is not None
    lists, survey = pool.lists, pool.survey
    people, places = run.lottery(survey.applicants), run.lottery(survey.places)
    run.name_lottery("Among equally cheap allocations, the choice was made")
    best = serve_in_order(pool, sorted_by(people), places)
    weights, scale, exact = _whole(pool.costs)
    order = sorted_by(people[lists.owners], lists.ranks).tolist()
    model = new_model()
    chosen = {pair: model.new_bool_var("") for pair in order}
    _keep_pareto_optimal(model, pool, chosen, best)
    model.minimize(weighted_sum(list(chosen.values()), [weights[pair] for pair in order]))
    found = solve_model(
        model,
        run,
        improved=lambda cost: run.report(None, f"a cost of {cost / scale:,.6g} so far"),
        options={"linearization_level": 2},
    )
    if found.status in ("optimal", "feasible"):
        held = found.values[ints([chosen[pair].index for pair in range(pool.pair_count)])] > 0
        best = min(held, best, key=lambda pairs: int(ints(weights)[pairs].sum()))
    status: Status = "optimal" if found.status == "optimal" and exact else "feasible"
    bound = found.bound / scale if found.bound is not None and exact else None
    return Outcome(pool.matching(best), status, bound)


def _whole(costs: Floats) -> tuple[list[int], float, bool]:
    """The costs times a scale, and whether that took no rounding."""
    written = [Fraction(repr(cost)) for cost in costs.tolist()]
    scale, size = Fraction(lcm(*(cost.denominator for cost in written))), sum(map(abs, written))
    if not (exact := scale * size <= _LARGEST_TOTAL):
        scale = Fraction(_LARGEST_TOTAL) / size
    return [round(cost * scale) for cost in written], float(min(scale, Fraction(1e300))), exact


def _keep_pareto_optimal(model: Any, pool: Pool, chosen: dict[int, Any], hint: Flags) -> None:
    """Whatever someone would rather have is full, and comes before their own place in one order."""
    owners, options = pool.lists.owners.tolist(), pool.lists.options.tolist()
    of_person, of_place = defaultdict(list), defaultdict(list)
    for pair, variable in chosen.items():
        model.add_hint(variable, bool(hint[pair]))
        of_person[owners[pair]].append(pair)
        of_place[options[pair]].append(variable)
    full = {place: model.new_bool_var("") for place in of_place}
    turn = {place: model.new_int_var(0, len(of_place), "") for place in of_place}
    for place, own in of_place.items():
        model.add(total(own) <= int(pool.seats[place]))
        model.add(total(own) >= int(pool.seats[place]) * full[place])
    envied: dict[tuple[int, int], Any] = {}
    for pairs in of_person.values():
        model.add_at_most_one(chosen[pair] for pair in pairs)
        for position, pair in enumerate(pairs):
            model.add_bool_or([full[options[pair]], *(chosen[p] for p in pairs[: position + 1])])
            for ends in ((options[better], options[pair]) for better in pairs[:position]):
                if ends not in envied:
                    envied[ends] = model.new_bool_var("")
                    model.add(turn[ends[0]] < turn[ends[1]]).only_enforce_if(envied[ends])
                    if ends[::-1] in envied:
                        model.add_at_most_one(envied[ends], envied[ends[::-1]])
                model.add_implication(chosen[pair], envied[ends])
