"""The promises that are made under quotas, cuts and a previous matching."""

import math
import random
from dataclasses import replace
from itertools import permutations

import pytest

import solvers
from tests.two_sided.policy.districts import District, at, district, pairs_of


def ranks_in(market, matching):
    return {a: own.get(dict(matching).get(a), math.inf) for a, own in market.lists.items()}


def no_worse(market, matching, other):
    ours, theirs = ranks_in(market, matching), ranks_in(market, other)
    return all(ours[a] <= theirs[a] for a in ours)


def solved(market, algorithm=None, **settings):
    return pairs_of(solvers.solve(market.load(**settings), algorithm))


def lies(market, lengths):
    for lie in (lie for length in lengths for lie in permutations(market.seats, length)):
        yield replace(market, lists=market.lists | {"a": {p: n for n, p in enumerate(lie, 1)}})


@pytest.mark.parametrize("features", [["reserves"], ["ceilings"], ["reserves", "ceilings"]])
def test_under_quotas_no_stable_matching_is_better_and_no_lie_pays(features):
    for seed in range(12):
        market = district(seed, features)
        found = solved(market)
        assert all(no_worse(market, found, m) for m in market.valid if not market.blocks(m))
        honest = ranks_in(market, found)["a"]
        assert all(honest <= ranks_in(market, solved(told))["a"] for told in lies(market, (1, 2)))


def with_complete_lists(seed):
    rng, people, places = random.Random(seed), "abcde", "PQR"

    def ranked(names):
        return {name: rank for rank, name in enumerate(rng.sample(names, len(names)), 1)}

    seats = {place: rng.choice([2, 3, 4]) for place in places}
    minimums = dict(
        zip(places, rng.choice([(1, 1, 1), (2, 0, 1), (0, 0, 2), (2, 2, 1)]), strict=True)
    )
    lists = {a: ranked(places) for a in people}
    return District(lists, {p: ranked(people) for p in places}, seats, minimums=minimums)


def test_cuts_meet_the_minimums_without_envy_and_no_lie_pays():
    gains = 0
    for seed in range(20):
        market = with_complete_lists(seed)
        found = {id: solved(market, id) for id in ("dynamic-quotas", "artificial-caps")}
        for id, matching in found.items():
            assert matching in market.valid
            assert len(matching) == len(market.lists)
            for ((a, p),) in market.wishes_to_move(matching):
                assert all(
                    market.priorities[p][b] < market.priorities[p][a] for b in at(matching, p)
                )
            honest = ranks_in(market, matching)["a"]
            assert all(
                honest <= ranks_in(market, solved(told, id))["a"] for told in lies(market, (3,))
            )
        assert no_worse(market, *found.values())
        gains += len(set(found.values())) - 1
    assert gains


def with_an_earlier_round(seed, features):
    market = district(seed, features)
    early = [m for m in market.valid if m and "a" not in dict(m)]
    return replace(market, previous=random.Random(seed).choice(early)) if early else None


@pytest.mark.parametrize("features", [[], ["ties"], ["ties", "supervisors"]])
def test_in_a_late_round_nobody_does_worse_and_no_wanted_seat_stays_empty(features):
    for market in filter(None, (with_an_earlier_round(seed, features) for seed in range(30))):
        found = solved(market, "late-round")
        assert no_worse(market, found, market.previous)
        for ((a, p),) in market.blocks(found):
            rivals = [b for b, q in found if q == p or {p, q} <= market.supervised]
            assert any((b, q) in market.previous for b, q in found if b in rivals), (a, p)


@pytest.mark.parametrize(
    "features", [["supervisors"], ["ceilings", "minimums"], ["optional"], ["couples"]]
)
def test_keep_previous_moves_nobody_who_can_stay(features):
    for seed in range(15):
        market = district(seed, [*features, "previous"])
        if market.couples:
            market = replace(market, previous=random.Random(seed).choice(market.valid) or None)
        if market.valid and market.previous:
            found = solved(market, keep_previous=True)
            assert found in market.valid
            assert len(found & market.previous) == max(
                len(m & market.previous) for m in market.valid
            )
