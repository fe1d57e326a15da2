import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.preferences import Matching, Preferences
from solvers.core.run import Run
from solvers.core.survey import Survey
from solvers.two_sided import Market
from solvers.two_sided.lattice import counting
from solvers.two_sided.lattice.browsing import MOST_LISTED, Lattice, direct_precedences
from tests.support import dataset_of
from tests.support.surveys import all_matchings, surveys
from tests.two_sided.brute_force import blocking_pairs, stable_matchings
from tests.two_sided.oracles import best_for
from tests.two_sided.strategies import rivalries

STRICT = st.one_of(rivalries(), surveys(ties=False, applicant_capacities=(1, 2, 0)))


def one_to_one(lists, answers):
    sides = ([[[option] for option in row] for row in side] for side in (lists, answers))
    names = ([f"{side}{i}" for i in range(len(lists))] for side in "ap")
    return Survey.of(*names, *map(Preferences.from_tiers, sides))


def doubling(size):
    """Irving and Leather's family, in which places rank in the reverse of the applicants' order."""
    lists = [[i ^ j for j in range(size)] for i in range(size)]
    return one_to_one(lists, [row[::-1] for row in lists])


def couples(count):
    """Separate markets of two a side, each with two stable matchings."""
    lists = [[i, i ^ 1] for i in range(2 * count)]
    return one_to_one(lists, [row[::-1] for row in lists])


def listed(lattice):
    return [frozenset(lattice.matching(index).pairs()) for index in range(len(lattice))]


@given(survey=STRICT)
def test_the_lattice_lists_each_stable_matching_once_from_best_to_worst(survey):
    market, expected = Market.of(survey), stable_matchings(survey)
    lattice = Lattice.of(market, Run())
    found = listed(lattice)
    assert lattice.is_whole
    assert lattice.census.count == len(found) == len(expected)
    assert set(found) == set(expected)
    assert best_for(0)(survey, found[0])
    assert best_for(1)(survey, found[-1])
    stable_pairs = market.matching(lattice.rotations.stable_pairs()).pairs()
    assert set(stable_pairs) == set().union(*expected)


@given(survey=STRICT, data=st.data())
def test_a_matching_is_found_in_the_lattice_exactly_if_it_is_stable(survey, data):
    lattice = Lattice.of(Market.of(survey), Run())
    found = listed(lattice)
    for matching in [*found, data.draw(st.sampled_from(list(all_matchings(survey))))]:
        expected = None if blocking_pairs(survey, matching) else found.index(matching)
        assert lattice.index_of(Matching.from_pairs(matching)) == expected


@given(survey=rivalries(shapes=[(4, 4, 1, 1)]))
def test_lines_join_the_matchings_with_none_between_them(survey):
    lattice, lists = Lattice.of(Market.of(survey), Run()), survey.applicant_lists
    ranks = [lists.rank_of(*vars(Matching.from_pairs(sorted(m))).values()) for m in listed(lattice)]
    nodes = range(len(ranks))
    above = {(i, j) for i in nodes for j in nodes if i != j and all(ranks[i] <= ranks[j])}
    direct = {(i, j) for i, j in above if not any({(i, k), (k, j)} <= above for k in nodes)}
    assert {(upper, lower) for upper, lower, _ in lattice.covers()} == direct


@pytest.mark.parametrize(("size", "count"), [(2, 2), (4, 10), (8, 268), (16, 195_472)])
def test_the_published_counts_of_irving_and_leather(size, count):
    lattice = Lattice.of(Market.of(doubling(size)), Run())
    assert lattice.census.count == count
    assert len(lattice.rotations) == size * (size - 1) // 2
    assert len(lattice) == min(count, MOST_LISTED)


def test_the_poset_of_four_a_side_is_three_levels_of_two():
    rotations = Lattice.of(Market.of(doubling(4)), Run()).rotations
    assert len(direct_precedences(rotations)) == 2 * 2 * 2


def test_separate_markets_multiply_without_being_listed():
    dataset = dataset_of("two-sided", Market.of(couples(70)))
    census = Lattice.of(dataset.instance, Run()).census
    assert census.count == 2**70
    assert census.count_in_words() == "about 1.1 × 10^21"
    assert solvers.solve(dataset, "median").status == "optimal"
    assert solvers.solve(dataset, "sex-equal").metrics["rank_gap"] == 0


def test_past_the_cap_the_count_is_a_lower_bound_and_the_median_is_not_claimed(monkeypatch):
    monkeypatch.setattr(counting, "MOST_STATES", 20)
    survey = doubling(8)
    lattice = Lattice.of(Market.of(survey), Run())
    assert lattice.census.count < 268
    assert lattice.census.count_in_words().startswith("more than")
    assert not any(blocking_pairs(survey, matching) for matching in listed(lattice))
    assert lattice.mean_ranks[[0, -1]].tolist() == [1, 8]
    result = solvers.solve(dataset_of("two-sided", Market.of(survey)), "median")
    assert result.status == "feasible"
    assert "may not be the median" in result.warnings[0]


def test_a_stopped_search_for_balance_claims_nothing():
    dataset = dataset_of("two-sided", Market.of(couples(3)))
    stopped = solvers.solve(dataset, "sex-equal", time_limit=0)
    assert (stopped.status, stopped.stopped) == ("feasible", "time-limit")
    assert solvers.solve(dataset, "sex-equal").status == "optimal"


@pytest.mark.parametrize("seed", range(6))
def test_each_choice_is_the_best_of_a_larger_lattice(seed):
    sizes = {"applicants": 40, "places": 40 // (1 + seed % 2), "places_each": 1 + seed // 4}
    dataset = solvers.generate("two-sided", seed=seed, list_length=40, skew=0, agreement=0, **sizes)
    lattice = Lattice.of(dataset.instance, Run())
    audits = [
        dataset.problem.audit(dataset.instance, lattice.matching(i)) for i in range(len(lattice))
    ]
    assert all(audit.check("stable").holds for audit in audits)
    goals = {"egalitarian": "rank_sum", "min-regret": "regret", "sex-equal": "rank_gap"}
    for algorithm, metric in goals.items():
        best = min(audit.metrics[metric] for audit in audits)
        assert solvers.solve(dataset, algorithm).metrics[metric] == best
