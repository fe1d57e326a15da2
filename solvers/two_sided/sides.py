"""A market's two sides with their ties broken, as kernels take them."""

from typing import NamedTuple

from solvers.core.arrays import Ints, sorted_by
from solvers.core.run import Run
from solvers.two_sided.instance import Market


class Side(NamedTuple):
    """Agent i's pairs are `order[starts[i]:starts[i + 1]]`, best first; `owner` is by pair."""

    starts: Ints
    order: Ints
    owner: Ints
    capacities: Ints


def strict_sides(market: Market, run: Run) -> tuple[Side, Side]:
    """The applicants and the places, with one lottery ticket each to break every tie."""
    survey = market.survey
    applicant_keys, place_keys = [market.applicant_rank], [market.place_rank]
    if market.has_ties:
        run.name_lottery()
        place_keys.append(run.lottery(survey.applicants)[market.applicant])
        applicant_keys.append(run.lottery(survey.places)[market.place])
    by_applicant = sorted_by(market.applicant, *applicant_keys)
    by_place = sorted_by(market.place, *place_keys)
    return (
        Side(market.lists.starts, by_applicant, market.applicant, survey.applicant_capacities),
        Side(market.place_lists.starts, by_place, market.place, survey.capacities),
    )
