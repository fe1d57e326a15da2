"""What a mechanism gives when applicants move up the places where their priority is high."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.parameters import Option
from solvers.core.preferences import Matching, Preferences
from solvers.core.run import Run
from solvers.two_sided.boston import boston
from solvers.two_sided.deferred import applicant_optimal
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.mechanisms.trading import top_trading_cycles
from solvers.two_sided.sides import positions_in, strict_sides

Mechanism = Literal["boston", "applicant-optimal", "top-trading-cycles"]

_MECHANISMS = {
    "boston": boston,
    "applicant-optimal": applicant_optimal,
    "top-trading-cycles": top_trading_cycles,
}
_MECHANISM = Option(
    "Goal that they face",
    labels={id: each.__dict__["declaration"].title for id, each in _MECHANISMS.items()},
)
_WEIGHT = Option("Weight on priority", "0 is the true list, and 1 goes by priority alone.", 0, 1)
_SHARE = Option("Share of applicants who strategise", "A lottery picks them.", 0, 1)


@algorithm(
    "strategic-applicants",
    title="If applicants play it safe",
    when="To study what happens when applicants list first the places where they rank high.",
    method="A mechanism run on lists that mix true rank with priority",
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=70,
    offered="on request",
)
def strategic_applicants(
    market: Market,
    run: Run,
    *,
    mechanism: Annotated[Mechanism, _MECHANISM] = "boston",
    weight: Annotated[float, _WEIGHT] = 0.5,
    share: Annotated[float, _SHARE] = 1.0,
) -> Outcome[Matching]:
    """Show what a mechanism gives when applicants favour the places where their chances are good.

    An applicant orders the places twice: truly, and by how many rivals for each seat rank ahead of
    them there. They report a weighted mean of the two orders, and the true one breaks ties. Nothing
    is guaranteed. The audit uses the true lists, and `details.changed_lists` counts the false ones.

    It costs a few sorts of the listed pairs and one run of the mechanism.
    """
    applicants, places = strict_sides(market, run)
    truth, count = positions_in(applicants), len(market.lists)
    queue = (positions_in(places) + 1) / np.maximum(places.capacities[market.place], 0.01)
    strategists = run.lottery(market.survey.applicants) < round(share * count)
    if 0 < strategists.sum() < count:
        run.name_lottery("Those who strategise were picked")
    mixed = (1 - weight) * truth + weight * _positions(market, queue, truth)
    told = _positions(market, np.where(strategists[market.applicant], mixed.round(9), truth), truth)
    lists = Preferences.from_entries(count, market.applicant, market.place, told + 1)
    reported = Market.of(replace(market.survey, applicant_lists=lists))
    matching = _MECHANISMS[mechanism](reported, run.part(run.remaining)).solution
    changed = len(np.unique(market.applicant[told != truth]))
    return Outcome(matching, details={"changed_lists": changed})


def _positions(market: Market, scores: np.ndarray, truth: Ints) -> Ints:
    """Where each pair stands in its applicant's list, when the lowest score comes first."""
    positions = np.empty_like(truth)
    positions[np.lexsort((truth, scores, market.applicant))] = np.arange(len(truth))
    return positions - market.lists.starts[market.applicant]
