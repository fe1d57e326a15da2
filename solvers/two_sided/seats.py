"""Whether a place's empty seats are empty in every stable matching."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, sorted_by
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.deferred import best_for_applicants, best_for_places
from solvers.two_sided.instance import Market, fills_alike
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import positions_in, strict_sides


class Intake(NamedTuple):
    """Some stable matching fills `reached` of a place's seats, and none fills more than `bound`."""

    reached: int
    bound: int


def largest_intake(market: Market, place: int, run: Run) -> Intake:
    """Minimums aside. With ties this is NP-hard, and a stopped search leaves the two apart."""

    def intake(held: Flags) -> int:
        return int(np.count_nonzero(market.place[held] == place))

    if fills_alike(market):
        filled = intake(best_for_applicants(market, run))
        return Intake(filled, filled)
    best = max(_likely_matchings(market, place, run), key=intake)
    bound = min(int(market.survey.capacities[place]), int(np.count_nonzero(market.place == place)))
    if intake(best) == bound:
        return Intake(bound, bound)

    from solvers.engines.programs import whole_bound
    from solvers.two_sided.limits.program import MOST_PROGRAM_PAIRS, StabilityProgram

    if len(market.place) > MOST_PROGRAM_PAIRS:
        return Intake(intake(best), bound)
    run.report(None, "searching the stable matchings")
    model = StabilityProgram(market, np.arange(len(market.place)), best, run)
    model.forbid_blocking()
    solved = model.program.solve(model.load(place), run, maximise=True, start=model.start)
    return Intake(
        max(intake(best), round(solved.objective or 0)),
        bound if solved.bound is None else min(bound, whole_bound(solved.bound, True)),
    )


def intake_in_words(market: Market, place: int, intake: Intake) -> str:
    words = _intake_in_words(market, place, intake)
    if market.survey.minimums.any():
        return f"{words} That counts the stable matchings that miss a minimum too."
    return words


def _intake_in_words(market: Market, place: int, intake: Intake) -> str:
    seats = int(market.survey.capacities[place])
    empty = (
        f"{counted(seats - intake.bound, 'seat is', 'seats are')} empty in every stable matching"
    )
    if fills_alike(market):
        if intake.bound == seats:
            return "Every stable matching fills all its seats."
        return f"{empty}: each fills exactly {intake.bound:,}."
    if intake.reached == seats:
        return "Some stable matching fills all its seats."
    if intake.reached == intake.bound:
        return f"{empty}: the most that any fills is {intake.bound:,}."
    found = f"A stable matching that fills {intake.reached:,} was found"
    if intake.bound < seats:
        return f"At least {empty}. {found}; the search ended before it knew the most."
    return f"{found}. The search ended before it knew whether any fills more."


def _likely_matchings(market: Market, place: int, run: Run) -> Iterator[Flags]:
    yield best_for_applicants(market, run)
    yield best_for_places(market, run)
    if market.survey.supervisors:
        return
    # Every tie is broken for this place: applicants lean to it, and its rivals away from them.
    applicants, places = strict_sides(market, run)
    here = market.place == place
    rank_here = np.full(len(applicants.capacities), market.applicant_rank.max(initial=0) + 1)
    rank_here[market.applicant[here]] = market.applicant_rank[here]
    nearness = rank_here.max(initial=0) - rank_here[market.applicant]
    mine = sorted_by(market.applicant, market.applicant_rank, 1 - here, positions_in(applicants))
    theirs = sorted_by(market.place, market.place_rank, nearness, positions_in(places))
    yield deferred_acceptance(applicants._replace(order=mine), places._replace(order=theirs))
