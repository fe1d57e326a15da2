import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import solvers
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.lottery import Chances
from solvers.lottery.audit import audit
from solvers.lottery.best_lie import best_list
from solvers.lottery.eating import eaten
from solvers.one_sided import Pool
from tests.lottery.brute_force import ORACLES, lies, matrix_of
from tests.support import ROOT, dataset_of


def survey_of(tiers, places):
    names = [f"a{a}" for a in range(len(tiers))], [f"p{p}" for p in range(places)]
    return Survey.of(*names, Preferences.from_tiers(tiers))


def scored(rng, people, places, length, spread=1000):
    """The less the spread, the more the lists agree."""
    orders = [sorted(range(places), key=lambda p: p + spread * rng.random()) for _ in range(people)]
    survey = survey_of([[[p] for p in order[:length]] for order in orders], places)
    scores = [sorted(rng.sample(range(1, 30), length), reverse=True) for _ in range(people)]
    lists = replace(survey.applicant_lists, scores=np.ravel(scores).astype(float))
    worth = np.zeros((people, places), int)
    worth[lists.owners, lists.options] = lists.scores
    return replace(survey, applicant_lists=lists), worth


def solve(survey, algorithm=None, **settings):
    return solvers.solve(dataset_of("lottery", Pool(survey)), algorithm, lie_search=0, **settings)


def test_the_best_list_is_the_best_of_all_lists():
    paid = 0
    for seed in (*range(6), 40, 54, 56, 62, 101, 195):
        survey, worth = scored(random.Random(seed), 4 + seed % 2, 4, 4, spread=4)
        truth = [place for (place,) in survey.applicant_lists.tiers(0)]
        rows = [matrix_of(survey, eaten(Pool(each)))[0] for each in (survey, *lies(survey, 0))]
        assert list(rows[0][truth]) == max(list(row[truth]) for row in rows)
        found, most = best_list(Pool(survey), 0), max(map(worth[0].dot, rows))
        assert found.proved and sum(worth[0, p] * n for p, n in found.shares.items()) == most
        safe = worth[0].dot(rows[0]) == most
        assert solve(survey, best_lie="a0").audit.check("best-lie").holds == safe
        paid += not safe
    assert paid >= 5


def test_a_search_that_runs_out_of_steps_claims_nothing(monkeypatch):
    monkeypatch.setattr("solvers.lottery.best_lie._MOST_STEPS", 0)
    survey, _ = scored(random.Random(0), 4, 4, 4)
    assert solve(survey, best_lie="a0").audit.check("best-lie").holds is None


def test_a_lie_is_not_sought_where_it_cannot_be():
    survey = survey_of([[[0, 1]], [[0], [1]]], 2)
    check = solve(survey, best_lie="a1").audit.check("best-lie")
    assert check.holds is None and "without ties" in check.title
    with pytest.raises(solvers.InputError, match="Zed"):
        solve(survey, best_lie="Zed")


@pytest.mark.parametrize("scaling", ["unit-sum", "unit-range"])
def test_the_welfare_ratio_is_that_of_all_orders_over_all_matchings(scaling):
    for seed, size in enumerate((3, 3, 4, 4, 5, 6)):
        survey, worth = scored(random.Random(seed), size, size, size - seed % 2)
        if scaling == "unit-range":
            worth = (worth - worth.min(1, keepdims=True)) / np.ptp(worth, axis=1, keepdims=True)
        else:
            worth = worth / worth.sum(1, keepdims=True)
        orders, totals = list(permutations(range(size))), []
        for order in orders:
            left = set(range(size))
            for a in order:
                for place in [p for (p,) in survey.applicant_lists.tiers(a) if p in left][:1]:
                    left.remove(place)
                    totals.append(worth[a, place])
        best = max(worth[range(size), order].sum() for order in orders)
        found = solve(survey, "random-priority", scaling=scaling).metrics["welfare_ratio"]
        assert found == pytest.approx(sum(totals) / len(orders) / best)


