"""The model that one would write first for couples: a Boolean an entry, a constraint a block."""

from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from solvers.two_sided import Market


def most_placed(market: Market, seconds: float) -> tuple[int | None, bool]:
    """The size of the largest stable matching found, and whether that was proved.

    Lists are strict, every joint choice has two places, and the rule for one place is `choice`.
    """
    model, survey = cp_model.CpModel(), market.survey
    chosen = [model.new_bool_var("") for _ in market.place]
    seats = survey.capacities.tolist()

    def full(pair: int, spare: int = 0, but: tuple[int, ...] = ()) -> Any:
        at = market.pairs_at(int(market.place[pair]))
        ahead = [
            chosen[k] for k in at[market.place_rank[at] < market.place_rank[pair]] if k not in but
        ]
        literal = model.new_bool_var("")
        model.add(sum(ahead) >= seats[market.place[pair]] - spare).only_enforce_if(literal)
        return literal

    for place, capacity in enumerate(seats):
        model.add(sum(chosen[pair] for pair in market.pairs_at(place)) <= capacity)
    for applicant in range(len(survey.applicants)):
        span = market.lists.entries(applicant)
        model.add_at_most_one(chosen[span])
        for pair in () if market.in_couple[applicant] else range(span.start, span.stop):
            model.add_bool_or([*chosen[span.start : pair + 1], full(pair)])
    for choices in market.joint_pairs:
        taken, through = [model.new_bool_var("") for _ in choices], defaultdict(list)
        for position, pairs in enumerate(choices):
            worse = max(pairs, key=lambda pair: int(market.place_rank[pair]))
            together = market.place[pairs[0]] == market.place[pairs[1]]
            refusals = [full(worse, 1, pairs)] if together else list(map(full, pairs))
            model.add_bool_or([*taken[: position + 1], *refusals])
            for pair in pairs:
                through[pair].append(taken[position])
        for pair, own in through.items():
            model.add(chosen[pair] == sum(own))
    model.maximize(sum(chosen))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return (round(solver.objective_value) if found else None), proved
