import threading

import numpy as np
import pytest
from hypothesis import assume, given

import solvers
from solvers.core.table import Table
from solvers.menus.bounds import paper_bound, tight_bound
from tests.menus.brute_force import (
    all_profiles,
    allowed_menus,
    expected_matches,
    listed,
    most_matches,
    platform_of,
    platforms,
)
from tests.support import dataset_of, declared_guarantees


def solve(platform, algorithm=None, **options):
    return solvers.solve(dataset_of("menus", platform), algorithm, simulations=0, **options)


def no_better_menu(platform, menus):
    return all(
        expected_matches(platform, (*menus[:i], other, *menus[i + 1 :]))
        < expected_matches(platform, menus) + 0.001
        for i in range(len(menus))
        for other in allowed_menus(platform)
    )


def beats_same_for_all(platform, menus):
    top = sorted(platform.scores, reverse=True)[: platform.max_length]
    same = [m for m in allowed_menus(platform) if sorted(platform.scores[list(m)])[::-1] == top]
    least = min(expected_matches(platform, (menu,) * len(menus)) for menu in same)
    return expected_matches(platform, menus) >= least * (1 - 1e-4)


def most_requests(platform, menus):
    def requests(profile):
        return sum(1 - 1 / (1 + sum(platform.scores[j] for j in menu)) for menu in profile)

    return requests(menus) == pytest.approx(max(map(requests, all_profiles(platform))))


ORACLES = {
    "no-better-menu": no_better_menu,
    "beats-same-for-all": beats_same_for_all,
    "most-requests": most_requests,
    "most-matches": lambda p, menus: expected_matches(p, menus) == pytest.approx(most_matches(p)),
}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("menus"))
@given(platform=platforms())
def test_each_declared_guarantee_holds(algorithm, guarantee, platform):
    assume(not dataset_of("menus", platform).problem.algorithm(algorithm).misfit(platform))
    assert ORACLES[guarantee](platform, listed(solve(platform, algorithm).solution))


@given(platform=platforms())
def test_every_method_that_fits_keeps_the_limit_and_is_measured_exactly(platform):
    for result in solvers.compare(dataset_of("menus", platform), simulations=0):
        menus = listed(result.solution)
        assert set(menus) <= set(allowed_menus(platform))
        assert result.metrics["expected_matches"] == pytest.approx(
            expected_matches(platform, menus)
        )


@given(platform=platforms())
def test_no_menus_beat_either_bound(platform):
    assert most_matches(platform) - 1e-9 <= tight_bound(platform) <= paper_bound(platform)


def test_the_bounds_of_cases_worked_by_hand():
    assert paper_bound(platform_of([1, 1], [1, 1], 3)) == pytest.approx(2 * 1.5 / 2.5)
    assert paper_bound(platform_of([1, 1], [1, 100], 3)) == pytest.approx(3 / 4)
    # Two customers ask the one supplier half the time: 1/2 × 1/2 + 1/4 × 2/3.
    assert tight_bound(platform_of([1], [1], 2)) == pytest.approx(5 / 12)


def test_best_response_gets_out_of_showing_twins_to_everybody():
    assert sorted(listed(solve(platform_of([10, 10], [0, 0], 2)).solution)) == [(0,), (1,)]


def test_top_k_shows_the_highest_scores_within_the_limit():
    assert listed(solve(platform_of([1, 3, 2], [1] * 3, 2), "top-k", k=2).solution) == ((1, 2),) * 2
    assert listed(solve(platform_of([1, 3, 2], [1] * 3, 1, 1), "top-k", k=2).solution) == ((1,),)


@pytest.mark.parametrize("algorithm", ["show-all", "bucketing"])
def test_a_method_that_cannot_keep_the_limit_says_so(algorithm):
    with pytest.raises(solvers.InputError, match="menus long enough"):
        solve(platform_of([0.5] * 3, [1] * 3, 2, 2), algorithm)


def test_exact_refuses_what_is_not_tiny():
    with pytest.raises(solvers.InputError, match="tiny"):
        solvers.solve(solvers.generate("menus", suppliers=400), "exact")


@pytest.mark.parametrize("algorithm", ["best-response", "exact"])
def test_a_cancelled_search_gives_menus_and_claims_nothing(algorithm):
    cancel = threading.Event()
    cancel.set()
    result = solve(platform_of([1, 2, 3, 4, 5, 6], [1] * 6, 5), algorithm, cancel=cancel)
    assert (result.status, result.stopped) == ("feasible", "cancelled")
    assert 0 < result.metrics["expected_matches"] <= result.bound


def test_extreme_numbers_give_finite_answers_within_the_bound():
    platform = platform_of([1e9, 1e-300, 1e9, 1e-9], [0, 1e9, 1e9, 1e-300], 3)
    results = solvers.compare(dataset_of("menus", platform))
    for result in results:
        assert 0 <= result.metrics["expected_matches"] <= result.metrics["tight_bound"] + 1e-6
    assert results[0].metrics["expected_matches"] == pytest.approx(most_matches(platform), 1e-3)


def test_row_order_changes_nothing():
    dataset = dataset_of("menus", platform_of(np.full(5, 0.5), np.ones(5), 3))
    suppliers, settings = dataset.tables()
    turned = solvers.load(
        "menus", Table("suppliers", suppliers.header, suppliers.rows[::-1]), settings
    )
    for one, other in zip(*(solvers.compare(each, k=2) for each in (dataset, turned)), strict=True):
        assert sorted(map(str, one.assignment)) == sorted(map(str, other.assignment))