def test_sw_efficient_lotteries_are_those_that_no_other_beats_at_more_utilities():
    """At 3 x 3: the grid's profiles at which a lottery gives the most total score."""
    matchings, verdicts = [np.eye(3, dtype=int)[list(p)] for p in permutations(range(3))], []
    sets = [c for n in (1, 2, 3) for c in combinations(range(6), n)]
    for seed in range(8):
        rng = random.Random(seed)
        orders = [rng.sample(range(3), 3) for _ in range(3)]
        survey = survey_of([[[p] for p in order] for order in orders], 3)
        steps = np.array([(a + b, b, 0) for a, b in product((1, 3, 9), repeat=2)])
        grid = np.array(list(product(*(steps[:, np.argsort(order)] for order in orders))))
        totals = np.einsum("gap,map->gm", grid, matchings)
        wins = totals == totals.max(1, keepdims=True)
        best_at = {own: set(np.flatnonzero(wins[:, own].all(1))) for own in sets}
        for own in sets:
            mix = sum(matchings[m] for m in own)
            chances = Chances.of({p: Fraction(int(n), len(own)) for p, n in np.ndenumerate(mix)})
            told = audit(Pool(survey), chances, lie_search=0, sw_efficient=True)
            verdicts.append(told.check("sw-efficient").holds)
            assert verdicts[-1] == (not any(best_at[own] < other for other in best_at.values()))
    assert 8 <= sum(verdicts) < len(verdicts) / 2


def test_a_draw_between_tied_places_is_sw_efficient():
    result = solve(survey_of([[[0, 1]], [[0, 1]]], 2), "uniform", sw_efficient=True)
    assert result.audit.check("sw-efficient").holds


def has_envy_free_lottery(orders, pairs):
    def on(person, places):
        return np.array([a == person and p in places for a, p in pairs], float)

    sums = [on(a, range(4)) for a in range(4)] + [[p == q for _, q in pairs] for p in range(4)]
    tops = [(a, orders[a][:k]) for a in range(4) for k in (1, 2, 3)]
    envy = [on(b, top) - on(a, top) for a, top in tops for b in range(4)]
    return linprog(np.zeros(len(pairs)), envy, np.zeros(len(envy)), sums, np.ones(8)).success


def test_least_support_keeps_its_guarantees_and_no_smaller_support_would_do():
    smaller = 0
    for seed in range(28):
        survey, _ = scored(random.Random(seed), 4, 4, 4 - seed % 4 // 3)
        result, serial = solve(survey, "least-support"), eaten(Pool(survey)).pairs.pairs()
        own, matrix = result.solution.pairs.pairs(), matrix_of(survey, result.solution)
        assert result.status == "optimal" and set(own) <= set(serial)
        assert all(ORACLES[id](survey, matrix) for id in ("envy-free", "ordinally-efficient"))
        smaller += len(own) < len(serial)
        if seed % 4 < 3 and (len(own) < len(serial) or seed < 8):
            orders = survey.applicant_lists.options.reshape(4, 4).tolist()
            fewer = [
                pairs
                for pairs in combinations(serial, len(own) - 1)
                if all(len({pair[side] for pair in pairs}) == 4 for side in (0, 1))
            ]
            assert not any(has_envy_free_lottery(orders, pairs) for pairs in fewer)
    assert smaller >= 2


def test_the_samples_show_the_difference():
    studios = solvers.load("lottery", ROOT / "sample_data" / "studio-scores")
    (lie,) = solvers.solve(studios, best_lie="Ana").audit.check("best-lie").evidence
    assert lie["list"] == ["Garden", "Loft", "Cellar"]
    desks = solvers.load("lottery", ROOT / "sample_data" / "fewer-surprises")
    usual, least = solvers.compare(desks, ["probabilistic-serial", "least-support"], lie_search=0)
    assert least.metrics["support"] < usual.metrics["support"]
