"""A place's lies, and who can be in a popular matching, against enumeration."""

from itertools import permutations

import pytest

import solvers
from solvers.two_sided.inquiries import lies
from tests.two_sided.variants.markets import sample, small


def intake(market, place, told, proposing):
    """The true ranks of whom the place gets, by deferred acceptance written out plainly."""
    lists = {name: sorted(own, key=own.get) for name, own in (market.wants | market.ranks).items()}
    lists[place], room = list(told), dict.fromkeys(market.wants, 1) | market.seats
    proposers = market.wants if proposing == "applicants" else market.seats
    left = {one: [other for other in lists[one] if one in lists[other]] for one in proposers}
    while True:
        asking = [(one, other) for one in proposers for other in left[one][: room[one]]]
        refused = [
            (one, other)
            for one, other in asking
            if sum((rival, other) in asking for rival in lists[other][: lists[other].index(one)])
            >= room[other]
        ]
        if not refused:
            return sorted(market.ranks[place][min(pair)] for pair in asking if place in pair)
        for one, other in refused:
            left[one].remove(other)


def is_better(new, old):
    return new != old and len(new) >= len(old) and all(map(int.__le__, new, old))


@pytest.mark.parametrize("proposing", ["applicants", "places"])
def test_a_lie_is_found_exactly_if_some_ordered_sublist_pays(proposing, seeds):
    liars = 0
    for seed in seeds(30):
        market = small(seed, 4, 3 - seed % 2, (1, 2, 2), listed=0.95, rivals=seed % 3 > 0)
        audit = solvers.solve(market.load(), proposing=proposing).audit
        found = {row["place"]: row["list"] for row in audit.tables["Lies that pay"]}
        assert audit.check("no-lie-pays").holds == (not found)
        for place, own in market.ranks.items():
            truth = intake(market, place, own, proposing)
            lists = (told for size in range(len(own) + 1) for told in permutations(own, size))
            lists = [found[place]] if place in found else lists
            pays = any(is_better(intake(market, place, told, proposing), truth) for told in lists)
            assert pays == (place in found)
        liars += len(found)
    assert liars


def test_a_search_for_lies_that_is_cut_short_claims_nothing(monkeypatch):
    monkeypatch.setattr(lies, "_WORK", 0)
    audit = solvers.solve(sample("mentors"), lying_place="Ms Gill").audit
    assert audit.check("no-lie-pays").holds is None
    assert audit.tables["Lies not decided"] == [{"place": "Ms Gill"}]


def test_who_is_in_popular_matchings_agrees_with_counting_votes(seeds):
    seen = set()
    for seed in seeds(40):
        market = small(seed, 4, 4, (1,), listed=0.7)
        lists = market.wants | market.ranks
        partners = (m | {place: a for a, place in m.items()} for m in market.matchings())
        lots = [[own.get(m.get(name), 9) for name, own in lists.items()] for m in partners]
        popular = [
            lot
            for lot in lots
            if all(sum(map(int.__lt__, o, lot)) <= sum(map(int.__lt__, lot, o)) for o in lots)
        ]
        labels = {(True,): "every one", (False,): "none", (False, True): "some"}
        expected = {
            name: labels[tuple(sorted({lot[n] < 9 for lot in popular}))]
            for n, name in enumerate(lists)
        }
        rows = solvers.solve(market.load(), examine="popular").audit.tables["In popular matchings"]
        assert {row["name"]: row["matched_in"] for row in rows} == expected
        seen.update(expected.values())
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("id", "examine", "need"),
    [
        ("school-choice", "lies", "without ties"),
        ("mentors", "ties", "with ties"),
        ("costly-appeals", "popular", "one seat each"),
        ("next-door", "lies", "without contracts or neighbours"),
    ],
)
def test_an_inquiry_that_does_not_fit_is_refused(id, examine, need):
    with pytest.raises(solvers.InputError, match=need):
        solvers.solve(sample(id), examine=examine)
