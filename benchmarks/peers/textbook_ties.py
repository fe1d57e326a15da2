"""The usual integer program for the largest stable matching with ties, on HiGHS."""

import numpy as np

from solvers.core.run import Run
from solvers.engines.programs import Program, Solved, total
from solvers.two_sided import Market


def textbook_program(market: Market, seconds: float) -> Solved:
    """A variable and a row for each pair: the applicant has as good, or the place is full of it."""
    program, survey = Program(), market.survey
    chosen = np.array([program.variable() for _ in market.place], object)
    for applicant in range(len(survey.applicants)):
        program.require(total(chosen[market.applicant == applicant]) <= 1)
    for place, seats in enumerate(survey.capacities.tolist()):
        program.require(total(chosen[market.place == place]) <= seats)
    for pair, (applicant, place) in enumerate(zip(market.applicant, market.place, strict=True)):
        seats = int(survey.capacities[place])
        mine = (market.applicant == applicant) & (
            market.applicant_rank <= market.applicant_rank[pair]
        )
        theirs = (market.place == place) & (market.place_rank <= market.place_rank[pair])
        program.require(seats * total(chosen[mine]) + total(chosen[theirs]) >= seats)
    return program.solve(total(chosen), Run(), maximise=True, seconds=seconds)
