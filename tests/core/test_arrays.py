import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solvers.core.arrays import ints, levels_of, sorted_by
from solvers.core.preferences import Preferences
from solvers.core.random_lists import popularity, random_lists
from solvers.core.run import Run
from tests.support.surveys import tier_lists

PAIRS = st.lists(st.tuples(st.integers(0, 2), st.integers(0, 4)))


@given(PAIRS, *[st.sampled_from([1, 0, 2**30, 2**60])] * 2)
def test_sorted_by_is_a_stable_sort_whatever_the_size_of_the_keys(pairs, first, second):
    keys = [(a * first, b * second) for a, b in pairs]
    order = sorted_by(ints([a for a, _ in keys]), ints([b for _, b in keys]))
    assert order.tolist() == sorted(range(len(keys)), key=keys.__getitem__)


@given(st.lists(st.sampled_from([-2, -1, 0, 1, 3, 0.5, 1e15])), st.sampled_from([0, 7, -(2**53)]))
def test_levels_number_the_different_values_in_order(values, shift):
    values = [float(value + shift) for value in values]
    different, levels = levels_of(np.array(values))
    assert different.tolist() == sorted(set(values))
    assert different[levels].tolist() == values


@given(st.lists(tier_lists(4), min_size=3, max_size=3), PAIRS)
def test_rank_of_counts_tiers_and_gives_zero_for_the_unlisted(lists, queries):
    found = Preferences.from_tiers(lists).rank_of(*ints(queries).reshape(-1, 2).T)
    expected = [
        next((rank for rank, tier in enumerate(lists[owner], 1) if option in tier), 0)
        for owner, option in queries
    ]
    assert found.tolist() == expected


@given(st.integers(1, 60), st.integers(1, 70), st.floats(0, 3))
def test_random_lists_have_their_length_and_no_repeats(options, length, skew):
    lists = random_lists(np.random.default_rng(0), 5, popularity(options, skew), length)
    for owner in range(5):
        listed = lists.options[lists.entries(owner)].tolist()
        assert len(set(listed)) == len(listed) == min(length, options)


@given(st.permutations("abcde"))
def test_a_name_draws_the_same_ticket_in_any_row(names):
    tickets = dict(zip(names, Run(7).lottery(names), strict=True))
    assert tickets == dict(zip("abcde", Run(7).lottery("abcde"), strict=True))
    assert sorted(tickets.values()) == [0, 1, 2, 3, 4]
