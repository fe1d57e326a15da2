"""Each part of the search for the largest stable matching, apart: any one could hide another."""

from itertools import product
from math import inf

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.peers.textbook_ties import textbook_program
from solvers.core.run import Run
from solvers.two_sided import Market
from solvers.two_sided.ties.annealing import anneal, climb
from solvers.two_sided.ties.crowding import Crowding
from solvers.two_sided.ties.exact import exact_search
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import drawn_lists, size_of
from solvers.two_sided.ties.narrowing import narrowed
from solvers.two_sided.ties.ranks import better_ranked
from solvers.two_sided.ties.reduction import largest_matching, reduced
from solvers.two_sided.ties.seating import close_journal, improve, seating_of, shift
from tests.support.surveys import all_matchings
from tests.two_sided.brute_force import stable_matchings
from tests.two_sided.ties.markets import TIED, generated, pairs_of, tight_surveys


def begin(survey):
    """The market, its lists unreduced, and a stable matching with no care for size."""
    market = Market.of(survey)
    lists = drawn_lists(market, Run())
    return market, lists, settled(lists, np.full(lists.applicant_count, -1))


@given(TIED)
def test_reduction_keeps_every_stable_matching_and_bounds_them(survey):
    market, lists, _ = begin(survey)
    short = reduced(lists, Run())
    kept = set(market.matching(short.origin).pairs())
    assert all(matching <= kept for matching in stable_matchings(survey))
    largest = max(len(matching) for matching in all_matchings(survey) if matching <= kept)
    assert size_of(largest_matching(short)) == largest


@given(tight_surveys(ties=(0,), place_ties=(0,)))
def test_without_ties_the_bound_is_the_stable_size(survey):
    _, lists, held = begin(survey)
    assert size_of(largest_matching(reduced(lists, Run()))) == size_of(held)


@given(TIED)
def test_exact_search_alone_finds_and_proves_the_largest(survey):
    market, lists, held = begin(survey)
    assume(len(lists.place))
    best, bound = exact_search(lists, held, lists.applicant_count + 1, 10, Run())
    stable = stable_matchings(survey)
    assert pairs_of(market, lists, best) in stable
    assert size_of(best) == bound == max(map(len, stable))


@given(tight_surveys())
def test_annealing_alone_finds_the_largest_and_yields_only_stable_matchings(survey):
    market, lists, held = begin(survey)
    stable = stable_matchings(survey)
    for search in (climb, anneal):
        found = list(search(lists, held, lists.applicant_count, 300_000, Run()))
        assert all(pairs_of(market, lists, each) in stable for each in found)
    assert size_of(found[-1]) == max(map(len, stable))


@given(TIED)
def test_narrowing_keeps_every_stable_matching_that_is_large_enough(survey):
    market, lists, _ = begin(survey)
    stable = stable_matchings(survey)
    for size in {len(matching) for matching in stable}:
        ranges = narrowed(lists, size, Run())
        kept = set(market.matching(np.sort(lists.origin[ranges.possible])).pairs())
        assert all(matching <= kept for matching in stable if len(matching) >= size)


def test_crowding_rules_out_a_size_only_if_no_stable_matching_has_it(monkeypatch):
    # Narrowing or the search would settle markets this small before the model had a say.
    monkeypatch.setattr("solvers.two_sided.ties.narrowing._Narrowing._ruled_out", lambda *_: False)
    monkeypatch.setattr("solvers.two_sided.ties.crowding.wander", lambda *_: None)
    proofs = 0
    for seed in range(12):
        market, lists, held = begin(generated(seed, 0.3, 0.2, 24, 8, 3).instance.survey)
        largest, crowding = round(textbook_program(market, inf).objective), Crowding(lists, Run())
        assert not crowding.rules_out(largest, np.full_like(held, -1), 5)[0]
        if largest < size_of(largest_matching(lists)):
            proofs += crowding.rules_out(largest + 1, held, 5)[0]
    assert proofs >= 3


def test_the_look_for_ranks_nearly_always_finds_the_best_of_the_largest():
    best_before = best_after = 0
    for seed in range(20):
        survey = generated(seed, 0.3, 0.7, 6, 4, 3).instance.survey
        market, lists, held = begin(survey)
        held, _ = exact_search(lists, held, lists.applicant_count + 1, 10, Run())
        pairs = market.matching(np.arange(len(market.place))).pairs()
        rank = dict(zip(pairs, market.applicant_rank.tolist(), strict=True))
        merit = {m: (len(m), -sum(rank[pair] for pair in m)) for m in stable_matchings(survey)}
        found = [held, *better_ranked(lists, held, 20_000, Run())]
        merits = [merit[pairs_of(market, lists, each)] for each in found]
        assert merits == sorted(merits)
        best_before += merits[0] == max(merit.values())
        best_after += merits[-1] == max(merit.values())
    assert best_before < 15 < 19 <= best_after


@given(tight_surveys(), st.data())
def test_a_seating_is_the_best_under_its_cut_offs_however_they_were_reached(survey, data):
    _, lists, held = begin(survey)
    seating, stop = seating_of(lists, held), Run().stop_flag
    for _ in range(4):
        place = data.draw(st.integers(0, len(lists.seats) - 1))
        old = int(seating.cut_off[place])
        top, opened = lists.first_tier[place : place + 2].tolist()
        shift(lists, seating, place, data.draw(st.integers(top, opened)))
        assert improve(lists, seating, stop) == best_under(lists, seating.cut_off)
        if undo := data.draw(st.booleans()):
            shift(lists, seating, place, old)
        close_journal(lists, seating, undo)


def best_under(lists, cut_off):
    """The fewest unplaced, and the fewest faults, over every matching that the cut-offs allow."""
    choices, owed = [], []
    for who in range(lists.applicant_count):
        own = np.flatnonzero(lists.applicant == who)
        margin = cut_off[lists.place[own]] - lists.tier[own]
        least = lists.rank[own[margin > 0]].min(initial=99)
        choices.append([-1, *lists.place[own[(margin >= 0) & (lists.rank[own] <= least)]]])
        owed.append(least < 99)
    places = np.array(list(product(*choices)))
    room = lists.seats - (places[:, :, None] == np.arange(len(lists.seats))).sum(axis=1)
    faults = ((places < 0) & owed).sum(axis=1) + room[:, cut_off < lists.first_tier[1:]].sum(axis=1)
    valid = (room >= 0).all(axis=1)
    return (places < 0).sum(axis=1)[valid].min(), faults[valid].min()
