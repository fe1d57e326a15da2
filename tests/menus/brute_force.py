"""Tiny platforms, and their expected matches by listing every way that customers can choose."""

import math
from collections import Counter
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import numpy as np
from hypothesis import strategies as st

from solvers.menus.instance import Platform


def platform_of(scores, outside, customers, max_length=None):
    names = tuple(f"s{j}" for j in range(len(scores)))
    return Platform(names, np.array(scores, float), np.array(outside, float), customers, max_length)


@st.composite
def platforms(draw):
    suppliers = draw(st.sampled_from((3, 2, 3, 1)))
    scores = [draw(st.sampled_from((0.3, 1, 0.05, 0.7, 2.5, 40, 0))) for _ in range(suppliers)]
    outside = [draw(st.sampled_from((1, 0, 0.2, 3, 25))) for _ in range(suppliers)]
    customers = draw(st.sampled_from((3, 2, 3, 1, 0)))
    return platform_of(scores, outside, customers, draw(st.sampled_from((None, None, 1, 2))))


def listed(menus):
    return tuple(tuple(np.flatnonzero(menu).tolist()) for menu in menus.shown)


def expected_matches(platform, menus):
    return _matches(tuple(platform.scores), tuple(platform.outside), tuple(sorted(menus)))


@cache
def _matches(scores, outside, menus):
    totals = [1 + sum(scores[j] for j in menu) for menu in menus]
    expected = 0
    for asked in product(*[(None, *menu) for menu in menus]):
        chance = math.prod(1 if j is None else scores[j] for j in asked) / math.prod(totals)
        requests = Counter(j for j in asked if j is not None)
        expected += chance * sum(x / (x + outside[j]) for j, x in requests.items())
    return expected


def allowed_menus(platform):
    everyone = range(len(platform.suppliers))
    lengths = range((platform.max_length or len(everyone)) + 1)
    return [menu for length in lengths for menu in combinations(everyone, length)]


def all_profiles(platform):
    return list(combinations_with_replacement(allowed_menus(platform), platform.customers))


def most_matches(platform):
    return max(expected_matches(platform, menus) for menus in all_profiles(platform))
