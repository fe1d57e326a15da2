"""Who has a partner in every popular matching, in some, or in none.

A stable matching is a smallest popular one. Those whom it matches are matched in all, and those
whom a largest popular one leaves out are matched in none (Hirakawa and others, 2015).
"""

from solvers.core.algorithm import Requirement
from solvers.core.audit import Row
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, STRICT, Market
from solvers.two_sided.mechanisms.popular import popular

_ONE_SEAT = Requirement(
    "places with one seat each", lambda market: bool((market.written.survey.capacities <= 1).all())
)
NEEDS = (STRICT, *PLAIN, ONE_PLACE_EACH, _ONE_SEAT)
EVERY, SOME, NONE = "every one", "some", "none"


def popular_partners(market: Market) -> list[Row]:
    """A row for each applicant and each place, first those for whom the choice matters."""
    largest = popular(market, Run()).solution
    assert largest is not None
    largest = market.with_pins(largest)
    stable = market.with_pins(market.matching(best_for_applicants(market, Run())))
    rows = []
    for side, names, always, ever in (
        ("applicant", market.survey.applicants, stable.applicants, largest.applicants),
        ("place", market.survey.places, stable.places, largest.places),
    ):
        labels = dict.fromkeys(ever.tolist(), SOME) | dict.fromkeys(always.tolist(), EVERY)
        rows += [
            {"name": name, "side": side, "matched_in": labels.get(number, NONE)}
            for number, name in enumerate(names)
        ]
    return sorted(rows, key=lambda row: (SOME, NONE, EVERY).index(row["matched_in"]))
