"""PrefLib's kidney pools, against figures on which two other solvers agree."""

import pytest

import solvers
from tests.support import SHARED, needs_shared

pytestmark = needs_shared

PAIRS_ONLY, NO_LIMITS = {"max_cycle": 2, "max_chain": 0}, {"max_cycle": 512, "max_chain": 512}
FIGURES = [
    *(
        (pool, {}, most)
        for pool, most in {11: 11, 71: 47, 91: 40, 131: 85, 171: 175, 191: 351}.items()
    ),
    *(
        (pool, PAIRS_ONLY, most)
        for pool, most in {11: 8, 71: 38, 91: 26, 131: 56, 171: 136}.items()
    ),
    (191, NO_LIMITS, 352),
]


@pytest.mark.parametrize(("pool", "limits", "most"), FIGURES)
def test_the_most_transplants_are_reached_and_proved(pool, limits, most):
    dataset = solvers.load(
        "exchange", SHARED / "data" / "kidney" / f"00036-{pool:08}.wmd", **limits
    )
    result = solvers.solve(dataset, time_limit=120)
    assert (result.status, result.metrics["transplants"]) == ("optimal", most)
