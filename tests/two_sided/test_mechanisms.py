"""The fast mechanisms beside plain restatements of their definitions."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from sample_data import samples
from solvers.core.run import Run
from solvers.two_sided import Market, match_in_order, strict_sides
from tests.support import dataset_of, table
from tests.support.surveys import rank_maps, surveys
from tests.two_sided.brute_force import blocking_pairs
from tests.two_sided.strategies import rivalries


def generated(seed):
    sizes = {"applicants": 14, "places": 5 + seed % 8, "seats": 12 + seed % 4}
    return solvers.generate("two-sided", seed=seed, agreement=0, **sizes).instance.survey


STRICT = st.one_of(surveys(5, 4, ties=False), st.integers(0, 10**6).map(generated))


def outcome(survey, algorithm):
    return dict(
        solvers.solve(dataset_of("two-sided", Market.of(survey)), algorithm).solution.pairs()
    )


def wishes_and_priorities(survey):
    theirs = rank_maps(survey.place_lists)
    lists = enumerate(rank_maps(survey.applicant_lists))
    return [[p for p in ranks if a in theirs[p]] for a, ranks in lists], theirs


def deferred_in_rounds(wishes, priorities, seats):
    """The matching, and for each round the (applicant, place) pairs rejected in it."""
    left, rounds = [list(each) for each in wishes], []
    while True:
        asking = {a: each[0] for a, each in enumerate(left) if each}
        rejected = [
            (a, p)
            for p, ranks in enumerate(priorities)
            for a in sorted((a for a in asking if asking[a] == p), key=ranks.get)[seats[p] :]
        ]
        if not rejected:
            return asking, rounds
        rounds.append(rejected)
        for a, _ in rejected:
            left[a].pop(0)


@given(survey=STRICT)
def test_eadam_is_kestens_removal_of_the_last_interrupters(survey):
    wishes, priorities = wishes_and_priorities(survey)
    while True:
        matching, rounds = deferred_in_rounds(wishes, priorities, survey.capacities)
        asked, interrupters = {}, []
        for number, rejected in enumerate(rounds):
            held_while_others_went = [
                (a, p)
                for a, p in rejected
                if any(q == p for earlier in rounds[asked.get(a, 0) : number] for _, q in earlier)
            ]
            interrupters = held_while_others_went or interrupters
            asked |= {a: number + 1 for a, _ in rejected}
        if not interrupters:
            break
        for a, p in interrupters:
            wishes[a].remove(p)
    assert outcome(survey, "eadam") == matching


@given(survey=STRICT)
def test_secure_boston_is_deferred_acceptance_on_reordered_priorities(survey):
    wishes, priorities = wishes_and_priorities(survey)
    reordered = [
        {
            a: (0 if rank <= survey.capacities[p] else 1 + wishes[a].index(p), rank)
            for a, rank in ranks.items()
            if p in wishes[a]
        }
        for p, ranks in enumerate(priorities)
    ]
    expected, _ = deferred_in_rounds(wishes, reordered, survey.capacities)
    assert outcome(survey, "secure-boston") == expected


@given(survey=STRICT)
def test_top_trading_cycles_clears_every_cycle_round_by_round(survey):
    wishes, priorities = wishes_and_priorities(survey)
    seats, left, expected = list(survey.capacities), set(range(len(wishes))), {}
    while points := {a: p for a in left for p in wishes[a][::-1] if seats[p]}:
        left = set(points)
        after = {
            a: min(left & set(priorities[p]), key=priorities[p].get) for a, p in points.items()
        }
        on_cycles = set(left)
        for _ in points:
            on_cycles = {after[a] for a in on_cycles}
        for a in on_cycles:
            expected[a] = points[a]
            seats[points[a]] -= 1
        left -= on_cycles
    assert outcome(survey, "top-trading-cycles") == expected


@given(survey=st.one_of(rivalries(), surveys(ties=False)), data=st.data())
def test_after_each_arrival_the_newcomers_side_resolves_its_blocking_pairs(survey, data):
    count, market = len(survey.applicants), Market.of(survey)
    arrivals = data.draw(st.permutations(range(count + len(survey.places))))
    ranks = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
    limits, matching = (survey.applicant_capacities, survey.capacities), set()
    for turn, newcomer in enumerate(arrivals, 1):
        side, present = int(newcomer >= count), set(arrivals[:turn])
        while blocking := [
            (a, p) for a, p in blocking_pairs(survey, matching) if {a, count + p} <= present
        ]:
            pair = min(blocking, key=lambda pair: ranks[side][pair[side]][pair[1 - side]])
            matching.add(pair)
            for end in (0, 1):
                own = [other for other in matching if other[end] == pair[end]]
                if len(own) > limits[end][pair[end]]:
                    matching.remove(max(own, key=lambda o: ranks[end][o[end]][o[1 - end]]))
    held = match_in_order(*strict_sides(market, Run()), arrivals)
    assert set(market.matching(held).pairs()) == matching


def test_a_popular_matching_places_whom_stability_leaves_out():
    dataset = solvers.load(
        "two-sided",
        table("applicants", "name,preferences\nAna,North > East\nBen,North"),
        table("places", "name,preferences\nNorth,Ana > Ben\nEast,Ana"),
    )
    stable, popular = solvers.compare(dataset, ["applicant-optimal", "popular"])
    assert (stable.metrics["matched"], popular.metrics["matched"]) == (1, 2)


@pytest.mark.parametrize("sample", samples("two-sided"), ids=lambda sample: sample.id)
def test_row_order_favours_nobody(sample):
    dataset = solvers.load("two-sided", sample.folder)
    turned = solvers.load("two-sided", *(replace(t, rows=t.rows[::-1]) for t in dataset.tables()))
    algorithms = dataset.problem.algorithms.values()
    for algorithm in (a for a in algorithms if ".ties." not in a.function.__module__):
        if not algorithm.misfit(dataset.instance):
            one, other = (solvers.solve(d, algorithm.id, seed=4) for d in (dataset, turned))
            assert sorted(map(str, one.assignment)) == sorted(map(str, other.assignment)), (
                algorithm.id
            )
