"""The fair allocation with optional places, as anyone would first write it for CP-SAT."""

import time
from collections import defaultdict

from ortools.sat.python import cp_model

from solvers.core.survey import Survey


def plain_fair(survey: Survey, seconds: float) -> list[int] | None:
    """The profile, by one solve for the size and one for each rank; None if time ran out."""
    deadline = time.perf_counter() + seconds
    lists, model = survey.applicant_lists, cp_model.CpModel()
    of_applicant, of_place, of_rank = defaultdict(list), defaultdict(list), defaultdict(list)
    given = [model.new_bool_var("") for _ in lists.options]
    for x, a, p, rank in zip(given, lists.owners, lists.options, lists.ranks, strict=True):
        of_applicant[a].append(x)
        of_place[p].append(x)
        of_rank[int(rank)].append(x)
    for own in of_applicant.values():
        model.add_at_most_one(own)
    for place, own in of_place.items():
        runs = model.new_bool_var("")
        model.add(sum(own) >= int(survey.minimums[place]) * runs)
        model.add(sum(own) <= int(survey.capacities[place]) * runs)
    ranks, solver = sorted(of_rank), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    for aim in (-sum(given), *(sum(of_rank[rank]) for rank in ranks[:0:-1])):
        model.minimize(aim)
        solver.parameters.max_time_in_seconds = max(deadline - time.perf_counter(), 0)
        if solver.solve(model) != cp_model.OPTIMAL:
            return None
        model.add(aim == round(solver.objective_value))
        model.clear_hints()
        for x in given:
            model.add_hint(x, solver.value(x))
    return [sum(map(solver.value, of_rank[rank])) for rank in ranks]
